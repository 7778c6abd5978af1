package org.sassim.domain.scsi.primary;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Bytes;
import java.util.List;
import org.sassim.domain.scsi.mode.PhySummary;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.transport.scsi.layout.PageFormat;

/** The parameters of the Protocol-Specific Port log page (10.2.8.1). */
final class PortLog {
  private static final Layout PARAMETER =
      new Layout("Protocol-Specific Port log parameter (table 224)", 8);
  private static final Field PORT = PARAMETER.bytes("PARAMETER CODE", 0, 1);
  private static final Field FORMAT = PARAMETER.bits("FORMAT AND LINKING", 2, 1, 0);
  private static final Field PARAMETER_LENGTH = PARAMETER.oneByte("PARAMETER LENGTH", 3);
  private static final Field PROTOCOL = PARAMETER.bits("PROTOCOL IDENTIFIER", 4, 3, 0);
  private static final Field GENERATION = PARAMETER.oneByte("GENERATION CODE", 6);
  private static final Field PHYS = PARAMETER.oneByte("NUMBER OF PHYS", 7);
  private static final int BINARY_LIST = 3;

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

  static byte[] parameter(TargetPort port, int generation) {
    int space = (int) PARAMETER_LENGTH.max() + PARAMETER_LENGTH.end() - PARAMETER.length();
    // The target port of an adapter can be wider than a parameter has room for.
    int phys = Math.min(port.phys().size(), space / PHY.length());
    long room = space / phys;
    int events = (int) Math.min(EVENTS.size(), (room - PHY.length()) / EVENT.length());
    byte[] parameter = PARAMETER.allocate();
    for (TargetPhy phy : port.phys().subList(0, phys)) {
      parameter = Bytes.concat(parameter, descriptor(phy, EVENTS.subList(0, events)));
    }
    PORT.set(parameter, port.relativeIdentifier());
    FORMAT.set(parameter, BINARY_LIST);
    PARAMETER_LENGTH.set(parameter, parameter.length - PARAMETER_LENGTH.end());
    PROTOCOL.set(parameter, PageFormat.SAS);
    GENERATION.set(parameter, generation);
    PHYS.set(parameter, phys);
    return parameter;
  }

  static void clear(TargetPhy phy) {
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
