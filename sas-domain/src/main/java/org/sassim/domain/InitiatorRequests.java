package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;

/** Hands an initiator's requests to its driver, names them, and fails them if it loses power. */
final class InitiatorRequests {
  /** A link that never stops resetting must not keep a request alive. */
  private static final int MOST_ATTEMPTS = 16;

  private final Initiator host;
  private final Set<Promise<?>> open = new LinkedHashSet<>();
  private long submitted;

  InitiatorRequests(Initiator host) {
    this.host = host;
  }

  /** Every address at which a target can be reached: those of all ports of a device. */
  static List<SasAddress> portsOf(Target target) {
    return target instanceof Device device && !(device instanceof Expander)
        ? ImmutableSet.copyOf(Lists.transform(device.phys(), Phy::sasAddress)).asList()
        : List.of(target.sasAddress());
  }

  /**
   * Makes a request of the driver.
   *
   * @param repeatable whether it may be made again although it may have reached the target
   */
  <T extends @Nullable Object> Pending<T> submit(
      Supplier<String> what, Target target, boolean repeatable, Supplier<Pending<T>> request) {
    host.checkPowered();
    host.domain().checkOwnTarget(target);
    Promise<T> promise = host.scheduler().promise(() -> host + "'s " + what.get());
    attempt(promise, target, repeatable, request, MOST_ATTEMPTS);
    open.add(promise);
    submitted++;
    return promise.pending();
  }

  /** How many requests have begun, plus how many have ended. */
  long progress() {
    return open.isEmpty() ? DomainAccess.NO_OPEN_REQUEST : 2 * submitted - open.size();
  }

  void failAll(Failure failure) {
    open.forEach(promise -> promise.fail(failure));
    open.clear();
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
              if (open.remove(promise)) {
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
              if (again && attempts > 1 && open.contains(promise)) {
                attempt(promise, target, repeatable, request, attempts - 1);
              } else if (open.remove(promise)) {
                promise.fail(cause.failure());
              }
            });
  }

  private static boolean hasCable(Target target) {
    return target instanceof Device device
        && device.phys().stream().anyMatch(phy -> phy.cable().isPresent());
  }
}
