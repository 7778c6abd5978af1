package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.smp.RoutingAttribute;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/**
 * Collects the fields of one phy, from the form with a line for each field ({@code attached phy
 * identifier: 3}) or from that of {@code --list} ({@code att_phy_id=3}).
 */
final class LongForm {
  /** The names that smp_utils has had for a field. */
  private enum Key {
    TYPE("attached device type", "attached sas device type", "att_dev_type"),
    LOGICAL_RATE("negotiated logical link rate", "neg_log_lrate"),
    PHYSICAL_RATE("negotiated physical link rate", "neg_phy_lrate"),
    FASTEST("hardware maximum physical link rate", "hw_max_p_lrate"),
    INITIATOR("attached initiator", "att_iport_mask"),
    TARGET("attached target", "att_tport_mask"),
    PORT_SELECTOR("attached sata port selector", "att_sata_ps"),
    OWN_ADDRESS("sas address", "sas_addr"),
    ADDRESS("attached sas address", "att_sas_addr"),
    ATTACHED_PHY("attached phy identifier", "att_phy_id"),
    NAME("attached device name", "att_dev_name"),
    VIRTUAL("virtual phy", "virt_phy"),
    ROUTING("routing attribute", "routing_attr"),
    ZONING("zoning enabled", "zone enabled", "zoning_en"),
    ZONE_GROUP("zone group", "zg"),
    SLOT("device slot number", "dev_slot_num");

    final ImmutableList<String> names;

    Key(String... names) {
      this.names = ImmutableList.copyOf(names);
    }
  }

  private record Value(SourceLine place, String name, String text) {
    IllegalArgumentException unreadable() {
      return place.error(
          "cannot read the " + name + " \"" + Ascii.truncate(text, 40, "...") + "\"");
    }

    boolean isNumber() {
      return NUMBER.matcher(text).lookingAt();
    }

    int number() {
      Matcher number = NUMBER.matcher(text);
      if (!number.lookingAt()) {
        throw unreadable();
      }
      return number.group(1) != null
          ? Integer.parseInt(number.group(1), 16)
          : Integer.parseInt(number.group());
    }

    long address() {
      return Addresses.parse(text).orElseThrow(this::unreadable);
    }
  }

  private static final Pattern NUMBER =
      Pattern.compile("0x([0-9a-f]{1,2})\\b|\\d{1,3}(?![\\w.]| g)");
  private static final Pattern RATE = Pattern.compile("([\\d.]{1,4}) ?g");
  private static final Pattern LISTED_BIT =
      Pattern.compile("att_(ssp|stp|smp|sata)_(init|host|targ|dev)");
  private static final Pattern BITS =
      Pattern.compile("ssp=([01]) stp=([01]) smp=([01]) sata_\\w+=([01])");
  private static final ImmutableList<Bit> BITS_FROM_HIGHEST =
      ImmutableList.of(Bit.SSP, Bit.STP, Bit.SMP, Bit.SATA);
  private static final int PORT_SELECTOR_BIT = 0x80;
  private static final int NO_SLOT = 0xFF;

  /** By the code of the negotiated rate, with a word of its text. */
  private static final ImmutableMap<String, State> STATES =
      ImmutableMap.of(
          "unknown", State.EMPTY,
          "disabled", State.DISABLED,
          "failed", State.RESET_PROBLEM,
          "spinup", State.SPINUP_HOLD,
          "selector", State.PORT_SELECTOR,
          "progress", State.RESETTING,
          "unsupported", State.UNSUPPORTED);

  private final Map<Key, Value> values = new EnumMap<>(Key.class);
  private final PhyEntry entry;
  private boolean listsBits;
  private boolean isBrief = true;

  LongForm(SourceLine place, int phy) {
    entry = new PhyEntry(place, phy);
  }

  SourceLine place() {
    return entry.place;
  }

  /** Takes a field, whose name and text are in lower case. */
  void add(SourceLine place, String name, String text) {
    Value value = new Value(place, name, text);
    Matcher bit = LISTED_BIT.matcher(name);
    if (bit.matches()) {
      listsBits = true;
      if (value.number() != 0) {
        boolean isInitiator = name.endsWith("init") || name.endsWith("host");
        (isInitiator ? entry.initiator : entry.target)
            .add(Bit.valueOf(Ascii.toUpperCase(requireNonNull(bit.group(1)))));
      }
    }
    isBrief &= !name.equals("phy change count");
    // sg_ses prints a "SAS address" too, but after the attached one.
    if (!(name.equals("sas address") && values.containsKey(Key.ADDRESS))) {
      Stream.of(Key.values())
          .filter(key -> key.names.contains(name))
          .forEach(key -> values.putIfAbsent(key, value));
    }
  }

  void hide(State state) {
    entry.state = state;
  }

  /** Other functions and tools print a "phy identifier" too. */
  boolean isOfDiscover() {
    return entry.isHidden() || values.containsKey(Key.TYPE) || values.containsKey(Key.ADDRESS);
  }

  /** The expander's own address, or zero. */
  long ownAddress() {
    return get(Key.OWN_ADDRESS).map(Value::address).orElse(0L);
  }

  /** Whether two logical links share the physical one. */
  boolean isMultiplexed() {
    return entry.rate != 0
        && get(Key.PHYSICAL_RATE).filter(rate -> code(rate) > entry.rate).isPresent();
  }

  /** The entry, given whether the header of its list says that zoning is enabled. */
  PhyEntry entry(boolean listIsZoned) {
    if (entry.isHidden()) {
      return entry;
    }
    int type = deviceType(need(Key.TYPE));
    int rate = get(Key.LOGICAL_RATE).or(() -> get(Key.PHYSICAL_RATE)).map(LongForm::code).orElse(0);
    if (rate > 0 && rate < STATES.size()) {
      entry.state = STATES.values().asList().get(rate);
    } else if (type != 0 || (PhyEntry.isRate(rate) && hasSataDevice())) {
      readAttached(type, rate);
    }
    entry.routing = get(Key.ROUTING).flatMap(LongForm::routing).orElse(null);
    entry.fastest = get(Key.FASTEST).map(LongForm::code).filter(PhyEntry::isRate).orElse(0);
    entry.slot = get(Key.SLOT).map(Value::number).filter(slot -> slot != NO_SLOT).orElse(null);
    // The brief form has a zone group only if zoning is enabled.
    if (get(Key.ZONING).map(zoning -> zoning.number() != 0).orElse(listIsZoned || isBrief)) {
      entry.zoneGroup = get(Key.ZONE_GROUP).map(Value::number).orElse(null);
    }
    entry.check();
    return entry;
  }

  /** A SATA disk has no device type until its first FIS has come. */
  private boolean hasSataDevice() {
    get(Key.TARGET).ifPresent(target -> readBits(target, entry.target));
    return entry.target.contains(Bit.SATA);
  }

  private void readAttached(int type, int rate) {
    entry.state = State.ATTACHED;
    entry.expander = type >= 2;
    entry.fanout = type == 3;
    entry.rate = PhyEntry.isRate(rate) ? rate : 0;
    entry.address = need(Key.ADDRESS).address();
    entry.attachedPhy = get(Key.ATTACHED_PHY).map(Value::number).orElse(0);
    entry.deviceName = get(Key.NAME).map(Value::address).orElse(0L);
    entry.virtual = get(Key.VIRTUAL).map(virtual -> virtual.number() != 0).orElse(null);
    if (!listsBits) {
      readBits(need(Key.INITIATOR), entry.initiator);
      readBits(need(Key.TARGET), entry.target);
    }
    if (get(Key.PORT_SELECTOR).filter(selector -> selector.number() != 0).isPresent()) {
      entry.target.add(Bit.PORT_SEL);
    }
  }

  /** Whether the capture was cut before the attached phy, which is then taken for 0. */
  boolean lacksAttachedPhy() {
    return entry.isAttached() && !values.containsKey(Key.ATTACHED_PHY);
  }

  private static void readBits(Value value, Set<Bit> bits) {
    Matcher words = BITS.matcher(value.text);
    int mask =
        words.lookingAt()
            ? Integer.parseInt(words.group().replaceAll("\\D", ""), 2)
            : value.number();
    IntStream.range(0, BITS_FROM_HIGHEST.size())
        .filter(index -> (mask & 8 >> index) != 0)
        .forEach(index -> bits.add(BITS_FROM_HIGHEST.get(index)));
    if ((mask & PORT_SELECTOR_BIT) != 0) {
      bits.add(Bit.PORT_SEL);
    }
  }

  private static int deviceType(Value value) {
    String text = value.text;
    if (value.isNumber() && value.number() <= 3) {
      return value.number();
    } else if (text.startsWith("no ")) {
      return 0;
    } else if (text.startsWith("end") || text.startsWith("sas or sata")) {
      return 1;
    } else if (text.contains("fanout")) {
      return 3;
    } else if (text.contains("expander")) {
      return 2;
    }
    throw value.unreadable();
  }

  private static int code(Value value) {
    Matcher rate = RATE.matcher(value.text);
    if (rate.find()) {
      return PhyEntry.rateCode(requireNonNull(rate.group(1)), value.place);
    }
    if (value.isNumber()) {
      return value.number();
    }
    int code = Iterables.indexOf(STATES.keySet(), value.text::contains);
    if (code < 0 && !value.text.startsWith("reserved") && !value.text.startsWith("not prog")) {
      throw value.unreadable();
    }
    return Math.max(code, 0);
  }

  private static Optional<RoutingAttribute> routing(Value value) {
    if (value.isNumber()) {
      return RoutingAttribute.ofCode(value.number());
    }
    for (RoutingAttribute routing : RoutingAttribute.values()) {
      if (value.text.startsWith(Ascii.toLowerCase(routing.name()))) {
        return Optional.of(routing);
      }
    }
    if (!value.text.startsWith("reserved")) {
      throw value.unreadable();
    }
    return Optional.empty();
  }

  private Optional<Value> get(Key key) {
    return Optional.ofNullable(values.get(key));
  }

  private Value need(Key key) {
    return get(key)
        .orElseThrow(
            () ->
                entry.place.error(
                    "cannot read phy " + entry.phy + ": it has no \"" + key.names.get(0) + "\""));
  }
}
