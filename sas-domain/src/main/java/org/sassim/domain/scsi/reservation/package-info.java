/** Persistent reservations (SPC-4), and the older RESERVE and RELEASE (SPC-2). */
package org.sassim.domain.scsi.reservation;
