package org.sassim.domain.medium;

import org.sassim.domain.scsi.Media;
import org.sassim.phy.kernel.Ticks;

/** Latencies that overlap, and then a bus that carries one extent at a time. */
final class FlashTiming implements Timing {
  private final Media.Flash flash;
  private final double ticksPerBlock;
  private long busFree;

  FlashTiming(Media.Flash flash, int blockSize) {
    this.flash = flash;
    this.ticksPerBlock = blockSize / flash.rate() * Ticks.SECOND;
  }

  @Override
  public int parallelism() {
    return flash.parallelism();
  }

  @Override
  public long transferTime(Extent extent) {
    return Math.round(extent.blocks() * ticksPerBlock);
  }

  /** The bus is booked in the order of the starts, so that a slow write delays no read. */
  @Override
  public long begin(Extent extent, long now) {
    busFree = Math.max(busFree, now) + transferTime(extent);
    return busFree + Ticks.of(extent.isWrite() ? flash.writeLatency() : flash.readLatency());
  }
}
