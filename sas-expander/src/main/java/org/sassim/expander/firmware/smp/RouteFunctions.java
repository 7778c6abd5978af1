package org.sassim.expander.firmware.smp;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.expander.firmware.PhyReport;
import org.sassim.link.SasAddress;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.ReportExpanderRouteTableList;
import org.sassim.smp.layout.ReportSelfConfigurationStatus;
import org.sassim.smp.layout.RouteInformation;
import org.sassim.smp.server.DescriptorLog;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** The functions that read and write the route table, and report on self-configuration. */
final class RouteFunctions {
  private static final int PHYS_PER_BIT_MAP = ReportExpanderRouteTableList.PHY_BIT_MAP.width();

  private final ExpanderChip chip;
  private final ExpanderRoutes table;
  private final PhyReport report;

  RouteFunctions(ExpanderChip chip, PhyReport report) {
    this.table = chip.routes();
    this.report = report;
    this.chip = chip;
  }

  void serveOn(SmpServer server) {
    if (table.isExternallyConfigurable()) {
      server.serve(
          RouteInformation.REPORT_FORMAT,
          SmpHandler.of(this::reportEntry)
              .refusing(SmpResult.INDEX_DOES_NOT_EXIST, this::namesNoEntry));
      server.serve(
          RouteInformation.CONFIGURE_FORMAT,
          SmpHandler.of(this::configureEntry)
              .refusing(SmpResult.INDEX_DOES_NOT_EXIST, this::namesNoEntry));
    } else {
      server.serve(
          ReportExpanderRouteTableList.FORMAT,
          SmpHandler.of(this::reportTable)
              .refusing(SmpResult.SMP_FUNCTION_FAILED, this::namesNoBitMap));
      server.serve(ReportSelfConfigurationStatus.FORMAT, this::reportStatuses);
    }
  }

  private boolean namesNoEntry(SmpCall call) {
    return chip.describe(call.phy()).routingAttribute() != RoutingAttribute.TABLE
        || routeIndex(call) >= table.indexes();
  }

  /** REPORT ROUTE INFORMATION (10.4.3.13). */
  private byte[] reportEntry(SmpCall call) {
    byte[] response = call.accept();
    RouteInformation.EXPANDER_ROUTE_INDEX.set(response, routeIndex(call));
    RouteInformation.EXPANDER_ROUTE_ENTRY_DISABLED.set(
        response, table.isEntryDisabled(call.phy(), routeIndex(call)));
    RouteInformation.ROUTED_SAS_ADDRESS.set(
        response, table.entryAddress(call.phy(), routeIndex(call)).toLong());
    return response;
  }

  /** CONFIGURE ROUTE INFORMATION (10.4.3.27). */
  private byte[] configureEntry(SmpCall call) {
    SasAddress address = SasAddress.of(RouteInformation.ROUTED_SAS_ADDRESS.getLong(call.request()));
    boolean disabled = RouteInformation.EXPANDER_ROUTE_ENTRY_DISABLED.get(call.request());
    table.setEntry(call.phy(), routeIndex(call), address, disabled);
    return call.accept();
  }

  private static int routeIndex(SmpCall call) {
    return RouteInformation.EXPANDER_ROUTE_INDEX.get(call.request());
  }

  private boolean namesNoBitMap(SmpCall call) {
    int phy = ReportExpanderRouteTableList.STARTING_PHY_IDENTIFIER.get(call.request());
    return phy % PHYS_PER_BIT_MAP != 0 || phy >= chip.phys().size();
  }

  /** REPORT EXPANDER ROUTE TABLE LIST (10.4.3.17). */
  private byte[] reportTable(SmpCall call) {
    DescriptorList list = ReportExpanderRouteTableList.LIST;
    int first = ReportExpanderRouteTableList.STARTING_INDEX.get(call.request());
    int startingPhy = ReportExpanderRouteTableList.STARTING_PHY_IDENTIFIER.get(call.request());
    int wanted = ReportExpanderRouteTableList.MAXIMUM_DESCRIPTORS.get(call.request());
    List<SasAddress> all = table.addresses();
    List<byte[]> routes =
        all.subList(Math.min(first, all.size()), all.size()).stream()
            .limit(Math.min(wanted, list.capacity(SmpHeader.LONGEST_FRAME)))
            .map(address -> routeDescriptor(address, table.physFor(address), startingPhy))
            .toList();

    byte[] response = call.accept();
    ReportExpanderRouteTableList.EXPANDER_ROUTE_TABLE_CHANGE_COUNT.set(
        response, table.changeCount());
    ReportExpanderRouteTableList.SELF_CONFIGURING.set(response, table.isSelfConfiguring());
    ReportExpanderRouteTableList.CONFIGURING.set(response, table.isSelfConfiguring());
    ReportExpanderRouteTableList.STARTING_PHY_IDENTIFIER.set(response, startingPhy);
    if (!routes.isEmpty()) {
      ReportExpanderRouteTableList.FIRST_INDEX.set(response, first);
      ReportExpanderRouteTableList.LAST_INDEX.set(response, first + routes.size() - 1L);
    }
    return list.append(response, routes);
  }

  private byte[] routeDescriptor(SasAddress address, Set<Integer> phys, int startingPhy) {
    long bitMap = 0;
    for (int phy : phys) {
      if (phy >= startingPhy && phy < startingPhy + PHYS_PER_BIT_MAP) {
        bitMap |= 1L << (phy - startingPhy);
      }
    }
    byte[] descriptor = ReportExpanderRouteTableList.DESCRIPTOR.allocate();
    ReportExpanderRouteTableList.ROUTED_SAS_ADDRESS.set(descriptor, address.toLong());
    ReportExpanderRouteTableList.PHY_BIT_MAP.set(descriptor, bitMap);
    OptionalInt group = table.zoneGroup(address);
    ReportExpanderRouteTableList.ZONE_GROUP_VALID.set(descriptor, group.isPresent());
    ReportExpanderRouteTableList.ZONE_GROUP.set(descriptor, group.orElse(0));
    return descriptor;
  }

  /** REPORT SELF-CONFIGURATION STATUS (10.4.3.6). */
  private byte[] reportStatuses(SmpCall call) {
    DescriptorLog<SelfConfigurationStatus> log = report.statuses();
    DescriptorList list = ReportSelfConfigurationStatus.LIST;
    int index = ReportSelfConfigurationStatus.STARTING_INDEX.get(call.request());
    DescriptorLog.Page<SelfConfigurationStatus> page =
        log.from(index, list.capacity(SmpHeader.LONGEST_FRAME));
    byte[] response = call.accept();
    ReportSelfConfigurationStatus.STARTING_INDEX.set(response, page.startingIndex());
    ReportSelfConfigurationStatus.TOTAL.set(response, index == 0 ? 0 : log.size());
    ReportSelfConfigurationStatus.LAST_INDEX.set(response, log.lastIndex());
    return list.append(
        response, Lists.transform(page.descriptors(), RouteFunctions::statusDescriptor));
  }

  private static byte[] statusDescriptor(SelfConfigurationStatus status) {
    byte[] descriptor = ReportSelfConfigurationStatus.DESCRIPTOR.allocate();
    ReportSelfConfigurationStatus.STATUS_TYPE.set(descriptor, status.type());
    ReportSelfConfigurationStatus.FINAL.set(descriptor, status.isFinal());
    ReportSelfConfigurationStatus.PHY_IDENTIFIER.set(descriptor, status.phyIdentifier());
    ReportSelfConfigurationStatus.SAS_ADDRESS.set(descriptor, status.sasAddress().toLong());
    return descriptor;
  }
}
