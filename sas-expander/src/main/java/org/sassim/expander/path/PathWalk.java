package org.sassim.expander.path;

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
import org.sassim.expander.connection.RoutingDecision;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;

/**
 * Follows an OPEN address frame from expander to expander by asking each ECM. A wide port may use
 * any of its lanes, so it follows them all, there and back. It sends and changes nothing.
 */
public final class PathWalk {
  /**
   * How a walk has ended.
   *
   * @param expander the one that would reject the request
   */
  public record Outcome(
      String text,
      boolean isReachable,
      Plug.@Nullable Hub expander,
      RoutingDecision.@Nullable Denial denial) {}

  /** A request that enters an expander; a number beyond its phys is its own SMP port. */
  private record Entry(Plug.Hub expander, int phy, OpenFrame open) {}

  /**
   * What stops a request.
   *
   * @param way words for the way back, if it is the destination's own request that is stopped
   */
  private record Obstacle(
      String cause,
      Plug.@Nullable Hub expander,
      RoutingDecision.@Nullable Denial denial,
      @Nullable String way) {
    Obstacle on(String wayBack) {
      return new Obstacle(cause, expander, denial, wayBack);
    }
  }

  private final Object from;
  private final Object to;
  private final Set<SasAddress> destinations;
  private final Protocol protocol;

  /** Lanes multiply with each hop, so no entry is followed twice. */
  private final Map<Entry, Optional<Obstacle>> followed = new LinkedHashMap<>();

  private final Set<Entry> path = new LinkedHashSet<>();

  /** A walk, to be taken once. {@code from} and {@code to} serve only to name its ends in texts. */
  public PathWalk(Object from, Object to, Set<SasAddress> destinations, Protocol protocol) {
    this.from = from;
    this.to = to;
    this.destinations = destinations;
    this.protocol = protocol;
  }

  /** Tries every destination, and tells of the way that came nearest to working. */
  public Outcome fromSmpPortOf(Plug.Hub expander) {
    return best(
        destinations.stream()
            .map(destination -> open(destination, expander.sasAddress()))
            .map(open -> follow(new Entry(expander, expander.phys().size(), open), false))
            .map(obstacle -> obstacle.map(found -> barred(found, "")).orElseGet(this::reached))
            .toList());
  }

  /** The same from every port that these phys form. */
  public Outcome fromLanes(List<Plug> phys) {
    Collection<List<Plug>> ports =
        phys.stream()
            .filter(phy -> phy.peer().flatMap(Plug::attachedAddress).isPresent())
            .collect(
                groupingBy(
                    phy -> List.of(phy.sasAddress(), phy.peer().orElseThrow().sasAddress()),
                    LinkedHashMap::new,
                    toList()))
            .values();
    List<Outcome> ways = new ArrayList<>();
    for (SasAddress destination : destinations) {
      ports.forEach(lanes -> ways.add(fromPort(lanes, destination)));
    }
    return best(ways);
  }

  private Outcome fromPort(List<Plug> lanes, SasAddress destination) {
    Map<Plug, Obstacle> obstacles = new LinkedHashMap<>();
    for (Plug lane : lanes) {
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

  private Outcome best(List<Outcome> ways) {
    return ways.stream()
        .max(
            Comparator.comparing(Outcome::isReachable)
                .thenComparing(way -> way.denial != null)
                .thenComparing(way -> way.expander != null))
        .orElseGet(
            () -> barred(new Obstacle("no link of " + from + " is up", null, null, null), ""));
  }

  private Outcome reached() {
    return new Outcome(from + " can reach " + to, true, null, null);
  }

  private Outcome barred(Obstacle obstacle, String lanes) {
    String verdict =
        obstacle.way == null
            ? "%s cannot reach %s%s".formatted(from, to, lanes)
            : "%s reaches %s, which cannot open a connection %s".formatted(from, to, obstacle.way);
    return new Outcome(verdict + ": " + obstacle.cause, false, obstacle.expander, obstacle.denial);
  }

  private Optional<Obstacle> enter(Plug peer, SasAddress destination) {
    if (peer.hub().isPresent()) {
      OpenFrame open = open(destination, peer.attachedAddress().orElseThrow());
      return follow(new Entry(peer.hub().get(), peer.identifier(), open), true);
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
    RoutingDecision route = at.expander.router().route(at.phy, at.open);
    Optional<Obstacle> obstacle =
        route instanceof RoutingDecision.Through through
            ? firstAmong(through.phys(), exit -> leave(at, exit, alsoBack))
            : Optional.of(rejection(at, (RoutingDecision.Rejected) route));
    path.remove(at);
    followed.put(at, obstacle);
    return obstacle;
  }

  private Optional<Obstacle> leave(Entry at, int exit, boolean alsoBack) {
    Plug.Hub expander = at.expander;
    if (exit >= expander.phys().size()) {
      return Optional.empty();
    }
    Optional<Plug> next = expander.phys().get(exit).peer();
    if (next.flatMap(Plug::hub).isPresent()) {
      OpenFrame onward = expander.router().forwarded(at.phy, exit, at.open);
      return follow(
          new Entry(next.get().hub().orElseThrow(), next.get().identifier(), onward), alsoBack);
    }
    // Only direct routing leads to an end device, so this is the destination.
    return alsoBack ? comeBack(expander, at.open) : Optional.empty();
  }

  /** The destination may pick any of its lanes, also one that zoning kept the request from. */
  private Optional<Obstacle> comeBack(Plug.Hub expander, OpenFrame arrived) {
    OpenFrame back = open(/* destination= */ arrived.source(), /* source= */ arrived.destination());
    List<Plug> lanes =
        expander.phys().stream()
            .filter(phy -> phy.attachedAddress().equals(Optional.of(arrived.destination())))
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

  private static Obstacle rejection(Entry at, RoutingDecision.Rejected rejected) {
    Plug.Hub expander = at.expander;
    String cause =
        rejected
            .denial()
            .map(
                denial ->
                    "at %s, zone group %s has no access to zone group %s"
                        .formatted(
                            expander.phys().get(denial.phy()),
                            denial.sourceGroup(),
                            denial.destinationGroup()))
            .or(() -> rejected.rule().map(reason -> expander + " refuses it because of " + reason))
            .orElseGet(() -> expander + " has no route onward to " + at.open.destination());
    return new Obstacle(
        cause + ", so it answers " + rejected.openReject(),
        expander,
        rejected.denial().orElse(null),
        null);
  }

  private OpenFrame open(SasAddress destination, SasAddress source) {
    return OpenFrame.of(/* initiatorPort= */ true, protocol, LinkRate.G1, destination, source);
  }
}
