package org.sassim.domain.medium;

/** Heads that sweep upwards at an even speed and then return, with no rotation and no rate. */
final class SweepTiming implements Timing {
  private final long fullStroke;
  private final long blocks;
  private long head;

  SweepTiming(long fullStroke, long blocks) {
    this.fullStroke = fullStroke;
    this.blocks = blocks;
  }

  /** The block under the heads comes last, so that a stream of commands for it starves no other. */
  @Override
  public long cost(Extent extent, long now) {
    return Math.floorMod(extent.block() - head - 1, blocks);
  }

  @Override
  public long begin(Extent extent, long now) {
    long distance = Math.abs(extent.block() - head);
    head = extent.block();
    return now + (long) ((double) distance / blocks * fullStroke);
  }
}
