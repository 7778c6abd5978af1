/** ST_T (9.2.6.3), and the transport protocol services that it offers a SCSI target device. */
package org.sassim.transport.ssp.target;
