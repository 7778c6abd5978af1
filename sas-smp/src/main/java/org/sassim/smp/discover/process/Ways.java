package org.sassim.smp.discover.process;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;

/** Picks the best way to each address among those that the ports offer, and reports changes. */
final class Ways {
  /** Hears of a change. Null stands for no way. */
  interface Listener {
    void wayChanged(SasAddress address, @Nullable Way old, @Nullable Way fresh);
  }

  private final Listener listener;
  private final Map<SasAddress, List<Way>> offered = new LinkedHashMap<>();
  private int offers;

  Ways(Listener listener) {
    this.listener = listener;
  }

  /** The ways that one port offers. */
  final class Offer {
    private final Map<SasAddress, Way> ways = new LinkedHashMap<>();
    private final Listener owner;

    private Offer(Listener owner) {
      this.owner = owner;
    }

    Map<SasAddress, Way> ways() {
      return Collections.unmodifiableMap(ways);
    }

    /** Offers more, and withdraws nothing: an address is routed until it is known to be gone. */
    void extend(Map<SasAddress, Way> more) {
      more.forEach(
          (address, way) -> {
            if (ways.putIfAbsent(address, way) == null) {
              change(address, null, way);
            }
          });
    }

    void replace(Map<SasAddress, Way> all) {
      replace(List.copyOf(ways.keySet()), all);
    }

    /** Withdraws the ways to some addresses, and offers others in their place. */
    void replace(Collection<SasAddress> withdrawn, Map<SasAddress, Way> fresh) {
      for (SasAddress address : withdrawn) {
        if (!fresh.containsKey(address)) {
          change(address, ways.remove(address), null);
        }
      }
      fresh.forEach(
          (address, way) -> {
            Way old = ways.put(address, way);
            if (!way.equals(old)) {
              change(address, old, way);
            }
          });
    }

    private void change(SasAddress address, @Nullable Way old, @Nullable Way fresh) {
      owner.wayChanged(address, old, fresh);
      exchange(address, old, fresh);
    }
  }

  /** The owner hears of each change of this offer, whether or not its way is the best. */
  Offer newOffer(Listener owner) {
    return new Offer(owner);
  }

  /** Whether several ports lead to one address, as in a loop. */
  boolean hasAlternatives() {
    return offers > offered.size();
  }

  /** Whether a port that is not subtractive leads to an address. */
  boolean isOfferedByTableRouting(SasAddress address) {
    return offered.getOrDefault(address, List.of()).stream().anyMatch(way -> !way.subtractive());
  }

  private void exchange(SasAddress address, @Nullable Way old, @Nullable Way fresh) {
    List<Way> ways = offered.computeIfAbsent(address, unused -> new ArrayList<>(1));
    Way before = best(ways);
    if (ways.remove(old)) {
      offers--;
    }
    if (fresh != null) {
      ways.add(fresh);
      offers++;
    }
    Way after = best(ways);
    if (after == null) {
      offered.remove(address);
    }
    if (!Objects.equals(before, after)) {
      listener.wayChanged(address, before, after);
    }
  }

  private static @Nullable Way best(List<Way> ways) {
    return ways.isEmpty() ? null : Collections.min(ways, Way.BEST_FIRST);
  }
}
