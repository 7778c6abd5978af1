package org.sassim.smp.discover.process;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;

/** Picks the best way to each address among those that the ports offer, and reports changes. */
final class Ways {
  /** Hears the new best way, or null if none is left. */
  interface Listener {
    void wayChanged(SasAddress address, @Nullable Way best);
  }

  private final Listener listener;
  private final Map<SasAddress, List<Way>> offered = new LinkedHashMap<>();

  Ways(Listener listener) {
    this.listener = listener;
  }

  /** The ways that one port offers. */
  final class Offer {
    private final Map<SasAddress, Way> ways = new LinkedHashMap<>();

    /** Offers more, and withdraws nothing: an address is routed until it is known to be gone. */
    void extend(Map<SasAddress, Way> more) {
      more.forEach(
          (address, way) -> {
            if (ways.putIfAbsent(address, way) == null) {
              exchange(address, null, way);
            }
          });
    }

    void replace(Map<SasAddress, Way> all) {
      for (SasAddress address : List.copyOf(ways.keySet())) {
        if (!all.containsKey(address)) {
          exchange(address, ways.remove(address), null);
        }
      }
      all.forEach(
          (address, way) -> {
            Way old = ways.put(address, way);
            if (!way.equals(old)) {
              exchange(address, old, way);
            }
          });
    }
  }

  Offer newOffer() {
    return new Offer();
  }

  /** Whether a port that is not subtractive leads to an address. */
  boolean isOfferedByTableRouting(SasAddress address) {
    return offered.getOrDefault(address, List.of()).stream().anyMatch(way -> !way.subtractive());
  }

  private void exchange(SasAddress address, @Nullable Way old, @Nullable Way fresh) {
    List<Way> ways = offered.computeIfAbsent(address, unused -> new ArrayList<>(1));
    Way before = best(ways);
    ways.remove(old);
    if (fresh != null) {
      ways.add(fresh);
    }
    Way after = best(ways);
    if (after == null) {
      offered.remove(address);
    }
    if (!Objects.equals(before, after)) {
      listener.wayChanged(address, after);
    }
  }

  private static @Nullable Way best(List<Way> ways) {
    return ways.isEmpty() ? null : Collections.min(ways, Way.BEST_FIRST);
  }
}
