package org.sassim.phy.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.WorkAhead;
import org.sassim.phy.model.Arrangement;

/** The counters and peak value detectors of one phy (4.11). */
public final class PhyEvents {
  private static final int SOURCES = PhyEventSource.values().length;
  private static final long FIELD_MAX = 0xFFFF_FFFFL;

  /** An expander counts the frames that it passed on ahead of time only when that is taken back. */
  private final WorkAhead workAhead;

  private final long[] values = new long[SOURCES];
  private final Occupancy occupancy = new Occupancy();

  /** Null until something is cleared, which most phys never see. */
  private long @Nullable [] atLastClearing;

  /**
   * Null while there is none. It is replaced and never changed, so a threshold can end in a walk.
   */
  private @Nullable List<Threshold> thresholds;

  public PhyEvents(Site site) {
    this.workAhead = site.simulation().workAhead();
  }

  public Occupancy occupancy() {
    return occupancy;
  }

  public void count(PhyEventSource source) {
    count(source, 1);
  }

  public void count(PhyEventSource source, long times) {
    values[source.ordinal()] += times;
    offer(source, times);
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
    offer(source, bounded);
  }

  /** The value of a PHY EVENT field: a 32-bit wrapping count, or a peak. */
  public long value(PhyEventSource source) {
    workAhead.takeBack();
    return values[source.ordinal()] & FIELD_MAX;
  }

  /** A counter of the error log: the count since it was cleared, stopping at its maximum. */
  public long saturated(PhyEventSource source) {
    workAhead.takeBack();
    long cleared = atLastClearing == null ? 0 : atLastClearing[source.ordinal()];
    return Math.min(values[source.ordinal()] - cleared, FIELD_MAX);
  }

  /** CLEAR ERROR LOG. The wrapping counters of the same events go on. */
  public void clearErrorLog() {
    workAhead.takeBack();
    atLastClearing = values.clone();
  }

  /** Clears a wrapping counter or a peak value detector. The error log goes on. */
  public void clear(PhyEventSource source) {
    workAhead.takeBack();
    if (atLastClearing == null) {
      atLastClearing = new long[SOURCES];
    }
    atLastClearing[source.ordinal()] -= values[source.ordinal()];
    values[source.ordinal()] = 0;
  }

  /** Forgets everything, as at power on. */
  public void clearAll() {
    workAhead.takeBack();
    Arrays.fill(values, 0);
    atLastClearing = null;
    thresholds = null;
  }

  /**
   * Calls back once: when a counter has counted so many more events, or a peak value detector is
   * offered at least this value. The call comes inside a state machine, so it should only take
   * note.
   */
  public Arrangement onThreshold(PhyEventSource source, long threshold, Runnable reached) {
    workAhead.takeBack();
    Threshold added = new Threshold(source, threshold, reached);
    List<Threshold> all = thresholds == null ? new ArrayList<>(1) : new ArrayList<>(thresholds);
    all.add(added);
    thresholds = all;
    return added;
  }

  public boolean hasThreshold(PhyEventSource source) {
    return thresholds != null && thresholds.stream().anyMatch(each -> each.source == source);
  }

  private void offer(PhyEventSource source, long value) {
    if (thresholds != null) {
      for (Threshold threshold : thresholds) {
        if (threshold.source == source) {
          threshold.offer(value);
        }
      }
    }
  }

  private final class Threshold implements Arrangement {
    private final PhyEventSource source;
    private final Runnable reached;
    private long remaining;

    Threshold(PhyEventSource source, long threshold, Runnable reached) {
      this.source = source;
      this.remaining = threshold;
      this.reached = reached;
    }

    @Override
    public void cancel() {
      if (thresholds != null) {
        List<Threshold> rest = thresholds.stream().filter(other -> other != this).toList();
        thresholds = rest.isEmpty() ? null : rest;
      }
    }

    void offer(long value) {
      if (value >= remaining) {
        cancel();
        reached.run();
      } else if (!source.isPeak()) {
        remaining -= value;
      }
    }
  }
}
