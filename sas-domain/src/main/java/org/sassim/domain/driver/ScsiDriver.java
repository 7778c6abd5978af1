package org.sassim.domain.driver;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.PortLayer;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.initiator.StIfr;

/**
 * The SCSI application client of one SSP initiator port (10.2.2). Each command and function ends
 * exactly once, and never before the call that made it has returned.
 */
public final class ScsiDriver implements CommandSender {
  final Site site;
  final StIfr transport;
  final DriverSettings settings;
  final ErrorRecovery recovery;
  final Function<SasAddress, Pending<Void>> hardReset;
  private final Map<SasAddress, RemotePort> targets = new LinkedHashMap<>();

  /** The function hard resets a target port. */
  public ScsiDriver(
      Site site,
      PortLayer port,
      DriverSettings settings,
      ErrorRecovery recovery,
      Function<SasAddress, Pending<Void>> hardReset) {
    this.site = site;
    this.settings = settings;
    this.recovery = recovery;
    this.hardReset = hardReset;
    this.transport = StIfr.attach(site, port);
    transport.onStrayFrame(target -> port(target).heardFrom());
  }

  /** Sends a command once, and recovers it if it gets into trouble. */
  @Override
  public void send(
      SasAddress target,
      ScsiRequest request,
      Consumer<ScsiResult> onResult,
      Consumer<Failure> onFailure) {
    port(target).send(request, onResult, onFailure);
  }

  /** Sends a task management function. */
  public void manage(
      SasAddress target,
      TaskFunction function,
      Lun lun,
      int tagToManage,
      Promise<TaskResponse> response) {
    port(target).manage(function, lun, tagToManage, response);
  }

  /** Broadcast (Asynchronous Event) does not say who sent it, so every target is asked. */
  public void asynchronousEvent() {
    targets.values().forEach(port -> port.doubt("a Broadcast (Asynchronous Event)"));
  }

  /** Asks after the commands for ports that discovery no longer finds, instead of timing out. */
  public void topologyChanged(Predicate<SasAddress> isPresent) {
    targets.values().stream()
        .filter(port -> !isPresent.test(port.address))
        .forEach(port -> port.doubt("discovery lost the port"));
  }

  /** Fails everything that is under way. */
  public void powerOff() {
    List<RemotePort> ports = ImmutableList.copyOf(targets.values());
    targets.replaceAll((address, port) -> port.successor());
    ports.forEach(RemotePort::powerOff);
  }

  private RemotePort port(SasAddress address) {
    return targets.computeIfAbsent(address, key -> new RemotePort(this, key));
  }
}
