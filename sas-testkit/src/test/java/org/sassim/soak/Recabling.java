package org.sassim.soak;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.phy.NegotiatedRate;

/** Replaces and moves disks and cables. The old cables go at once, and the new come after a gap. */
final class Recabling {
  private final Rig rig;
  private final Dice dice;
  private final Cabling cabling;

  Recabling(Rig rig) {
    this.rig = rig;
    dice = rig.dice;
    cabling = rig.cabling;
  }

  /** The new disk may be of the other kind. */
  Optional<Upset> replaceDisk(Disk old) {
    List<Connector> oldPlugs = cabling.plugsOf(old);
    if (oldPlugs.isEmpty()) {
      return Optional.empty();
    }
    List<Connector> bays = oldPlugs.stream().map(cabling::socketOf).toList();
    oldPlugs.forEach(cabling::unseat);
    List<Connector> plugs = new Devices(rig).addDisk(bays.size());
    Map<Connector, Connector> moves = new LinkedHashMap<>();
    plugs.forEach(plug -> moves.put(plug, bays.get(moves.size())));
    return move("replace " + old, moves);
  }

  /** To a free socket, or in exchange for another disk. */
  Optional<Upset> moveDisk(Disk disk) {
    return dice.pickAny(cabling.plugsOf(disk).stream())
        .flatMap(plug -> dice.oneIn(2) ? moveToFreeSocket(plug) : swap(plug, Disk.class));
  }

  /** That of a host, or of an expander with all that hangs on it. */
  Optional<Upset> moveCable() {
    return dice.pickAny(movable().filter(plug -> !(plug.device() instanceof Disk)))
        .flatMap(this::moveToFreeSocket);
  }

  Optional<Upset> swapCables() {
    return dice.pickAny(movable()).flatMap(plug -> swap(plug, Device.class));
  }

  Optional<Upset> closeLoop() {
    List<Connector> free =
        cabling.freeSockets().filter(socket -> socket.device() instanceof Expander).toList();
    for (int tries = 0; tries < 10 && free.size() > 1; tries++) {
      Connector one = dice.pick(free);
      Connector other = dice.pick(free);
      boolean isWanted =
          !one.equals(other) && (!one.device().equals(other.device()) || dice.oneIn(8));
      if (isWanted && cabling.reseat(Map.of(one, other))) {
        cabling.connect(one);
        return Optional.of(
            Upset.until("close a loop: " + cabling.describe(one), () -> openLoop(one)).orLasting());
      }
    }
    return Optional.empty();
  }

  private void openLoop(Connector plug) {
    cabling.unseat(plug);
    rig.expanders.forEach(expander -> enable(expander.phys()));
  }

  /** A phy that a host disabled to break a loop stays so until somebody resets it. */
  private void enable(List<Phy> phys) {
    phys.stream()
        .filter(phy -> rig.has(Shape.LOOPS))
        .filter(phy -> phy.device() instanceof Expander && phy.device().isPowered())
        .filter(phy -> phy.physicalRate() == NegotiatedRate.DISABLED)
        .forEach(Phy::linkReset);
  }

  private Stream<Connector> movable() {
    return cabling.plugs().filter(plug -> !cabling.closesLoop(plug));
  }

  private Optional<Upset> moveToFreeSocket(Connector plug) {
    return dice.pickAny(cabling.freeSockets().filter(socket -> fits(plug, socket)))
        .flatMap(socket -> move("move", Map.of(plug, socket)));
  }

  private Optional<Upset> swap(Connector plug, Class<? extends Device> kind) {
    Connector socket = cabling.socketOf(plug);
    return dice.pickAny(
            movable()
                .filter(other -> kind.isInstance(other.device()) && !other.equals(plug))
                .filter(other -> fits(plug, cabling.socketOf(other)) && fits(other, socket)))
        .flatMap(
            other -> move("swap", ImmutableMap.of(plug, cabling.socketOf(other), other, socket)));
  }

  /** Hosts and expanders stay in their fabric, so that no address appears twice in one. */
  private boolean fits(Connector plug, Connector socket) {
    return plug.device() instanceof Disk
        || cabling.rootOf(socket.device()).equals(cabling.rootOf(cabling.socketOf(plug).device()));
  }

  /** A disk loses its power on the way, unless it has a supply of its own. */
  private Optional<Upset> move(String verb, Map<Connector, Connector> moves) {
    if (!cabling.reseat(moves)) {
      return Optional.empty();
    }
    List<Device> unpowered =
        moves.keySet().stream()
            .map(Connector::device)
            .filter(device -> device instanceof Disk && device.isPowered() && dice.oneIn(2))
            .toList();
    unpowered.forEach(Device::powerOff);
    String what =
        verb + ": " + moves.keySet().stream().map(cabling::describe).collect(joining(", "));
    Upset gap =
        Upset.until(
            what + (unpowered.isEmpty() ? "" : "; no power meanwhile for " + unpowered),
            () -> {
              moves.keySet().forEach(cabling::connect);
              moves.forEach(
                  (plug, socket) -> Stream.of(plug, socket).forEach(end -> enable(end.phys())));
              unpowered.forEach(Device::powerOn);
            });
    return Optional.of(gap.orLasting());
  }
}
