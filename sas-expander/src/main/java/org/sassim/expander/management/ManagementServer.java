package org.sassim.expander.management;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.expander.zoning.ZoneConfigurationFunctions;
import org.sassim.expander.zoning.ZoneLockFunctions;
import org.sassim.expander.zoning.ZoneViews;
import org.sassim.phy.model.Pending;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunctions;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.server.BuiltInFunctions;
import org.sassim.smp.server.Connection;
import org.sassim.smp.server.ManagedDevice;
import org.sassim.smp.server.ReceivedRequest;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.smp.MtTp;

/** The management device server of an expander: which functions it has, and who serves each. */
public final class ManagementServer implements MtTp.Application {
  private final Expander expander;
  private final SmpServer server;
  private final GeneralFunctions general;
  private final PhyResets resets;
  private final PhyEventFunctions events;
  private final GpioFunctions gpio;
  private final PhyReport report;
  private UnaryOperator<SmpFunctions> model = UnaryOperator.identity();

  /** Made anew at each power on, so that a model loses its state with the power. */
  private @Nullable SmpFunctions firmware;

  private Duration responseTime = Duration.ZERO;

  /**
   * Serves the functions that this kind of expander has.
   *
   * @param nexusLossTicks hears the I_T nexus loss time of the expander's own ports
   */
  public ManagementServer(
      Expander expander, ManagementOptions options, LongConsumer nexusLossTicks) {
    this.expander = expander;
    ZoneViews zones = new ZoneViews(expander.zoning());
    ManagedDevice device = new Device(expander, zones);
    server = new SmpServer(device);
    resets = new PhyResets(expander);
    report = new PhyReport(expander, resets, options.virtualPhysReportBreakReply());
    events = new PhyEventFunctions(expander);
    general = new GeneralFunctions(expander, events, nexusLossTicks);
    gpio = new GpioFunctions(expander.settings().phys() - expander.settings().virtualPhys().size());

    server.serve(ReportManufacturerInformation.FORMAT, options::reportManufacturerInformation);
    general.serveOn(server);
    events.serveOn(server);
    gpio.serveOn(server);
    new DiscoverFunctions(expander, device, report, events).serveOn(server);
    new PhyControlFunctions(expander, resets).serveOn(server);
    new PhyTestFunctions(expander).serveOn(server);
    new SataFunctions(expander).serveOn(server);
    new RouteFunctions(expander).serveOn(server);
    new BroadcastFunctions(expander).serveOn(server, options.broadcastCounts());
    if (expander.zoning().settings().supported()) {
      new ZoneLockFunctions(expander.zoning()).serveOn(server);
      new ZoneConfigurationFunctions(expander.zoning()).serveOn(server);
      zones.addFieldsOn(server);
    }
    options.phyBusy().ifPresent(busy -> resets.refuseDiscovery(server, busy));
  }

  /** The DISCOVER response for a phy, as the expander's own firmware sees it. */
  public byte[] describe(ExpanderPhy phy) {
    return report.describe(phy, phy.isVacant());
  }

  /** Gives every setting that SMP can change its default. */
  public void powerOn() {
    general.powerOn();
    resets.powerOn();
    events.powerOn();
    gpio.powerOn();
    firmware =
        expander
            .site()
            .callModel(
                () ->
                    requireNonNull(
                        model.apply(new BuiltInFunctions(expander.site().scheduler(), server)),
                        "the factory of its SMP functions returned null"));
  }

  /** Names what takes the place of the built-in functions from the next power on. */
  public void setModel(UnaryOperator<SmpFunctions> factory) {
    model = factory;
  }

  /** A fault of real expanders: DISCOVER keeps the last attached address of an empty phy. */
  public void setStaleAttachedAddresses(boolean stale) {
    report.setStaleAttachedAddresses(stale);
  }

  public Duration responseTime() {
    return responseTime;
  }

  /** Holds each response back until so long after its request. */
  public void setResponseTime(Duration time) {
    responseTime = time;
  }

  /** Where a function can be added, replaced or wrapped. */
  public SmpServer functions() {
    return server;
  }

  @Override
  public void requestReceived(MtTp.Exchange exchange) {
    SmpFunctions serving = requireNonNull(firmware);
    SmpExchange request =
        new ReceivedRequest(
            exchange.request(),
            new Connection(
                exchange.initiator(),
                expander.phyConnectedToSmpTarget(),
                expander.zoneGroupConnectedToSmpTarget(),
                action -> exchange.whenEnded(() -> runInPowerCycleOf(serving, action)),
                exchange::responseWasTransmitted));
    runInPowerCycleOf(
        serving,
        () ->
            heldBack(serving.serve(request))
                .onSuccess(response -> exchange.respond(response.clone()))
                .onFailure(reason -> exchange.discard()));
  }

  private Pending<byte[]> heldBack(Pending<byte[]> response) {
    return responseTime.isZero()
        ? response
        : expander.site().scheduler().delay(responseTime).then(due -> response);
  }

  private void runInPowerCycleOf(SmpFunctions serving, Runnable action) {
    expander
        .site()
        .runModelLater(
            () -> {
              if (expander.isPowered() && serving.equals(firmware)) {
                action.run();
              }
            });
  }

  private record Device(Expander expander, ZoneViews zones) implements ManagedDevice {
    @Override
    public int numberOfPhys() {
      return expander.phys().size();
    }

    @Override
    public int expanderChangeCount() {
      return expander.changeCount();
    }

    @Override
    public boolean isVacant(int phy, SmpCall call) {
      return expander.phy(phy).isVacant() || zones.hides(phy, call);
    }

    @Override
    public boolean violatesZoning(SmpCall call) {
      return zones.isViolatedBy(call);
    }

    @Override
    public boolean isSas11() {
      return expander.settings().sas11();
    }
  }
}
