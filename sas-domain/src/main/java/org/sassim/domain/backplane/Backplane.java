package org.sassim.domain.backplane;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.expander.chip.EnclosurePart;

/** The parts of a chassis, and the seats of its expanders. It knows no device. */
public final class Backplane {
  private final String name;
  private final Map<EnclosurePart.Kind, ImmutableList<PartState>> parts =
      new EnumMap<>(EnclosurePart.Kind.class);
  private final List<Seat> seats = new ArrayList<>();
  private final Runnable powerChanged;

  /**
   * A backplane without expanders.
   *
   * @param powerChanged is told when the chassis or a slot may have gained or lost its power
   */
  public Backplane(String name, Map<EnclosurePart.Kind, Integer> counts, Runnable powerChanged) {
    this.name = name;
    this.powerChanged = powerChanged;
    for (EnclosurePart.Kind kind : EnclosurePart.Kind.values()) {
      int count = kind == EnclosurePart.Kind.ENCLOSURE ? 1 : counts.getOrDefault(kind, 0);
      parts.put(
          kind,
          IntStream.range(0, count)
              .mapToObj(number -> new PartState(this, kind, number))
              .collect(toImmutableList()));
    }
  }

  public ImmutableList<PartState> parts(EnclosurePart.Kind kind) {
    return requireNonNull(parts.get(kind));
  }

  public PartState part(EnclosurePart.Kind kind, int number) {
    List<PartState> all = parts(kind);
    checkArgument(
        number >= 0 && number < all.size(),
        "%s has no %s %s; %s",
        name,
        PartState.nameOf(kind),
        number,
        all.isEmpty()
            ? "choose its parts with domain.addChassis"
            : "its " + pluralOf(kind) + " are 0 to " + (all.size() - 1));
    return all.get(number);
  }

  /** A chassis without modelled power supplies always has power. */
  public boolean hasPower() {
    List<PartState> supplies = parts(EnclosurePart.Kind.POWER_SUPPLY);
    return supplies.isEmpty() || !supplies.stream().allMatch(PartState::isFaultSensed);
  }

  @Override
  public String toString() {
    return name;
  }

  /** In the order in which they were installed. */
  List<Seat> seats() {
    return seats;
  }

  /** All parts but the chassis as a whole. */
  Stream<PartState> components() {
    return allParts().filter(part -> part.kind() != EnclosurePart.Kind.ENCLOSURE);
  }

  void changed(PartState part) {
    seats.forEach(seat -> seat.report(part));
    if (part.kind() == EnclosurePart.Kind.SLOT || part.kind() == EnclosurePart.Kind.POWER_SUPPLY) {
      powerChanged.run();
    }
  }

  void seatLostPower() {
    if (seats.stream().noneMatch(Seat::isPowered)) {
      allParts().forEach(PartState::clearOutputs);
      powerChanged.run();
    }
  }

  private Stream<PartState> allParts() {
    return parts.values().stream().flatMap(List::stream);
  }

  private static String pluralOf(EnclosurePart.Kind kind) {
    return kind == EnclosurePart.Kind.POWER_SUPPLY
        ? "power supplies"
        : PartState.nameOf(kind) + "s";
  }
}
