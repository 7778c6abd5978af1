package org.sassim.expander.firmware;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ContiguousSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;
import org.sassim.smp.discover.process.DiscoverProcess;
import org.sassim.smp.discover.process.DiscoveryHost;
import org.sassim.smp.topology.Topology;

/** The management application client of a self-configuring expander (4.7.2). */
public final class SelfConfiguration extends DiscoveryHost implements ExpanderContext {
  private final ExpanderChip chip;
  private final FirmwareSettings settings;
  private final PhyReport report;
  private final List<Integer> phys;
  private boolean hasMetErrors;

  public SelfConfiguration(ExpanderChip chip, FirmwareSettings settings, PhyReport report) {
    super(chip.name(), chip.scheduler());
    this.chip = chip;
    this.settings = settings;
    this.report = report;
    phys = ContiguousSet.closedOpen(0, chip.phys().size()).asList();
  }

  /**
   * Makes the discover process, unless others fill the route table. Without one, news is dropped.
   */
  public void start() {
    if (!chip.routes().isExternallyConfigurable()) {
      run(settings.discovery.apply(this, DiscoverProcess.of(this, settings.discoverySettings)));
    }
  }

  /**
   * Begins anew if a pass has met errors. The expander's reduced functionality bars its own
   * requests too, and it does not hear the Broadcast with which it ends that.
   */
  public void retryAfterErrors() {
    if (hasMetErrors) {
      hasMetErrors = false;
      tell(Discovery::start);
    }
  }

  @Override
  public Topology.Device device() {
    Set<Protocol> smp = Set.of(Protocol.SMP);
    return new Topology.Device(chip.sasAddress(), DeviceType.EXPANDER, smp, smp, /* sata= */ false);
  }

  @Override
  public List<Integer> phys() {
    return phys;
  }

  @Override
  public DiscoverResponse phy(int identifier) {
    return Smp.discover(identifier).readResponse(report.describe(identifier));
  }

  @Override
  public boolean configuresOthers() {
    return settings.configuresOthers;
  }

  @Override
  public boolean tableToTableSupported() {
    return settings.tableToTable;
  }

  @Override
  public boolean setRoute(SasAddress destination, Set<Integer> lanes, OptionalInt zoneGroup) {
    lanes.forEach(this::checkPhy);
    return chip.routes().setRoute(destination, lanes, zoneGroup);
  }

  @Override
  public void removeRoute(SasAddress destination) {
    chip.routes().removeRoute(destination);
  }

  @Override
  public void beginConfiguring() {
    chip.routes().setSelfConfiguring(true);
    chip.note(() -> "SELF CONFIGURING is set");
  }

  @Override
  public void endConfiguring(Set<Integer> sparedPhys) {
    if (chip.routes().isSelfConfiguring()) {
      chip.routes().setSelfConfiguring(false);
      chip.note(() -> "SELF CONFIGURING is cleared");
      chip.broadcastChangeExcept(sparedPhys);
    }
  }

  @Override
  public void log(SelfConfigurationStatus status) {
    hasMetErrors = true;
    report.statuses().add(status);
    chip.note(() -> "self-configuration " + status);
  }

  @Override
  public void setLevelsCompleted(int phy, int levels) {
    checkArgument(levels >= 0, "%s cannot have completed %s levels", chip.name(), levels);
    report.setLevelsCompleted(phy, levels);
  }

  @Override
  protected LocalPhy localPhy(int phy) {
    return chip.phy(phy);
  }

  @Override
  protected boolean isPowered() {
    return chip.isPowered();
  }

  @Override
  protected <R extends SmpResponse> Submission<R> send(SasAddress target, SmpRequest<R> request) {
    return chip.smp(target, request);
  }
}
