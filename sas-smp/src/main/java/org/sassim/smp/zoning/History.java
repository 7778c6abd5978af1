package org.sassim.smp.zoning;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.topology.Topology;

/**
 * What a zone manager has learned by SMP over time. DISCOVER does not tell what was attached to a
 * phy whose link is down, nor which expanders are missing.
 */
final class History {
  private static final int CHANGE_COUNT_MASK = 0xFF;

  /** One phy of an expander. */
  private static final class Entry {
    @Nullable Sighting last;
    boolean wasEverUp;
    boolean isUp;
    int changeCount;
    Duration changedAt = Duration.ZERO;

    /** Whether the PHY CHANGE COUNT rules out that another device came after the last one seen. */
    boolean isCertain;
  }

  private final Map<Topology.Phy, Entry> entries = new LinkedHashMap<>();

  /** For each attached phy, the expander phy on which it was seen last. */
  private final Map<Topology.Phy, Topology.Phy> places = new LinkedHashMap<>();

  private final Set<SasAddress> zonedExpanders = new LinkedHashSet<>();

  /** Takes note of an accepted response. */
  void observe(SasAddress expander, DiscoverResponse phy, Duration now) {
    Topology.Phy place = new Topology.Phy(expander, phy.phyIdentifier());
    boolean isNew = !entries.containsKey(place);
    Entry entry = entries.computeIfAbsent(place, unused -> new Entry());
    int changes = (phy.phyChangeCount() - entry.changeCount) & CHANGE_COUNT_MASK;
    boolean isUp = ZoneSurvey.isAttached(phy);
    if (isUp) {
      settle(place, entry, Sighting.at(phy));
    } else {
      // The fall of the link counts once, and a change of zoning may count once. Another device
      // that came and went would count twice more, and a loss of power starts the count anew.
      int unexplained = entry.isUp ? changes - 1 : changes;
      entry.isCertain &= unexplained == 0 || unexplained == 1;
    }
    if (isNew || changes != 0 || isUp != entry.isUp) {
      entry.changedAt = now;
    }
    entry.isUp = isUp;
    entry.changeCount = phy.phyChangeCount();
  }

  /** What was seen on a phy last, unless it has been seen elsewhere since. */
  Optional<Sighting> lastSeenAt(DiscoverResponse phy) {
    return Optional.ofNullable(entryOf(phy).last);
  }

  boolean wasEverUp(DiscoverResponse phy) {
    return entryOf(phy).wasEverUp;
  }

  /** Whether the device that was seen last is also the last that the expander met on that phy. */
  boolean isCertain(DiscoverResponse phy) {
    return entryOf(phy).isCertain;
  }

  /** When the manager noticed the latest change of a phy. */
  Duration changedAt(DiscoverResponse phy) {
    return entryOf(phy).changedAt;
  }

  /** Remembers a conclusion in place of a sighting. */
  void presume(DiscoverResponse phy, Sighting owner) {
    entryOf(phy).last = owner;
  }

  void forget(DiscoverResponse phy) {
    entryOf(phy).last = null;
  }

  /** The expanders on which any of these ports was seen. */
  Set<SasAddress> expandersHolding(Set<SasAddress> ports) {
    return places.entrySet().stream()
        .filter(place -> ports.contains(place.getKey().sasAddress()))
        .map(place -> place.getValue().sasAddress())
        .collect(toImmutableSet());
  }

  void noteZoned(SasAddress expander) {
    zonedExpanders.add(expander);
  }

  /** The expanders that this manager zoned, or knows another to have zoned. */
  Set<SasAddress> zonedExpanders() {
    return Collections.unmodifiableSet(zonedExpanders);
  }

  private void settle(Topology.Phy place, Entry entry, Sighting seen) {
    Topology.Phy attached = new Topology.Phy(seen.address(), seen.phy());
    Entry former = entries.get(places.put(attached, place));
    if (former != null && seen.equals(former.last)) {
      former.last = null;
    }
    entry.last = seen;
    entry.wasEverUp = true;
    entry.isCertain = true;
  }

  private Entry entryOf(DiscoverResponse phy) {
    return entries.computeIfAbsent(ZoneSurvey.placeOf(phy), unused -> new Entry());
  }
}
