package org.sassim.expander;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.management.ManagementOptions;
import org.sassim.expander.management.ManagementServer;
import org.sassim.expander.selfconfig.SelfConfiguration;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.model.Failure;
import org.sassim.port.SasPorts;
import org.sassim.smp.client.SmpClient;
import org.sassim.transport.smp.SmpTargetPort;

/** An expander with its firmware, which it reaches through SMP ports of its own (4.6.1). */
public final class ExpanderDevice {
  private final Expander expander;
  private final SasPorts smpTarget;
  private final @Nullable SasPorts smpInitiator;
  private final ManagementServer management;
  private final @Nullable SmpClient smpClient;
  private final @Nullable SelfConfiguration selfConfiguration;

  /** A device that is powered off, with one phy layer for each phy of the settings. */
  public ExpanderDevice(
      Site site,
      ExpanderSettings settings,
      ManagementOptions options,
      List<? extends PhyLayer> phys) {
    expander = new Expander(site, settings, phys);
    Set<Protocol> smp = Set.of(Protocol.SMP);
    Site targetSite = site.part("SMP target");
    smpTarget = internalPort(targetSite, expander.smpTargetPhy(), Set.of(), smp);
    smpInitiator =
        expander
            .smpInitiatorPhy()
            .map(phy -> internalPort(site.part("SMP initiator"), phy, smp, Set.of()))
            .orElse(null);
    management = new ManagementServer(expander, options, this::setNexusLossTime);
    SmpTargetPort.attach(targetSite, smpTarget, management);
    smpClient =
        smpInitiator == null ? null : new SmpClient(site.part("SMP initiator"), smpInitiator);
    selfConfiguration =
        smpClient == null ? null : new SelfConfiguration(expander, management, smpClient);
    if (smpClient != null && selfConfiguration != null) {
      expander.zoning().attach(smpClient, selfConfiguration::restart);
    }
  }

  /** The phys, ports, routes and Broadcasts. */
  public Expander expander() {
    return expander;
  }

  public ManagementServer management() {
    return management;
  }

  /** Empty if the expander is externally configurable. */
  public Optional<SelfConfiguration> selfConfiguration() {
    return Optional.ofNullable(selfConfiguration);
  }

  /** Does nothing if the power is on. */
  public void powerOn() {
    if (expander.isPowered()) {
      return;
    }
    expander.powerOn();
    management.powerOn();
    smpTarget.powerOn();
    if (smpInitiator != null) {
      smpInitiator.powerOn();
    }
    selfConfiguration().ifPresent(SelfConfiguration::powerOn);
  }

  /** Does nothing if the power is off. */
  public void powerOff() {
    if (!expander.isPowered()) {
      return;
    }
    selfConfiguration().ifPresent(SelfConfiguration::powerOff);
    if (smpClient != null) {
      smpClient.failAll(Failure.of(Failure.Kind.POWER_LOST, "the expander lost power"));
    }
    if (smpInitiator != null) {
      smpInitiator.powerOff();
    }
    smpTarget.powerOff();
    expander.powerOff();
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

  private void setNexusLossTime(long ticks) {
    if (smpInitiator != null) {
      smpInitiator.setNexusLossTime(Protocol.SMP, ticks);
    }
  }

  @Override
  public String toString() {
    return expander.toString();
  }
}
