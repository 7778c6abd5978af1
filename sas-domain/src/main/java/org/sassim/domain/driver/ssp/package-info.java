/** SCSI commands by SSP: tags, timeouts and error recovery. */
package org.sassim.domain.driver.ssp;
