package org.sassim.planted;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpException;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.topology.Attachment;

/**
 * Expander firmware with its own self-configuration, staggered spin-up, damping of Broadcasts and a
 * cache of DISCOVER responses. Zoning and the other SMP functions stay the built-in ones.
 */
final class ShelfFirmware extends ExpanderFirmware {
  private static final Duration SMP_TIMEOUT = Duration.ofMillis(200);
  private static final Duration SPIN_UP_INTERVAL = Duration.ofMillis(100);
  private static final Duration QUIET_TIME = Duration.ofMillis(50);
  private static final int TRIES = 6;

  private final ExpanderChip chip;
  private final Scheduler scheduler;
  private final Bugs bugs;
  private final Mailbox<Boolean> changes;
  private final Mailbox<ChipPhy> waitingToSpin;
  private final Map<Integer, SasAddress> spunUp = new HashMap<>();
  private final Set<Integer> quietPhys = new HashSet<>();
  private final Map<List<Object>, byte[]> responses = new HashMap<>();

  private ShelfFirmware(ExpanderChip chip, ExpanderFirmware builtIn, Bugs bugs) {
    super(builtIn);
    this.chip = chip;
    this.scheduler = chip.scheduler();
    this.bugs = bugs;
    this.changes = scheduler.mailbox("changes");
    this.waitingToSpin = scheduler.mailbox("disks that wait to spin up");
  }

  static void install(ExpanderOptions options, Bugs bugs) {
    options
        .withoutConfiguringOthers()
        .discovery((context, builtIn) -> new NoDiscovery())
        .firmware((chip, builtIn) -> new ShelfFirmware(chip, builtIn, bugs));
  }

  @Override
  public void start() {
    super.start();
    chip.phys().forEach(phy -> phy.setEnablesSpinUp(false));
    scheduler.start("self-configuration", this::configure);
    scheduler.start(
        "spin-up",
        () -> {
          while (true) {
            waitingToSpin.take().setEnablesSpinUp(true);
            scheduler.sleep(SPIN_UP_INTERVAL);
          }
        });
  }

  @Override
  public void linkUp(int phy, LinkPartner partner) {
    super.linkUp(phy, partner);
    boolean sameDisk = partner.sasAddress().equals(spunUp.put(phy, partner.sasAddress()));
    chip.phy(phy).setEnablesSpinUp(false);
    if (partner.targets().contains(Protocol.SSP)
        && !(sameDisk && bugs.has(Bug.RETURNING_DISK_NOT_SPUN_UP))) {
      waitingToSpin.put(chip.phy(phy));
    }
  }

  @Override
  public void phyChanged(int phy) {
    super.phyChanged(phy);
    responses.clear();
    changes.put(true);
    // A disk that flaps gets one Broadcast (Change) now, and one for all that follows in a while.
    if (!hasExpander(phy) && quietPhys.add(phy)) {
      ChipPhy flapping = chip.phy(phy);
      flapping.filterBroadcastsFrom(
          BroadcastType.CHANGE,
          bugs.has(Bug.DAMPED_BROADCAST_DROPPED) ? BroadcastFilter.DROP : BroadcastFilter.HOLD);
      scheduler
          .delay(QUIET_TIME)
          .onSuccess(
              over -> {
                quietPhys.remove(phy);
                flapping.filterBroadcastsFrom(BroadcastType.CHANGE, BroadcastFilter.PASS);
              });
    }
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    super.broadcastReceived(phy, type);
    RoutingAttribute wanted =
        bugs.has(Bug.LISTENS_TO_WRONG_PORTS)
            ? RoutingAttribute.SUBTRACTIVE
            : RoutingAttribute.TABLE;
    if (type == BroadcastType.CHANGE && chip.describe(phy).routingAttribute() == wanted) {
      changes.put(true);
    }
  }

  @Override
  public Pending<byte[]> smp(SmpExchange exchange) {
    byte[] request = exchange.request();
    if (!exchange.function().equals(SmpFunction.DISCOVER) || request.length != 12) {
      responses.clear();
      exchange.afterResponse(responses::clear);
      return super.smp(exchange);
    }
    List<Object> key =
        bugs.has(Bug.DISCOVER_CACHED_BY_PHY_ALONE)
            ? List.of(chip.changeCount(), request[9])
            : List.of(chip.changeCount(), HexFormat.of().formatHex(request), exchange.requester());
    return responses.containsKey(key)
        ? scheduler.completed(responses.get(key))
        : super.smp(exchange).onSuccess(response -> responses.put(key, response));
  }

  private boolean hasExpander(int phy) {
    return chip.phy(phy).partner().filter(far -> far.deviceType().isExpander()).isPresent();
  }

  private void configure() {
    while (changes.take()) {
      for (int tries = 1; !pass() && tries < TRIES; tries++) {
        if (changes.take(Duration.ofMillis(50L << tries)).isPresent()) {
          tries = 0;
        }
      }
    }
  }

  /** Brings the routes up to date (4.7.2). Returns whether every expander has answered. */
  private boolean pass() {
    while (changes.size() > 0) {
      changes.take();
    }
    ExpanderRoutes routes = chip.routes();
    if (bugs.has(Bug.ROUTES_FLUSHED_FOR_EACH_PASS)) {
      List.copyOf(routes.addresses()).forEach(routes::removeRoute);
    }
    Map<SasAddress, Set<Integer>> found = new LinkedHashMap<>();
    for (ChipPhy phy : chip.phys()) {
      int id = phy.identifier();
      if (hasExpander(id) && chip.describe(id).routingAttribute() == RoutingAttribute.TABLE) {
        found
            .computeIfAbsent(phy.partner().orElseThrow().sasAddress(), key -> new TreeSet<>())
            .add(id);
      }
    }
    Queue<SasAddress> expanders = new ArrayDeque<>(found.keySet());

    boolean complete = true;
    while (!expanders.isEmpty()) {
      SasAddress expander = expanders.remove();
      Set<Integer> port = found.get(expander);
      try {
        int phys = ask(expander, Smp.reportGeneral()).numberOfPhys();
        for (int phy = 0; phy < phys; phy++) {
          Attachment far =
              Attachment.of(ask(expander, Smp.discover(phy).ignoreZoneGroup())).orElse(null);
          if (far == null
              || far.sasAddress().equals(chip.sasAddress())
              || found.putIfAbsent(far.sasAddress(), port) != null) {
            continue;
          }
          Set<Integer> old = routes.physFor(far.sasAddress());
          if (bugs.has(Bug.ROUTE_NOT_MOVED) ? old.isEmpty() : !old.equals(port)) {
            routes.setSelfConfiguring(true);
            routes.setRoute(far.sasAddress(), port, OptionalInt.empty());
          }
          if (far.device().type().isExpander()) {
            expanders.add(far.sasAddress());
          }
        }
      } catch (OperationFailedException | SmpException failed) {
        if (bugs.has(Bug.GIVES_UP_WHILE_CONFIGURING)) {
          return true;
        }
        complete = false;
      }
    }
    if (complete) {
      routes.addresses().stream()
          .filter(address -> !found.containsKey(address))
          .toList()
          .forEach(routes::removeRoute);
    }
    if (routes.isSelfConfiguring()) {
      routes.setSelfConfiguring(false);
      chip.broadcast(BroadcastType.CHANGE);
    }
    return complete;
  }

  private <R extends SmpResponse> R ask(SasAddress expander, SmpRequest<R> request) {
    Submission<R> sent = chip.smp(expander, request);
    try {
      return sent.timeout(SMP_TIMEOUT).await();
    } finally {
      sent.forget();
    }
  }

  /** Keeps the built-in self-configuration away from the routes. */
  private static final class NoDiscovery implements Discovery {
    @Override
    public void start() {}

    @Override
    public void phyChanged(int phy) {}

    @Override
    public void broadcastReceived(int phy, BroadcastType type) {}
  }
}
