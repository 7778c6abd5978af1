package org.sassim.transport.ata;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.layout.AtaCodes;

/**
 * An ATA command: the fields of a Register - Host to Device FIS, and any data to write. It is
 * immutable; each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * AtaCommand readLog = AtaCommand.of(0x2F).withLba(0x10).withCount(1);
 * }</pre>
 *
 * <p>No protocol is named, because the device's FISes lead the transfer. The built-in driver
 * chooses the tag of a queued command as it issues it.
 */
public final class AtaCommand {
  private static final int SECTOR_BYTES = 512;
  private static final int MOST_BLOCKS = 0x1_0000;
  private static final int LBA_MODE = 0x40;
  private static final int TAG_BITS = 5;
  private static final int TAG_SHIFT = 3;
  private static final int TAG_MASK = (1 << TAG_BITS) - 1;
  private static final byte[] NO_DATA = new byte[0];

  private final int code;
  private final int features;
  private final int count;
  private final long lba;
  private final int device;
  private final byte[] dataOut;
  private final @Nullable Duration timeout;

  private AtaCommand(
      int code,
      int features,
      int count,
      long lba,
      int device,
      byte[] dataOut,
      @Nullable Duration timeout) {
    this.code = code;
    this.features = features;
    this.count = count;
    this.lba = lba;
    this.device = device;
    this.dataOut = dataOut;
    this.timeout = timeout;
  }

  /** The command with this code, whose other fields are zero but for the LBA bit of DEVICE. */
  public static AtaCommand of(int code) {
    checkField("a command code", code, Byte.SIZE);
    return new AtaCommand(code, 0, 0, 0, LBA_MODE, NO_DATA, null);
  }

  /** IDENTIFY DEVICE. {@link IdentifyData} reads what it returns. */
  public static AtaCommand identifyDevice() {
    return of(AtaCodes.IDENTIFY_DEVICE);
  }

  /** READ DMA EXT, of 1 to 65,536 blocks. */
  public static AtaCommand readDmaExt(long lba, int blocks) {
    return of(AtaCodes.READ_DMA_EXT).withLba(lba).withCount(blockCount(blocks));
  }

  /** WRITE DMA EXT, of blocks of 512 bytes. For another block size, set the count afterwards. */
  public static AtaCommand writeDmaExt(long lba, byte[] data) {
    return of(AtaCodes.WRITE_DMA_EXT).withLba(lba).withCount(blockCount(data)).withDataOut(data);
  }

  /** READ FPDMA QUEUED, of 1 to 65,536 blocks. */
  public static AtaCommand readFpdmaQueued(long lba, int blocks) {
    return of(AtaCodes.READ_FPDMA_QUEUED).withLba(lba).withFeatures(blockCount(blocks));
  }

  /** WRITE FPDMA QUEUED, of blocks of 512 bytes. For another size, set the features afterwards. */
  public static AtaCommand writeFpdmaQueued(long lba, byte[] data) {
    return of(AtaCodes.WRITE_FPDMA_QUEUED)
        .withLba(lba)
        .withFeatures(blockCount(data))
        .withDataOut(data);
  }

  /** READ LOG EXT, for the first page of a log. */
  public static AtaCommand readLogExt(int logAddress) {
    checkField("a log address", logAddress, Byte.SIZE);
    return of(AtaCodes.READ_LOG_EXT).withLba(logAddress).withCount(1);
  }

  /** FLUSH CACHE EXT. */
  public static AtaCommand flushCache() {
    return of(AtaCodes.FLUSH_CACHE_EXT);
  }

  /** SET FEATURES. Some subcommands also take a count. */
  public static AtaCommand setFeatures(int subcommand) {
    checkField("a subcommand", subcommand, Byte.SIZE);
    return of(AtaCodes.SET_FEATURES).withFeatures(subcommand);
  }

  /** STANDBY IMMEDIATE. */
  public static AtaCommand standbyImmediate() {
    return of(AtaCodes.STANDBY_IMMEDIATE);
  }

  /** IDLE IMMEDIATE. */
  public static AtaCommand idleImmediate() {
    return of(AtaCodes.IDLE_IMMEDIATE);
  }

  /** CHECK POWER MODE. Its result's count is 00h in standby, 80h when idle and FFh when active. */
  public static AtaCommand checkPowerMode() {
    return of(AtaCodes.CHECK_POWER_MODE);
  }

  /** With a FEATURES field of 16 bits. */
  public AtaCommand withFeatures(int newFeatures) {
    checkField("FEATURES", newFeatures, Short.SIZE);
    return new AtaCommand(code, newFeatures, count, lba, device, dataOut, timeout);
  }

  /** With a COUNT field of 16 bits. */
  public AtaCommand withCount(int newCount) {
    checkField("COUNT", newCount, Short.SIZE);
    return new AtaCommand(code, features, newCount, lba, device, dataOut, timeout);
  }

  /** With an LBA field of 48 bits. A 28-bit command has its bits 27 to 24 in DEVICE instead. */
  public AtaCommand withLba(long newLba) {
    checkField("LBA", newLba, 48);
    return new AtaCommand(code, features, count, newLba, device, dataOut, timeout);
  }

  /** With a DEVICE field of 8 bits. */
  public AtaCommand withDevice(int newDevice) {
    checkField("DEVICE", newDevice, Byte.SIZE);
    return new AtaCommand(code, features, count, lba, newDevice, dataOut, timeout);
  }

  /** With the tag of a queued command, from 0 to 31, in bits 7 to 3 of COUNT. */
  public AtaCommand withTag(int tag) {
    checkField("an NCQ tag", tag, TAG_BITS);
    return withCount((count & ~(TAG_MASK << TAG_SHIFT)) | tag << TAG_SHIFT);
  }

  /** With a copy of this data for the device to fetch. */
  public AtaCommand withDataOut(byte[] data) {
    checkArgument(
        data.length % Integer.BYTES == 0,
        "ATA data is whole dwords, but got %s bytes",
        data.length);
    return new AtaCommand(code, features, count, lba, device, data.clone(), timeout);
  }

  /** With this command timeout instead of the initiator's usual one. */
  public AtaCommand withTimeout(Duration newTimeout) {
    checkArgument(Ticks.of(newTimeout) > 0, "a timeout must be longer than zero");
    return new AtaCommand(code, features, count, lba, device, dataOut, newTimeout);
  }

  /** The command code. */
  public int code() {
    return code;
  }

  /** The FEATURES field; for a queued command, its blocks. */
  public int features() {
    return features;
  }

  /** The COUNT field; at the device, a queued command has its tag in bits 7 to 3. */
  public int count() {
    return count;
  }

  /** The tag, if the command is a queued one. */
  public int tag() {
    return count >>> TAG_SHIFT & TAG_MASK;
  }

  /** The LBA field. */
  public long lba() {
    return lba;
  }

  /** The DEVICE field. */
  public int device() {
    return device;
  }

  /** A read-only view of the data to write. */
  public ByteBuffer dataOut() {
    return ByteBuffer.wrap(dataOut).asReadOnlyBuffer();
  }

  /** Whether this is READ FPDMA QUEUED or WRITE FPDMA QUEUED. */
  public boolean isQueued() {
    return code == AtaCodes.READ_FPDMA_QUEUED || code == AtaCodes.WRITE_FPDMA_QUEUED;
  }

  /** The command timeout, if one was chosen. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  @Override
  public String toString() {
    int blocks = AtaCodes.blocksOf(code, count, features);
    return AtaCodes.nameOf(code)
        + (blocks == 0
            ? ""
            : " of "
                + blocks
                + (blocks == 1 ? " block" : " blocks")
                + " at "
                + AtaCodes.addressOf(code, device, lba));
  }

  private static int blockCount(byte[] data) {
    checkArgument(
        data.length % SECTOR_BYTES == 0, "%s bytes are not whole blocks of 512", data.length);
    return blockCount(data.length / SECTOR_BYTES);
  }

  private static int blockCount(int blocks) {
    checkArgument(
        blocks > 0 && blocks <= MOST_BLOCKS,
        "an ATA command moves 1 to 65536 blocks, not %s",
        blocks);
    return blocks % MOST_BLOCKS;
  }

  private static void checkField(String name, long value, int bits) {
    checkArgument(value >>> bits == 0, "%s has %s bits, and %s does not fit", name, bits, value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AtaCommand command
        && code == command.code
        && features == command.features
        && count == command.count
        && lba == command.lba
        && device == command.device
        && Objects.equals(timeout, command.timeout)
        && Arrays.equals(dataOut, command.dataOut);
  }

  /** Leaves the data out, which can be large. */
  @Override
  public int hashCode() {
    return Objects.hash(code, features, count, lba, device, dataOut.length);
  }
}
