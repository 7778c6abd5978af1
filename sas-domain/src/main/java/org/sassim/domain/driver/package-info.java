/**
 * The built-in firmware of an initiator. Like a user's, it and its subpackages have nothing but the
 * {@link org.sassim.domain.host.HostAdapter}.
 */
package org.sassim.domain.driver;
