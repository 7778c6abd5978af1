package org.sassim.expander;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.ExpanderCore;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.model.Failure;
import org.sassim.port.SasPorts;
import org.sassim.port.hardware.Route;
import org.sassim.smp.client.SmpClient;
import org.sassim.transport.smp.SmpTargetPort;

/** The hardware of an expander with its SMP ports (4.6.1), which outlasts its power. */
public final class ExpanderDevice {
  private final ExpanderCore expander;
  private final Notifier notifier;
  private final SasPorts smpTargetPort;
  private final SmpTarget smpTarget;
  private final @Nullable SasPorts smpInitiatorPort;
  private final @Nullable SmpClient smpClient;
  private @Nullable PoweredChip chip;

  /**
   * A device that is powered off, with one phy layer for each phy of the settings.
   *
   * @param isSpinUpAwaitedOn as for a {@link Notifier}
   */
  public ExpanderDevice(
      Site site,
      ExpanderSettings settings,
      List<? extends PhyLayer> phys,
      IntPredicate isSpinUpAwaitedOn) {
    expander = new ExpanderCore(site, settings, phys);
    notifier = new Notifier(site, isSpinUpAwaitedOn);
    expander.phys().forEach(phy -> notifier.addPhy(phy.link()));
    expander.addLinkListener(phy -> notifier.linkChanged(phy.identifier()));
    Set<Protocol> smp = Set.of(Protocol.SMP);
    Site targetSite = site.part("SMP target");
    smpTargetPort = internalPort(targetSite, expander.smpTargetPhy(), Set.of(), smp);
    smpTarget = new SmpTarget(expander);
    SmpTargetPort.attach(targetSite, smpTargetPort, smpTarget);
    Site initiatorSite = site.part("SMP initiator");
    smpInitiatorPort =
        expander
            .smpInitiatorPhy()
            .map(phy -> internalPort(initiatorSite, phy, smp, Set.of()))
            .orElse(null);
    smpClient = smpInitiatorPort == null ? null : new SmpClient(initiatorSite, smpInitiatorPort);
  }

  /** The phys, ports, routes and Broadcasts. */
  public ExpanderCore expander() {
    return expander;
  }

  public Notifier notifier() {
    return notifier;
  }

  public SmpTarget smpTarget() {
    return smpTarget;
  }

  /** Powers the phys on, and returns what the next firmware is to have. */
  public ExpanderChip powerOn(Optional<EnclosureHardware> enclosure) {
    notifier.powerOn();
    expander.powerOn();
    smpTargetPort.powerOn();
    if (smpInitiatorPort != null) {
      smpInitiatorPort.powerOn();
    }
    PoweredChip fresh = new PoweredChip(this, enclosure);
    chip = fresh;
    fresh.setNexusLossTime(Route.USUAL_NEXUS_LOSS_TIME);
    fresh.setStpTimeLimits(Duration.ZERO, Duration.ZERO, Duration.ZERO);
    return fresh;
  }

  public void powerOff() {
    chip = null;
    smpTarget.serveWith(null);
    if (smpClient != null && smpInitiatorPort != null) {
      smpClient.failAll(Failure.of(Failure.Kind.POWER_LOST, "the expander lost power"));
      smpInitiatorPort.powerOff();
    }
    smpTargetPort.powerOff();
    expander.powerOff();
    notifier.powerOff();
  }

  boolean isServing(PoweredChip candidate) {
    return chip == candidate;
  }

  SmpClient smpClient() {
    checkState(
        smpClient != null, "%s is externally configurable, and has no SMP initiator port", this);
    return smpClient;
  }

  void setNexusLossTime(long ticks) {
    expander.settings().bridges().nexusLossTime = ticks;
    if (smpInitiatorPort != null) {
      smpInitiatorPort.setNexusLossTime(Protocol.SMP, ticks);
    }
  }

  private SasPorts internalPort(
      Site site, PhyLayer phy, Set<Protocol> initiators, Set<Protocol> targets) {
    SasAddress address = expander.sasAddress();
    SasPorts port = new SasPorts(site, address, new SasPorts.Listener() {});
    port.addPhy(
        site,
        phy,
        IdentifyFrame.of(DeviceType.END_DEVICE, initiators, targets, address, address, 0));
    return port;
  }

  @Override
  public String toString() {
    return expander.toString();
  }
}
