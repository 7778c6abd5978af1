package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.ReadCapacity;

/** What READ CAPACITY (10) or (16) returns (SBC-3). */
public final class ReadCapacityData {
  private final long lastBlock;
  private final int blockSize;
  private final boolean needsLongForm;

  private ReadCapacityData(ReadCapacity form, byte[] data) {
    lastBlock = form.lastBlock().getLong(data);
    blockSize = Ints.saturatedCast(form.blockSize().getLong(data));
    needsLongForm = form.equals(ReadCapacity.SHORT) && lastBlock == form.lastBlock().max();
  }

  /** Reads the 8 bytes of the short command, or at least 12 of the long one. */
  public static ReadCapacityData of(byte[] data) {
    boolean isShort = data.length == ReadCapacity.SHORT.data().length();
    checkArgument(
        isShort || data.length >= ReadCapacity.LONG.blockSize().end(),
        "READ CAPACITY data has 8 bytes, or at least 12, not %s",
        data.length);
    return new ReadCapacityData(isShort ? ReadCapacity.SHORT : ReadCapacity.LONG, data);
  }

  /** For a target of your own: the data that answers either command, cut to what it asks for. */
  public static byte[] replyTo(byte[] cdb, long blocks, int blockSize) {
    CdbFields command = CdbFields.of(cdb);
    checkArgument(command.isReadCapacity(), "%s is no READ CAPACITY", command);
    checkArgument(
        blocks > 0 && blockSize > 0, "no disk has %s blocks of %s bytes", blocks, blockSize);
    return ReadCapacity.of(cdb).dataFor(Cdb.padded(cdb), blocks, blockSize);
  }

  /** Whether the disk is too large for READ CAPACITY (10), and only (16) tells its blocks. */
  public boolean needsLongForm() {
    return needsLongForm;
  }

  /** The number of blocks, which is one more than the address of the last. */
  public long blocks() {
    return lastBlock + 1;
  }

  /** The bytes in a block; {@code Integer.MAX_VALUE} if the device claims more. */
  public int blockSize() {
    return blockSize;
  }

  @Override
  public String toString() {
    return (needsLongForm ? "at least " : "") + blocks() + " blocks of " + blockSize + " bytes";
  }
}
