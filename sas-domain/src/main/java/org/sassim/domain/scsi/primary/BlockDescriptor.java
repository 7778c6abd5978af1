package org.sassim.domain.scsi.primary;

import com.google.common.primitives.UnsignedLongs;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Sense;

/** The short or the long mode parameter block descriptor of a disk (SBC-3). */
record BlockDescriptor(Field blocks, Field blockSize) {
  private static final Layout SHORT_LAYOUT = new Layout("short LBA block descriptor", 8);
  private static final Layout LONG_LAYOUT = new Layout("long LBA block descriptor", 16);

  static final BlockDescriptor SHORT =
      new BlockDescriptor(
          SHORT_LAYOUT.bytes("NUMBER OF LOGICAL BLOCKS", 0, 3),
          SHORT_LAYOUT.bytes("LOGICAL BLOCK LENGTH", 5, 7));
  static final BlockDescriptor LONG =
      new BlockDescriptor(
          LONG_LAYOUT.bytes("NUMBER OF LOGICAL BLOCKS", 0, 7),
          LONG_LAYOUT.bytes("LOGICAL BLOCK LENGTH", 12, 15));

  int length() {
    return blockSize.end();
  }

  byte[] describe(Medium medium) {
    byte[] descriptor = new byte[length()];
    blocks.set(descriptor, reportedBlocks(medium));
    blockSize.set(descriptor, medium.blockSize());
    return descriptor;
  }

  /** Refuses another capacity or block size. Zero blocks mean as many as now, all ones the most. */
  Sense check(byte[] list, int base, Medium medium) {
    long asked = blocks.getLong(list, base);
    if (asked != 0 && asked != blocks.max() && asked != medium.blocks()) {
      return Senses.inList(blocks, base);
    }
    return blockSize.get(list, base) == medium.blockSize()
        ? Sense.NONE
        : Senses.inList(blockSize, base);
  }

  private long reportedBlocks(Medium medium) {
    return UnsignedLongs.min(medium.blocks(), blocks.max());
  }
}
