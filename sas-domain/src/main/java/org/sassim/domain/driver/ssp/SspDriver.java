package org.sassim.domain.driver.ssp;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;

/** The SCSI application client of the SSP initiator ports that share one address (10.2.2). */
public final class SspDriver {
  /** How commands and functions are sent and recovered. */
  public record Settings(
      Duration commandTimeout,
      Duration taskTimeout,
      TlrControl tlrControl,
      ErrorRecovery recovery) {}

  /** What discovery knows of the way to a target port. */
  public interface Paths {
    Route routeTo(SasAddress target);

    Pending<Void> hardReset(SasAddress target);
  }

  final HostAdapter adapter;
  final Settings settings;
  final Paths paths;

  /** The last tag for each target. It outlasts the power, as the target may still hold that tag. */
  final Map<SasAddress, Integer> lastTags;

  private final Map<SasAddress, RemotePort> targets = new LinkedHashMap<>();

  public SspDriver(
      HostAdapter adapter, Settings settings, Paths paths, Map<SasAddress, Integer> lastTags) {
    this.adapter = adapter;
    this.settings = settings;
    this.paths = paths;
    this.lastTags = lastTags;
  }

  /** Whether a failure means that no connection to the target port could be opened. */
  public static boolean isUnreachable(Failure failure) {
    return switch (failure.kind()) {
      case REJECTED, NEXUS_LOSS, OPEN_TIMEOUT, NO_LINK -> true;
      default -> false;
    };
  }

  /** Sends a command once, and recovers it if it gets into trouble. */
  public Pending<ScsiResult> send(SasAddress target, ScsiRequest request) {
    return port(target).send(request);
  }

  public Pending<TaskResponse> manage(
      SasAddress target, TaskFunction function, Lun lun, int tagToManage) {
    return port(target).manage(function, lun, tagToManage);
  }

  /** A target has shown that it is there. */
  public void heardFrom(SasAddress target) {
    if (targets.containsKey(target)) {
      port(target).heardFrom();
    }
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

  /** Such as {@code 30 s} or {@code 0.25 s}. */
  static String inWords(Duration time) {
    return BigDecimal.valueOf(time.toNanos(), 9).stripTrailingZeros().toPlainString() + " s";
  }

  private RemotePort port(SasAddress address) {
    return targets.computeIfAbsent(address, key -> new RemotePort(this, key));
  }
}
