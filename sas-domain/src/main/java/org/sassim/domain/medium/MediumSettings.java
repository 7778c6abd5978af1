package org.sassim.domain.medium;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.primitives.Longs;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.Media;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.layout.BlockVpdPages;

/**
 * The options of a disk's medium.
 *
 * @param capacity in bytes; what does not fill a block is unused
 * @param latency the ticks from a command's turn to its first block
 * @param spinUpTime in ticks
 * @param badBlocks the blocks that cannot be read until they are written
 * @param media what takes time to reach the blocks, if anything does
 * @param sweepTime without media, the ticks in which the heads cross the whole medium
 * @param writeCache in bytes; zero for none
 */
public record MediumSettings(
    long capacity,
    int blockSize,
    long latency,
    long spinUpTime,
    ImmutableSortedSet<Long> badBlocks,
    @Nullable Media media,
    long sweepTime,
    long writeCache) {
  private static final int SMALLEST_BLOCK = 512;
  private static final int LARGEST_BLOCK = 65_536;

  /** 500 GB as disk makers count them, in blocks of 512 bytes, with no delay and no defect. */
  public static final MediumSettings DEFAULT =
      new MediumSettings(
          976_773_168L * SMALLEST_BLOCK, SMALLEST_BLOCK, 0, 0, ImmutableSortedSet.of(), null, 0, 0);

  public MediumSettings {
    checkArgument(capacity > 0, "a capacity is a positive number of bytes, not %s", capacity);
    checkArgument(
        blockSize >= SMALLEST_BLOCK && blockSize <= LARGEST_BLOCK && blockSize % Integer.BYTES == 0,
        "a block size is a multiple of 4 from %s to %s, not %s",
        SMALLEST_BLOCK,
        LARGEST_BLOCK,
        blockSize);
    checkArgument(
        media == null || sweepTime == 0,
        "media have seek times of their own, so choose either media or seekTime");
  }

  public long blocks() {
    return capacity / blockSize;
  }

  public MediumSettings withCapacity(long bytes) {
    return new MediumSettings(
        bytes, blockSize, latency, spinUpTime, badBlocks, media, sweepTime, writeCache);
  }

  public MediumSettings withBlockSize(int bytes) {
    return new MediumSettings(
        capacity, bytes, latency, spinUpTime, badBlocks, media, sweepTime, writeCache);
  }

  public MediumSettings withLatency(Duration time) {
    return new MediumSettings(
        capacity, blockSize, Ticks.of(time), spinUpTime, badBlocks, media, sweepTime, writeCache);
  }

  public MediumSettings withSpinUpTime(Duration time) {
    return new MediumSettings(
        capacity, blockSize, latency, Ticks.of(time), badBlocks, media, sweepTime, writeCache);
  }

  /** Adds to the bad blocks. */
  public MediumSettings withBadBlocks(long... blocks) {
    ImmutableSortedSet<Long> all =
        ImmutableSortedSet.<Long>naturalOrder()
            .addAll(badBlocks)
            .addAll(Longs.asList(blocks))
            .build();
    return new MediumSettings(
        capacity, blockSize, latency, spinUpTime, all, media, sweepTime, writeCache);
  }

  public MediumSettings withMedia(Media kind) {
    return new MediumSettings(
        capacity,
        blockSize,
        latency,
        spinUpTime,
        badBlocks,
        requireNonNull(kind, "media"),
        sweepTime,
        writeCache);
  }

  public MediumSettings withSweepTime(Duration time) {
    return new MediumSettings(
        capacity, blockSize, latency, spinUpTime, badBlocks, media, Ticks.of(time), writeCache);
  }

  public MediumSettings withWriteCache(long bytes) {
    checkArgument(bytes > 0, "a write cache holds a positive number of bytes, not %s", bytes);
    return new MediumSettings(
        capacity, blockSize, latency, spinUpTime, badBlocks, media, sweepTime, bytes);
  }

  public boolean hasWriteCache() {
    return writeCache > 0;
  }

  /** The MEDIUM ROTATION RATE of VPD page B1h and IDENTIFY DEVICE. */
  public int rotationRate() {
    if (media instanceof Media.Platters platters) {
      return platters.rpm();
    }
    return media == null ? BlockVpdPages.RATE_NOT_REPORTED : BlockVpdPages.NON_ROTATING;
  }
}
