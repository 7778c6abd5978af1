package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.domain.ExpanderOptions;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.smp.RoutingAttribute;
import org.sassim.testkit.capture.Dump.Fact;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/** Chooses the options that make an expander answer as its dump shows. */
final class ExpanderGuess {
  private static final int LARGEST_TABLE = 0xFFFF;
  private static final int GUESSED_ROUTE_INDEXES = 1024;
  private static final ImmutableSet<Protocol> SMP = ImmutableSet.of(Protocol.SMP);

  private final Dump dump;
  private final Fabric fabric;
  private final Notes notes;
  private final boolean sas11;
  private final boolean externallyConfigurable;

  /** The rate of its fastest phy. */
  final LinkRate maxRate;

  ExpanderGuess(Dump dump, Fabric fabric, Notes notes) {
    this.dump = dump;
    this.fabric = fabric;
    this.notes = notes;
    // A virtual phy runs as fast as the chip can.
    OptionalInt ceiling =
        dump.phys.values().stream()
            .mapToInt(entry -> entry.isVirtual() ? entry.rate : entry.fastest)
            .filter(rate -> rate != 0)
            .max();
    int fastestLink = dump.phys.values().stream().mapToInt(entry -> entry.rate).max().orElse(0);
    boolean isSlow = Math.max(fastestLink, ceiling.orElse(0)) <= LinkRate.G2.code();
    boolean looksOld =
        dump.says(Fact.LONG_RESPONSE, 0)
            || (dump.hasOldHeader && !dump.says(Fact.LONG_RESPONSE, 1));
    sas11 =
        looksOld
            && isSlow
            && !dump.isPastSas1
            && !dump.isZoned()
            && !dump.has(this::isTableToTable);
    externallyConfigurable = dump.says(Fact.EXTERNALLY_CONFIGURABLE, 1) && !dump.isZoned();
    maxRate =
        ceiling.isPresent()
            ? PhyEntry.modelled(Math.max(ceiling.getAsInt(), fastestLink))
            : sas11 ? LinkRate.G2 : LinkRate.G3;
  }

  /**
   * Chooses all options.
   *
   * @param farRate the fastest rate of the device at the other end of a phy
   */
  void choose(ExpanderOptions options, Function<PhyEntry, LinkRate> farRate) {
    options.sasAddress(dump.address);
    chooseIdentity(options);
    chooseAbilities(options);
    chooseRates(options, farRate);
    chooseClaims(options);
    choosePhys(
        options::subtractive,
        entry -> entry.routing == RoutingAttribute.SUBTRACTIVE && !entry.isVirtual());
    choosePhys(
        options::direct, entry -> entry.routing == RoutingAttribute.DIRECT && !entry.isVirtual());
    choosePhys(options::vacant, entry -> entry.state == State.VACANT);
    chooseBridges(options);
    chooseEnclosure(options);
    if (dump.says(Fact.ZONING_SUPPORTED, 0) && !dump.isZoned()) {
      if (!sas11 && !externallyConfigurable) {
        options.withoutZoning();
      }
    } else if (!sas11 && !externallyConfigurable) {
      new ZoningGuess(fabric, notes).choose(dump, options);
    }
    remarkOnPhys();
  }

  private boolean isTableToTable(PhyEntry entry) {
    return entry.isExpander()
        && entry.routing == RoutingAttribute.TABLE
        && fabric.farEnd(entry).routing == RoutingAttribute.TABLE;
  }

  private void chooseIdentity(ExpanderOptions options) {
    if (Stream.of(Fact.VENDOR, Fact.PRODUCT, Fact.REVISION).anyMatch(dump.facts::containsKey)) {
      options.identity(text(Fact.VENDOR, 8), text(Fact.PRODUCT, 16), text(Fact.REVISION, 4));
    }
    if (dump.facts.containsKey(Fact.COMPONENT_VENDOR)) {
      options.component(
          text(Fact.COMPONENT_VENDOR, 8),
          number(Fact.COMPONENT_ID, 0, 0xFFFF),
          number(Fact.COMPONENT_REVISION, 0, 0xFF));
    }
    dump.number(Fact.ENCLOSURE).stream()
        .filter(identifier -> identifier != 0)
        .forEach(options::enclosureIdentifier);
  }

  private void chooseAbilities(ExpanderOptions options) {
    if (sas11) {
      options.sas11();
      if (!dump.says(Fact.LONG_RESPONSE, 0)) {
        notes.add(
            dump.name,
            "taken for SAS-1.1, since the capture is of an old smp_utils and has no link above 3 Gbps");
      }
    }
    if (externallyConfigurable) {
      options.externallyConfigurable(
          number(Fact.ROUTE_INDEXES, GUESSED_ROUTE_INDEXES, LARGEST_TABLE));
      if (!dump.facts.containsKey(Fact.ROUTE_INDEXES)) {
        notes.add(dump.name, "the number of route indexes is a guess");
      }
    } else if (!sas11) {
      if (dump.says(Fact.TABLE_TO_TABLE, 0)) {
        options.withoutTableToTable();
      }
      if (dump.says(Fact.CONFIGURES_OTHERS, 0)) {
        options.withoutConfiguringOthers();
      }
      int routed = number(Fact.ROUTED_ADDRESSES, 0, LARGEST_TABLE);
      if (routed != 0 && routed != LARGEST_TABLE) {
        options.maxRoutedAddresses(routed);
      }
    }
  }

  private void chooseRates(ExpanderOptions options, Function<PhyEntry, LinkRate> farRate) {
    if (maxRate != (sas11 ? LinkRate.G2 : LinkRate.G3)) {
      options.maxRate(maxRate);
    }
    for (LinkRate rate : LinkRate.values()) {
      choosePhys(
          phys -> options.phyMaxRate(rate, phys),
          entry ->
              entry.rate == rate.code()
                  && maxRate.isFasterThan(rate)
                  && farRate.apply(entry).isFasterThan(rate));
    }
  }

  /** Real expanders that configure themselves often do not claim to be SMP initiators. */
  private void chooseClaims(ExpanderOptions options) {
    List<PhyEntry> seen =
        dump.phys(PhyEntry::isExpander)
            .map(fabric::farEnd)
            .filter(entry -> !entry.guessed)
            .toList();
    if (seen.isEmpty()) {
      return;
    }
    PhyEntry first = seen.get(0);
    for (PhyEntry other : seen) {
      if (!other.isSameKind(first)) {
        throw other.place.contradicts(
            first.place, "one expander is " + other + " here, and " + first + " there");
      }
    }
    Set<Protocol> initiator = PhyEntry.protocols(first.initiator);
    Set<Protocol> target = PhyEntry.protocols(first.target);
    if (!initiator.equals(externallyConfigurable ? Set.of() : SMP) || !target.equals(SMP)) {
      options.claims(initiator, target);
    }
    if (first.fanout) {
      notes.add(dump.name, "a fanout expander, which SAS-2 no longer has; here it is a plain one");
    }
  }

  private void chooseBridges(ExpanderOptions options) {
    List<PhyEntry> disks = dump.phys(entry -> entry.isSata() && entry.address != 0).toList();
    Multiset<Long> bases =
        LinkedHashMultiset.create(Lists.transform(disks, entry -> entry.address - entry.phy));
    // A base is of no use if it gives some phy the address zero.
    Optional<Long> base =
        bases.elementSet().stream()
            .filter(each -> Addresses.distance(each, 0) > 0xFF)
            .max(Comparator.comparingInt(bases::count));
    base.ifPresent(options::bridgeAddresses);
    disks.stream()
        .filter(entry -> !base.equals(Optional.of(entry.address - entry.phy)))
        .forEach(entry -> options.bridgeAddress(entry.phy, entry.address));
    if (reportsSataAsStp()) {
      options.reportsSataAsStp();
    }
    if (dump.has(Assembly::hasPortSelector)) {
      options.portSelectors();
    }
  }

  private boolean reportsSataAsStp() {
    return dump.has(entry -> entry.isSata() && entry.target.contains(Bit.STP));
  }

  private void chooseEnclosure(ExpanderOptions options) {
    // The one that serves SSP is the enclosure.
    PhyEntry virtual =
        dump.phys(PhyEntry::isVirtual)
            .min(Comparator.comparing(entry -> !entry.target.contains(Bit.SSP)))
            .orElse(null);
    if (virtual == null) {
      return;
    }
    options.virtualPhy(
        phy -> {
          phy.at(virtual.phy).sasAddress(virtual.address);
          if (virtual.attachedPhy != 0) {
            phy.attachedPhy(virtual.attachedPhy);
          }
          if (!virtual.initiator.isEmpty() || !virtual.target.equals(Set.of(Bit.SSP))) {
            phy.claims(PhyEntry.protocols(virtual.initiator), PhyEntry.protocols(virtual.target));
          }
        });
    notes.add(
        dump,
        entry -> entry.isVirtual() && !entry.equals(virtual),
        "left empty, since an expander has one virtual phy here");

    int[] slots =
        dump.phys(entry -> entry.slot != null && mayHaveSlot(entry))
            .sorted(Comparator.comparingInt(entry -> requireNonNull(entry.slot)))
            .mapToInt(entry -> entry.phy)
            .toArray();
    if (slots.length == 0) {
      slots =
          IntStream.range(0, fabric.physOf(dump))
              .filter(
                  phy ->
                      Optional.ofNullable(dump.phys.get(phy)).map(this::mayHaveSlot).orElse(true))
              .toArray();
      notes.add(
          dump.name,
          "the slots of its enclosure are a guess: one for each phy without a host or an expander");
    }
    if (slots.length > 0) {
      options.enclosure(slots);
    }
  }

  private boolean mayHaveSlot(PhyEntry entry) {
    return !entry.isUplink() && !entry.isVirtual() && entry.state != State.VACANT;
  }

  private void remarkOnPhys() {
    for (int rate :
        dump.phys(entry -> entry.rate > LinkRate.G3.code())
            .mapToInt(entry -> entry.rate)
            .distinct()
            .toArray()) {
      notes.add(
          dump,
          entry -> entry.rate == rate,
          PhyEntry.rateText(rate) + " is beyond SAS-2, and runs at 6 Gbps");
    }
    notes.add(
        dump,
        entry -> entry.isAttached() && entry.rate == 0 && !entry.guessed,
        "the rate is not in the capture, so the link is as fast as its ends");
    notes.add(
        dump,
        entry -> entry.routing == null && !entry.isHidden(),
        "the routing attribute is not in the capture, and is taken for table");
    notes.add(
        dump,
        entry ->
            entry.isVirtual() && entry.routing != null && entry.routing != RoutingAttribute.DIRECT,
        "a virtual phy is direct-routed here (4.6.7.1)");
    notes.add(
        dump,
        entry -> entry.isExpander() && Boolean.TRUE.equals(entry.virtual),
        "a virtual phy between expanders is a cabled one here");
    notes.add(
        dump,
        entry -> entry.isSata() && entry.address == 0,
        "the address of the SATA disk is zero in the capture, and made up here");
    notes.add(
        dump,
        entry ->
            entry.isSata()
                && (entry.attachedPhy != 0
                    || !PhyEntry.protocols(entry.target)
                        .equals(reportsSataAsStp() ? Set.of(Protocol.STP) : Set.of())
                    || !entry.initiator.isEmpty()),
        "shown like the expander's other SATA disks here, with attached phy 0");
    notes.add(
        dump,
        entry ->
            !entry.isSata()
                && (entry.initiator.contains(Bit.SATA) || entry.target.contains(Bit.SATA)),
        "the SATA bits of a device that is no SATA disk are left out");
    notes.add(
        dump,
        entry -> entry.state == State.SPINUP_HOLD,
        "a SATA disk was held for spin-up; here it runs, at a guessed rate");
    notes.add(
        dump,
        entry -> entry.state == State.PORT_SELECTOR,
        "a SATA port selector serves another host; the disk behind it is made up");
    notes.add(
        dump,
        entry -> entry.state == State.VACANT && dump.isZoned(),
        "vacant in every listing and so here, but perhaps only hidden by zoning; smp_discover --ignore tells");
    for (State state :
        List.of(State.UNANSWERED, State.RESET_PROBLEM, State.RESETTING, State.UNSUPPORTED)) {
      notes.add(
          dump,
          entry -> entry.state == state,
          "\"" + state.text + "\" does not tell what is attached, so it is left empty");
    }
  }

  private void choosePhys(Consumer<int[]> option, Predicate<PhyEntry> condition) {
    int[] phys = dump.identifiers(condition);
    if (phys.length > 0) {
      option.accept(phys);
    }
  }

  private String text(Fact fact, int longest) {
    Dump.Stated stated = dump.facts.get(fact);
    if (stated != null && stated.text().length() > longest) {
      notes.add(
          stated.place(), "the " + fact.names.get(0) + " is cut to " + longest + " characters");
    }
    return stated == null ? "" : Ascii.truncate(stated.text(), longest, "");
  }

  private int number(Fact fact, int otherwise, int highest) {
    long number = dump.number(fact).orElse(otherwise);
    if (number > highest) {
      throw requireNonNull(dump.facts.get(fact))
          .place()
          .error("the " + fact.names.get(0) + " is at most " + highest + ", not " + number);
    }
    return (int) number;
  }
}
