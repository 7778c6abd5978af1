/**
 * The commands that every logical unit of the library answers (SPC-4), with their SAS pages (10.2).
 */
package org.sassim.domain.scsi.primary;
