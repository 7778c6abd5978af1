package org.sassim.domain.scsi.primary;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Bytes;
import java.util.List;
import org.sassim.domain.scsi.mode.PhySummary;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.transport.scsi.layout.Logs;
import org.sassim.transport.scsi.layout.PageFormat;

/** The parameters of the Protocol-Specific Port log page (10.2.8.1). */
final class PortLog {
  static final int CODE = 0x18;

  private static final Layout PARAMETER =
      new Layout("Protocol-Specific Port log parameter (table 224)", 8).including(Logs.PARAMETER);
  private static final Field PROTOCOL = PARAMETER.bits("PROTOCOL IDENTIFIER", 4, 3, 0);
  private static final Field GENERATION = PARAMETER.oneByte("GENERATION CODE", 6);
  private static final Field PHYS = PARAMETER.oneByte("NUMBER OF PHYS", 7);

  private static final Layout PHY =
      new Layout("SAS phy log descriptor (table 226)", 52).including(PhySummary.LAYOUT);
  private static final Field PHY_LENGTH = PHY.oneByte("SAS PHY LOG DESCRIPTOR LENGTH", 3);
  private static final ImmutableMap<PhyEventSource, Field> ERROR_LOG =
      ImmutableMap.of(
          PhyEventSource.INVALID_DWORD, PHY.bytes("INVALID DWORD COUNT", 32, 35),
          PhyEventSource.RUNNING_DISPARITY_ERROR,
              PHY.bytes("RUNNING DISPARITY ERROR COUNT", 36, 39),
          PhyEventSource.LOSS_OF_DWORD_SYNC, PHY.bytes("LOSS OF DWORD SYNCHRONIZATION", 40, 43),
          PhyEventSource.PHY_RESET_PROBLEM, PHY.bytes("PHY RESET PROBLEM", 44, 47));
  private static final Field EVENT_COUNT = PHY.oneByte("NUMBER OF PHY EVENT DESCRIPTORS", 51);

  /** SMP has the same descriptor (table 288). */
  private static final Layout EVENT = ReportPhyEvent.DESCRIPTOR;

  /** A wide port reports as many of these, from the first, as its parameter has room for. */
  private static final ImmutableList<PhyEventSource> EVENTS =
      ImmutableList.of(
          PhyEventSource.RECEIVED_SSP_FRAME_ERROR,
          PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR,
          PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR,
          PhyEventSource.CONNECTION,
          PhyEventSource.RECEIVED_BREAK,
          PhyEventSource.TRANSMITTED_BREAK);

  static LogPage of(ScsiTarget target) {
    int generation = target.phyPages().generation();
    return new LogPage(
        CODE,
        () -> target.ports().stream().map(port -> parameter(port, generation)).toList(),
        () -> target.phyPages().phys().forEach(PortLog::clear));
  }

  private static byte[] parameter(TargetPort port, int generation) {
    int space = (int) Logs.PARAMETER_LENGTH.max() + Logs.PARAMETER.length() - PARAMETER.length();
    // The target port of an adapter can be wider than a parameter has room for.
    int phys = Math.min(port.phys().size(), space / PHY.length());
    long room = space / phys;
    int events = (int) Math.min(EVENTS.size(), (room - PHY.length()) / EVENT.length());
    byte[] parameter = PARAMETER.allocate();
    for (TargetPhy phy : port.phys().subList(0, phys)) {
      parameter = Bytes.concat(parameter, descriptor(phy, EVENTS.subList(0, events)));
    }
    PROTOCOL.set(parameter, PageFormat.SAS);
    GENERATION.set(parameter, generation);
    PHYS.set(parameter, phys);
    return Logs.list(port.relativeIdentifier(), parameter);
  }

  private static void clear(TargetPhy phy) {
    PhyEvents counters = phy.link().phy().events();
    counters.clearErrorLog();
    EVENTS.forEach(counters::clear);
  }

  private static byte[] descriptor(TargetPhy phy, List<PhyEventSource> sources) {
    PhyEvents counters = phy.link().phy().events();
    byte[] descriptor = new byte[PHY.length() + sources.size() * EVENT.length()];
    PhySummary.fill(descriptor, phy);
    PHY_LENGTH.set(descriptor, descriptor.length - PHY_LENGTH.end());
    ERROR_LOG.forEach((source, field) -> field.set(descriptor, counters.saturated(source)));
    EVENT_COUNT.set(descriptor, sources.size());
    int base = PHY.length();
    for (PhyEventSource source : sources) {
      ReportPhyEvent.PHY_EVENT_SOURCE.set(descriptor, base, source.code());
      ReportPhyEvent.PHY_EVENT.set(descriptor, base, counters.value(source));
      base += EVENT.length();
    }
    return descriptor;
  }

  private PortLog() {}
}
