package org.sassim.expander.firmware.smp;

import java.time.Duration;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.expander.firmware.PhyReport;
import org.sassim.expander.firmware.ReducedFunctionality;
import org.sassim.port.hardware.Route;
import org.sassim.smp.layout.ConfigureGeneral;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;

/**
 * REPORT GENERAL (10.4.3.4) with the settings that CONFIGURE GENERAL (10.4.3.18) changes in it, and
 * REPORT MANUFACTURER INFORMATION (10.4.3.5).
 */
final class GeneralFunctions {
  /** What 10.4.3.18 recommends, and what "vendor specific" means here. */
  private static final Duration DEFAULT_NEXUS_LOSS_TIME = Route.USUAL_NEXUS_LOSS_TIME;

  private static final Duration NEXUS_NEVER_LOST = Duration.ofMillis(0xFFFF);

  /** Stands for "never time out": the longest time that a chip accepts. */
  private static final Duration NEVER = Duration.ofDays(3_650);

  private final ExpanderChip chip;
  private final FirmwareSettings settings;
  private final PhyReport phys;
  private final PhyEventFunctions events;
  private final ReducedFunctionality reduced;
  private Duration stpBusInactivityTimeLimit = Duration.ZERO;
  private Duration stpMaximumConnectTimeLimit = Duration.ZERO;
  private Duration stpRejectToOpenLimit = Duration.ZERO;
  private Duration nexusLossTime = DEFAULT_NEXUS_LOSS_TIME;

  GeneralFunctions(
      ExpanderChip chip,
      FirmwareSettings settings,
      PhyReport phys,
      PhyEventFunctions events,
      ReducedFunctionality reduced) {
    this.chip = chip;
    this.settings = settings;
    this.phys = phys;
    this.events = events;
    this.reduced = reduced;
  }

  void serveOn(SmpServer server) {
    server.serve(ReportGeneral.FORMAT, this::report);
    server.serve(ReportManufacturerInformation.FORMAT, this::reportManufacturer);
    server.serve(ConfigureGeneral.FORMAT, this::configure);
  }

  private byte[] report(SmpCall call) {
    ExpanderRoutes routes = chip.routes();
    byte[] response = call.accept();
    ReportGeneral.EXPANDER_ROUTE_INDEXES.set(response, routes.indexes());
    ReportGeneral.NUMBER_OF_PHYS.set(response, chip.phys().size());
    ReportGeneral.CONFIGURING.set(response, routes.isSelfConfiguring());
    ReportGeneral.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.set(
        response, routes.isExternallyConfigurable());
    // SMP and SES must name the enclosure alike (10.4.3.4).
    chip.enclosure()
        .ifPresent(
            enclosure ->
                ReportGeneral.ENCLOSURE_LOGICAL_IDENTIFIER.set(
                    response, enclosure.logicalIdentifier().toLong()));
    if (!settings.sas11) {
      ReportGeneral.LONG_RESPONSE.set(response, true);
      reportSelfConfiguration(response);
      reportLimits(response);
      // The slots are the first elements, so FIRST ENCLOSURE CONNECTOR ELEMENT INDEX stays zero.
      chip.enclosure()
          .ifPresent(
              enclosure ->
                  ReportGeneral.NUMBER_OF_ENCLOSURE_CONNECTOR_ELEMENT_INDEXES.set(
                      response, enclosure.parts(EnclosurePart.Kind.SLOT).size()));
      reduced.report(response);
      ReportGeneral.LAST_PHY_EVENT_INDEX.set(response, events.lastIndex());
      ReportGeneral.MAXIMUM_STORED_PHY_EVENTS.set(response, PhyEventFunctions.STORED_EVENTS);
    }
    return response;
  }

  private byte[] reportManufacturer(SmpCall call) {
    byte[] response = settings.identity.fill(call.accept());
    if (settings.component != null) {
      settings.component.fill(response);
    }
    return response;
  }

  private void reportSelfConfiguration(byte[] response) {
    ExpanderRoutes routes = chip.routes();
    if (!routes.isExternallyConfigurable()) {
      ReportGeneral.TABLE_TO_TABLE_SUPPORTED.set(response, settings.tableToTable);
      ReportGeneral.SELF_CONFIGURING.set(response, routes.isSelfConfiguring());
      ReportGeneral.OPEN_REJECT_RETRY_SUPPORTED.set(response, true);
      ReportGeneral.CONFIGURES_OTHERS.set(response, settings.configuresOthers);
      ReportGeneral.MAXIMUM_NUMBER_OF_ROUTED_SAS_ADDRESSES.set(response, routes.capacity());
      ReportGeneral.LAST_STATUS_INDEX.set(response, phys.statuses().lastIndex());
      ReportGeneral.MAXIMUM_STORED_STATUSES.set(response, phys.statuses().capacity());
    }
  }

  private void reportLimits(byte[] response) {
    ReportGeneral.STP_BUS_INACTIVITY_TIME_LIMIT.set(response, stpBusInactivityTimeLimit);
    ReportGeneral.STP_MAXIMUM_CONNECT_TIME_LIMIT.set(response, stpMaximumConnectTimeLimit);
    ReportGeneral.STP_REJECT_TO_OPEN_LIMIT.set(response, stpRejectToOpenLimit);
    ReportGeneral.STP_SMP_I_T_NEXUS_LOSS_TIME.set(response, nexusLossTime);
  }

  private byte[] configure(SmpCall call) {
    byte[] request = call.request();
    if (ConfigureGeneral.UPDATE_STP_BUS_INACTIVITY_TIME_LIMIT.get(request)) {
      stpBusInactivityTimeLimit = ConfigureGeneral.STP_BUS_INACTIVITY_TIME_LIMIT.get(request);
    }
    if (ConfigureGeneral.UPDATE_STP_MAXIMUM_CONNECT_TIME_LIMIT.get(request)) {
      stpMaximumConnectTimeLimit = ConfigureGeneral.STP_MAXIMUM_CONNECT_TIME_LIMIT.get(request);
    }
    if (ConfigureGeneral.UPDATE_STP_REJECT_TO_OPEN_LIMIT.get(request)) {
      stpRejectToOpenLimit = ConfigureGeneral.STP_REJECT_TO_OPEN_LIMIT.get(request);
    }
    if (ConfigureGeneral.UPDATE_STP_SMP_I_T_NEXUS_LOSS_TIME.get(request)) {
      setNexusLossTime(ConfigureGeneral.STP_SMP_I_T_NEXUS_LOSS_TIME.get(request));
    }
    if (ConfigureGeneral.UPDATE_INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.get(request)) {
      reduced.setInitialTime(ConfigureGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.get(request));
    }
    chip.setStpTimeLimits(
        stpBusInactivityTimeLimit, stpMaximumConnectTimeLimit, stpRejectToOpenLimit);
    return call.accept();
  }

  /** Table 301. */
  private void setNexusLossTime(Duration time) {
    nexusLossTime = time;
    Duration effective = time.isZero() ? DEFAULT_NEXUS_LOSS_TIME : time;
    chip.setNexusLossTime(time.equals(NEXUS_NEVER_LOST) ? NEVER : effective);
  }
}
