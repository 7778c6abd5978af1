package org.sassim.domain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sassim.expander.connection.Route;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/**
 * Follows an OPEN address frame from expander to expander by asking each ECM. It sends and changes
 * nothing.
 */
final class PathWalk {
  /** Where an OPEN enters an expander; a number beyond its phys is its own SMP port. */
  private record Entry(Expander expander, int phy) {}

  private final String forward;
  private final String back;

  private PathWalk(Device from, Target to) {
    forward = from + " cannot reach " + to;
    back = from + " reaches " + to + ", which cannot open a connection back";
  }

  /** Tries every port of both devices, and tells of the way that came nearest to working. */
  static Reachability between(Device from, Target to) {
    PathWalk walk = new PathWalk(from, to);
    List<Reachability> ways = new ArrayList<>();
    for (SasAddress destination : from.domain().addressesOf(to)) {
      if (from instanceof Expander expander && expander.isPowered()) {
        ways.add(
            walk.follow(
                new Entry(expander, expander.phys().size()),
                open(destination, expander.sasAddress()),
                walk.forward,
                false));
        continue;
      }
      for (Phy phy : from.phys()) {
        phy.peer()
            .ifPresent(
                peer ->
                    peer.link()
                        .attached()
                        .ifPresent(
                            source ->
                                ways.add(
                                    walk.enter(peer, open(destination, source.sasAddress())))));
      }
    }
    if (ways.stream().anyMatch(Reachability::isReachable)) {
      return Reachability.open(from + " can reach " + to);
    }
    return ways.stream()
        .max(
            Comparator.comparing((Reachability way) -> way.phy().isPresent())
                .thenComparing(way -> way.expander().isPresent()))
        .orElseGet(
            () ->
                Reachability.barred(walk.forward + ": no link of " + from + " is up", null, null));
  }

  private Reachability enter(Phy peer, OpenFrame open) {
    if (peer.device() instanceof Expander expander) {
      return follow(new Entry(expander, peer.identifier()), open, forward, true);
    }
    return peer.sasAddress().equals(open.destination())
        ? Reachability.open("")
        : Reachability.barred(forward + ": its link leads to " + peer + " alone", null, null);
  }

  private Reachability follow(Entry first, OpenFrame sent, String verdict, boolean alsoBack) {
    Set<Entry> passed = new LinkedHashSet<>();
    Entry at = first;
    OpenFrame open = sent;
    while (passed.add(at)) {
      Expander expander = at.expander;
      Route route = expander.router().route(at.phy, open);
      if (route instanceof Route.Rejected rejected) {
        return Reachability.barred(
            verdict + ": " + describe(expander, rejected, open),
            expander,
            rejected.denial().orElse(null));
      }
      int exit = Collections.min(((Route.Through) route).phys());
      if (exit >= expander.phys().size()) {
        return Reachability.open("");
      }
      Optional<Phy> next = expander.phy(exit).peer();
      if (next.isEmpty() || !(next.get().device() instanceof Expander neighbour)) {
        // Only direct routing leads to an end device, so this is the destination.
        return alsoBack
            ? follow(
                new Entry(expander, exit),
                open(/* destination= */ open.source(), /* source= */ open.destination()),
                back,
                false)
            : Reachability.open("");
      }
      open = expander.router().forwarded(at.phy, exit, open);
      at = new Entry(neighbour, next.get().identifier());
    }
    return Reachability.barred(
        verdict + ": the routes lead in a circle through " + at.expander, at.expander, null);
  }

  private static String describe(Expander expander, Route.Rejected rejected, OpenFrame open) {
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
                        : expander + " has no route onward to " + open.destination());
    return cause + ", so it answers " + rejected.openReject();
  }

  private static OpenFrame open(SasAddress destination, SasAddress source) {
    return OpenFrame.of(/* initiatorPort= */ true, Protocol.SSP, LinkRate.G1, destination, source);
  }
}
