package org.sassim.domain.medium;

import org.sassim.domain.scsi.Media;
import org.sassim.phy.kernel.Ticks;

/**
 * Seek, rotation and transfer. The blocks lie on one spiral from the outer edge inwards, so the
 * time that it takes to stream up to a block also gives the angle at which that block lies.
 */
final class PlatterTiming implements Timing {
  /** How far an idle disk reads on beyond the last read. */
  private static final int READ_AHEAD_REVOLUTIONS = 2;

  private final Media.Platters platters;
  private final long blocks;
  private final int blockSize;
  private final long revolution;
  private final long shortestSeek;
  private final long longestSeek;

  /** The extent before this one, and when the heads passed its end. */
  private Extent last = new Extent(0, 0, true);

  private long passedAt = -1;

  PlatterTiming(Media.Platters platters, long blocks, int blockSize) {
    this.platters = platters;
    this.blocks = blocks;
    this.blockSize = blockSize;
    this.revolution = 60 * Ticks.SECOND / platters.rpm();
    this.shortestSeek = Ticks.of(platters.trackToTrack());
    this.longestSeek = Ticks.of(platters.fullStroke());
  }

  @Override
  public long cost(Extent extent, long now) {
    return reaches(extent, now) - now;
  }

  @Override
  public long transferTime(Extent extent) {
    return streamTo(extent.end()) - streamTo(extent.block());
  }

  @Override
  public long begin(Extent extent, long now) {
    passedAt = reaches(extent, now) + transferTime(extent);
    last = extent;
    return Math.max(now, passedAt);
  }

  /** When the heads pass the first block, which lies in the past if they have read ahead. */
  private long reaches(Extent extent, long now) {
    if (extent.block() == last.end() && !extent.isWrite() && !last.isWrite()) {
      return Math.max(passedAt, now - READ_AHEAD_REVOLUTIONS * revolution);
    }
    if (extent.block() == last.end() && passedAt == now) {
      return now;
    }
    long angle = streamTo(extent.block());
    long onTrack = now + seek(extent.block(), angle);
    return onTrack + Math.floorMod(angle - onTrack, revolution);
  }

  private long seek(long block, long angle) {
    if (angle / revolution == streamTo(last.end()) / revolution) {
      return 0;
    }
    double distance = (double) Math.abs(block - last.end()) / blocks;
    return shortestSeek + Math.round((longestSeek - shortestSeek) * Math.sqrt(distance));
  }

  /** The integral of 1 / rate from block 0. StrictMath gives the same on every machine. */
  private long streamTo(long block) {
    double atOuterRate = (double) block * blockSize / platters.outerRate() * Ticks.SECOND;
    double change = (platters.innerRate() / platters.outerRate() - 1) * block / blocks;
    return Math.round(change == 0 ? atOuterRate : atOuterRate * StrictMath.log1p(change) / change);
  }
}
