package org.sassim.domain.scsi.disk;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** Where one size of READ, WRITE and SYNCHRONIZE CACHE has its fields (SBC-3). */
public record BlockCdb(Field address, Field length) {
  private static final Layout SIX = new Layout("6-byte block command", 6);
  private static final Layout TEN = new Layout("10-byte block command", 10);
  private static final Layout SIXTEEN = new Layout("16-byte block command", 16);

  public static final BlockCdb SIZE_6 =
      new BlockCdb(
          SIX.span("LOGICAL BLOCK ADDRESS", 1, 4, 3, 0, Formats.decimal()),
          SIX.oneByte("TRANSFER LENGTH", 4));
  public static final BlockCdb SIZE_10 =
      new BlockCdb(TEN.bytes("LOGICAL BLOCK ADDRESS", 2, 5), TEN.bytes("TRANSFER LENGTH", 7, 8));
  public static final BlockCdb SIZE_16 =
      new BlockCdb(
          SIXTEEN.bytes("LOGICAL BLOCK ADDRESS", 2, 9), SIXTEEN.bytes("TRANSFER LENGTH", 10, 13));

  /** RDPROTECT or WRPROTECT, and reserved in the other commands. */
  public static final Field PROTECT = TEN.bits("PROTECT", 1, 7, 5);

  /** In the 6-byte commands, a length of zero means 256. */
  public long blocks(byte[] cdb) {
    long blocks = length.getLong(cdb);
    return blocks == 0 && equals(SIZE_6) ? length.max() + 1 : blocks;
  }
}
