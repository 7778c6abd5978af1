package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/**
 * Where the CDBs of one size name a range of blocks (SBC-3).
 *
 * @param size the bytes of such a CDB
 */
public record BlockCdb(int size, Field address, Field length) {
  private static final Layout SIX = new Layout("6-byte block command", 6);
  private static final Layout TEN = new Layout("10-byte block command", 10);
  private static final Layout TWELVE = new Layout("12-byte block command", 12);
  private static final Layout SIXTEEN = new Layout("16-byte block command", 16);

  public static final BlockCdb SIZE_6 =
      new BlockCdb(
          SIX.length(),
          SIX.span(Cdb.LOGICAL_BLOCK_ADDRESS, 1, 4, 3, 0, Formats.decimal()),
          SIX.oneByte(Cdb.TRANSFER_LENGTH, 4));
  public static final BlockCdb SIZE_10 =
      new BlockCdb(
          TEN.length(),
          TEN.bytes(Cdb.LOGICAL_BLOCK_ADDRESS, 2, 5),
          TEN.bytes(Cdb.TRANSFER_LENGTH, 7, 8));
  public static final BlockCdb SIZE_12 =
      new BlockCdb(
          TWELVE.length(), TWELVE.add(SIZE_10.address), TWELVE.bytes(Cdb.TRANSFER_LENGTH, 6, 9));
  public static final BlockCdb SIZE_16 =
      new BlockCdb(
          SIXTEEN.length(),
          SIXTEEN.bytes(Cdb.LOGICAL_BLOCK_ADDRESS, 2, 9),
          SIXTEEN.bytes(Cdb.TRANSFER_LENGTH, 10, 13));

  /** Byte 1 of READ and WRITE. Its bits are reserved in the 6-byte commands. */
  private static final Layout OPTIONS = new Layout("the options of READ and WRITE", 2);

  /** RDPROTECT, WRPROTECT or VRPROTECT. */
  public static final Field PROTECT = OPTIONS.bits("PROTECT", 1, 7, 5);

  public static final Flag DISABLE_PAGE_OUT = OPTIONS.bit("DPO", 1, 4);
  public static final Flag FORCE_UNIT_ACCESS = OPTIONS.bit("FUA", 1, 3);

  /** Byte 1 of SYNCHRONIZE CACHE and PRE-FETCH. */
  private static final Layout CACHE_OPTIONS = new Layout("the options of a cache command", 2);

  public static final Flag IMMEDIATE = CACHE_OPTIONS.bit("IMMED", 1, 1);

  /** The fields of a block command, whose operation code tells its size. */
  public static BlockCdb of(byte[] cdb) {
    return switch (Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb))) {
      case 6 -> SIZE_6;
      case 10 -> SIZE_10;
      case 12 -> SIZE_12;
      default -> SIZE_16;
    };
  }

  /** In the 6-byte commands, a length of zero means 256. */
  public long blocks(byte[] cdb) {
    long blocks = length.getLong(cdb);
    return blocks == 0 && size == SIX.length() ? length.max() + 1 : blocks;
  }

  /** Whether the fields can hold a range. */
  public boolean holds(long block, long blocks) {
    return Long.compareUnsigned(block, address.max()) <= 0 && blocks <= length.max();
  }

  /** The layout of a command that has a range and nothing else. */
  Layout range(String name) {
    Layout layout = new Layout(name, size);
    layout.add(address);
    layout.add(length);
    return layout;
  }

  /** The FUA bit of a READ or a WRITE. Those of six bytes have none. */
  public boolean forcesUnitAccess(byte[] cdb) {
    return size != SIX.length() && FORCE_UNIT_ACCESS.get(cdb);
  }

  /** The layout of a READ or a WRITE. */
  Layout transfer(String name) {
    return size == SIX.length() ? range(name) : range(name).including(OPTIONS);
  }

  /** The layout of a SYNCHRONIZE CACHE or a PRE-FETCH. */
  Layout caching(String name) {
    return range(name).including(CACHE_OPTIONS);
  }

  String describe(byte[] cdb) {
    long blocks = blocks(cdb);
    return blocks + (blocks == 1 ? " block at " : " blocks at ") + address.format(cdb, 0);
  }
}
