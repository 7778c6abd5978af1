package org.sassim.testkit.capture;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** All that the captures say of one expander, or a part of that until the parts are joined. */
final class Dump {
  /** The fields of REPORT GENERAL and REPORT MANUFACTURER INFORMATION that have an option. */
  enum Fact {
    PHYS("number of phys"),
    LONG_RESPONSE("long response"),
    ROUTE_INDEXES("expander route indexes"),
    EXTERNALLY_CONFIGURABLE("externally configurable route table", "configurable route table"),
    TABLE_TO_TABLE("table to table supported"),
    CONFIGURES_OTHERS("configures others"),
    ROUTED_ADDRESSES("maximum number of routed sas addresses"),
    ZONE_GROUPS("number of zone groups"),
    ZONING_SUPPORTED("zoning supported"),
    ZONING_ENABLED("zoning enabled"),
    ENCLOSURE("enclosure logical identifier (hex)", "enclosure logical identifier"),
    COMPONENT_ID("component id"),
    COMPONENT_REVISION("component revision level", "component revision id"),
    VENDOR("vendor identification"),
    PRODUCT("product identification"),
    REVISION("product revision level"),
    COMPONENT_VENDOR("component vendor identification");

    final ImmutableList<String> names;

    Fact(String... names) {
      this.names = ImmutableList.copyOf(names);
    }

    boolean isText() {
      return compareTo(VENDOR) >= 0;
    }
  }

  /** A fact as it was printed, or as a number in decimal. */
  record Stated(SourceLine place, String text) {}

  /** Where it begins. */
  SourceLine place;

  /** The machine in the prompt, and the device in the command. Either is empty if unknown. */
  String machine = "";

  String device = "";

  /** The expander's own, or zero while that is unknown. */
  long address;

  /** Whether it has the header that smp_utils dropped early in the life of SAS-2. */
  boolean hasOldHeader;

  /** Whether it has what only SAS-2 and later can print. */
  boolean isPastSas1;

  final SortedMap<Integer, PhyEntry> phys = new TreeMap<>();
  final Map<Fact, Stated> facts = new EnumMap<>(Fact.class);

  /** Each listing of phys as it was printed, since zoning shows each host another. */
  final List<List<PhyEntry>> views = new ArrayList<>();

  /** The rows of the zone permission table, by source zone group. */
  final SortedMap<Integer, BitSet> permissions = new TreeMap<>();

  /** The name of its device, once all are known. */
  String name = "";

  Dump(SourceLine place) {
    this.place = place;
  }

  void add(PhyEntry entry) {
    PhyEntry known = phys.get(entry.phy);
    if (known == null || (known.isHidden() && entry.state != PhyEntry.State.UNANSWERED)) {
      phys.put(entry.phy, entry);
    } else if (!known.agreesWith(entry)) {
      throw entry.place.contradicts(
          known.place, "phy " + entry.phy + " is " + entry + " here, and " + known + " there");
    } else {
      known.learnFrom(entry);
    }
  }

  void add(Fact fact, Stated stated) {
    Stated known = facts.putIfAbsent(fact, stated);
    if (known != null && !known.text.equals(stated.text)) {
      throw stated.place.contradicts(
          known.place, "the " + fact.names.get(0) + " of one expander differs");
    }
  }

  void absorb(Dump other) {
    other.phys.values().forEach(this::add);
    other.facts.forEach(this::add);
    views.addAll(other.views);
    permissions.putAll(other.permissions);
    place = place.order() < other.place.order() ? place : other.place;
    address = address != 0 ? address : other.address;
    machine = machine.isEmpty() ? other.machine : machine;
    device = device.isEmpty() ? other.device : device;
    hasOldHeader |= other.hasOldHeader;
    isPastSas1 |= other.isPastSas1;
  }

  OptionalLong number(Fact fact) {
    Stated stated = facts.get(fact);
    return stated == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(stated.text));
  }

  /** Whether a fact is stated, and has this value. */
  boolean says(Fact fact, long value) {
    return number(fact).equals(OptionalLong.of(value));
  }

  Stream<PhyEntry> phys(Predicate<PhyEntry> condition) {
    return phys.values().stream().filter(condition);
  }

  boolean has(Predicate<PhyEntry> condition) {
    return phys.values().stream().anyMatch(condition);
  }

  int[] identifiers(Predicate<PhyEntry> condition) {
    return phys(condition).mapToInt(entry -> entry.phy).toArray();
  }

  /** The entry of a phy, unless it is missing or hidden. */
  Optional<PhyEntry> shown(int phy) {
    return Optional.ofNullable(phys.get(phy)).filter(entry -> !entry.isHidden());
  }

  boolean isZoned() {
    return says(Fact.ZONING_ENABLED, 1) || has(entry -> entry.zoneGroup != null);
  }

  boolean hasOtherAddressThan(Dump other) {
    return address != 0 && other.address != 0 && address != other.address;
  }

  /** Whether some phy has the same far end in both, which makes them one expander. */
  boolean sharesLinkWith(Dump other) {
    return has(entry -> other.shown(entry.phy).filter(entry::sharesLinkWith).isPresent());
  }

  /**
   * Whether two listings without a link in common are of two expanders, and not of one with a
   * mistake in it. They are if they are cabled to each other, or if they disagree on several phys
   * and each has a way to a host.
   */
  boolean looksOtherThan(Dump other) {
    if (hasOtherAddressThan(other)) {
      return true;
    }
    if (sharesLinkWith(other)) {
      return false;
    }
    long disagreements =
        phys(entry -> other.shown(entry.phy).filter(own -> !own.agreesWith(entry)).isPresent())
            .count();
    return (disagreements > 1 && has(PhyEntry::isUplink) && other.has(PhyEntry::isUplink))
        || has(
            entry ->
                entry.isExpander()
                    && other
                        .shown(entry.attachedPhy)
                        .filter(
                            back ->
                                back.isExpander()
                                    && back.attachedPhy == entry.phy
                                    && back.address != entry.address)
                        .isPresent());
  }
}
