/**
 * What the device servers of SAS targets share with the SCSI / ATA translation: a table of
 * commands, sense data for refusals, and the replies that follow from a CDB and a few facts.
 * Nothing here has state, or knows of a device or of time.
 */
package org.sassim.transport.scsi.server;
