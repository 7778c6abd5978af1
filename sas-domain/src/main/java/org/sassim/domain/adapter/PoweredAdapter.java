package org.sassim.domain.adapter;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.port.PhyHandle;
import org.sassim.port.Unsent;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.device.PowerCycle;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.initiator.TaskRequest;

/** An adapter's hardware for one power cycle. */
final class PoweredAdapter extends PowerCycle implements HostAdapter {
  private final AdapterHardware hardware;
  private final ImmutableList<LocalPhy> phys;

  PoweredAdapter(AdapterHardware hardware) {
    super(hardware.site);
    this.hardware = hardware;
    phys =
        hardware.phys.stream()
            .map(
                phy ->
                    new PhyHandle(
                        site,
                        phy.identifier,
                        phy.ports.ports.sasAddress(),
                        phy.link,
                        this::isPowered))
            .collect(toImmutableList());
  }

  @Override
  public boolean isPowered() {
    return hardware.isServing(this);
  }

  @Override
  public List<LocalPhy> phys() {
    return phys;
  }

  @Override
  public LocalPhy phy(int identifier) {
    return phys.get(hardware.phy(identifier).identifier);
  }

  @Override
  public DiscoverResponse describe(int phy) {
    return hardware.phy(phy).describe();
  }

  @Override
  public SasAddress sataAddress(int phy) {
    return hardware.phy(phy).sataAddress;
  }

  @Override
  public void broadcast(BroadcastType type) {
    if (isUsable()) {
      hardware.broadcast(type);
    }
  }

  @Override
  public void setEnablesSpinUp(boolean enables) {
    if (isUsable()) {
      hardware.notifier.setEnablesSpinUp(enables);
    }
  }

  @Override
  public Submission<byte[]> smp(Route route, byte[] request) {
    return isUsable() ? hardware.portsOf(route).smp.send(route, request) : new Unsent<>(site);
  }

  @Override
  public <R extends SmpResponse> Submission<R> smp(Route route, SmpRequest<R> request) {
    return isUsable() ? hardware.portsOf(route).smp.send(route, request) : new Unsent<>(site);
  }

  @Override
  public SspSubmission<ScsiResult> scsi(Route route, ScsiRequest request) {
    checkArgument(
        request.tag().isPresent(), "%s picks no tag for %s; give it one by withTag", this, request);
    return isUsable()
        ? hardware.portsOf(route).ssp.sendScsiCommand(route, request.tag().getAsInt(), request)
        : new UnsentBySsp<>(site);
  }

  @Override
  public SspSubmission<TaskResponse> manage(
      Route route, int tag, TaskFunction function, Lun lun, int tagToManage) {
    TaskRequest task = new TaskRequest(tag, lun, function, tagToManage);
    return isUsable()
        ? hardware.portsOf(route).ssp.sendTaskManagementRequest(route, task)
        : new UnsentBySsp<>(site);
  }

  @Override
  public Submission<AtaResult> ata(Route route, AtaCommand command) {
    return isUsable() ? hardware.sataTransportOf(route).submit(command) : new Unsent<>(site);
  }

  @Override
  public Submission<AtaResult> softReset(Route route) {
    return isUsable() ? hardware.sataTransportOf(route).softReset() : new Unsent<>(site);
  }

  @Override
  public Submission<Void> clearAffiliation(Route route) {
    checkArgument(
        !hardware.isDirectSata(route),
        "%s has no affiliation with %s, which is on a phy of its own",
        this,
        route.destination());
    return isUsable() ? hardware.portsOf(route).stp.clearAffiliation(route) : new Unsent<>(site);
  }

  @Override
  public String toString() {
    return "the adapter of " + site;
  }

  private static final class UnsentBySsp<T> extends Unsent<T> implements SspSubmission<T> {
    UnsentBySsp(Site site) {
      super(site);
    }

    @Override
    public void onUnacknowledged(Consumer<Failure> callback) {}

    @Override
    public void resend() {}

    @Override
    public void holdWriteData(boolean hold) {}
  }
}
