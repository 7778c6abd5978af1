package org.sassim.expander.firmware.smp;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.List;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.zoning.ZoneViews;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ConfigurePhyEvent;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.smp.layout.ReportPhyEventList;
import org.sassim.smp.server.DescriptorLog;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** REPORT PHY EVENT (10.4.3.14), its LIST (10.4.3.16) and CONFIGURE PHY EVENT (10.4.3.30). */
final class PhyEventFunctions {
  static final int STORED_EVENTS = 1024;

  private static final int NO_EVENT = 0x00;

  private final DescriptorLog<PhyMonitors.Reading> log = new DescriptorLog<>(STORED_EVENTS);
  private final ImmutableList<PhyMonitors> phys;
  private final ZoneViews views;

  PhyEventFunctions(ExpanderChip chip, ZoneViews views) {
    this.views = views;
    phys = chip.phys().stream().map(phy -> new PhyMonitors(phy, log)).collect(toImmutableList());
  }

  void serveOn(SmpServer server) {
    server.serve(ReportPhyEvent.FORMAT, this::report);
    server.serve(ReportPhyEventList.FORMAT, this::reportList);
    server.serve(
        ConfigurePhyEvent.FORMAT,
        SmpHandler.of(this::configure)
            .refusing(
                SmpResult.UNKNOWN_PHY_EVENT_SOURCE,
                call -> configurations(call).stream().anyMatch(PhyEventFunctions::hasUnknownSource))
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call -> configurations(call).size() > PhyMonitors.COUNT));
  }

  /**
   * The list catches up only when SMP is about to show it, so that counting a frame stays cheap.
   */
  int lastIndex() {
    phys.forEach(PhyMonitors::logChanges);
    return log.lastIndex();
  }

  private byte[] report(SmpCall call) {
    List<byte[]> descriptors =
        Lists.transform(phys.get(call.phy()).readings(), PhyEventFunctions::descriptor);
    return ReportPhyEvent.LIST.append(call.accept(), descriptors);
  }

  private byte[] reportList(SmpCall call) {
    byte[] response = call.accept();
    ReportPhyEventList.LAST_INDEX.set(response, lastIndex());
    DescriptorLog.Page<PhyMonitors.Reading> page =
        log.from(
            ReportPhyEventList.STARTING_INDEX.get(call.request()),
            ReportPhyEventList.LIST.capacity(SmpHeader.LONGEST_FRAME));
    ReportPhyEventList.STARTING_INDEX.set(response, page.startingIndex());
    return ReportPhyEventList.LIST.append(
        response, Lists.transform(page.descriptors(), reading -> listDescriptor(reading, call)));
  }

  /** The standard wants a descriptor for every monitor; smp_utils sends only those it was given. */
  private byte[] configure(SmpCall call) {
    PhyMonitors monitors = phys.get(call.phy());
    monitors.logChanges();
    int index = 0;
    for (byte[] each : configurations(call)) {
      PhyEventSource source =
          PhyEventSource.ofCode(ConfigurePhyEvent.PHY_EVENT_SOURCE.get(each)).orElse(null);
      monitors.configure(
          index++, source, ConfigurePhyEvent.PEAK_VALUE_DETECTOR_THRESHOLD.getLong(each));
    }
    if (ConfigurePhyEvent.CLEAR_PEAKS.get(call.request())) {
      monitors.clearPeaks();
    }
    return call.accept();
  }

  private static List<byte[]> configurations(SmpCall call) {
    return ConfigurePhyEvent.LIST.split(call.request());
  }

  private static boolean hasUnknownSource(byte[] configuration) {
    int code = ConfigurePhyEvent.PHY_EVENT_SOURCE.get(configuration);
    return code != NO_EVENT && PhyEventSource.ofCode(code).isEmpty();
  }

  private static byte[] descriptor(PhyMonitors.Reading reading) {
    byte[] descriptor = ReportPhyEvent.DESCRIPTOR.allocate();
    ReportPhyEvent.PHY_EVENT_SOURCE.set(descriptor, reading.sourceCode());
    ReportPhyEvent.PHY_EVENT.set(descriptor, reading.value());
    ReportPhyEvent.PEAK_VALUE_DETECTOR_THRESHOLD.set(descriptor, reading.threshold());
    return descriptor;
  }

  /** That of another zone's phy says "no event": leaving it out would shift the indexes. */
  private byte[] listDescriptor(PhyMonitors.Reading reading, SmpCall call) {
    byte[] descriptor =
        views.hides(reading.phy(), call)
            ? ReportPhyEvent.DESCRIPTOR.allocate()
            : descriptor(reading);
    ReportPhyEventList.PHY_IDENTIFIER.set(descriptor, reading.phy());
    return descriptor;
  }
}
