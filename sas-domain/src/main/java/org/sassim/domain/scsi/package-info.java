/** The SCSI side of a disk or an enclosure, as its users and their models see it. */
package org.sassim.domain.scsi;
