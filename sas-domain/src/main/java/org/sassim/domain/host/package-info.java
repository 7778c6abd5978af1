/** The line through a host adapter: its hardware, and the driver that users can replace. */
package org.sassim.domain.host;
