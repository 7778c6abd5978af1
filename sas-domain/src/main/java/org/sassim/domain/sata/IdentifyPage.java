package org.sassim.domain.sata;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableMap;
import java.util.HexFormat;
import org.sassim.domain.medium.MediumSettings;
import org.sassim.phy.LinkRate;
import org.sassim.transport.layout.IdentifyWords;

/** Writes a disk's IDENTIFY DEVICE data (ATA8-ACS). */
public final class IdentifyPage {
  private static final int VALID = IdentifyWords.VALID;
  private static final long MOST_BLOCKS_28 = 0x0FFF_FFFF;
  private static final int CYCLE_NANOSECONDS = 120;

  /** The words that are the same on every disk. */
  private static final ImmutableMap<Integer, Integer> FIXED =
      ImmutableMap.<Integer, Integer>builder()
          .put(0, 0x0040) // An ATA device that cannot be removed.
          .put(47, 0x8000) // No READ MULTIPLE.
          .put(49, 0x2F00) // The standard values of the standby timer, IORDY, LBA and DMA.
          .put(50, VALID)
          .put(53, 0x0006) // Words 64 to 70 and 88 are valid.
          .put(64, 0x0003) // PIO modes 3 and 4.
          .put(65, CYCLE_NANOSECONDS)
          .put(66, CYCLE_NANOSECONDS)
          .put(67, CYCLE_NANOSECONDS)
          .put(68, CYCLE_NANOSECONDS)
          .put(78, 0x0048) // Settings preservation, and device-initiated power management.
          .put(80, 0x01F0) // ATA/ATAPI-4 to ATA8-ACS.
          // A world wide name, general purpose logging, and SMART self-tests and error logs.
          .put(84, VALID | 0x0123)
          .put(87, VALID | 0x0123)
          .buildOrThrow();

  // The low bytes have a bit for each mode that is supported, the high bytes for the selected one.
  private static final int MULTIWORD_DMA_MODES = 63;
  private static final int ULTRA_DMA_MODES = 88;

  private static final int TRANSPORT_VERSIONS = 222;
  private static final int UP_TO_SATA_2_6 = 0x101F;
  private static final int UP_TO_SATA_3_0 = 0x103F;

  private static final int SATA_FEATURES_ENABLED = 79;
  private static final int REQUESTS_PARTIAL = 0x0008;
  private static final int PRESERVES_SETTINGS = 0x0040;
  private static final int PHY_EVENT_COUNTERS = 0x0400;

  // More bits of the words that say what is supported and what is enabled.
  private static final int POWER_MANAGEMENT = 0x0008;

  private static final int POWER_UP_IN_STANDBY = 0x0020;
  private static final int SPIN_UP_SUBCOMMAND = 0x0040;
  private static final int FLUSH_AND_48_BITS = 0x3400;

  private IdentifyPage() {}

  /** Refuses texts that do not fit their fields. */
  public static void checkIdentity(String model, String firmwareRevision) {
    setIdentity(new byte[IdentifyWords.BYTES], model, firmwareRevision);
  }

  static byte[] of(
      DriveSettings settings, Features features, boolean smartEnabled, boolean needsSpinUp) {
    byte[] data = new byte[IdentifyWords.BYTES];
    FIXED.forEach((word, value) -> setWord(data, word, value));
    setWord(
        data,
        IdentifyWords.SPECIFIC_CONFIGURATION,
        needsSpinUp ? IdentifyWords.NEEDS_SPIN_UP : IdentifyWords.SPINS_UP_BY_ITSELF);
    setIdentity(data, settings.model, settings.firmwareRevision);
    IdentifyWords.SERIAL_NUMBER.set(
        data,
        requireNonNullElse(
            settings.serialNumber,
            HexFormat.of().withUpperCase().toHexDigits(settings.worldWideName)));
    for (int word = 0; word < 4; word++) {
      setWord(
          data,
          IdentifyWords.WORLD_WIDE_NAME + word,
          settings.worldWideName >>> (Short.SIZE * (3 - word)));
    }
    setCapacity(data, settings.medium);
    setWord(data, IdentifyWords.ROTATION_RATE, settings.medium.rotationRate());
    setLink(data, settings);
    setFeatures(data, features, smartEnabled);
    IdentifyWords.seal(data);
    return data;
  }

  private static void setIdentity(byte[] data, String model, String firmwareRevision) {
    IdentifyWords.MODEL.set(data, model);
    IdentifyWords.FIRMWARE_REVISION.set(data, firmwareRevision);
  }

  private static void setCapacity(byte[] data, MediumSettings medium) {
    IdentifyWords.setNumber(
        data, IdentifyWords.BLOCKS_28, 2, Math.min(medium.blocks(), MOST_BLOCKS_28));
    IdentifyWords.setNumber(data, IdentifyWords.BLOCKS_48, 4, medium.blocks());
    boolean longBlocks = medium.blockSize() > IdentifyWords.BYTES;
    setWord(data, IdentifyWords.SECTOR_SIZES, VALID | (longBlocks ? IdentifyWords.LONG_BLOCKS : 0));
    IdentifyWords.setNumber(
        data, IdentifyWords.WORDS_PER_BLOCK, 2, longBlocks ? medium.blockSize() / 2 : 0);
  }

  private static void setLink(byte[] data, DriveSettings settings) {
    int rates =
        switch (settings.maxRate) {
          case G1 -> 0b0010;
          case G2 -> 0b0110;
          case G3 -> 0b1110;
        };
    setWord(
        data,
        TRANSPORT_VERSIONS,
        settings.maxRate == LinkRate.G3 ? UP_TO_SATA_3_0 : UP_TO_SATA_2_6);
    boolean queues = settings.queueDepth > 0;
    setWord(
        data,
        IdentifyWords.SATA_CAPABILITIES,
        rates | PHY_EVENT_COUNTERS | (queues ? IdentifyWords.NCQ : 0));
    setWord(data, IdentifyWords.QUEUE_DEPTH, queues ? settings.queueDepth - 1 : 0);
  }

  private static void setFeatures(byte[] data, Features features, boolean smartEnabled) {
    setWord(
        data,
        SATA_FEATURES_ENABLED,
        (features.requestsPartial ? REQUESTS_PARTIAL : 0)
            | (features.preservesSettings ? PRESERVES_SETTINGS : 0));
    setWord(
        data,
        IdentifyWords.SUPPORTED,
        POWER_MANAGEMENT
            | IdentifyWords.SMART
            | IdentifyWords.WRITE_CACHE
            | IdentifyWords.LOOK_AHEAD);
    setWord(
        data,
        IdentifyWords.SUPPORTED + 1,
        VALID | FLUSH_AND_48_BITS | SPIN_UP_SUBCOMMAND | POWER_UP_IN_STANDBY);
    setWord(
        data,
        IdentifyWords.ENABLED,
        POWER_MANAGEMENT
            | (smartEnabled ? IdentifyWords.SMART : 0)
            | (features.writeCache ? IdentifyWords.WRITE_CACHE : 0)
            | (features.lookAhead ? IdentifyWords.LOOK_AHEAD : 0));
    setWord(
        data,
        IdentifyWords.ENABLED + 1,
        FLUSH_AND_48_BITS
            | SPIN_UP_SUBCOMMAND
            | (features.powersUpInStandby ? POWER_UP_IN_STANDBY : 0));
    setWord(data, MULTIWORD_DMA_MODES, features.selectedMode(Features.MULTIWORD_DMA) << 8 | 0x07);
    setWord(data, ULTRA_DMA_MODES, features.selectedMode(Features.ULTRA_DMA) << 8 | 0x7F);
  }

  private static void setWord(byte[] data, int word, long value) {
    IdentifyWords.setNumber(data, word, 1, value);
  }
}
