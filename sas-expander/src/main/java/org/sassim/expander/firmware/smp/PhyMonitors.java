package org.sassim.expander.firmware.smp;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.Arrangement;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.server.DescriptorLog;

/**
 * The phy event monitors of one phy (4.11). There is one for each source of table 37, and at power
 * on they watch the sources in that order. A monitor shows the phy's own count since power on.
 */
final class PhyMonitors {
  /** Shared by all phys that were never configured, which in a large domain is nearly all. */
  private static final ImmutableList<Monitor> AT_POWER_ON =
      Arrays.stream(PhyEventSource.values())
          .map(source -> new Monitor(source, 0))
          .collect(ImmutableList.toImmutableList());

  static final int COUNT = AT_POWER_ON.size();

  private final ChipPhy phy;
  private final DescriptorLog<Reading> log;
  private List<Monitor> monitors = AT_POWER_ON;

  /** What each monitor showed when it was last added to the phy event list. */
  private final long[] logged = new long[COUNT];

  /** The monitors whose threshold is yet to be reached. */
  private final Map<Integer, Arrangement> armed = new TreeMap<>();

  /** What a monitor showed at one time. */
  record Reading(int phy, int sourceCode, long value, long threshold) {}

  private record Monitor(@Nullable PhyEventSource source, long threshold) {}

  PhyMonitors(ChipPhy phy, DescriptorLog<Reading> log) {
    this.phy = phy;
    this.log = log;
  }

  List<Reading> readings() {
    return IntStream.range(0, COUNT).mapToObj(this::read).toList();
  }

  /** Gives a monitor a source, or none. A threshold of zero is no threshold. */
  void configure(int index, @Nullable PhyEventSource source, long threshold) {
    monitors = new ArrayList<>(monitors);
    monitors.set(index, new Monitor(source, source != null && source.isPeak() ? threshold : 0));
    logged[index] = value(index);
    arm(index);
  }

  void clearPeaks() {
    phy.clearPeaks();
    IntStream.range(0, COUNT).forEach(this::arm);
    phy.broadcast(BroadcastType.EXPANDER, BroadcastReasons.PEAK_CLEARED);
  }

  /** Adds to the phy event list each monitor that has moved since it was last added. */
  void logChanges() {
    for (int index = 0; index < COUNT; index++) {
      long value = value(index);
      if (value != logged[index]) {
        logged[index] = value;
        log.add(read(index));
      }
    }
  }

  private void arm(int index) {
    disarm(index);
    Monitor monitor = monitors.get(index);
    if (monitor.source != null && monitor.threshold > 0) {
      armed.put(
          index,
          phy.onThreshold(
              monitor.source, monitor.threshold, () -> thresholdReached(monitor.source)));
    }
  }

  private void disarm(int index) {
    Arrangement threshold = armed.remove(index);
    if (threshold != null) {
      threshold.cancel();
    }
  }

  /** One peak causes one Broadcast, however many monitors it satisfies. */
  private void thresholdReached(PhyEventSource source) {
    for (int index = 0; index < COUNT; index++) {
      if (monitors.get(index).source == source && value(index) >= monitors.get(index).threshold) {
        disarm(index);
      }
    }
    logChanges();
    phy.broadcast(BroadcastType.EXPANDER, BroadcastReasons.PEAK_THRESHOLD_REACHED);
  }

  private Reading read(int index) {
    Monitor monitor = monitors.get(index);
    return new Reading(
        phy.identifier(),
        monitor.source == null ? 0 : monitor.source.code(),
        value(index),
        monitor.threshold);
  }

  private long value(int index) {
    PhyEventSource source = monitors.get(index).source;
    return source == null ? 0 : phy.count(source);
  }
}
