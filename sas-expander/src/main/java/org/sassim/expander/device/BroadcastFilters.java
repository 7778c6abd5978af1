package org.sassim.expander.device;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.smp.BroadcastType;

/** What firmware has said of the Broadcasts that come from phys, or of those that go to them. */
public final class BroadcastFilters {
  /** Sends on what was held at a phy. */
  interface Release {
    void release(ExpanderPhy phy, BroadcastType type, Set<Integer> sourceGroups);
  }

  private record Place(int phy, BroadcastType type) {}

  private final Release release;

  /** A phy and type without an entry has the filter PASS. */
  private final Map<Place, BroadcastFilter> filters = new LinkedHashMap<>();

  private final Map<Place, Set<Integer>> heldSourceGroups = new LinkedHashMap<>();

  BroadcastFilters(Release release) {
    this.release = release;
  }

  public void set(ExpanderPhy phy, BroadcastType type, BroadcastFilter filter) {
    Place place = new Place(phy.identifier(), requireNonNull(type));
    filters.put(place, requireNonNull(filter));
    filters.remove(place, BroadcastFilter.PASS);
    Set<Integer> held = filter == BroadcastFilter.HOLD ? null : heldSourceGroups.remove(place);
    if (held != null && filter == BroadcastFilter.PASS) {
      release.release(phy, type, held);
    }
  }

  /** Whether a Broadcast goes on now. If not, the first of these phys with a filter takes it. */
  boolean pass(Set<Integer> phys, BroadcastType type, Set<Integer> sourceGroups) {
    if (filters.isEmpty()) {
      return true;
    }
    for (int phy : phys) {
      Place place = new Place(phy, type);
      if (filters.get(place) == BroadcastFilter.HOLD) {
        heldSourceGroups.computeIfAbsent(place, unused -> new TreeSet<>()).addAll(sourceGroups);
      }
      if (filters.containsKey(place)) {
        return false;
      }
    }
    return true;
  }

  void reset() {
    filters.clear();
    heldSourceGroups.clear();
  }
}
