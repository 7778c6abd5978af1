package org.sassim.expander.management;

import java.time.Duration;
import java.util.function.LongConsumer;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.device.ReducedFunctionality;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.hardware.Route;
import org.sassim.smp.layout.ConfigureGeneral;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;

/** REPORT GENERAL (10.4.3.4), and the settings that CONFIGURE GENERAL (10.4.3.18) changes in it. */
final class GeneralFunctions {
  /** What 10.4.3.18 recommends, and what "vendor specific" means here. */
  private static final Duration DEFAULT_NEXUS_LOSS_TIME = Route.USUAL_NEXUS_LOSS_TIME;

  private static final Duration NEXUS_NEVER_LOST = Duration.ofMillis(0xFFFF);

  /** Some 24 years, which leaves room to add it to the clock. */
  private static final long NEVER = Long.MAX_VALUE / 2;

  private final Expander expander;
  private final PhyEventFunctions events;
  private final LongConsumer nexusLossTicks;
  private Duration stpBusInactivityTimeLimit = Duration.ZERO;
  private Duration stpMaximumConnectTimeLimit = Duration.ZERO;
  private Duration stpRejectToOpenLimit = Duration.ZERO;
  private Duration nexusLossTime = DEFAULT_NEXUS_LOSS_TIME;

  GeneralFunctions(Expander expander, PhyEventFunctions events, LongConsumer nexusLossTicks) {
    this.expander = expander;
    this.events = events;
    this.nexusLossTicks = nexusLossTicks;
  }

  void serveOn(SmpServer server) {
    server.serve(ReportGeneral.FORMAT, this::report);
    server.serve(ConfigureGeneral.FORMAT, this::configure);
  }

  void powerOn() {
    stpBusInactivityTimeLimit = Duration.ZERO;
    stpMaximumConnectTimeLimit = Duration.ZERO;
    stpRejectToOpenLimit = Duration.ZERO;
    setNexusLossTime(DEFAULT_NEXUS_LOSS_TIME);
    tellBridges();
  }

  private byte[] report(SmpCall call) {
    ExpanderSettings settings = expander.settings();
    byte[] response = call.accept();
    ReportGeneral.EXPANDER_ROUTE_INDEXES.set(response, settings.routeIndexes());
    ReportGeneral.NUMBER_OF_PHYS.set(response, settings.phys());
    ReportGeneral.CONFIGURING.set(response, expander.isSelfConfiguring());
    ReportGeneral.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.set(
        response, settings.externallyConfigurable());
    if (!settings.sas11()) {
      ReportGeneral.LONG_RESPONSE.set(response, true);
      reportSelfConfiguration(response);
      reportLimits(response);
      reportReducedFunctionality(response);
      ReportGeneral.LAST_PHY_EVENT_INDEX.set(response, events.lastIndex());
      ReportGeneral.MAXIMUM_STORED_PHY_EVENTS.set(response, PhyEventFunctions.STORED_EVENTS);
    }
    return response;
  }

  private void reportSelfConfiguration(byte[] response) {
    ExpanderSettings settings = expander.settings();
    if (settings.selfConfiguring()) {
      ReportGeneral.TABLE_TO_TABLE_SUPPORTED.set(response, settings.tableToTable());
      ReportGeneral.SELF_CONFIGURING.set(response, expander.isSelfConfiguring());
      ReportGeneral.OPEN_REJECT_RETRY_SUPPORTED.set(response, true);
      ReportGeneral.CONFIGURES_OTHERS.set(response, settings.configuresOthers());
      ReportGeneral.MAXIMUM_NUMBER_OF_ROUTED_SAS_ADDRESSES.set(
          response, settings.maxRoutedAddresses());
      ReportGeneral.LAST_STATUS_INDEX.set(
          response, expander.selfConfigurationStatuses().lastIndex());
      ReportGeneral.MAXIMUM_STORED_STATUSES.set(
          response, expander.selfConfigurationStatuses().capacity());
    }
  }

  private void reportLimits(byte[] response) {
    ReportGeneral.STP_BUS_INACTIVITY_TIME_LIMIT.set(response, stpBusInactivityTimeLimit);
    ReportGeneral.STP_MAXIMUM_CONNECT_TIME_LIMIT.set(response, stpMaximumConnectTimeLimit);
    ReportGeneral.STP_REJECT_TO_OPEN_LIMIT.set(response, stpRejectToOpenLimit);
    ReportGeneral.STP_SMP_I_T_NEXUS_LOSS_TIME.set(response, nexusLossTime);
  }

  private void reportReducedFunctionality(byte[] response) {
    ReducedFunctionality reduced = expander.reducedFunctionality();
    ReportGeneral.REDUCED_FUNCTIONALITY.set(response, reduced.isAnnounced());
    ReportGeneral.TIME_TO_REDUCED_FUNCTIONALITY.field().set(response, reduced.timeToReduction());
    ReportGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY
        .field()
        .set(response, reduced.initialTime());
    ReportGeneral.MAXIMUM_REDUCED_FUNCTIONALITY_TIME
        .field()
        .set(response, reduced.maximumSeconds());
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
      expander
          .reducedFunctionality()
          .setInitialTime(
              ConfigureGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.field().get(request));
    }
    tellBridges();
    return call.accept();
  }

  private void tellBridges() {
    BridgeSettings bridges = expander.settings().bridges();
    bridges.busInactivityTimeLimit = Ticks.of(stpBusInactivityTimeLimit);
    bridges.maximumConnectTimeLimit = Ticks.of(stpMaximumConnectTimeLimit);
    bridges.rejectToOpenLimit = Ticks.of(stpRejectToOpenLimit);
  }

  /** Table 301. */
  private void setNexusLossTime(Duration time) {
    nexusLossTime = time;
    Duration effective = time.isZero() ? DEFAULT_NEXUS_LOSS_TIME : time;
    long ticks = time.equals(NEXUS_NEVER_LOST) ? NEVER : Ticks.of(effective);
    nexusLossTicks.accept(ticks);
    expander.settings().bridges().nexusLossTime = ticks;
  }
}
