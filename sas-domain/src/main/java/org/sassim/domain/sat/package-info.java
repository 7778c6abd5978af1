/** An initiator's driver for SATA disks, with its SCSI / ATA translation (SAT-2). */
package org.sassim.domain.sat;
