/** The device server of a disk (SBC-3), and its power conditions (10.2.10). */
package org.sassim.domain.scsi.disk;
