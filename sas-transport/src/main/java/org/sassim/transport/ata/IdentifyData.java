package org.sassim.transport.ata;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkElementIndex;

import java.util.Optional;
import org.sassim.link.SasAddress;
import org.sassim.transport.layout.IdentifyWords;

/** The 256 words that IDENTIFY DEVICE returns (ATA8-ACS). */
public final class IdentifyData {
  private final byte[] bytes;

  private IdentifyData(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads a copy of 512 bytes, whatever they hold. */
  public static IdentifyData of(byte[] bytes) {
    checkArgument(
        bytes.length == IdentifyWords.BYTES,
        "IDENTIFY DEVICE data has 512 bytes, not %s",
        bytes.length);
    return new IdentifyData(bytes.clone());
  }

  /** What a command returned, if it succeeded with 512 bytes. */
  public static Optional<IdentifyData> in(AtaResult result) {
    return result.isGood() && result.data().length == IdentifyWords.BYTES
        ? Optional.of(of(result.data()))
        : Optional.empty();
  }

  /** A copy of the bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** One word, from 0 to 255. */
  public int word(int index) {
    checkElementIndex(index, IdentifyWords.BYTES / 2, "word");
    return (int) IdentifyWords.number(bytes, index, 1);
  }

  /** Whether word 255, the integrity word, has its signature and the right checksum. */
  public boolean isIntact() {
    return IdentifyWords.isSealed(bytes);
  }

  /** The serial number, without its padding. */
  public String serialNumber() {
    return IdentifyWords.SERIAL_NUMBER.get(bytes);
  }

  /** The firmware revision, without its padding. */
  public String firmwareRevision() {
    return IdentifyWords.FIRMWARE_REVISION.get(bytes);
  }

  /** The model number, without its padding. */
  public String model() {
    return IdentifyWords.MODEL.get(bytes);
  }

  /** The world wide name as a device name (4.2.5); zero if there is none. */
  public SasAddress worldWideName() {
    long name = 0;
    for (int index = 0; index < 4; index++) {
      name = name << Short.SIZE | word(IdentifyWords.WORLD_WIDE_NAME + index);
    }
    return SasAddress.of(name);
  }

  /** The number of blocks that 48-bit commands reach. */
  public long blocks() {
    return IdentifyWords.number(bytes, IdentifyWords.BLOCKS_48, 3);
  }

  /** The bytes in a block; zero if the device claims 2 GiB or more. */
  public int blockSize() {
    int longBlocks = IdentifyWords.VALID | IdentifyWords.LONG_BLOCKS;
    if ((word(IdentifyWords.SECTOR_SIZES) & (longBlocks | 0x8000)) != longBlocks) {
      return IdentifyWords.BYTES;
    }
    long size = 2 * IdentifyWords.number(bytes, IdentifyWords.WORDS_PER_BLOCK, 2);
    return size > Integer.MAX_VALUE ? 0 : (int) size;
  }

  /** How many queued commands the device takes at once; zero without NCQ. */
  public int queueDepth() {
    boolean ncq = (word(IdentifyWords.SATA_CAPABILITIES) & IdentifyWords.NCQ) != 0;
    return ncq ? (word(IdentifyWords.QUEUE_DEPTH) & 0x1F) + 1 : 0;
  }

  /** Whether the device powers up in standby, and stays there until SET FEATURES spins it up. */
  public boolean needsSpinUp() {
    int configuration = word(IdentifyWords.SPECIFIC_CONFIGURATION);
    return configuration == IdentifyWords.NEEDS_SPIN_UP
        || configuration == IdentifyWords.NEEDS_SPIN_UP_INCOMPLETE;
  }

  @Override
  public String toString() {
    return model()
        + ", serial number "
        + serialNumber()
        + ", "
        + blocks()
        + " blocks of "
        + blockSize()
        + " bytes";
  }
}
