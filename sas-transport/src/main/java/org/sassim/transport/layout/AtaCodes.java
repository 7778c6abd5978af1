package org.sassim.transport.layout;

import com.google.common.collect.ImmutableMap;
import java.util.Locale;

/** The command codes of ATA8-ACS that the library knows, and how each moves its data. */
public final class AtaCodes {
  public static final int READ_SECTORS = 0x20;
  public static final int READ_SECTORS_EXT = 0x24;
  public static final int READ_DMA_EXT = 0x25;
  public static final int READ_LOG_EXT = 0x2F;
  public static final int WRITE_SECTORS = 0x30;
  public static final int WRITE_SECTORS_EXT = 0x34;
  public static final int WRITE_DMA_EXT = 0x35;
  public static final int READ_VERIFY_SECTORS = 0x40;
  public static final int READ_VERIFY_SECTORS_EXT = 0x42;
  public static final int READ_FPDMA_QUEUED = 0x60;
  public static final int WRITE_FPDMA_QUEUED = 0x61;
  public static final int SMART = 0xB0;
  public static final int READ_DMA = 0xC8;
  public static final int WRITE_DMA = 0xCA;
  public static final int STANDBY_IMMEDIATE = 0xE0;
  public static final int IDLE_IMMEDIATE = 0xE1;
  public static final int STANDBY = 0xE2;
  public static final int IDLE = 0xE3;
  public static final int CHECK_POWER_MODE = 0xE5;
  public static final int SLEEP = 0xE6;
  public static final int FLUSH_CACHE = 0xE7;
  public static final int FLUSH_CACHE_EXT = 0xEA;
  public static final int IDENTIFY_DEVICE = 0xEC;
  public static final int SET_FEATURES = 0xEF;

  /** The subcommand of SET FEATURES for a device that powered up in standby. */
  public static final int SPIN_UP = 0x07;

  // Other subcommands of SET FEATURES.
  public static final int ENABLE_WRITE_CACHE = 0x02;
  public static final int DISABLE_WRITE_CACHE = 0x82;
  public static final int ENABLE_LOOK_AHEAD = 0xAA;
  public static final int DISABLE_LOOK_AHEAD = 0x55;

  /** The FUA bit of an NCQ command, in DEVICE. */
  public static final int FORCE_UNIT_ACCESS = 0x80;

  public static final int NCQ_ERROR_LOG = 0x10;

  /** The most that one command moves: 65,536 blocks of 4,096 bytes. */
  public static final int MOST_DATA_BYTES = 1 << 28;

  private static final ImmutableMap<Integer, String> NAMES =
      ImmutableMap.<Integer, String>builder()
          .put(READ_SECTORS, "READ SECTORS")
          .put(READ_SECTORS_EXT, "READ SECTORS EXT")
          .put(READ_DMA_EXT, "READ DMA EXT")
          .put(READ_LOG_EXT, "READ LOG EXT")
          .put(WRITE_SECTORS, "WRITE SECTORS")
          .put(WRITE_SECTORS_EXT, "WRITE SECTORS EXT")
          .put(WRITE_DMA_EXT, "WRITE DMA EXT")
          .put(READ_VERIFY_SECTORS, "READ VERIFY SECTORS")
          .put(READ_VERIFY_SECTORS_EXT, "READ VERIFY SECTORS EXT")
          .put(READ_FPDMA_QUEUED, "READ FPDMA QUEUED")
          .put(WRITE_FPDMA_QUEUED, "WRITE FPDMA QUEUED")
          .put(SMART, "SMART")
          .put(READ_DMA, "READ DMA")
          .put(WRITE_DMA, "WRITE DMA")
          .put(STANDBY_IMMEDIATE, "STANDBY IMMEDIATE")
          .put(IDLE_IMMEDIATE, "IDLE IMMEDIATE")
          .put(STANDBY, "STANDBY")
          .put(IDLE, "IDLE")
          .put(CHECK_POWER_MODE, "CHECK POWER MODE")
          .put(SLEEP, "SLEEP")
          .put(FLUSH_CACHE, "FLUSH CACHE")
          .put(FLUSH_CACHE_EXT, "FLUSH CACHE EXT")
          .put(IDENTIFY_DEVICE, "IDENTIFY DEVICE")
          .put(SET_FEATURES, "SET FEATURES")
          .buildOrThrow();

  private AtaCodes() {}

  public static String nameOf(int code) {
    return NAMES.containsKey(code)
        ? NAMES.get(code)
        : String.format(Locale.ROOT, "ATA command %02Xh", code);
  }

  public static boolean writesBlocks(int code) {
    return switch (code) {
      case WRITE_SECTORS, WRITE_SECTORS_EXT, WRITE_DMA, WRITE_DMA_EXT, WRITE_FPDMA_QUEUED -> true;
      default -> false;
    };
  }

  public static boolean verifiesBlocks(int code) {
    return code == READ_VERIFY_SECTORS || code == READ_VERIFY_SECTORS_EXT;
  }

  /** Whether a command names its blocks in 28 bits, of which DEVICE holds the highest four. */
  public static boolean hasShortAddress(int code) {
    return switch (code) {
      case READ_SECTORS, WRITE_SECTORS, READ_VERIFY_SECTORS, READ_DMA, WRITE_DMA -> true;
      default -> false;
    };
  }

  /** Whether the data goes by DMA; for any other command it goes by PIO. */
  public static boolean usesDma(int code) {
    return switch (code) {
      case READ_DMA,
          READ_DMA_EXT,
          READ_FPDMA_QUEUED,
          WRITE_DMA,
          WRITE_DMA_EXT,
          WRITE_FPDMA_QUEUED ->
          true;
      default -> false;
    };
  }

  /**
   * The blocks of the medium that a command reads, writes or verifies. A field of zero means the
   * most.
   */
  public static int blocksOf(int code, int count, int features) {
    return switch (code) {
      case READ_SECTORS_EXT,
          WRITE_SECTORS_EXT,
          READ_VERIFY_SECTORS_EXT,
          READ_DMA_EXT,
          WRITE_DMA_EXT ->
          ((count - 1) & 0xFFFF) + 1;
      case READ_FPDMA_QUEUED, WRITE_FPDMA_QUEUED -> ((features - 1) & 0xFFFF) + 1;
      default -> hasShortAddress(code) ? ((count - 1) & 0xFF) + 1 : 0;
    };
  }

  /** The first of those blocks. */
  public static long addressOf(int code, int device, long lba) {
    return hasShortAddress(code) ? (device & 0xFL) << 24 | (lba & 0xFF_FFFF) : lba;
  }
}
