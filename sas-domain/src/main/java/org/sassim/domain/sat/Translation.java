package org.sassim.domain.sat;

import java.util.function.Consumer;
import org.sassim.link.layout.Element;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.server.Senses;

/** One SCSI command as it is translated, with its CDB of at least 16 bytes and the disk's data. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Translation(Exchange exchange, byte[] cdb, IdentifyData disk, Translator translator) {
  /** Sends an ATA command, and goes on only if it succeeds. */
  void issue(AtaCommand command, Consumer<AtaResult> onGood) {
    translator.issue(
        exchange,
        command,
        result -> {
          if (result.isGood()) {
            onGood.accept(result);
          } else {
            exchange.refuse(result);
          }
        });
  }

  /** Ends as this ATA command does. */
  void endWith(AtaCommand command) {
    issue(command, result -> exchange.succeed());
  }

  /** Reads IDENTIFY DEVICE anew, since any host's commands may have changed the disk's settings. */
  void withPresentSettings(Consumer<IdentifyData> then) {
    issue(
        AtaCommand.identifyDevice(),
        result ->
            IdentifyData.in(result)
                .filter(IdentifyData::isIntact)
                .ifPresentOrElse(
                    then,
                    () ->
                        exchange.refuse(
                            Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.DATA_PHASE_ERROR))));
  }

  /** Ends with INVALID FIELD IN CDB. */
  void refuse(Element field) {
    exchange.refuse(Senses.inCdb(field));
  }

  /** Whether the blocks that the CDB names lie on the disk. If not, the command has ended. */
  boolean checkRange() {
    BlockCdb form = BlockCdb.of(cdb);
    long first = form.address().getLong(cdb);
    boolean fits = first >= 0 && first < disk.blocks() && form.blocks(cdb) <= disk.blocks() - first;
    if (!fits) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
    }
    return fits;
  }
}
