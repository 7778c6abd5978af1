package org.sassim.soak;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.sassim.domain.Device;
import org.sassim.domain.Initiator;

/** Builds a random legal domain of the seed's shapes, without power. */
final class Builder {
  private final Rig rig;
  private final Dice dice;
  private final Cabling cabling;
  private final Devices devices;

  Builder(Rig rig) {
    this.rig = rig;
    dice = rig.dice;
    cabling = rig.cabling;
    devices = new Devices(rig);
  }

  void build() {
    rig.story.tell("shapes " + rig.shapes);
    int ports = rig.has(Shape.DUAL_PATH) ? 2 : 1;
    Device first = addFabric(expandersInFirstFabric());
    Device second = ports == 2 && !dice.oneIn(3) ? addFabric(dice.between(1, 2)) : first;
    List<Device> roots = List.of(first, second);

    int hosts = dice.between(rig.has(Shape.SHARED_SATA) ? 2 : 1, 3);
    for (int host = 0; host < hosts; host++) {
      boolean oneFabric = first.equals(second);
      seatInFabrics(devices.addHost(oneFabric && host > 0 ? 1 : ports, oneFabric), roots);
    }
    if (rig.has(Shape.DIRECT_ATTACHMENT)) {
      seat(devices.addDisk(1).get(0), Initiator.class::isInstance);
    }
    for (int disks = dice.between(2, 4); disks > 0; disks--) {
      seatInFabrics(devices.addDisk(ports), roots);
    }
    if (rig.has(Shape.LOOPS) && dice.oneIn(2)) {
      new Recabling(rig).closeLoop().ifPresent(loop -> rig.story.tell(loop.what()));
    }
  }

  private int expandersInFirstFabric() {
    if (rig.has(Shape.DEEP_CASCADE)) {
      return dice.between(Coverage.DEEP, Coverage.DEEP + 2);
    }
    return rig.has(Shape.LOOPS) ? dice.between(3, 4) : dice.between(1, 3);
  }

  /** Returns the root. */
  private Device addFabric(int expanders) {
    boolean zoned = rig.has(Shape.ZONES);
    boolean olderRoot = !zoned && rig.has(Shape.OLDER_EXPANDERS) && dice.oneIn(3);
    // Room for every host and disk, even if it stays alone.
    Device root = devices.addExpander(expanders == 1 ? 10 : 5, olderRoot, false).device();
    List<Device> parents = new ArrayList<>(List.of(root));
    for (int count = 1; count < expanders; count++) {
      Device parent = rig.has(Shape.DEEP_CASCADE) ? Iterables.getLast(parents) : dice.pick(parents);
      boolean older = rig.has(Shape.OLDER_EXPANDERS) && dice.oneIn(zoned ? 4 : 2);
      boolean tableUplink = !older && cabling.allowsTableToTable(parent) && dice.oneIn(2);
      Connector uplink = devices.addExpander(4, older, tableUplink);
      if (!seat(uplink, parent::equals)) {
        seat(uplink, holder -> cabling.rootOf(holder).equals(root));
      }
      if (!(zoned && older)) {
        parents.add(uplink.device());
      }
    }
    return root;
  }

  private void seatInFabrics(List<Connector> ports, List<Device> roots) {
    for (int port = 0; port < ports.size(); port++) {
      Device root = roots.get(port);
      seat(ports.get(port), holder -> cabling.rootOf(holder).equals(root));
    }
  }

  /** Cables a plug to a random free socket. Without a legal one it stays unused. */
  private boolean seat(Connector plug, Predicate<Device> holders) {
    List<Connector> free =
        new ArrayList<>(
            cabling.freeSockets().filter(socket -> holders.test(socket.device())).toList());
    while (!free.isEmpty()) {
      if (cabling.reseat(Map.of(plug, free.remove(dice.between(0, free.size() - 1))))) {
        cabling.connect(plug);
        rig.story.tell("cable " + cabling.describe(plug));
        return true;
      }
    }
    return false;
  }
}
