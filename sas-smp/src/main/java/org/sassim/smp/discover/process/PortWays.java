package org.sassim.smp.discover.process;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;

/** The ways that one port offers. It works them out anew only for expanders that have changed. */
final class PortWays {
  /** The level of a device that is attached to the expander on this port. */
  private static final int AT_NEIGHBOUR = 2;

  /** All that the ways to one expander's devices were worked out from, and how many they were. */
  private record Source(Node expander, List<PhyState> uplink, List<PhyState> phys, int addresses) {
    Source(Node expander, int addresses) {
      this(expander, expander.uplink(), expander.phys(), addresses);
    }
  }

  private final Ways.Offer offer;
  private final List<Source> sources = new ArrayList<>();
  private final Set<SasAddress> addedEarly = new LinkedHashSet<>();
  private boolean hasDuplicates;
  private @Nullable Consumer<SasAddress> watcher;

  PortWays(Ways ways) {
    offer = ways.newOffer(this::exchanged);
  }

  /** Offers what is attached to an expander, and withdraws nothing before the pass has ended. */
  void extend(Node expander) {
    Map<SasAddress, Way> ways = Way.beyond(expander);
    addedEarly.addAll(Sets.difference(ways.keySet(), offer.ways().keySet()));
    offer.extend(ways);
  }

  /** Offers what is attached to these expanders, and nothing else. The first way to it counts. */
  void update(List<Node> expanders) {
    if (hasDuplicates || !isSameTree(expanders) || !updateChanged()) {
      Map<SasAddress, Way> all = new LinkedHashMap<>();
      sources.clear();
      expanders.forEach(expander -> sources.add(collect(expander, all)));
      offer.replace(all);
      hasDuplicates = !addsUp();
    }
    addedEarly.clear();
  }

  /** The expander to which an address was attached at the last update. */
  Optional<Node> holderOf(SasAddress address) {
    return !offer.ways().containsKey(address)
        ? Optional.empty()
        : sources.stream()
            .filter(source -> source.phys.stream().anyMatch(phy -> phy.leadsTo(address)))
            .map(Source::expander)
            .findFirst();
  }

  /** Reports each address beyond the attached expander's own: now, and as it comes or goes. */
  void watchBeyondNeighbour(Consumer<SasAddress> listener) {
    watcher = listener;
    offer.ways().forEach((address, way) -> exchanged(address, null, way));
  }

  void stopWatching() {
    watcher = null;
  }

  private boolean isSameTree(List<Node> expanders) {
    return expanders.size() == sources.size()
        && IntStream.range(0, sources.size())
            .allMatch(
                i ->
                    sources.get(i).expander == expanders.get(i)
                        && sources.get(i).uplink.equals(expanders.get(i).uplink()));
  }

  /** Returns false if an address now occurs twice, so that all expanders must be considered. */
  private boolean updateChanged() {
    Set<SasAddress> before = new LinkedHashSet<>(addedEarly);
    Map<SasAddress, Way> after = new LinkedHashMap<>();
    for (int i = 0; i < sources.size(); i++) {
      Source old = sources.get(i);
      if (!old.phys.equals(old.expander.phys())) {
        before.addAll(Way.portsAmong(old.phys, old.expander).keySet());
        sources.set(i, collect(old.expander, after));
      }
    }
    offer.replace(before, after);
    return addsUp();
  }

  private static Source collect(Node expander, Map<SasAddress, Way> into) {
    Map<SasAddress, Way> ways = Way.beyond(expander);
    ways.forEach(into::putIfAbsent);
    return new Source(expander, ways.size());
  }

  private boolean addsUp() {
    return offer.ways().size() == sources.stream().mapToInt(Source::addresses).sum();
  }

  private void exchanged(SasAddress address, @Nullable Way old, @Nullable Way fresh) {
    if (watcher != null && isBeyondNeighbour(old) != isBeyondNeighbour(fresh)) {
      watcher.accept(address);
    }
  }

  private static boolean isBeyondNeighbour(@Nullable Way way) {
    return way != null && way.level() > AT_NEIGHBOUR;
  }
}
