package org.sassim.transport.scsi.layout;

import com.google.common.primitives.UnsignedLongs;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The short or the long mode parameter block descriptor of a disk (SBC-3). */
public record BlockDescriptor(Field blocks, Field blockSize) {
  private static final Layout SHORT_LAYOUT = new Layout("short LBA block descriptor", 8);
  private static final Layout LONG_LAYOUT = new Layout("long LBA block descriptor", 16);

  public static final BlockDescriptor SHORT =
      new BlockDescriptor(
          SHORT_LAYOUT.bytes("NUMBER OF LOGICAL BLOCKS", 0, 3),
          SHORT_LAYOUT.bytes("LOGICAL BLOCK LENGTH", 5, 7));
  public static final BlockDescriptor LONG =
      new BlockDescriptor(
          LONG_LAYOUT.bytes("NUMBER OF LOGICAL BLOCKS", 0, 7),
          LONG_LAYOUT.bytes("LOGICAL BLOCK LENGTH", 12, 15));

  public int length() {
    return blockSize.end();
  }

  /** More blocks than the field holds read as all ones. */
  public byte[] describe(long blockCount, int bytesInBlock) {
    byte[] descriptor = new byte[length()];
    blocks.set(descriptor, UnsignedLongs.min(blockCount, blocks.max()));
    blockSize.set(descriptor, bytesInBlock);
    return descriptor;
  }
}
