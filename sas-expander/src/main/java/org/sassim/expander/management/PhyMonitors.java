package org.sassim.expander.management;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.smp.BroadcastType;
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

  private final ExpanderPhy phy;
  private final PhyEvents events;
  private final Bpp bpp;
  private final DescriptorLog<Reading> log;
  private List<Monitor> monitors = AT_POWER_ON;

  /** What each monitor showed when it was last added to the phy event list. */
  private final long[] logged = new long[COUNT];

  /** The monitors whose threshold is yet to be reached. */
  private final BitSet armed = new BitSet(COUNT);

  /** What a monitor showed at one time. */
  record Reading(int phy, int sourceCode, long value, long threshold) {}

  private record Monitor(@Nullable PhyEventSource source, long threshold) {}

  PhyMonitors(ExpanderPhy phy, Bpp bpp, DescriptorLog<Reading> log) {
    this.phy = phy;
    this.events = phy.layer().events();
    this.bpp = bpp;
    this.log = log;
    events.setPeakListener(this::peakObserved);
    powerOn();
  }

  void powerOn() {
    armed.clear();
    monitors = AT_POWER_ON;
    Arrays.setAll(logged, this::value);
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
    Arrays.stream(PhyEventSource.values()).filter(PhyEventSource::isPeak).forEach(events::clear);
    IntStream.range(0, COUNT).forEach(this::arm);
    bpp.originateForPhy(BroadcastType.EXPANDER, Bpp.REASON_PEAK_CLEARED, phy);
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

  private void peakObserved(PhyEventSource source, long value) {
    boolean reached = false;
    for (int index = armed.nextSetBit(0); index >= 0; index = armed.nextSetBit(index + 1)) {
      Monitor monitor = monitors.get(index);
      if (monitor.source == source && value >= monitor.threshold) {
        armed.clear(index);
        reached = true;
      }
    }
    if (reached) {
      logChanges();
      bpp.originateForPhy(BroadcastType.EXPANDER, Bpp.REASON_PEAK_THRESHOLD_REACHED, phy);
    }
  }

  private void arm(int index) {
    armed.set(index, monitors.get(index).threshold > 0);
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
    return source == null ? 0 : events.value(source);
  }
}
