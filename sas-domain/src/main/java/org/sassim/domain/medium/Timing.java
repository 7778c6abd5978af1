package org.sassim.domain.medium;

/** How long one kind of media takes. All times are in ticks. */
interface Timing {
  /** How many extents it works on at once. */
  default int parallelism() {
    return 1;
  }

  /** Of the extents that wait, the one with the lowest cost goes next. */
  default long cost(Extent extent, long now) {
    return 0;
  }

  /** The part of an extent's time that no other extent can share, and no read-ahead can save. */
  default long transferTime(Extent extent) {
    return 0;
  }

  /** Begins an extent now, and returns the time of its end. */
  long begin(Extent extent, long now);
}
