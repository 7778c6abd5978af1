package org.sassim.domain.sat;

import com.google.common.collect.ImmutableSet;
import java.nio.ByteBuffer;
import java.util.OptionalLong;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** One ATA PASS-THROUGH (12) or (16). */
final class AtaPassThrough {
  static final int SIZE_12 = 0xA1;
  static final int SIZE_16 = 0x85;

  private static final Layout CDB = new Layout("ATA PASS-THROUGH", 16);
  private static final Field PROTOCOL = CDB.bits("PROTOCOL", 1, 4, 1);
  private static final Flag EXTEND = CDB.bit("EXTEND", 1, 0);
  private static final Flag CHECK_CONDITION = CDB.bit("CK_COND", 2, 5);
  private static final Flag LOGICAL_BLOCKS = CDB.bit("T_TYPE", 2, 4);
  private static final Flag TO_HOST = CDB.bit("T_DIR", 2, 3);
  private static final Flag IN_BLOCKS = CDB.bit("BYTE_BLOCK", 2, 2);
  private static final Field LENGTH_IS_IN = CDB.bits("T_LENGTH", 2, 1, 0);

  // The values of T_LENGTH.
  private static final int NO_DATA = 0;
  private static final int IN_FEATURES = 1;
  private static final int IN_COUNT = 2;

  private static final int SOFT_RESET = 1;

  /** Non-data, PIO in and out, DMA, Ultra DMA in and out, and FPDMA. */
  private static final ImmutableSet<Integer> COMMAND_PROTOCOLS =
      ImmutableSet.of(3, 4, 5, 6, 10, 11, 12);

  /** ATA PASS-THROUGH INFORMATION AVAILABLE. */
  private static final int INFORMATION_AVAILABLE = 0x001D;

  private static final byte STATUS_RETURN_DESCRIPTOR = 0x09;
  private static final int DESCRIPTOR_BYTES = 14;
  private static final int SENSE_LENGTH_AT = 7;
  private static final int HIGH_LBA_SHIFT = 24;

  private final Exchange exchange;
  private final byte[] cdb;
  private final Translator translator;
  private final boolean isLong;
  private final boolean extended;

  AtaPassThrough(Exchange exchange, byte[] cdb, Translator translator) {
    this.exchange = exchange;
    this.cdb = cdb;
    this.translator = translator;
    this.isLong = Byte.toUnsignedInt(cdb[0]) == SIZE_16;
    this.extended = isLong && EXTEND.get(cdb);
  }

  void start(int blockSize) {
    if (PROTOCOL.get(cdb) == SOFT_RESET) {
      translator.softReset(exchange, signature -> end(signature, 0));
      return;
    }
    if (!COMMAND_PROTOCOLS.contains(PROTOCOL.get(cdb))) {
      exchange.refuse(Senses.inCdb(PROTOCOL));
      return;
    }
    AtaCommand command = command();
    ByteBuffer available = exchange.request().dataOut();
    long length = TO_HOST.get(cdb) ? 0 : transferLength(command, blockSize);
    if (length > available.limit() || length % Integer.BYTES != 0) {
      exchange.refuse(Senses.inCdb(LENGTH_IS_IN));
      return;
    }
    byte[] data = new byte[(int) length];
    available.get(data);
    if (command.code() == AtaCodes.SET_FEATURES) {
      translator.doubtIdentity(); // The ATA Information page would be out of date.
    }
    translator.issue(exchange, command.withDataOut(data), result -> end(result, data.length));
  }

  /** The fields follow each other: FEATURES, COUNT, three of the LBA, DEVICE and COMMAND. */
  private AtaCommand command() {
    long lba = 0;
    for (int index = 0; index < 3; index++) {
      long pair = register(2 + index);
      lba |= ((pair & 0xFF) | (pair >>> Byte.SIZE << HIGH_LBA_SHIFT)) << (Byte.SIZE * index);
    }
    int device = isLong ? 13 : 8;
    return AtaCommand.of(Byte.toUnsignedInt(cdb[device + 1]))
        .withFeatures(register(0))
        .withCount(register(1))
        .withLba(lba)
        .withDevice(Byte.toUnsignedInt(cdb[device]));
  }

  /** In the long CDB each has two bytes, of which the first counts only with EXTEND. */
  private int register(int index) {
    int low = isLong ? 4 + 2 * index : 3 + index;
    return (extended ? Byte.toUnsignedInt(cdb[low - 1]) << Byte.SIZE : 0)
        | Byte.toUnsignedInt(cdb[low]);
  }

  private long transferLength(AtaCommand command, int blockSize) {
    long unit = !IN_BLOCKS.get(cdb) ? 1 : LOGICAL_BLOCKS.get(cdb) ? blockSize : IdentifyWords.BYTES;
    return switch (LENGTH_IS_IN.get(cdb)) {
      case NO_DATA -> 0;
      case IN_FEATURES -> unit * command.features();
      case IN_COUNT -> unit * command.count();
      default -> exchange.request().dataOut().limit();
    };
  }

  private void end(AtaResult result, int bytesSent) {
    Sense sense = Sense.NONE;
    if (!result.isGood()) {
      sense = withRegisters(Exchange.senseOf(result), result);
    } else if (CHECK_CONDITION.get(cdb)) {
      sense = withRegisters(Sense.of(SenseKey.RECOVERED_ERROR, INFORMATION_AVAILABLE), result);
    }
    exchange.end(sense, result.data(), result.isGood() ? bytesSent : 0);
  }

  /** Descriptor format, with the ATA Status Return descriptor alone. */
  private Sense withRegisters(Sense sense, AtaResult result) {
    byte[] header = Senses.asDescriptors(sense, OptionalLong.empty()).bytes();
    ByteBuffer bytes =
        ByteBuffer.allocate(header.length + DESCRIPTOR_BYTES)
            .put(header)
            .put(SENSE_LENGTH_AT, (byte) DESCRIPTOR_BYTES)
            .put(STATUS_RETURN_DESCRIPTOR)
            .put((byte) (DESCRIPTOR_BYTES - 2))
            .put((byte) (extended ? 1 : 0))
            .put((byte) result.error())
            .putShort((short) (result.count() & (extended ? 0xFFFF : 0xFF)));
    for (int index = 0; index < 3; index++) {
      long lba = result.lba() >>> (Byte.SIZE * index);
      bytes.put((byte) (extended ? lba >>> HIGH_LBA_SHIFT : 0)).put((byte) lba);
    }
    return Sense.of(bytes.put((byte) result.device()).put((byte) result.status()).array());
  }
}
