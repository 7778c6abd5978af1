package org.sassim.expander.connection;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.LongSupplier;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.xl.Arbitrating;
import org.sassim.link.xl.BppRequests;
import org.sassim.link.xl.Xl;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;

/**
 * The expander connection manager: assigns or denies paths between logical phys (7.12.4).
 *
 * <p>Messages from XL only note a change. A pass, in an event of its own, then decides all that can
 * be decided. It finds the requests whose destinations are all busy, lets the best of the others
 * win, and repeats. A phy whose own request has no such obstacle can be taken by a better request,
 * and gets Arb Lost. Obstacles are traced back to phys that hold a path, so requests that only wait
 * on each other, two or more in a ring, have none and cannot deadlock.
 */
public final class Ecm {
  /** From a Request Path request to its first confirmation. */
  static final long ARBITRATION_TIME = 50 * Ticks.NANOSECOND;

  /** From a change of status to the pass, which lets a waiting Broadcast use an idle phy first. */
  private static final long REACTION_TIME = Ticks.perDword(LinkRate.G3);

  /**
   * The period in which an AIP is due (7.12.4.3). Confirming no more often spares every waiting phy
   * an AIP for each brief partial pathway.
   */
  private static final long CONFIRMATION_PERIOD = 128L * Ticks.perDword(LinkRate.G3);

  private record Demand(ImmutableSet<Integer> phys, LinkRate rate) {}

  private final Site site;
  private final Router router;
  private final Map<Integer, List<Terminal>> terminalsByPhy = new LinkedHashMap<>();
  private final Deque<EcmRequest> arrivals = new ArrayDeque<>();
  private final Map<Demand, RequestQueue> queues = new LinkedHashMap<>();

  /** The queues that hold a request. */
  private final List<RequestQueue> waiting = new ArrayList<>();

  private final Timer nextPass;
  private final Timer nextConfirmations;
  private boolean routesAreStale;
  private boolean inPass;

  public Ecm(Site site, Router router) {
    this.site = site;
    this.router = router;
    this.nextPass = site.timer("the ECM to arbitrate", this::pass);
    this.nextConfirmations =
        site.timer("the ECM to report", () -> waiting.forEach(RequestQueue::confirm));
  }

  /**
   * Makes the XL of a logical phy, joined to this ECM and its ECR.
   *
   * @param phy the number by which the router knows the phy
   * @param partialPathwayTimeout in ticks
   */
  public Xl newXl(
      int phy, LogicalPhy logicalPhy, BppRequests bpp, LongSupplier partialPathwayTimeout) {
    Terminal terminal = new Terminal(this, phy, logicalPhy, bpp, partialPathwayTimeout);
    terminalsByPhy.computeIfAbsent(phy, unused -> new ArrayList<>(1)).add(terminal);
    return terminal.xl;
  }

  /** The phy to which the ECR joins, or last joined, the first logical phy of this one. */
  public OptionalInt lastPartnerOf(int phy) {
    List<Terminal> terminals = terminalsOf(phy);
    return terminals.isEmpty() ? OptionalInt.empty() : terminals.get(0).crosspoint.lastPartnerPhy();
  }

  /** The OPEN of the path that {@link #lastPartnerOf} has found, as the expander received it. */
  public OpenFrame openAt(int phy) {
    return terminalsOf(phy).get(0).crosspoint.lastOpen();
  }

  /** Has every waiting request routed again, since the router may now answer otherwise. */
  public void routesChanged() {
    routesAreStale = true;
    reconsider();
  }

  Router router() {
    return router;
  }

  void receive(EcmRequest request) {
    request.dueAt = site.now() + ARBITRATION_TIME;
    arrivals.addLast(request);
    passBy(request.dueAt);
  }

  void withdraw(EcmRequest request) {
    request.source.request = null;
    RequestQueue queue = request.queue;
    if (queue == null) {
      arrivals.remove(request);
    } else {
      dequeue(request, queue);
    }
  }

  void reconsider() {
    if (!inPass && !waiting.isEmpty()) {
      passBy(site.now() + REACTION_TIME);
    }
  }

  private void passBy(long time) {
    if (!nextPass.isRunning() || nextPass.deadline() > time) {
      nextPass.startAt(time);
    }
  }

  private void pass() {
    inPass = true;
    if (routesAreStale) {
      routeAgain();
    }
    while (!arrivals.isEmpty() && arrivals.getFirst().dueAt <= site.now()) {
      EcmRequest request = arrivals.removeFirst();
      request.source.xl.arbitrating(Arbitrating.NORMAL);
      route(request);
    }
    boolean decided = true;
    while (decided && !waiting.isEmpty()) {
      findObstacles();
      decided = grantBest() || recoverPathway();
    }
    inPass = false;

    if (!arrivals.isEmpty()) {
      passBy(arrivals.getFirst().dueAt);
    }
    for (RequestQueue queue : waiting) {
      if (queue.owesConfirmations() && !nextConfirmations.isRunning()) {
        nextConfirmations.start(CONFIRMATION_PERIOD);
      }
    }
  }

  private void routeAgain() {
    routesAreStale = false;
    queues.clear();
    for (RequestQueue queue : ImmutableList.copyOf(waiting)) {
      for (EcmRequest request : queue.requests()) {
        dequeue(request, queue);
        route(request);
      }
    }
  }

  /** Queues a request, or rejects it for the first reason of 7.12.4.2.5 that holds. */
  private void route(EcmRequest request) {
    OpenFrame open = request.arguments.open();
    RoutingDecision route = router.route(request.source.phy, open);
    if (route instanceof RoutingDecision.Rejected rejected) {
      if (rejected.openReject() == Primitive.OPEN_REJECT_ZONE_VIOLATION) {
        rejected
            .denial()
            .ifPresent(
                denial -> router.traceDenial(open, request.arguments.transmission(), denial));
      }
      reject(request, rejected.openReject());
      return;
    }
    LinkRate rate = open.connectionRate().filter(request.source::supports).orElse(null);
    RequestQueue queue =
        rate == null ? null : queueFor(new Demand(((RoutingDecision.Through) route).phys(), rate));
    if (queue == null || !queue.hasDestination()) {
      reject(request, Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
      return;
    }
    if (queue.isEmpty()) {
      waiting.add(queue);
    }
    queue.add(request, site.now());
  }

  private RequestQueue queueFor(Demand demand) {
    RequestQueue queue = queues.get(demand);
    if (queue == null) {
      queue =
          new RequestQueue(
              demand.phys().stream()
                  .sorted()
                  .flatMap(phy -> terminalsOf(phy).stream())
                  .filter(terminal -> terminal.supports(demand.rate()))
                  .toList());
      queues.put(demand, queue);
    }
    return queue;
  }

  private void findObstacles() {
    waiting.forEach(RequestQueue::forgetObstacle);
    boolean foundMore = true;
    while (foundMore) {
      foundMore = false;
      for (RequestQueue queue : waiting) {
        foundMore |= queue.isContending() && queue.findObstacle();
      }
    }
  }

  /** Arb Won and Arb Lost (7.12.4.2.3, 7.12.4.2.4). */
  private boolean grantBest() {
    RequestQueue best = null;
    for (RequestQueue queue : waiting) {
      if (queue.isContending()
          && (best == null || queue.best().outranks(best.best(), site.now()))) {
        best = queue;
      }
    }
    if (best == null) {
      return false;
    }
    EcmRequest winner = best.best();
    Terminal destination = best.chooseDestination(site.now());
    withdraw(winner);
    EcmRequest loser = destination.request;
    if (loser != null) {
      // A request that was not yet taken up has had no AIP: the two OPENs cross on the link.
      boolean hadAip = loser.queue != null;
      withdraw(loser);
      if (hadAip) {
        destination.xl.arbLost();
      }
    }
    winner.source.crosspoint.join(destination.crosspoint);
    winner.source.xl.arbWon();
    return true;
  }

  private boolean recoverPathway() {
    for (RequestQueue queue : waiting) {
      EcmRequest victim = queue.victimOfRecovery();
      if (victim != null) {
        reject(victim, Primitive.OPEN_REJECT_PATHWAY_BLOCKED);
        return true;
      }
    }
    return false;
  }

  private void reject(EcmRequest request, Primitive openReject) {
    withdraw(request);
    request.source.xl.arbReject(openReject);
  }

  private void dequeue(EcmRequest request, RequestQueue queue) {
    queue.remove(request);
    if (queue.isEmpty()) {
      waiting.remove(queue);
    }
  }

  private List<Terminal> terminalsOf(int phy) {
    return terminalsByPhy.getOrDefault(phy, List.of());
  }
}
