package org.sassim.domain.sat;

import java.nio.ByteBuffer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.AtaPassThrough;
import org.sassim.transport.scsi.layout.SenseData;
import org.sassim.transport.scsi.server.Senses;

/** One ATA PASS-THROUGH (12) or (16). */
final class PassThroughCommand {
  /** ATA PASS-THROUGH INFORMATION AVAILABLE. */
  private static final int INFORMATION_AVAILABLE = 0x001D;

  private final Exchange exchange;
  private final byte[] cdb;
  private final Translator translator;
  private final AtaPassThrough form;

  private PassThroughCommand(Translation command) {
    this.exchange = command.exchange();
    this.cdb = command.cdb();
    this.translator = command.translator();
    this.form = AtaPassThrough.of(cdb);
  }

  static void execute(Translation command) {
    new PassThroughCommand(command).start(command.disk().blockSize());
  }

  private void start(int blockSize) {
    int protocol = AtaPassThrough.PROTOCOL.get(cdb);
    if (protocol == AtaPassThrough.SOFT_RESET) {
      translator.softReset(exchange, signature -> end(signature, 0));
      return;
    }
    if (!AtaPassThrough.COMMAND_PROTOCOLS.contains(protocol)) {
      exchange.refuse(Senses.inCdb(AtaPassThrough.PROTOCOL));
      return;
    }
    AtaCommand command = command();
    ByteBuffer available = exchange.request().dataOut();
    long length = AtaPassThrough.TO_HOST.get(cdb) ? 0 : transferLength(command, blockSize);
    if (length > available.limit() || length % Integer.BYTES != 0) {
      exchange.refuse(Senses.inCdb(AtaPassThrough.LENGTH_IS_IN));
      return;
    }
    byte[] data = new byte[(int) length];
    available.get(data);

    translator.issue(exchange, command.withDataOut(data), result -> end(result, data.length));
  }

  private AtaCommand command() {
    return AtaCommand.of(form.command().get(cdb))
        .withFeatures(form.valueOf(form.features(), cdb))
        .withCount(form.valueOf(form.count(), cdb))
        .withLba(form.address(cdb))
        .withDevice(form.device().get(cdb));
  }

  private long transferLength(AtaCommand command, int blockSize) {
    int block = AtaPassThrough.LOGICAL_BLOCKS.get(cdb) ? blockSize : IdentifyWords.BYTES;
    long unit = AtaPassThrough.IN_BLOCKS.get(cdb) ? block : 1;
    return switch (AtaPassThrough.LENGTH_IS_IN.get(cdb)) {
      case AtaPassThrough.NO_DATA -> 0;
      case AtaPassThrough.IN_FEATURES -> unit * command.features();
      case AtaPassThrough.IN_COUNT -> unit * command.count();
      default -> exchange.request().dataOut().limit();
    };
  }

  private void end(AtaResult result, int bytesSent) {
    Sense sense = Sense.NONE;
    if (!result.isGood()) {
      sense = withRegisters(Exchange.senseOf(result), result);
    } else if (AtaPassThrough.CHECK_CONDITION.get(cdb)) {
      sense = withRegisters(Sense.of(SenseKey.RECOVERED_ERROR, INFORMATION_AVAILABLE), result);
    }
    exchange.end(sense, result.data(), result.isGood() ? bytesSent : 0);
  }

  /** Descriptor format, with the ATA Status Return descriptor alone. */
  private Sense withRegisters(Sense sense, AtaResult result) {
    byte[] registers = form.statusReturn(cdb, result.count(), result.lba());
    AtaPassThrough.RETURNED_ERROR.set(registers, result.error());
    AtaPassThrough.RETURNED_DEVICE.set(registers, result.device());
    AtaPassThrough.RETURNED_STATUS.set(registers, result.status());
    return Sense.of(SenseData.described(sense.key().code(), sense.additionalCode(), registers));
  }
}
