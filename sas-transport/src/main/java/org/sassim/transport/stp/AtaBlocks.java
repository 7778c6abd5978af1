package org.sassim.transport.stp;

import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;

/** Which blocks of the medium an ATA command names. */
public final class AtaBlocks {
  private AtaBlocks() {}

  /** How many it reads or writes. */
  public static int blocksOf(AtaCommand command) {
    return AtaCodes.blocksOf(command.code(), command.count(), command.features());
  }

  /** The first of them. */
  public static long addressOf(AtaCommand command) {
    return AtaCodes.addressOf(command.code(), command.device(), command.lba());
  }

  /** The first block that a command cannot name. */
  public static long reachOf(AtaCommand command) {
    return AtaCodes.hasShortAddress(command.code()) ? 1L << 28 : 1L << 48;
  }

  /**
   * The result of a command that failed at a block, named in the way that the command names one.
   */
  public static AtaResult failedAt(AtaCommand command, int error, long block) {
    AtaResult failed = AtaResult.failed(error);
    long named = Math.min(block, reachOf(command) - 1);
    return AtaCodes.hasShortAddress(command.code())
        ? failed
            .withLba(named & 0xFF_FFFF)
            .withDevice((command.device() & 0xF0) | (int) (named >>> 24))
        : failed.withLba(named);
  }

  /** The FUA bit of an NCQ command. */
  public static boolean forcesUnitAccess(AtaCommand command) {
    return command.isQueued() && (command.device() & AtaCodes.FORCE_UNIT_ACCESS) != 0;
  }

  /** The data that a device fetches for a command; none if it is too much, and will be refused. */
  public static int bytesToWrite(AtaCommand command, int blockSize) {
    long bytes = AtaCodes.writesBlocks(command.code()) ? (long) blocksOf(command) * blockSize : 0;
    return bytes <= AtaCodes.MOST_DATA_BYTES ? (int) bytes : 0;
  }
}
