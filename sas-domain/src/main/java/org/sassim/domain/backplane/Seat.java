package org.sassim.domain.backplane;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableBiMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.smp.DiscoverResponse;

/** The place of one expander on a backplane. */
public final class Seat {
  /** The low bits in which the default logical identifier differs from the expander's address. */
  private static final long IDENTIFIER_BITS = 0x7E;

  private final Backplane backplane;
  private final int side;
  private final ImmutableBiMap<Integer, Contact> contacts;
  private final boolean hasTarget;
  private final SasAddress logicalIdentifier;
  private @Nullable PoweredSeat powered;

  /**
   * A seat that the backplane does not know of before {@link #install}.
   *
   * @param contacts by phy
   * @param identifier the logical identifier, if one was chosen
   */
  public Seat(
      Backplane backplane,
      int side,
      Map<Integer, Contact> contacts,
      boolean hasTarget,
      SasAddress expander,
      Optional<SasAddress> identifier) {
    this.backplane = backplane;
    this.side = side;
    this.hasTarget = hasTarget;
    Set<Contact> taken = new LinkedHashSet<>();
    backplane.seats().forEach(other -> taken.addAll(other.contacts.values()));
    for (Contact contact : contacts.values()) {
      checkArgument(
          taken.add(contact),
          contact.part().kind() == EnclosurePart.Kind.SLOT
              ? "%s already has a phy on side %s; a second path needs the other side"
              : "%s already has a phy on lane %s",
          contact.part(),
          contact.lane());
    }
    this.contacts = ImmutableBiMap.copyOf(contacts);
    logicalIdentifier =
        backplane.seats().isEmpty()
            ? identifier.orElse(SasAddress.of(expander.toLong() ^ IDENTIFIER_BITS))
            : backplane.seats().get(0).logicalIdentifier;
    checkArgument(
        identifier.orElse(logicalIdentifier).equals(logicalIdentifier),
        "%s already has the identifier %s; choose it with the first expander",
        backplane,
        logicalIdentifier);
  }

  public void install() {
    backplane.seats().add(this);
  }

  public int side() {
    return side;
  }

  public boolean hasTarget() {
    return hasTarget;
  }

  /** By phy. */
  public ImmutableBiMap<Integer, Contact> contacts() {
    return contacts;
  }

  /** What the next firmware is to have. */
  public EnclosureHardware powerOn(Site site, Board board) {
    powered = new PoweredSeat(site, this, board);
    return powered;
  }

  public void powerOff() {
    powered = null;
    backplane.seatLostPower();
  }

  /** The expander in a seat, as far as the backplane's wires reach into it. */
  public interface Board {
    DiscoverResponse describe(int phy);

    void partChanged(EnclosurePart part);

    void broadcastFromTarget(Primitive broadcast);
  }

  Backplane backplane() {
    return backplane;
  }

  SasAddress logicalIdentifier() {
    return logicalIdentifier;
  }

  boolean isPowered() {
    return powered != null;
  }

  boolean isServing(PoweredSeat candidate) {
    return powered == candidate;
  }

  void report(PartState part) {
    if (powered != null) {
      powered.report(part);
    }
  }

  /** The registers of this expander's phy at a contact, if it has one there, and power. */
  Optional<DiscoverResponse> describe(Contact contact) {
    Integer phy = contacts.inverse().get(contact);
    return phy == null || powered == null
        ? Optional.empty()
        : Optional.of(powered.board().describe(phy));
  }
}
