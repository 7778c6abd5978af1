package org.sassim.expander.firmware.smp;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.expander.firmware.PhyReport;
import org.sassim.link.DeviceType;
import org.sassim.smp.PhyFilter;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.ShortDescriptor;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.server.ManagedDevice;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** DISCOVER (10.4.3.10) and DISCOVER LIST (10.4.3.15). */
final class DiscoverFunctions {
  /** A ninth would fit the draft's response, but not that of the published standard. */
  private static final int MOST_LONG_DESCRIPTORS = 8;

  private final ExpanderChip chip;
  private final ManagedDevice device;
  private final PhyReport report;
  private final PhyEventFunctions events;

  DiscoverFunctions(
      ExpanderChip chip, ManagedDevice device, PhyReport report, PhyEventFunctions events) {
    this.chip = chip;
    this.device = device;
    this.report = report;
    this.events = events;
  }

  void serveOn(SmpServer server, FirmwareSettings.@Nullable PhyBusy busy) {
    server.serve(
        Discover.FORMAT, unlessBusy(busy, call -> call.accept(report.describe(call.phy()))));
    server.serve(
        DiscoverList.FORMAT,
        unlessBusy(busy, this::discoverList)
            .refusing(
                SmpResult.UNKNOWN_DESCRIPTOR_TYPE,
                call -> DiscoverList.listOf(call.request()).isEmpty())
            .refusing(SmpResult.UNKNOWN_PHY_FILTER, call -> filterOf(call).isEmpty()));
  }

  /** The PHY BUSY proposal: no phy is reported while any is in a link reset sequence. */
  private SmpHandler unlessBusy(FirmwareSettings.@Nullable PhyBusy busy, SmpHandler work) {
    return call -> {
      if (busy == null || chip.phys().stream().noneMatch(ChipPhy::isResetting)) {
        return work.perform(call);
      }
      byte[] response = call.accept();
      SmpHeader.FUNCTION_RESULT.set(response, busy.result().code());
      SmpFrame.RETRY_DELAY_TIMER.set(response, busy.retryDelay());
      return response;
    };
  }

  private byte[] discoverList(SmpCall call) {
    byte[] request = call.request();
    DescriptorList list = DiscoverList.listOf(request).orElseThrow();
    PhyFilter filter = filterOf(call).orElseThrow();
    boolean isShort = DiscoverList.DESCRIPTOR_TYPE.get(request) == DiscoverList.SHORT_FORMAT;
    int wanted =
        Math.min(
            DiscoverList.MAXIMUM_DESCRIPTORS.get(request), list.capacity(SmpHeader.LONGEST_FRAME));
    List<byte[]> phys =
        IntStream.range(call.phy(), device.numberOfPhys())
            .mapToObj(phy -> descriptor(phy, call))
            .filter(phy -> passes(filter, phy))
            .limit(isShort ? wanted : Math.min(wanted, MOST_LONG_DESCRIPTORS))
            .toList();

    byte[] response = call.accept();
    DiscoverList.STARTING_PHY_IDENTIFIER.set(
        response, phys.isEmpty() ? call.phy() : SmpFrame.PHY_IDENTIFIER.get(phys.get(0)));
    DiscoverList.PHY_FILTER.set(response, filter.code());
    DiscoverList.DESCRIPTOR_TYPE.set(response, DiscoverList.DESCRIPTOR_TYPE.get(request));
    DiscoverList.SELF_CONFIGURING.set(response, chip.routes().isSelfConfiguring());
    DiscoverList.CONFIGURING.set(response, chip.routes().isSelfConfiguring());
    DiscoverList.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.set(
        response, chip.routes().isExternallyConfigurable());
    DiscoverList.LAST_STATUS_INDEX.set(response, report.statuses().lastIndex());
    DiscoverList.LAST_PHY_EVENT_INDEX.set(response, events.lastIndex());
    return list.append(
        response, isShort ? Lists.transform(phys, ShortDescriptor::fromDiscover) : phys);
  }

  /** The whole DISCOVER response for a phy. A vacant one has nothing but its identifier. */
  private byte[] descriptor(int phy, SmpCall call) {
    if (!device.isVacant(phy, call)) {
      return report.describe(phy);
    }
    byte[] vacant = Discover.FORMAT.newResponse(chip.changeCount());
    SmpFrame.PHY_IDENTIFIER.set(vacant, phy);
    SmpHeader.FUNCTION_RESULT.set(vacant, SmpResult.PHY_VACANT.code());
    return vacant;
  }

  private static Optional<PhyFilter> filterOf(SmpCall call) {
    return PhyFilter.ofCode(DiscoverList.PHY_FILTER.get(call.request()));
  }

  private static boolean passes(PhyFilter filter, byte[] descriptor) {
    int type = Discover.ATTACHED_DEVICE_TYPE.get(descriptor);
    return switch (filter) {
      case ALL -> true;
      case EXPANDERS -> DeviceType.ofCode(type).filter(DeviceType::isExpander).isPresent();
      case ATTACHED -> type != DeviceType.NONE.code();
    };
  }
}
