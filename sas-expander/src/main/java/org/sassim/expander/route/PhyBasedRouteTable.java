package org.sassim.expander.route;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.sassim.link.SasAddress;

/** The table of an externally configurable expander: an entry per phy and index (4.6.7.3.2). */
public final class PhyBasedRouteTable implements RouteTable {
  /** An expander route entry. A disabled one keeps its address. */
  public record Entry(SasAddress address, boolean disabled) {
    /** Every entry after power on. */
    public static final Entry UNUSED = new Entry(SasAddress.NONE, true);
  }

  private record Place(int phy, int index) {}

  /** The enabled entries of one address. A phy may have several. */
  private static final class Route {
    final Multiset<Integer> entries = TreeMultiset.create();
    ImmutableSet<Integer> phys = ImmutableSet.of();
  }

  private final int indexes;
  private final Runnable changed;
  private final Map<Place, Entry> entries = new LinkedHashMap<>();
  private final Map<SasAddress, Route> routes = new LinkedHashMap<>();

  /** A table of disabled entries, which reports each change to {@code changed}. */
  public PhyBasedRouteTable(int indexes, Runnable changed) {
    this.indexes = indexes;
    this.changed = changed;
  }

  /** The number of expander route indexes of each table-routed phy. */
  public int indexes() {
    return indexes;
  }

  public Entry get(int phy, int index) {
    return entries.getOrDefault(place(phy, index), Entry.UNUSED);
  }

  public void set(int phy, int index, Entry entry) {
    Entry old = get(phy, index);
    if (old.equals(entry)) {
      return;
    }
    entries.put(place(phy, index), entry);
    if (!old.disabled()) {
      changeRoute(old.address(), phys -> phys.remove(phy));
    }
    if (!entry.disabled()) {
      changeRoute(entry.address(), phys -> phys.add(phy));
    }
    changed.run();
  }

  @Override
  public ImmutableSet<Integer> physFor(SasAddress address) {
    Route route = routes.get(address);
    return route == null ? ImmutableSet.of() : route.phys;
  }

  /** Returns to the state of power on. */
  public void reset() {
    entries.clear();
    routes.clear();
    changed.run();
  }

  private void changeRoute(SasAddress address, Consumer<Multiset<Integer>> change) {
    Route route = routes.computeIfAbsent(address, unused -> new Route());
    change.accept(route.entries);
    route.phys = ImmutableSet.copyOf(route.entries.elementSet());
    if (route.phys.isEmpty()) {
      routes.remove(address);
    }
  }

  private Place place(int phy, int index) {
    checkArgument(
        index >= 0 && index < indexes, "route index %s does not exist among %s", index, indexes);
    return new Place(phy, index);
  }
}
