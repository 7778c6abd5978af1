package org.sassim.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.phy.NegotiatedRate;

/** One seed's domain, and what all parts of the soak know about it. */
final class Rig {
  final Domain domain;
  final Dice dice;
  final Story story;
  final Set<Shape> shapes;
  final Cabling cabling;

  final List<Initiator> hosts = new ArrayList<>();
  final List<Expander> expanders = new ArrayList<>();

  /** Also those that were replaced. */
  final List<Disk> disks = new ArrayList<>();

  /** The expanders whose bridges serve all hosts at once. */
  final Set<Expander> sharing = new LinkedHashSet<>();

  /** The phys whose lanes are cut. */
  final Set<Phy> cutOff = new LinkedHashSet<>();

  Rig(long seed) {
    domain = Domain.create(seed);
    dice = new Dice(seed);
    story = new Story(domain);
    shapes = dice.subset(Shape.class, 3);
    // These two double the cost of a seed.
    Stream.of(Shape.LOOPS, Shape.DEEP_CASCADE)
        .filter(costly -> dice.oneIn(3))
        .forEach(shapes::remove);
    if (has(Shape.SHARED_SATA) || dice.oneIn(4)) {
      shapes.add(Shape.SATA);
    }
    cabling = new Cabling(dice, has(Shape.ZONES));
  }

  boolean has(Shape shape) {
    return shapes.contains(shape);
  }

  Stream<Initiator> poweredHosts() {
    return hosts.stream().filter(Device::isPowered);
  }

  Stream<Disk> seatedDisks() {
    return disks.stream().filter(disk -> !cabling.plugsOf(disk).isEmpty());
  }

  /** Unless they are shared, SATA disks are left to the first host. */
  boolean mayUse(Initiator host, Disk disk) {
    return disk instanceof SasDisk || has(Shape.SHARED_SATA) || host.equals(hosts.get(0));
  }

  /** Whether every device has power, and every seat a working lane. */
  boolean isWhole() {
    return cabling
        .plugs()
        .allMatch(plug -> plug.lanes().stream().anyMatch(this::isUp) || isDisabled(plug));
  }

  boolean isUp(Phy phy) {
    return phy.physicalRate().linkRate().isPresent()
        && phy.peer().flatMap(peer -> peer.physicalRate().linkRate()).isPresent();
  }

  /** Hosts disable links to break loops. */
  boolean isDisabled(Connector plug) {
    return has(Shape.LOOPS)
        && plug.device() instanceof Expander
        && Stream.concat(plug.phys().stream(), cabling.socketOf(plug).phys().stream())
            .anyMatch(phy -> phy.physicalRate() == NegotiatedRate.DISABLED);
  }

  void after(Duration time, Runnable action) {
    domain.scheduler().delay(time).onSuccess(due -> action.run());
  }
}
