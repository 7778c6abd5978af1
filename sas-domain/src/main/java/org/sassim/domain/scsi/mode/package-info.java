/** The mode pages (10.2.7, SPC-4, SBC-3): their layouts and their values. */
package org.sassim.domain.scsi.mode;
