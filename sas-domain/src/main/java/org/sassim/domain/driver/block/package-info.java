/** Reads and writes as SCSI commands: geometry, queue depth, retries and the choice of path. */
package org.sassim.domain.driver.block;
