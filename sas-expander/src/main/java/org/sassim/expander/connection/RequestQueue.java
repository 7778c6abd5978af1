package org.sassim.expander.connection;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.xl.Arbitrating;
import org.sassim.link.xl.PhyStatus;

/**
 * The requests that can use the same logical phys, best first. They all wait on the same thing, so
 * the ECM's work grows with the destinations in demand and not with the requests.
 */
final class RequestQueue {
  private final Terminal[] destinations;
  private final List<EcmRequest> requests = new ArrayList<>();

  /** What the requests wait on; null while they contend for a phy that can be had. */
  private @Nullable Arbitrating obstacle;

  /** The confirmation that every request has had, if they all have had the same. */
  private @Nullable Arbitrating confirmed;

  RequestQueue(List<Terminal> destinations) {
    this.destinations = destinations.toArray(Terminal[]::new);
  }

  boolean hasDestination() {
    return destinations.length > 0;
  }

  boolean isEmpty() {
    return requests.isEmpty();
  }

  ImmutableList<EcmRequest> requests() {
    return ImmutableList.copyOf(requests);
  }

  EcmRequest best() {
    return requests.get(0);
  }

  /** Searches from the end, where a request that has not waited belongs. */
  void add(EcmRequest request, long now) {
    int index = requests.size();
    while (index > 0 && request.outranks(requests.get(index - 1), now)) {
      index--;
    }
    requests.add(index, request);
    request.queue = this;
    confirmed = null;
  }

  void remove(EcmRequest request) {
    requests.remove(request);
    request.queue = null;
  }

  boolean isContending() {
    return obstacle == null;
  }

  PhyStatus statusOfRequesters() {
    return obstacle == null ? PhyStatus.AVAILABLE : obstacle.phyStatus();
  }

  void forgetObstacle() {
    obstacle = null;
  }

  /** Applies 7.12.4.2.2, and returns whether every destination turned out to be busy. */
  boolean findObstacle() {
    Arbitrating found = Arbitrating.BLOCKED_ON_PARTIAL;
    for (Terminal destination : destinations) {
      PhyStatus status = destination.status();
      if (status == PhyStatus.AVAILABLE) {
        return false;
      } else if (status == PhyStatus.CONNECTION) {
        found = Arbitrating.WAITING_ON_CONNECTION;
      } else if (status == PhyStatus.PARTIAL_PATHWAY && found == Arbitrating.BLOCKED_ON_PARTIAL) {
        found = Arbitrating.WAITING_ON_PARTIAL;
      }
    }
    obstacle = found;
    return true;
  }

  /** The lowest phy without a request of its own, or else the one whose request is weakest. */
  Terminal chooseDestination(long now) {
    EcmRequest weakest = null;
    for (Terminal destination : destinations) {
      if (destination.status() == PhyStatus.AVAILABLE) {
        EcmRequest own = destination.request;
        if (own == null) {
          return destination;
        }
        if (weakest == null || weakest.outranks(own, now)) {
          weakest = own;
        }
      }
    }
    return requireNonNull(weakest).source;
  }

  /** A request that pathway recovery tears down, if there is one (7.12.4.5). */
  @Nullable EcmRequest victimOfRecovery() {
    if (obstacle != Arbitrating.BLOCKED_ON_PARTIAL) {
      return null;
    }
    for (EcmRequest request : requests) {
      if (request.timedOut
          && !Arrays.stream(destinations).map(Terminal::open).allMatch(request::survives)) {
        return request;
      }
    }
    return null;
  }

  boolean owesConfirmations() {
    return obstacle != confirmed;
  }

  /** Tells each request that does not know it yet what it waits on. */
  void confirm() {
    if (obstacle == null || !owesConfirmations()) {
      return;
    }
    confirmed = obstacle;
    for (EcmRequest request : requests) {
      if (request.confirmed != obstacle) {
        request.confirmed = obstacle;
        request.timedOut = false;
        request.source.xl.arbitrating(obstacle);
      }
    }
  }
}
