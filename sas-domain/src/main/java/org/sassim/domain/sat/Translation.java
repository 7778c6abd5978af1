package org.sassim.domain.sat;

import org.sassim.transport.ata.IdentifyData;

/** One SCSI command as it is translated, with its CDB of at least 16 bytes and the disk's data. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Translation(Exchange exchange, byte[] cdb, IdentifyData disk, Translator translator) {}
