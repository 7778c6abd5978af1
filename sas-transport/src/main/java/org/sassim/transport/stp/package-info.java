/** FISes, the SATA transport layers of a host and a device, and the STP initiator port (9.3). */
package org.sassim.transport.stp;
