package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The vital product data of a disk (SBC-3). Each page has a header that is yet to be set. */
public final class BlockVpdPages {
  public static final int BLOCK_LIMITS = 0xB0;
  public static final int CHARACTERISTICS = 0xB1;

  private static final Layout LIMITS = new Layout("Block Limits VPD page", 64);
  private static final Flag WRITE_SAME_NON_ZERO = LIMITS.bit("WSNZ", 4, 0);
  private static final Field MAXIMUM_TRANSFER = LIMITS.bytes("MAXIMUM TRANSFER LENGTH", 8, 11);
  private static final Field MAXIMUM_WRITE_SAME = LIMITS.bytes("MAXIMUM WRITE SAME LENGTH", 36, 43);

  private static final Layout DEVICE = new Layout("Block Device Characteristics VPD page", 64);
  private static final Field ROTATION_RATE = DEVICE.bytes("MEDIUM ROTATION RATE", 4, 5);

  // Two values of MEDIUM ROTATION RATE, as in word 217 of IDENTIFY DEVICE. The others are in rpm.
  public static final int RATE_NOT_REPORTED = 0;
  public static final int NON_ROTATING = 1;

  private BlockVpdPages() {}

  /**
   * Page B0h, with the most blocks that one command takes. Zero reports no limit. A WRITE SAME that
   * has one cannot ask for the rest of the medium.
   */
  public static byte[] limits(long maximumTransfer, long maximumWriteSame) {
    byte[] page = LIMITS.allocate();
    MAXIMUM_TRANSFER.set(page, maximumTransfer);
    WRITE_SAME_NON_ZERO.set(page, maximumWriteSame != 0);
    MAXIMUM_WRITE_SAME.set(page, maximumWriteSame);
    return page;
  }

  /** Page B1h. */
  public static byte[] characteristics(int rotationRate) {
    byte[] page = DEVICE.allocate();
    ROTATION_RATE.set(page, rotationRate);
    return page;
  }
}
