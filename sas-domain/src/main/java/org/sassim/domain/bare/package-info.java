/** The hardware of an end device whose transport layer is the user's. */
package org.sassim.domain.bare;
