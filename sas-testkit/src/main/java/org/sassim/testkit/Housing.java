package org.sassim.testkit;

import com.google.common.primitives.Ints;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Chassis;
import org.sassim.domain.ChassisWiring;
import org.sassim.domain.Domain;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.access.DomainAccess;

/** The chassis of a shape, which is made when the options of an expander ask for an enclosure. */
final class Housing {
  private final Domain domain;
  private final String name;
  private final int sides;
  private final List<List<Integer>> connectors;
  private @Nullable Chassis chassis;

  /** With the phys of each connector, which are the same on each side. */
  Housing(Domain domain, String name, int sides, List<List<Integer>> connectors) {
    this.domain = domain;
    this.name = name;
    this.sides = sides;
    this.connectors = connectors;
  }

  /** The chassis, which gets so many slots if it is yet to be made. */
  Chassis chassis(int slots) {
    if (chassis == null) {
      chassis =
          domain.addChassis(
              name,
              slots,
              parts ->
                  parts
                      .powerSupplies(2)
                      .fans(4)
                      .temperatureSensors(2)
                      .connectors(sides * connectors.size()));
    }
    return chassis;
  }

  /**
   * A user's options, with the wiring of one side. Slots that they name take the place of the bays.
   */
  Consumer<ExpanderOptions> fitting(
      int side, List<Integer> bays, Consumer<ExpanderOptions> options) {
    return chosen -> {
      options.accept(chosen);
      DomainAccess.get()
          .houseEnclosure(
              chosen,
              named -> {
                List<Integer> slots = named.isEmpty() ? bays : named;
                chosen.chassis(chassis(slots.size()), wiring -> wire(wiring, side, slots));
              });
    };
  }

  private void wire(ChassisWiring wiring, int side, List<Integer> slots) {
    wiring.side(side).slots(0, Ints.toArray(slots));
    for (int index = 0; index < connectors.size(); index++) {
      List<Integer> lanes = connectors.get(index);
      if (Collections.disjoint(lanes, slots)) {
        wiring.connector(side * connectors.size() + index, Ints.toArray(lanes));
      }
    }
  }
}
