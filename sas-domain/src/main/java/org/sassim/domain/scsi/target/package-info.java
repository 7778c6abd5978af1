/**
 * A SCSI target device (SAM-4): its ports, its task router, and each logical unit's task manager.
 */
package org.sassim.domain.scsi.target;
