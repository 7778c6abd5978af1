package org.sassim.testkit.capture;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.base.Enums;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableList;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.RoutingAttribute;

/** What a capture says of one expander phy. The forms differ in what they leave unknown. */
final class PhyEntry {
  /** Whether a phy has a link, and why not. The texts are those of the one-line form. */
  enum State {
    ATTACHED("attached"),
    EMPTY("empty"),
    VACANT("inaccessible"),
    UNANSWERED("function result"),
    DISABLED("disabled"),
    RESET_PROBLEM("reset problem"),
    SPINUP_HOLD("spinup hold"),
    PORT_SELECTOR("port selector"),
    RESETTING("reset in progress"),
    UNSUPPORTED("unsupported phy attached");

    final String text;

    State(String text) {
      this.text = text;
    }
  }

  /** The protocol bits of DISCOVER, under the names of the one-line form. */
  enum Bit {
    PORT_SEL,
    SSP,
    STP,
    SMP,
    SATA
  }

  static final int HIGHEST_PHY = 254;

  /** By their codes, from that of 1.5 Gbps on. */
  private static final ImmutableList<String> RATES =
      ImmutableList.of("1.5", "3", "6", "12", "22.5");

  final SourceLine place;
  final int phy;
  State state = State.EMPTY;
  @Nullable RoutingAttribute routing;
  long address;
  int attachedPhy;
  long deviceName;
  boolean expander;
  boolean fanout;
  final Set<Bit> initiator = EnumSet.noneOf(Bit.class);
  final Set<Bit> target = EnumSet.noneOf(Bit.class);
  @Nullable Boolean virtual;

  /** The code of the negotiated rate, or zero. */
  int rate;

  /** The code of the hardware's fastest rate, or zero. */
  int fastest;

  /** Known if zoning is enabled, but the one-line form leaves out group 1. */
  @Nullable Integer zoneGroup;

  @Nullable Integer slot;

  /** Whether no capture lists it, and it was made to complete the domain. */
  boolean guessed;

  PhyEntry(SourceLine place, int phy) {
    if (phy > HIGHEST_PHY) {
      throw place.error("a phy identifier is 0 to " + HIGHEST_PHY + ", not " + phy);
    }
    this.place = place;
    this.phy = phy;
  }

  static int rateCode(String gigabits, SourceLine place) {
    int index = RATES.indexOf(gigabits.replace(',', '.').replaceFirst("\\.0$", ""));
    if (index < 0) {
      throw place.error("SAS has no link rate of " + gigabits + " Gbps");
    }
    return LinkRate.G1.code() + index;
  }

  static String rateText(int code) {
    return RATES.get(code - LinkRate.G1.code()) + " Gbps";
  }

  static boolean isRate(int code) {
    return code >= LinkRate.G1.code() && code < LinkRate.G1.code() + RATES.size();
  }

  /** The nearest rate of SAS-2, and the fastest for an unknown one. */
  static LinkRate modelled(int code) {
    return LinkRate.ofCode(code).orElse(LinkRate.G3);
  }

  static Set<Protocol> protocols(Set<Bit> bits) {
    return bits.stream()
        .flatMap(bit -> Enums.getIfPresent(Protocol.class, bit.name()).asSet().stream())
        .collect(toImmutableSet());
  }

  void check() {
    if (attachedPhy > HIGHEST_PHY && !isSata() && isAttached()) {
      throw place.error(
          "an attached phy identifier is 0 to " + HIGHEST_PHY + ", not " + attachedPhy);
    }
    if (zoneGroup != null && zoneGroup > 0xFF) {
      throw place.error("a zone group is 0 to 255, not " + zoneGroup);
    }
    if (isAttached() && address == 0 && !isSata()) {
      throw place.error("phy " + phy + " has a SAS device attached, but its address is zero");
    }
  }

  boolean isAttached() {
    return state == State.ATTACHED;
  }

  /** Whether the capture has the phy's number and no more, as where zoning hides it. */
  boolean isHidden() {
    return state == State.VACANT || state == State.UNANSWERED;
  }

  boolean isVirtual() {
    return isAttached() && !expander && Boolean.TRUE.equals(virtual);
  }

  boolean isSata() {
    return isAttached() && !expander && !isVirtual() && target.contains(Bit.SATA);
  }

  boolean isExpander() {
    return isAttached() && expander;
  }

  boolean isSasEndDevice() {
    return isAttached() && !expander && !isVirtual() && !isSata();
  }

  /** Some disks and enclosures claim to be initiators too, but of one protocol only. */
  boolean isHost() {
    return isSasEndDevice() && initiator.size() > (target.isEmpty() ? 0 : 1);
  }

  /** Whether a host can be beyond it. */
  boolean isUplink() {
    return isHost() || isExpander();
  }

  /** Whether it has the same far end, which no two expanders can have. */
  boolean sharesLinkWith(PhyEntry other) {
    return isAttached()
        && address != 0
        && address == other.address
        && attachedPhy == other.attachedPhy;
  }

  boolean agreesWith(PhyEntry other) {
    return isHidden()
        || other.isHidden()
        || (state == other.state
            && agree(routing, other.routing)
            && agree(zoneGroup, other.zoneGroup)
            && (!isAttached()
                || (address == other.address
                    && attachedPhy == other.attachedPhy
                    && isSameKind(other)
                    && agree(virtual, other.virtual)
                    && agreesInRate(other))));
  }

  boolean agreesInRate(PhyEntry other) {
    return rate == 0 || other.rate == 0 || rate == other.rate;
  }

  /** The brief long form has no word of a port selector, so that may differ. */
  boolean isSameKind(PhyEntry other) {
    return expander == other.expander
        && protocols(initiator).equals(protocols(other.initiator))
        && protocols(target).equals(protocols(other.target))
        && target.contains(Bit.SATA) == other.target.contains(Bit.SATA);
  }

  /** Takes over what another form of the same phy knows beyond this one. */
  void learnFrom(PhyEntry other) {
    routing = routing != null ? routing : other.routing;
    virtual = virtual != null ? virtual : other.virtual;
    zoneGroup = zoneGroup != null ? zoneGroup : other.zoneGroup;
    slot = slot != null ? slot : other.slot;
    rate = Math.max(rate, other.rate);
    fastest = Math.max(fastest, other.fastest);
    deviceName = deviceName != 0 ? deviceName : other.deviceName;
    target.addAll(other.target);
  }

  /** Much as in the one-line form. */
  @Override
  public String toString() {
    String far =
        "["
            + SasAddress.of(address)
            + (attachedPhy < 10 ? ":0" : ":")
            + attachedPhy
            + (expander ? " exp" : "")
            + (isVirtual() ? " V" : "")
            + (initiator.isEmpty() ? "" : " i(" + Joiner.on('+').join(initiator) + ")")
            + (target.isEmpty() ? "" : " t(" + Joiner.on('+').join(target) + ")")
            + "]"
            + (rate == 0 ? "" : " " + rateText(rate));
    return (routing == null ? "" : routing.name().charAt(0) + ":")
        + (isAttached() ? far : state.text)
        + (zoneGroup == null ? "" : " ZG:" + zoneGroup);
  }

  private static boolean agree(@Nullable Object one, @Nullable Object other) {
    return one == null || other == null || one.equals(other);
  }
}
