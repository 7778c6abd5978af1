package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;

/** What a change costs in a large domain, in SMP requests, and that the saving loses no route. */
class LargeDomainTest {
  private static final int SHELVES_PER_RACK = 8;

  private static final class Tree {
    final Domain domain = Domain.create();
    final Initiator host = domain.addInitiator("host", 1);
    final List<Expander> expanders = new ArrayList<>();
    final List<Expander> shelves = new ArrayList<>();
    final List<SasDisk> disks = new ArrayList<>();
    final int phys;
    long requests;

    Tree(int size, int phys, Consumer<ExpanderOptions> uplink) {
      this.phys = phys;
      Expander root = add(host, options -> {});
      while (shelves.size() < size) {
        Expander rack = add(root, uplink);
        for (int i = 0; i < SHELVES_PER_RACK && shelves.size() < size; i++) {
          Expander shelf = add(rack, uplink);
          shelves.add(shelf);
          disks.add(Domains.diskOn(domain, shelf, "disk" + disks.size()));
        }
      }
      Domains.bringUp(domain);
    }

    Expander add(Device parent, Consumer<ExpanderOptions> uplink) {
      Expander expander =
          domain.addExpander(
              "expander" + expanders.size(),
              phys,
              uplink.andThen(
                  options ->
                      options.smpFunctions(
                          (self, builtIn) ->
                              exchange -> {
                                requests++;
                                return builtIn.serve(exchange);
                              })));
      domain.connect(parent, expander);
      expanders.add(expander);
      return expander;
    }

    double requestsPerExpander(Runnable change) {
      long before = requests;
      change.run();
      domain.settle();
      return (requests - before) / (double) expanders.size();
    }

    double zone() {
      return requestsPerExpander(
          () -> host.zone(zones -> disks.forEach(disk -> zones.allow(host, disk))).await());
    }

    double cyclePower() {
      double requests =
          requestsPerExpander(disks.get(0)::powerOff) + requestsPerExpander(disks.get(0)::powerOn);
      assertThat(Domains.reaches(host, disks.get(0))).isTrue();
      return requests;
    }
  }

  /** If every expander asked every other, each one's share would grow as the domain does. */
  @Test
  void withTableToTableLinksAnExpandersShareOfAPowerCycleDoesNotGrow() {
    assertThat(new Tree(48, 10, options -> {}).cyclePower())
        .isLessThan(1.3 * new Tree(16, 10, options -> {}).cyclePower());
  }

  /** The large tree has six times the expanders. */
  @Test
  void withSubtractiveUplinksAnExpandersShareOfZoningGrowsSlowly() {
    Tree small = new Tree(4, 36, options -> options.subtractive(0));
    Tree large = new Tree(32, 36, options -> options.subtractive(0));

    assertThat(large.zone()).isLessThan(1.8 * small.zone());
    assertThat(large.cyclePower()).isLessThan(1.8 * small.cyclePower());
  }

  @Property(tries = 8)
  void everyTableFollowsOverlappingChanges(@ForAll long seed) {
    Random random = new Random(seed);
    Tree tree = new Tree(18, 10, options -> {});
    for (int round = 0; round < 4; round++) {
      for (int left = random.nextInt(3); left >= 0; left--) {
        change(tree, random);
        tree.domain.runFor(Duration.ofNanos(random.nextInt(1 << (12 + random.nextInt(11)))));
      }
      tree.expanders.forEach(Expander::powerOn);
      tree.domain.settle();

      Domains.assertKnowsTheTruth(tree.domain, tree.host);
      for (Expander expander : tree.expanders) {
        assertThat(Domains.routesOf(tree.host, expander))
            .as("routes of %s", expander)
            .isEqualTo(routesByTheCables(expander));
      }
    }
  }

  private static void change(Tree tree, Random random) {
    SasDisk disk = tree.disks.get(random.nextInt(tree.disks.size()));
    Expander shelf = tree.shelves.get(random.nextInt(tree.shelves.size()));
    switch (random.nextInt(6)) {
      case 0, 1 -> disk.powerOff();
      case 2 -> tree.disks.forEach(SasDisk::powerOn);
      case 3 -> {
        Domains.cableOf(disk).remove();
        tree.domain.connect(shelf, disk);
      }
      case 4 ->
          Domains.diskOn(tree.domain, shelf, "added" + tree.domain.devices().size()).powerOn();
      default -> tree.expanders.get(random.nextInt(tree.expanders.size())).powerOff();
    }
  }

  /** All that is two links away or more. */
  private static Map<SasAddress, List<Integer>> routesByTheCables(Expander expander) {
    Map<SasAddress, List<Integer>> routes = new HashMap<>();
    List<Topology.Link> truth = expander.domain().topology().links();
    neighbours(truth, expander.sasAddress())
        .forEach(
            (phy, far) ->
                collect(
                    truth,
                    expander.sasAddress(),
                    far,
                    address -> routes.put(address, List.of(phy))));
    return routes;
  }

  private static Map<Integer, SasAddress> neighbours(List<Topology.Link> links, SasAddress device) {
    Map<Integer, SasAddress> byPhy = new HashMap<>();
    for (Topology.Link link : links) {
      if (link.first().sasAddress().equals(device)) {
        byPhy.put(link.first().identifier(), link.second().sasAddress());
      } else if (link.second().sasAddress().equals(device)) {
        byPhy.put(link.second().identifier(), link.first().sasAddress());
      }
    }
    return byPhy;
  }

  private static void collect(
      List<Topology.Link> truth, SasAddress from, SasAddress at, Consumer<SasAddress> found) {
    for (SasAddress far : neighbours(truth, at).values()) {
      if (!far.equals(from)) {
        found.accept(far);
        collect(truth, at, far, found);
      }
    }
  }
}
