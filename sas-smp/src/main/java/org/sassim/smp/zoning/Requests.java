package org.sassim.smp.zoning;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Comparators;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Collection;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * The blocking SMP calls of a zone manager. Whatever goes wrong is an {@link
 * OperationFailedException}.
 */
record Requests(ZoneManager.Host host) {
  /** How long to wait for a rival's lock, a busy expander or a link. */
  static final Duration PATIENCE = Duration.ofSeconds(5);

  private static final Duration FIRST_PAUSE = Duration.ofMillis(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(100);

  /** The response, which may be a refusal. */
  <R extends SmpResponse> R send(SasAddress expander, SmpRequest<R> request) {
    try {
      return host.smp(expander, request).await();
    } catch (OperationFailedException cause) {
      throw failure(
          request.function()
              + " did not get through to "
              + nameOf(expander)
              + ": "
              + cause.reason());
    }
  }

  /** The response, which must accept the request. */
  @CanIgnoreReturnValue
  <R extends SmpResponse> R demand(SasAddress expander, SmpRequest<R> request) {
    return accepted(expander, send(expander, request));
  }

  @CanIgnoreReturnValue
  <R extends SmpResponse> R accepted(SasAddress expander, R response) {
    if (!response.isAccepted()) {
      throw failure(
          nameOf(expander) + " refused " + response.function() + " with " + response.result());
    }
    return response;
  }

  /**
   * Repeats an attempt, ever more slowly, until its result will do or patience ends; returns the
   * last.
   */
  <T> T poll(Supplier<T> attempt, Predicate<T> willDo) {
    Duration end = host.scheduler().now().plus(PATIENCE);
    Duration pause = FIRST_PAUSE;
    T result = attempt.get();
    while (!willDo.test(result) && host.scheduler().now().compareTo(end) < 0) {
      host.scheduler().sleep(pause);
      pause = Comparators.min(pause.multipliedBy(2), LONGEST_PAUSE);
      result = attempt.get();
    }
    return result;
  }

  String nameOf(SasAddress address) {
    return host.nameOf(address);
  }

  String namesOf(Collection<SasAddress> addresses) {
    return addresses.stream().map(this::nameOf).distinct().collect(joining(", "));
  }

  static OperationFailedException failure(String reason) {
    return new OperationFailedException("zoning", reason);
  }
}
