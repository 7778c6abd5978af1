package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.smp.RoutingAttribute;
import org.sassim.testkit.capture.Dump.Fact;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/**
 * The expanders of a capture, completed to a domain: every link has two ends, and every expander a
 * way to a host.
 */
final class Fabric {
  private static final int MADE_UP_LANES = 4;
  private static final long MADE_UP_HOST = 0x5000_0000_00A0_0000L;
  private static final long ADDRESSES_PER_HOST = 0x100;

  private final Map<Long, Dump> byAddress = new LinkedHashMap<>();
  private final Map<Dump, Integer> phyCounts = new HashMap<>();
  private final MutableGraph<Dump> links = GraphBuilder.undirected().allowsSelfLoops(true).build();
  private final Notes notes;

  /** In the order in which they are first listed or attached. */
  final List<Dump> expanders;

  Fabric(List<Dump> dumps, Notes notes) {
    this.notes = notes;
    Map<Dump, String> guesses = OwnAddresses.assign(dumps);
    dumps.forEach(dump -> byAddress.put(dump.address, dump));
    dumps.forEach(links::addNode);
    for (Dump dump : dumps) {
      dump.phys(entry -> entry.isExpander() && !entry.guessed)
          .toList()
          .forEach(entry -> addFarEnd(dump, entry));
    }
    expanders =
        byAddress.values().stream()
            .sorted(Comparator.comparingLong(dump -> dump.place.order()))
            .toList();
    for (int index = 0; index < expanders.size(); index++) {
      expanders.get(index).name = "expander" + index;
    }
    guesses.forEach((dump, remark) -> notes.add(dump.name, remark));
    expanders.forEach(this::countPhys);
    addMissingHosts();
  }

  Dump at(long address) {
    return requireNonNull(byAddress.get(address));
  }

  int physOf(Dump dump) {
    return requireNonNull(phyCounts.get(dump));
  }

  /** The other end of a link between expanders. */
  PhyEntry farEnd(PhyEntry entry) {
    return at(entry.address).shown(entry.attachedPhy).orElseThrow();
  }

  boolean hasLoop() {
    return Graphs.hasCycle(links);
  }

  /** The expanders that are joined to one, and itself. */
  Set<Dump> joinedTo(Dump dump) {
    return Graphs.reachableNodes(links, dump);
  }

  private void addFarEnd(Dump near, PhyEntry entry) {
    Dump far = byAddress.computeIfAbsent(entry.address, unused -> new Dump(entry.place));
    far.address = entry.address;
    far.place = far.place.order() <= entry.place.order() ? far.place : entry.place;
    links.putEdge(near, far);
    PhyEntry back = far.shown(entry.attachedPhy).orElse(null);
    if (back == null) {
      back = new PhyEntry(entry.place, entry.attachedPhy);
      back.guessed = true;
      back.state = State.ATTACHED;
      back.expander = true;
      back.address = near.address;
      back.attachedPhy = entry.phy;
      // Subtractive routing suits any table-routed phy, but may lead to one expander only.
      boolean taken =
          far.has(
              other ->
                  other.isExpander()
                      && other.routing == RoutingAttribute.SUBTRACTIVE
                      && other.address != near.address);
      back.routing =
          taken || entry.routing == RoutingAttribute.SUBTRACTIVE
              ? RoutingAttribute.TABLE
              : RoutingAttribute.SUBTRACTIVE;
      far.phys.put(back.phy, back);
    } else if (back.equals(entry)) {
      throw entry.place.error("phy " + entry.phy + " is attached to itself");
    } else if (!back.isExpander()
        || back.address != near.address
        || back.attachedPhy != entry.phy
        || !back.agreesInRate(entry)) {
      throw entry.place.contradicts(
          back.place,
          back.guessed
              ? "two phys are attached to " + entry
              : "phy "
                  + entry.phy
                  + " is "
                  + entry
                  + ", but phy "
                  + back.phy
                  + " of that expander is "
                  + back);
    }
    back.rate = Math.max(back.rate, entry.rate);
  }

  private void countPhys(Dump dump) {
    PhyEntry last = requireNonNull(dump.phys.get(dump.phys.lastKey()));
    Dump.Stated stated = dump.facts.get(Fact.PHYS);
    long phys = dump.number(Fact.PHYS).orElse(last.phy + 1L);
    if (stated != null && phys > PhyEntry.HIGHEST_PHY + 1) {
      throw stated.place().error("an expander has at most 255 phys, not " + phys);
    } else if (stated != null && last.phy >= phys) {
      throw last.place.contradicts(
          stated.place(), "an expander of " + phys + " phys has no phy " + last.phy);
    }
    phyCounts.put(dump, Math.max(2, (int) phys));
    if (dump.views.isEmpty()) {
      notes.add(
          dump.name,
          "it has no dump, so it has only the phys that lead to it, with guessed routing attributes, and nothing beyond them");
      return;
    }
    notes.add(
        dump,
        entry -> entry.guessed,
        "known only from the other end; the routing attribute is a guess");
    if (stated == null) {
      notes.add(
          dump.name,
          "the number of phys is not in the capture, so the highest listed one is the last; smp_rep_general prints it");
    }
  }

  private void addMissingHosts() {
    Set<Dump> seen = new HashSet<>();
    Set<Long> used =
        expanders.stream()
            .flatMap(dump -> dump.phys.values().stream())
            .map(entry -> entry.address)
            .collect(toCollection(HashSet::new));
    used.addAll(byAddress.keySet());
    for (Dump first : expanders) {
      Set<Dump> joined = seen.contains(first) ? Set.of() : joinedTo(first);
      seen.addAll(joined);
      if (!joined.isEmpty() && joined.stream().noneMatch(dump -> dump.has(PhyEntry::isHost))) {
        long address = MADE_UP_HOST;
        while (!used.add(address)) {
          address += ADDRESSES_PER_HOST;
        }
        // The real host is most likely beyond an expander that has no dump.
        addHost(
            joined.stream().filter(dump -> dump.views.isEmpty()).findFirst().orElse(first),
            address);
      }
    }
  }

  private void addHost(Dump dump, long address) {
    int phys = physOf(dump);
    int[] free =
        IntStream.range(0, phys)
            .filter(phy -> !dump.phys.containsKey(phy))
            .limit(MADE_UP_LANES)
            .toArray();
    if (free.length == 0) {
      free = IntStream.rangeClosed(phys, PhyEntry.HIGHEST_PHY).limit(MADE_UP_LANES).toArray();
      phyCounts.put(dump, phys + free.length);
    }
    for (int lane = 0; lane < free.length; lane++) {
      PhyEntry entry = new PhyEntry(dump.place, free[lane]);
      entry.guessed = true;
      entry.state = State.ATTACHED;
      entry.routing = RoutingAttribute.TABLE;
      entry.address = address;
      entry.attachedPhy = lane;
      entry.initiator.addAll(List.of(Bit.SSP, Bit.STP, Bit.SMP));
      dump.phys.put(entry.phy, entry);
    }
    notes.add(
        dump,
        entry -> entry.guessed && entry.isHost(),
        "the capture has no host, so one is made up and cabled here");
  }
}
