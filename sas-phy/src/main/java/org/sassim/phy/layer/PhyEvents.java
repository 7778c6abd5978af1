package org.sassim.phy.layer;

import java.util.Arrays;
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
  private final long[] atLastClearing = new long[SOURCES];
  private PeakListener peakListener = (source, value) -> {};

  public void count(PhyEventSource source) {
    values[source.ordinal()]++;
  }

  public void count(PhyEventSource source, long times) {
    values[source.ordinal()] += times;
  }

  /** A dword with a running disparity error is also invalid, and so counts twice. */
  public void countInvalidDword(boolean disparityError) {
    count(PhyEventSource.INVALID_DWORD);
    count(PhyEventSource.RUNNING_DISPARITY_ERROR, disparityError ? 1 : 0);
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

  /** A counter of the error log: the count since it was cleared, stopping at its maximum. */
  public long saturated(PhyEventSource source) {
    return Math.min(values[source.ordinal()] - atLastClearing[source.ordinal()], FIELD_MAX);
  }

  /** CLEAR ERROR LOG. The wrapping counters of the same events go on. */
  public void clearErrorLog() {
    System.arraycopy(values, 0, atLastClearing, 0, SOURCES);
  }

  /** Clears a wrapping counter or a peak value detector. The error log goes on. */
  public void clear(PhyEventSource source) {
    atLastClearing[source.ordinal()] -= values[source.ordinal()];
    values[source.ordinal()] = 0;
  }

  /** Forgets everything, as at power on. */
  public void clearAll() {
    Arrays.fill(values, 0);
    Arrays.fill(atLastClearing, 0);
  }

  public void setPeakListener(PeakListener listener) {
    peakListener = listener;
  }
}
