package org.sassim.domain;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.connection.Route;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/**
 * Follows an OPEN address frame from expander to expander by asking each ECM. A wide port may use
 * any of its lanes, so it follows them all, there and back. It sends and changes nothing.
 */
final class PathWalk {
  /** A request that enters an expander; a number beyond its phys is its own SMP port. */
  private record Entry(Expander expander, int phy, OpenFrame open) {}

  /**
   * What stops a request.
   *
   * @param way words for the way back, if it is the destination's own request that is stopped
   */
  private record Obstacle(
      String cause,
      @Nullable Expander expander,
      Route.@Nullable Denial denial,
      @Nullable String way) {
    Obstacle on(String wayBack) {
      return new Obstacle(cause, expander, denial, wayBack);
    }
  }

  private final Object from;
  private final Target to;

  /** Lanes multiply with each hop, so no entry is followed twice. */
  private final Map<Entry, Optional<Obstacle>> followed = new LinkedHashMap<>();

  private final Set<Entry> path = new LinkedHashSet<>();

  private PathWalk(Object from, Target to) {
    this.from = from;
    this.to = to;
  }

  /** Tries every port of both devices, and tells of the way that came nearest to working. */
  static Reachability between(Device from, Target to) {
    PathWalk walk = new PathWalk(from, to);
    return from instanceof Expander expander && expander.isPowered()
        ? walk.fromSmpPortOf(expander)
        : walk.fromLanes(from.domain(), from.phys());
  }

  /** The same for one lane of the source. */
  static Reachability between(Phy from, Target to) {
    return new PathWalk(from, to).fromLanes(from.device().domain(), List.of(from));
  }

  private Reachability fromSmpPortOf(Expander expander) {
    return best(
        expander.domain().addressesOf(to).stream()
            .map(destination -> open(destination, expander.sasAddress()))
            .map(open -> follow(new Entry(expander, expander.phys().size(), open), false))
            .map(obstacle -> obstacle.map(found -> barred(found, "")).orElseGet(this::reached))
            .toList());
  }

  private Reachability fromLanes(Domain domain, List<Phy> phys) {
    Collection<List<Phy>> ports =
        phys.stream()
            .filter(phy -> phy.peer().flatMap(PathWalk::attachedTo).isPresent())
            .collect(
                groupingBy(
                    phy -> List.of(phy.sasAddress(), phy.peer().orElseThrow().sasAddress()),
                    LinkedHashMap::new,
                    toList()))
            .values();
    List<Reachability> ways = new ArrayList<>();
    for (SasAddress destination : domain.addressesOf(to)) {
      ports.forEach(lanes -> ways.add(fromPort(lanes, destination)));
    }
    return best(ways);
  }

  private Reachability fromPort(List<Phy> lanes, SasAddress destination) {
    Map<Phy, Obstacle> obstacles = new LinkedHashMap<>();
    for (Phy lane : lanes) {
      enter(lane.peer().orElseThrow(), destination).ifPresent(found -> obstacles.put(lane, found));
    }
    if (obstacles.isEmpty()) {
      return reached();
    }
    String which =
        obstacles.keySet().stream()
            .map(lane -> Integer.toString(lane.identifier()))
            .collect(joining(", ", obstacles.size() == 1 ? " by its phy " : " by its phys ", ""));
    return barred(
        obstacles.values().iterator().next(),
        obstacles.size() == lanes.size() ? "" : which + ", though it can by the rest of that port");
  }

  private Reachability best(List<Reachability> ways) {
    return ways.stream()
        .max(
            Comparator.comparing(Reachability::isReachable)
                .thenComparing(way -> way.phy().isPresent())
                .thenComparing(way -> way.expander().isPresent()))
        .orElseGet(
            () -> barred(new Obstacle("no link of " + from + " is up", null, null, null), ""));
  }

  private Reachability reached() {
    return Reachability.open(from + " can reach " + to);
  }

  private Reachability barred(Obstacle obstacle, String lanes) {
    String verdict =
        obstacle.way == null
            ? "%s cannot reach %s%s".formatted(from, to, lanes)
            : "%s reaches %s, which cannot open a connection %s".formatted(from, to, obstacle.way);
    return Reachability.barred(verdict + ": " + obstacle.cause, obstacle.expander, obstacle.denial);
  }

  private Optional<Obstacle> enter(Phy peer, SasAddress destination) {
    if (peer.device() instanceof Expander expander) {
      OpenFrame open = open(destination, attachedTo(peer).orElseThrow());
      return follow(new Entry(expander, peer.identifier(), open), true);
    }
    return peer.sasAddress().equals(destination)
        ? Optional.empty()
        : Optional.of(new Obstacle("its link leads to " + peer + " alone", null, null, null));
  }

  private Optional<Obstacle> follow(Entry at, boolean alsoBack) {
    Optional<Obstacle> known = followed.get(at);
    if (known != null) {
      return known;
    }
    if (!path.add(at)) {
      return Optional.of(
          new Obstacle(
              "the routes lead in a circle through " + at.expander, at.expander, null, null));
    }
    Route route = at.expander.router().route(at.phy, at.open);
    Optional<Obstacle> obstacle =
        route instanceof Route.Through through
            ? firstAmong(through.phys(), exit -> leave(at, exit, alsoBack))
            : Optional.of(rejection(at, (Route.Rejected) route));
    path.remove(at);
    followed.put(at, obstacle);
    return obstacle;
  }

  private Optional<Obstacle> leave(Entry at, int exit, boolean alsoBack) {
    Expander expander = at.expander;
    if (exit >= expander.phys().size()) {
      return Optional.empty();
    }
    Optional<Phy> next = expander.phy(exit).peer();
    if (next.isPresent() && next.get().device() instanceof Expander neighbour) {
      OpenFrame onward = expander.router().forwarded(at.phy, exit, at.open);
      return follow(new Entry(neighbour, next.get().identifier(), onward), alsoBack);
    }
    // Only direct routing leads to an end device, so this is the destination.
    return alsoBack ? comeBack(expander, at.open) : Optional.empty();
  }

  /** The destination may pick any of its lanes, also one that zoning kept the request from. */
  private Optional<Obstacle> comeBack(Expander expander, OpenFrame arrived) {
    OpenFrame back = open(/* destination= */ arrived.source(), /* source= */ arrived.destination());
    List<Phy> lanes =
        expander.phys().stream()
            .filter(phy -> attachedTo(phy).equals(Optional.of(arrived.destination())))
            .toList();
    return firstAmong(
        lanes,
        lane ->
            follow(new Entry(expander, lane.identifier(), back), false)
                .map(found -> found.on(lanes.size() == 1 ? "back" : "back through " + lane)));
  }

  private static <T> Optional<Obstacle> firstAmong(
      Collection<T> lanes, Function<T, Optional<Obstacle>> obstacleOf) {
    return lanes.stream().map(obstacleOf).flatMap(Optional::stream).findFirst();
  }

  private static Obstacle rejection(Entry at, Route.Rejected rejected) {
    Expander expander = at.expander;
    String cause =
        rejected
            .denial()
            .map(
                denial ->
                    "at %s, zone group %s has no access to zone group %s"
                        .formatted(
                            expander.phy(denial.phy()),
                            denial.sourceGroup(),
                            denial.destinationGroup()))
            .orElseGet(
                () ->
                    expander.hasReducedFunctionality()
                            && rejected.openReject() == Primitive.OPEN_REJECT_RETRY
                        ? expander + " has reduced functionality"
                        : expander + " has no route onward to " + at.open.destination());
    return new Obstacle(
        cause + ", so it answers " + rejected.openReject(),
        expander,
        rejected.denial().orElse(null),
        null);
  }

  private static Optional<SasAddress> attachedTo(Phy phy) {
    return phy.link().attached().map(IdentifyFrame::sasAddress);
  }

  private static OpenFrame open(SasAddress destination, SasAddress source) {
    return OpenFrame.of(/* initiatorPort= */ true, Protocol.SSP, LinkRate.G1, destination, source);
  }
}
