package org.sassim.testkit.support;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;
import org.sassim.testkit.zoning.ZoneWalk;

/** What an initiator ought to have found, from the domain's own knowledge. */
public final class Truth {
  private Truth() {}

  public static <D extends Device> List<D> all(Domain domain, Class<D> kind) {
    return ImmutableList.copyOf(Iterables.filter(domain.devices(), kind));
  }

  public static Topology visibleTo(Initiator host) {
    Topology all = host.domain().topology();
    Topology.Builder visible = Topology.builder();
    ZoneWalk zoning = new ZoneWalk(all(host.domain(), Expander.class), all);
    Set<SasAddress> ownPorts = host.phys().stream().map(Phy::sasAddress).collect(toImmutableSet());
    for (SasAddress own : ownPorts) {
      if (all.contains(own)) {
        visible.addAll(only(zoning.reachedFrom(own), all.seenFrom(own)).seenFrom(own));
      }
    }
    return visible.build().withNames(names(host.domain()));
  }

  private static Topology only(Set<SasAddress> reached, Topology cabled) {
    Topology.Builder rest = Topology.builder();
    cabled.devices().forEach(rest::add);
    cabled.links().stream()
        .filter(
            link ->
                reached.contains(link.first().sasAddress())
                    && reached.contains(link.second().sasAddress()))
        .forEach(link -> rest.link(link.first(), link.second(), link.rate()));
    return rest.build();
  }

  /** What one topology lacks and has too much of, a line each; empty if it is as expected. */
  public static List<String> differences(Domain domain, Topology actual, Topology expected) {
    Map<SasAddress, String> names = names(domain);
    Function<SasAddress, String> name = address -> names.getOrDefault(address, address.toString());
    Function<Topology.Device, String> device =
        each -> name.apply(each.sasAddress()) + " (" + each + ")";
    Function<Topology.Phy, String> phy =
        each -> name.apply(each.sasAddress()) + " phy " + each.identifier();
    Function<Topology.Link, String> link =
        each ->
            "the link of "
                + each.rate()
                + " from "
                + phy.apply(each.first())
                + " to "
                + phy.apply(each.second());
    return Streams.concat(
            without(expected.devices(), actual.devices()).map(device).map("lacks "::concat),
            without(actual.devices(), expected.devices())
                .map(device)
                .map("should not have "::concat),
            without(expected.links(), actual.links()).map(link).map("lacks "::concat),
            without(actual.links(), expected.links()).map(link).map("should not have "::concat))
        .toList();
  }

  private static <T> Stream<T> without(List<T> these, List<T> those) {
    return Sets.difference(ImmutableSet.copyOf(these), ImmutableSet.copyOf(those)).stream();
  }

  private static Map<SasAddress, String> names(Domain domain) {
    Map<SasAddress, String> names = new LinkedHashMap<>();
    domain
        .devices()
        .forEach(
            device ->
                device.phys().forEach(phy -> names.putIfAbsent(phy.sasAddress(), device.name())));
    return names;
  }

  /** Hosts keep their affiliations, so a SATA disk is left to the first initiator of the domain. */
  public static boolean mayUse(Initiator host, Device disk) {
    return !(disk instanceof SataDisk) || all(host.domain(), Initiator.class).get(0).equals(host);
  }
}
