package org.sassim.phy.layer;

import org.sassim.phy.PhyEventSource;

/** The counters and peak value detectors of one phy (4.11). */
public final class PhyEvents {
  private static final int SOURCES = PhyEventSource.values().length;
  private static final long FIELD_MAX = 0xFFFF_FFFFL;

  /** Hears every value that is offered to a peak value detector. */
  public interface PeakListener {
    void observed(PhyEventSource source, long value);
  }

  private final long[] values = new long[SOURCES];
  private PeakListener peakListener = (source, value) -> {};

  public void count(PhyEventSource source) {
    values[source.ordinal()]++;
  }

  public void count(PhyEventSource source, long times) {
    values[source.ordinal()] += times;
  }

  /** Offers a value to a peak value detector. */
  public void observe(PhyEventSource source, long value) {
    long bounded = Math.min(value, FIELD_MAX);
    values[source.ordinal()] = Math.max(values[source.ordinal()], bounded);
    peakListener.observed(source, bounded);
  }

  /** The value of a PHY EVENT field: a 32-bit wrapping count, or a peak. */
  public long value(PhyEventSource source) {
    return values[source.ordinal()] & FIELD_MAX;
  }

  /** The value of a 32-bit counter that stops at its maximum, as those of the error log do. */
  public long saturated(PhyEventSource source) {
    return Math.min(values[source.ordinal()], FIELD_MAX);
  }

  public void clear(PhyEventSource source) {
    values[source.ordinal()] = 0;
  }

  public void setPeakListener(PeakListener listener) {
    peakListener = listener;
  }
}
