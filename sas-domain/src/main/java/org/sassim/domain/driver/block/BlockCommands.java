package org.sassim.domain.driver.block;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.ScsiRequest;

/** The commands of SBC-3 that the driver sends, each in the shortest form that will do. */
final class BlockCommands {
  /** What READ CAPACITY told. */
  record Geometry(long blocks, long blockSize) {}

  private static final Layout SHORT = new Layout("READ or WRITE (10)", 10);
  private static final Field OPERATION = SHORT.oneByte("OPERATION CODE", 0);
  private static final Field SHORT_ADDRESS = SHORT.bytes("LOGICAL BLOCK ADDRESS", 2, 5);
  private static final Field SHORT_LENGTH = SHORT.bytes("TRANSFER LENGTH", 7, 8);

  private static final Layout LONG = new Layout("READ or WRITE (16)", 16);
  private static final Field LONG_ADDRESS = LONG.bytes("LOGICAL BLOCK ADDRESS", 2, 9);
  private static final Field LONG_LENGTH = LONG.bytes("TRANSFER LENGTH", 10, 13);

  private static final int READ_10 = 0x28;
  private static final int WRITE_10 = 0x2A;
  private static final int READ_16 = 0x88;
  private static final int WRITE_16 = 0x8A;

  /** The last block address and the block length, which is all that is asked for. */
  private static final int SHORT_CAPACITY_BYTES = 8;

  private static final int LONG_CAPACITY_BYTES = 12;

  static final ScsiRequest READ_CAPACITY_10 =
      ScsiRequest.of(0x25, 0, 0, 0, 0, 0, 0, 0, 0, 0).withDataIn(SHORT_CAPACITY_BYTES);
  static final ScsiRequest READ_CAPACITY_16 =
      ScsiRequest.of(0x9E, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, LONG_CAPACITY_BYTES, 0, 0)
          .withDataIn(LONG_CAPACITY_BYTES);

  private BlockCommands() {}

  static byte[] transfer(boolean write, long address, int blocks) {
    boolean isShort = address <= SHORT_ADDRESS.max() && blocks <= SHORT_LENGTH.max();
    byte[] cdb = (isShort ? SHORT : LONG).allocate();
    OPERATION.set(cdb, isShort ? (write ? WRITE_10 : READ_10) : (write ? WRITE_16 : READ_16));
    (isShort ? SHORT_ADDRESS : LONG_ADDRESS).set(cdb, address);
    (isShort ? SHORT_LENGTH : LONG_LENGTH).set(cdb, blocks);
    return cdb;
  }

  /** Empty if the capacity needs the long command. */
  static Optional<Geometry> geometry(byte[] data) {
    ByteBuffer fields = ByteBuffer.wrap(data);
    boolean isShort = data.length == SHORT_CAPACITY_BYTES;
    long last = isShort ? Integer.toUnsignedLong(fields.getInt()) : fields.getLong();
    return isShort && last == SHORT_ADDRESS.max()
        ? Optional.empty()
        : Optional.of(new Geometry(last + 1, Integer.toUnsignedLong(fields.getInt())));
  }
}
