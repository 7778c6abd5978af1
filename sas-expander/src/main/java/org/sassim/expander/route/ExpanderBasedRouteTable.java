package org.sassim.expander.route;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;

/** The table of a self-configuring expander: a set of phys per address (4.6.7.3.3). */
public final class ExpanderBasedRouteTable implements RouteTable {
  private static final int HIGHEST_CHANGE_COUNT = 0xFFFF;

  private final int capacity;
  private final Runnable changed;
  private final Map<SasAddress, ImmutableSet<Integer>> routes = new LinkedHashMap<>();
  private final Map<SasAddress, Integer> zoneGroups = new LinkedHashMap<>();
  private int changeCount = 1;
  private @Nullable ImmutableList<SasAddress> addresses;

  /** An empty table, which reports each change to {@code changed}. */
  public ExpanderBasedRouteTable(int capacity, Runnable changed) {
    this.capacity = capacity;
    this.changed = changed;
  }

  /** EXPANDER ROUTE TABLE CHANGE COUNT (10.4.3.17), which is never zero. */
  public int changeCount() {
    return changeCount;
  }

  /** A live view of the routed addresses and their phys, oldest first. */
  public Map<SasAddress, ImmutableSet<Integer>> entries() {
    return Collections.unmodifiableMap(routes);
  }

  /** Oldest first. The list is kept until the next change, since SMP reads it a page at a time. */
  public ImmutableList<SasAddress> addresses() {
    if (addresses == null) {
      addresses = ImmutableList.copyOf(routes.keySet());
    }
    return addresses;
  }

  /**
   * Routes an address to these phys alone.
   *
   * @return false if the address is new and the table is full
   */
  public boolean put(SasAddress address, ImmutableSet<Integer> phys) {
    checkArgument(!phys.isEmpty(), "the route to %s has no phy", address);
    if (routes.size() == capacity && !routes.containsKey(address)) {
      return false;
    }
    if (!phys.equals(routes.put(address, phys))) {
      countChange();
    }
    return true;
  }

  /** Routes an address, and stores its zone group or clears ZONE GROUP VALID (4.9.3.4). */
  public boolean put(SasAddress address, ImmutableSet<Integer> phys, OptionalInt zoneGroup) {
    if (!put(address, phys)) {
      return false;
    }
    if (!zoneGroup.equals(zoneGroup(address))) {
      zoneGroups.remove(address);
      zoneGroup.ifPresent(group -> zoneGroups.put(address, group));
      countChange();
    }
    return true;
  }

  /** The zone group of a routed address, if ZONE GROUP VALID is set. */
  public OptionalInt zoneGroup(SasAddress address) {
    Integer group = zoneGroups.get(address);
    return group == null ? OptionalInt.empty() : OptionalInt.of(group);
  }

  public void remove(SasAddress address) {
    zoneGroups.remove(address);
    if (routes.remove(address) != null) {
      countChange();
    }
  }

  @Override
  public ImmutableSet<Integer> physFor(SasAddress address) {
    return routes.getOrDefault(address, ImmutableSet.of());
  }

  /** Returns to the state of power on. */
  public void reset() {
    routes.clear();
    zoneGroups.clear();
    addresses = null;
    changeCount = 1;
    changed.run();
  }

  private void countChange() {
    addresses = null;
    changeCount = changeCount % HIGHEST_CHANGE_COUNT + 1;
    changed.run();
  }
}
