package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sassim.domain.access.Call;
import org.sassim.domain.backplane.Contact;
import org.sassim.domain.backplane.PartState;
import org.sassim.expander.chip.EnclosurePart;

/** To which slots and connectors of a {@link Chassis} the phys of one expander lead. */
public final class ChassisWiring {
  private static final int LANES = 4;

  private final Map<Integer, Integer> slotsByPhy = new TreeMap<>();
  private final Map<Integer, Contact> connectorsByPhy = new TreeMap<>();
  final Chassis chassis;
  int side;

  final List<Call> calls = new ArrayList<>();

  ChassisWiring(Chassis chassis) {
    this.chassis = chassis;
  }

  /** Which of the two ports of each slot the expander serves: 0, which is the default, or 1. */
  @CanIgnoreReturnValue
  public ChassisWiring side(int port) {
    checkArgument(port == 0 || port == 1, "a chassis has the sides 0 and 1, and no side %s", port);
    side = port;
    return chose("side", port);
  }

  /** Leads these phys to the slots from one on. */
  @CanIgnoreReturnValue
  public ChassisWiring slots(int firstSlot, int... phys) {
    for (int index = 0; index < phys.length; index++) {
      int slot = chassis.backplane().part(EnclosurePart.Kind.SLOT, firstSlot + index).number();
      checkArgument(
          !slotsByPhy.containsKey(phys[index]), "phy %s cannot have two slots", phys[index]);
      checkFree(phys[index]);
      slotsByPhy.put(phys[index], slot);
    }
    return chose("slots", firstSlot, phys);
  }

  /** Leads up to four phys to a connector, in the order of its lanes. */
  @CanIgnoreReturnValue
  public ChassisWiring connector(int number, int... phys) {
    PartState connector = chassis.backplane().part(EnclosurePart.Kind.CONNECTOR, number);
    checkArgument(phys.length <= LANES, "%s has %s lanes, not %s", connector, LANES, phys.length);
    for (int lane = 0; lane < phys.length; lane++) {
      checkFree(phys[lane]);
      connectorsByPhy.put(phys[lane], new Contact(connector, lane));
    }
    return chose("connector", number, phys);
  }

  /** By phy. */
  Map<Integer, Contact> contacts() {
    Map<Integer, Contact> contacts = new TreeMap<>(connectorsByPhy);
    slotsByPhy.forEach(
        (phy, slot) ->
            contacts.put(
                phy, new Contact(chassis.backplane().part(EnclosurePart.Kind.SLOT, slot), side)));
    return contacts;
  }

  private void checkFree(int phy) {
    checkArgument(
        !slotsByPhy.containsKey(phy) && !connectorsByPhy.containsKey(phy),
        "phy %s already leads to a slot or a connector",
        phy);
  }

  private ChassisWiring chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    return this;
  }
}
