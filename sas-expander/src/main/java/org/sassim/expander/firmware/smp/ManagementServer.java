package org.sassim.expander.firmware.smp;

import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.expander.firmware.PhyReport;
import org.sassim.expander.firmware.ReducedFunctionality;
import org.sassim.expander.firmware.zoning.ZoneConfigurationFunctions;
import org.sassim.expander.firmware.zoning.ZoneLockFunctions;
import org.sassim.expander.firmware.zoning.ZonePolicy;
import org.sassim.expander.firmware.zoning.ZoneViews;
import org.sassim.smp.SmpFunctions;
import org.sassim.smp.server.BuiltInFunctions;
import org.sassim.smp.server.ManagedDevice;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;

/** The management device server of an expander: which functions it has, and who serves each. */
public final class ManagementServer {
  private ManagementServer() {}

  /** The functions that this kind of expander has, with every setting at its default. */
  public static SmpFunctions of(
      ExpanderChip chip,
      FirmwareSettings settings,
      PhyReport report,
      ZonePolicy zoning,
      ReducedFunctionality reduced) {
    ZoneViews zones = new ZoneViews(zoning);
    ManagedDevice device = new Device(chip, zones, settings.sas11);
    SmpServer server = new SmpServer(device);
    PhyEventFunctions events = new PhyEventFunctions(chip, zones);
    events.serveOn(server);
    new GeneralFunctions(chip, settings, report, events, reduced).serveOn(server);
    new GpioFunctions(chip).serveOn(server);
    new DiscoverFunctions(chip, device, report, events).serveOn(server, settings.phyBusy);
    new PhyControlFunctions(chip, settings.sas11).serveOn(server);
    new PhyTestFunctions(chip).serveOn(server);
    new SataFunctions(chip, settings.sas11).serveOn(server);
    new RouteFunctions(chip, report).serveOn(server);
    new BroadcastFunctions(chip, zones).serveOn(server, settings.broadcastCounts);
    if (chip.zones().zoneGroups() > 0) {
      new ZoneLockFunctions(zoning).serveOn(server);
      new ZoneConfigurationFunctions(zoning).serveOn(server);
      zones.addFieldsOn(server);
    }
    return new BuiltInFunctions(chip.scheduler(), server);
  }

  private record Device(ExpanderChip chip, ZoneViews zones, boolean isSas11)
      implements ManagedDevice {
    @Override
    public int numberOfPhys() {
      return chip.phys().size();
    }

    @Override
    public int expanderChangeCount() {
      return chip.changeCount();
    }

    @Override
    public boolean isVacant(int phy, SmpCall call) {
      return chip.phy(phy).isVacant() || zones.hides(phy, call);
    }

    @Override
    public boolean violatesZoning(SmpCall call) {
      return zones.isViolatedBy(call);
    }
  }
}
