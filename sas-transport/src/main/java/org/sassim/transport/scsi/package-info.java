/** SCSI commands, task management functions and their outcomes, as SSP carries them (10.2.1). */
package org.sassim.transport.scsi;
