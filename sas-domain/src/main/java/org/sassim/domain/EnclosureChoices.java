package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.backplane.Contact;
import org.sassim.domain.backplane.Seat;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.SasAddress;

/** What the options of an expander say of its enclosure and its chassis, in any order. */
final class EnclosureChoices {
  private final int phys;
  final VirtualPhyOptions virtualPhy = new VirtualPhyOptions();
  boolean hasTarget;
  ImmutableList<Integer> slotPhys = ImmutableList.of();
  @Nullable ChassisWiring wiring;
  @Nullable SasAddress identifier;
  FirmwareSettings.Identity texts = new FirmwareSettings.Identity("SASSIM", "ENCLOSURE", "0001");

  /** An expander's chassis, and its place there. */
  record Housing(Chassis chassis, Seat seat) {}

  EnclosureChoices(int phys) {
    this.phys = phys;
  }

  /** The phy that leads to the target, if there is one. */
  OptionalInt virtualPhy() {
    return hasTarget
        ? OptionalInt.of(requireNonNullElse(virtualPhy.identifier, phys - 1))
        : OptionalInt.empty();
  }

  /** Without a chosen chassis, an enclosure gets one of its own, which has only slots. */
  Optional<Housing> housing(Domain domain, String name, SasAddress expander, IntConsumer checkPhy) {
    if (wiring == null && !hasTarget && identifier == null) {
      return Optional.empty();
    }
    int[] slots =
        wiring == null && hasTarget && slotPhys.isEmpty() ? physicalPhys() : Ints.toArray(slotPhys);
    ChassisWiring chosen =
        wiring != null
            ? wiring
            : new ChassisWiring(
                new Chassis(domain, name + " enclosure", new ChassisOptions(slots.length)));
    checkArgument(
        chosen.chassis.domain() == domain, "%s is a chassis of another domain", chosen.chassis);
    Map<Integer, Contact> contacts = chosen.slots(0, slots).contacts();
    for (int phy : contacts.keySet()) {
      checkArgument(
          !virtualPhy().equals(OptionalInt.of(phy)),
          "phy %s leads to the enclosure, and cannot have a slot or a connector",
          phy);
      checkPhy.accept(phy);
    }
    Seat seat =
        new Seat(
            chosen.chassis.backplane(),
            chosen.side,
            contacts,
            hasTarget,
            expander,
            Optional.ofNullable(identifier));
    return Optional.of(new Housing(chosen.chassis, seat));
  }

  private int[] physicalPhys() {
    return IntStream.range(0, phys).filter(phy -> phy != virtualPhy().getAsInt()).toArray();
  }
}
