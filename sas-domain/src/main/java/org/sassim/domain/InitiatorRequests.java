package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.smp.SmpResponse;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.FrameText;

/** Hands an initiator's requests to its driver, names them, and fails them if it loses power. */
final class InitiatorRequests {
  /** A link that never stops resetting must not keep a request alive. */
  private static final int MOST_ATTEMPTS = 16;

  private final Initiator host;

  /** The requests that have not ended, each with what reports it if anyone watches. */
  private final Map<Promise<?>, Optional<TracedCommand>> open = new LinkedHashMap<>();

  private long submitted;

  InitiatorRequests(Initiator host) {
    this.host = host;
  }

  /** Every address at which a target can be reached: those of all ports of a device. */
  static List<SasAddress> portsOf(Target target) {
    if (!(target instanceof Device device) || device instanceof Expander) {
      return List.of(target.sasAddress());
    }
    List<SasAddress> ports = new ArrayList<>(2);
    for (Phy phy : device.phys()) {
      if (!ports.contains(phy.sasAddress())) {
        ports.add(phy.sasAddress());
      }
    }
    return Collections.unmodifiableList(ports);
  }

  /**
   * Makes a request of the driver.
   *
   * @param title the request in a trace
   * @param what the request and its target, in an error
   * @param repeatable whether it may be made again although it may have reached the target
   */
  <T extends @Nullable Object> Pending<T> submit(
      Supplier<String> title,
      Supplier<String> what,
      Target target,
      boolean repeatable,
      Supplier<Pending<T>> request) {
    host.checkPowered();
    host.domain().checkOwnTarget(target);
    Promise<T> promise = host.scheduler().promise(() -> host + "'s " + what.get());
    TracedCommand traced =
        TracedCommand.isWanted(host.site())
            ? TracedCommand.startRequest(host.site(), title.get(), target.toString())
            : null;
    Simulation simulation = host.domain().simulation();
    try {
      attempt(
          promise,
          target,
          repeatable,
          () -> TracedCommand.serve(simulation, traced, request),
          MOST_ATTEMPTS);
    } catch (RuntimeException refused) {
      if (traced != null) {
        traced.end(/* good= */ false, refused);
      }
      throw refused;
    }
    open.put(promise, Optional.ofNullable(traced));
    submitted++;
    return promise.pending();
  }

  /** How many requests have begun, plus how many have ended. */
  long progress() {
    return open.isEmpty() ? DomainAccess.NO_OPEN_REQUEST : 2 * submitted - open.size();
  }

  void failAll(Failure failure) {
    List.copyOf(open.keySet()).forEach(promise -> fail(promise, failure));
  }

  private <T extends @Nullable Object> void attempt(
      Promise<T> promise,
      Target target,
      boolean repeatable,
      Supplier<Pending<T>> request,
      int attempts) {
    SasAddress slot = target.sasAddress();
    requireNonNull(request.get(), "the driver returned null")
        .onSuccess(
            value -> {
              Optional<TracedCommand> traced = open.remove(promise);
              if (traced != null) {
                traced.ifPresent(watched -> traceAnswer(watched, value));
                promise.succeed(value);
              }
            })
        .onFailure(
            cause -> {
              // The address of a SATA disk is that of its slot, and the caller named the disk. If
              // that is plugged in somewhere, the request follows it.
              boolean misaddressed =
                  cause.kind() == Failure.Kind.REPLACED
                      || (repeatable && !target.sasAddress().equals(slot));
              boolean again =
                  (misaddressed && hasCable(target))
                      || (cause.kind() == Failure.Kind.MAYBE_REPLACED
                          && (hasCable(target) || !(target instanceof Device)));
              if (again && attempts > 1 && open.containsKey(promise)) {
                attempt(promise, target, repeatable, request, attempts - 1);
              } else {
                fail(promise, cause.failure());
              }
            });
  }

  private void fail(Promise<?> promise, Failure failure) {
    Optional<TracedCommand> traced = open.remove(promise);
    if (traced != null) {
      traced.ifPresent(watched -> watched.end(/* good= */ false, failure));
      promise.fail(failure);
    }
  }

  private static void traceAnswer(TracedCommand request, @Nullable Object answer) {
    if (answer instanceof ScsiResult result) {
      request.end(result.isGood(), result);
    } else if (answer instanceof AtaResult result) {
      request.end(result.isGood(), result);
    } else if (answer instanceof TaskResponse response) {
      request.end(FrameText.isSuccess(response.code()), response);
    } else if (answer instanceof SmpResponse response) {
      request.end(response.isAccepted(), response.result());
    } else {
      request.end(/* good= */ true, "done");
    }
  }

  private static boolean hasCable(Target target) {
    return target instanceof Device device
        && device.phys().stream().anyMatch(phy -> phy.cable().isPresent());
  }
}
