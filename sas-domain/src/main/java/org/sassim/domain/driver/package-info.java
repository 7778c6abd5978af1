/**
 * An initiator's SCSI application client: tags, timeouts, error recovery, and block reads and
 * writes.
 */
package org.sassim.domain.driver;
