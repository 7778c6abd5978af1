package org.sassim.expander.management;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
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
  private static final ImmutableList<PhyEventSource> SOURCES =
      ImmutableList.copyOf(PhyEventSource.values());
  static final int COUNT = SOURCES.size();

  private final ExpanderPhy phy;
  private final Bpp bpp;
  private final DescriptorLog<Reading> log;
  private final List<Monitor> monitors = new ArrayList<>(COUNT);

  /** Those whose threshold is yet to be reached; kept apart because peaks are offered often. */
  private final List<Monitor> armed = new ArrayList<>(0);

  /** What a monitor showed at one time. */
  record Reading(int phy, int sourceCode, long value, long threshold) {}

  PhyMonitors(ExpanderPhy phy, Bpp bpp, DescriptorLog<Reading> log) {
    this.phy = phy;
    this.bpp = bpp;
    this.log = log;
    phy.layer().events().setPeakListener(this::peakObserved);
    powerOn();
  }

  void powerOn() {
    armed.clear();
    monitors.clear();
    SOURCES.forEach(source -> monitors.add(new Monitor(source, 0)));
  }

  List<Reading> readings() {
    return monitors.stream().map(Monitor::read).toList();
  }

  /** Gives a monitor a source, or none. A threshold of zero is no threshold. */
  void configure(int index, @Nullable PhyEventSource source, long threshold) {
    Monitor monitor = new Monitor(source, source != null && source.isPeak() ? threshold : 0);
    armed.remove(monitors.set(index, monitor));
    monitor.arm();
  }

  void clearPeaks() {
    SOURCES.stream().filter(PhyEventSource::isPeak).forEach(phy.layer().events()::clear);
    armed.clear();
    monitors.forEach(Monitor::arm);
    bpp.originateForPhy(BroadcastType.EXPANDER, Bpp.REASON_PEAK_CLEARED, phy);
  }

  /** Adds to the phy event list each monitor that has moved since it was last added. */
  void logChanges() {
    PhyEvents events = phy.layer().events();
    for (Monitor monitor : monitors) {
      monitor.logChange(events);
    }
  }

  private void peakObserved(PhyEventSource source, long value) {
    if (!armed.isEmpty()
        && armed.removeIf(monitor -> monitor.source == source && value >= monitor.threshold)) {
      logChanges();
      bpp.originateForPhy(BroadcastType.EXPANDER, Bpp.REASON_PEAK_THRESHOLD_REACHED, phy);
    }
  }

  private final class Monitor {
    private final @Nullable PhyEventSource source;
    private final long threshold;
    private long logged;

    Monitor(@Nullable PhyEventSource source, long threshold) {
      this.source = source;
      this.threshold = threshold;
      logged = value(phy.layer().events());
    }

    void arm() {
      if (threshold > 0) {
        armed.add(this);
      }
    }

    Reading read() {
      return new Reading(
          phy.identifier(),
          source == null ? 0 : source.code(),
          value(phy.layer().events()),
          threshold);
    }

    void logChange(PhyEvents events) {
      long value = value(events);
      if (value != logged) {
        logged = value;
        log.add(read());
      }
    }

    private long value(PhyEvents events) {
      return source == null ? 0 : events.value(source);
    }
  }
}
