package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The address descriptors of a defect list (SBC-3). */
public enum DefectFormat {
  SHORT_BLOCK(0, 4),
  LONG_BLOCK(3, 8),
  BYTES_FROM_INDEX(4, 8),
  PHYSICAL_SECTOR(5, 8);

  private static final Layout PLACE = new Layout("physical address descriptor", 8);
  private static final Field CYLINDER = PLACE.bytes("CYLINDER NUMBER", 0, 2);
  private static final Field HEAD = PLACE.oneByte("HEAD NUMBER", 3);
  private static final Field ON_TRACK = PLACE.bytes("SECTOR NUMBER OR BYTES FROM INDEX", 4, 7);

  // A nominal geometry, since tools ask for physical addresses.
  private static final int TRACK_BLOCKS = 2048;
  private static final int HEADS = 4;

  private final int code;
  private final int length;

  DefectFormat(int code, int length) {
    this.code = code;
    this.length = length;
  }

  public static Optional<DefectFormat> ofCode(int code) {
    return Arrays.stream(values()).filter(format -> format.code == code).findFirst();
  }

  public int code() {
    return code;
  }

  /** The bytes of one descriptor. */
  public int length() {
    return length;
  }

  public boolean namesBlocks() {
    return this == SHORT_BLOCK || this == LONG_BLOCK;
  }

  /** Whether a descriptor has room for an address. */
  public boolean holds(long block) {
    return switch (this) {
      case SHORT_BLOCK -> block >>> Integer.SIZE == 0;
      case LONG_BLOCK -> true;
      case BYTES_FROM_INDEX, PHYSICAL_SECTOR -> block / TRACK_BLOCKS / HEADS <= CYLINDER.max();
    };
  }

  public byte[] describe(long block, int blockSize) {
    if (namesBlocks()) {
      return Arrays.copyOfRange(Longs.toByteArray(block), Long.BYTES - length, Long.BYTES);
    }
    byte[] descriptor = PLACE.allocate();
    CYLINDER.set(descriptor, block / TRACK_BLOCKS / HEADS);
    HEAD.set(descriptor, block / TRACK_BLOCKS % HEADS);
    ON_TRACK.set(descriptor, block % TRACK_BLOCKS * (this == BYTES_FROM_INDEX ? blockSize : 1));
    return descriptor;
  }

  /** The addresses in whole descriptors of a format that {@link #namesBlocks}. */
  public long[] blocksIn(byte[] list) {
    Field address = new Layout(name(), length).bytes(Cdb.LOGICAL_BLOCK_ADDRESS, 0, length - 1);
    return IntStream.range(0, list.length / length)
        .mapToLong(index -> address.getLong(list, index * length))
        .toArray();
  }
}
