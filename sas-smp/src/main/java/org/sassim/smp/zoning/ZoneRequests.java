package org.sassim.smp.zoning;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Backoff;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * The blocking SMP calls of a zone manager. Whatever goes wrong is an {@link
 * OperationFailedException}.
 */
final class ZoneRequests {
  /** How long to wait for a rival's lock, a busy expander or a reset that it reports. */
  static final Duration PATIENCE = Duration.ofSeconds(5);

  /** How long to wait for a link that has just gone down: the time of several link resets. */
  static final Duration LINK_PATIENCE = Duration.ofMillis(100);

  private static final Duration FIRST_PAUSE = Duration.ofMillis(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(100);

  private final ZoneManager.Host host;

  /**
   * For each expander, a phy of the port that leads to it. The first choice stands, since a lock
   * belongs to the address that took it.
   */
  private final Map<SasAddress, Integer> ways = new LinkedHashMap<>();

  ZoneRequests(ZoneManager.Host host) {
    this.host = host;
  }

  ZoneManager.Host host() {
    return host;
  }

  void reachBy(int phy, SasAddress expander) {
    ways.putIfAbsent(expander, phy);
  }

  /** Returns whether that is the first choice. */
  boolean reachThrough(SasAddress neighbour, SasAddress expander) {
    return ways.putIfAbsent(expander, requireNonNull(ways.get(neighbour))) == null;
  }

  /** Lets another port try an expander that has never answered. */
  void forgetWayTo(SasAddress expander) {
    ways.remove(expander);
  }

  /**
   * The response, which may be a refusal. A request is lost with its lane, so it is sent again;
   * none of the manager's does harm if it arrives twice.
   */
  <R extends SmpResponse> R send(SasAddress expander, SmpRequest<R> request) {
    Duration end = now().plus(LINK_PATIENCE);
    Backoff pauses = new Backoff(FIRST_PAUSE, LONGEST_PAUSE);
    while (true) {
      try {
        return host.smp(requireNonNull(ways.get(expander)), expander, request).await();
      } catch (OperationFailedException cause) {
        if (now().compareTo(end) >= 0) {
          throw failure(
              cause
                  .failure()
                  .withReason(
                      "%s did not get through to %s: %s"
                          .formatted(request.function(), nameOf(expander), cause.reason())));
        }
      }
      host.scheduler().sleep(pauses.next());
    }
  }

  Duration now() {
    return host.scheduler().now();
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
          Failure.of(
              Failure.Kind.REFUSED,
              nameOf(expander) + " refused " + response.function() + " with " + response.result()));
    }
    return response;
  }

  /**
   * Repeats an attempt, ever more slowly, until its result will do or patience ends; returns the
   * last.
   */
  <T> T poll(Supplier<T> attempt, Predicate<T> willDo) {
    return poll(PATIENCE, attempt, willDo);
  }

  @CanIgnoreReturnValue
  <T> T poll(Duration patience, Supplier<T> attempt, Predicate<T> willDo) {
    Duration end = now().plus(patience);
    Backoff pauses = new Backoff(FIRST_PAUSE, LONGEST_PAUSE);
    T result = attempt.get();
    while (!willDo.test(result) && now().compareTo(end) < 0) {
      host.scheduler().sleep(pauses.next());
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

  static OperationFailedException failure(Failure failure) {
    return new OperationFailedException("zoning", failure);
  }
}
