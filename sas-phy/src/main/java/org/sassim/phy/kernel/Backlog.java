package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The dwords at one device's connectors that {@link Analyzer}s have yet to see. An analyzer does
 * not act, so it needs no event at the end of each run. It is told later, in the order of time:
 * when enough runs have gathered, before any model has a turn, and when the simulation stops.
 */
public final class Backlog {
  /** A time that never comes. */
  public static final long NOTHING_DUE = Long.MAX_VALUE;

  /** One direction of one logical link. */
  public interface Source {
    /** Reports its first run, and calls {@link #expect} for the next. */
    void reportDue();

    /** Calls {@link #expect} again, since users' watchers need their events on time. */
    void audienceChanged();
  }

  /** Looking at so many idle sources costs less than listing them again. */
  private static final int FEW_SOURCES = 8;

  private final Simulation simulation;

  // By place.
  private @Nullable Source[] sources = new Source[0];
  private long[] times = new long[0];
  private boolean[] isListed = new boolean[0];

  /** The places that may have a time. */
  private int[] listed = new int[0];

  private int size;

  /** No later than the first of the times. */
  private long firstTime = NOTHING_DUE;

  /** Whether the {@link TracePublisher} has it on its list. */
  boolean enlisted;

  Backlog(Simulation simulation) {
    this.simulation = simulation;
  }

  /** Takes a source, in place of any earlier one there, and returns its place. */
  public int add(Source source, int phy, int logicalLink, boolean receives) {
    int place = (2 * phy + logicalLink) * 2 + (receives ? 1 : 0);
    if (place >= sources.length) {
      int room = Math.max(place + 1, 2 * sources.length);
      sources = Arrays.copyOf(sources, room);
      times = Arrays.copyOf(times, room);
      isListed = Arrays.copyOf(isListed, room);
      listed = Arrays.copyOf(listed, room);
    }
    sources[place] = source;
    times[place] = NOTHING_DUE;
    return place;
  }

  /** Says when the first run of a source is over. */
  public void expect(int place, long time) {
    times[place] = time;
    if (time != NOTHING_DUE && !isListed[place]) {
      isListed[place] = true;
      listed[size++] = place;
    }
    if (time < firstTime) {
      firstTime = time;
      simulation.trace().expect(this, time);
    }
  }

  /** Reports each run that is over. */
  public void catchUp() {
    while (firstTime <= simulation.now()) {
      int place = findFirst();
      if (firstTime <= simulation.now()) {
        requireNonNull(sources[place]).reportDue();
      }
    }
  }

  long firstTime() {
    return firstTime;
  }

  void audienceChanged() {
    for (int index = 0; index < size; index++) {
      requireNonNull(sources[listed[index]]).audienceChanged();
    }
  }

  private int findFirst() {
    int first = 0;
    long earliest = NOTHING_DUE;
    for (int index = size - 1; index >= 0; index--) {
      int place = listed[index];
      long time = times[place];
      if (time == NOTHING_DUE) {
        if (size > FEW_SOURCES) {
          isListed[place] = false;
          listed[index] = listed[--size];
        }
      } else if (time < earliest || (time == earliest && rankOf(place) < rankOf(first))) {
        first = place;
        earliest = time;
      }
    }
    firstTime = earliest;
    return first;
  }

  /** What a device has sent by some instant, it chose before what it has received by then. */
  private static int rankOf(int place) {
    return Integer.rotateRight(place, 1) ^ Integer.MIN_VALUE;
  }
}
