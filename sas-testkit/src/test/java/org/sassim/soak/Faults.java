package org.sassim.soak;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Wires;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;

/** Faults of cables, links and power. Each is empty if it finds no place. */
final class Faults {
  private final Rig rig;
  private final Dice dice;
  private final Traffic traffic;

  Faults(Rig rig, Traffic traffic) {
    this.rig = rig;
    this.traffic = traffic;
    dice = rig.dice;
  }

  Optional<Upset> unplug() {
    return anyLane()
        .map(
            phy -> {
              Cable cable = phy.cable().orElseThrow();
              cable.unplug();
              return Upset.until("unplug the " + cable, ifStillAt(phy, cable::plug)).orLasting();
            });
  }

  Optional<Upset> cutLane() {
    return anyLane().map(this::cut);
  }

  Optional<Upset> cutLaneOfWidePort() {
    return anyLaneOf(rig.cabling.plugs().filter(plug -> plug.lanes().size() > 1)).map(this::cut);
  }

  Optional<Upset> bitErrors() {
    return anyLane()
        .map(
            phy -> {
              Wires wire = phy.cable().orElseThrow().from(phy);
              if (dice.oneIn(3)) {
                Duration length = dice.upTo(Duration.ofMillis(2)).plusNanos(10);
                wire.burst(length);
                return Upset.momentary("a burst of " + length + " from " + phy);
              }
              double rate = dice.pick(List.of(1e-6, 1e-5, 1e-4));
              wire.setBitErrorRate(rate);
              return Upset.until(
                      "bit errors of " + rate + " from " + phy,
                      ifStillAt(phy, () -> wire.setBitErrorRate(0)))
                  .forAtMost(Duration.ofMillis(10));
            });
  }

  Optional<Upset> linkReset() {
    return reset("link reset", Phy::linkReset, PhyOperation.LINK_RESET);
  }

  Optional<Upset> hardReset() {
    return reset("hard reset", Phy::hardReset, PhyOperation.HARD_RESET);
  }

  Optional<Upset> powerLoss() {
    return anyLane()
        .map(Phy::device)
        .filter(Device::isPowered)
        .map(
            device -> {
              if (device instanceof SataDisk disk && dice.oneIn(3)) {
                disk.dropOut();
                return Upset.until(disk + " drops out", disk::comeBack);
              }
              device.powerOff();
              return Upset.until("power off " + device, device::powerOn).orLasting();
            });
  }

  /** By the phy's own firmware, or by a host's PHY CONTROL. */
  private Optional<Upset> reset(String name, Consumer<Phy> reset, PhyOperation operation) {
    return anyLane()
        .filter(phy -> phy.device().isPowered() && !(phy.device() instanceof SataDisk))
        .map(
            phy -> {
              Initiator host = dice.pick(rig.hosts);
              if (phy.device() instanceof Expander expander && host.isPowered() && dice.oneIn(2)) {
                String what = host + " asks for a " + name + " of " + phy;
                traffic.track(
                    what, host.smp(expander, Smp.phyControl(phy.identifier(), operation).legacy()));
                return Upset.momentary(what);
              }
              reset.accept(phy);
              return Upset.momentary(name + " of " + phy);
            });
  }

  private Upset cut(Phy phy) {
    Cable cable = phy.cable().orElseThrow();
    List<Phy> senders = dice.oneIn(2) ? List.of(phy) : List.of(phy, phy.peer().orElseThrow());
    senders.forEach(sender -> cable.from(sender).cut());
    rig.cutOff.addAll(senders);
    Runnable heal = ifStillAt(phy, () -> senders.forEach(sender -> cable.from(sender).heal()));
    Runnable end =
        () -> {
          heal.run();
          rig.cutOff.removeAll(senders);
        };
    return Upset.until("cut the wires from " + senders, end).orLasting();
  }

  private Optional<Phy> anyLane() {
    return anyLaneOf(
        dice.oneIn(3) ? rig.cabling.plugsOf(traffic.victim()).stream() : rig.cabling.plugs());
  }

  /** Either end of a lane that has a cable. */
  private Optional<Phy> anyLaneOf(Stream<Connector> plugs) {
    return dice.pickAny(plugs.flatMap(plug -> plug.lanes().stream()))
        .map(phy -> dice.oneIn(2) ? phy : phy.peer().orElseThrow());
  }

  /** A cable that was replaced meanwhile has taken its fault along. */
  private static Runnable ifStillAt(Phy phy, Runnable mend) {
    Optional<Cable> cable = phy.cable();
    return () -> {
      if (phy.cable().equals(cable)) {
        mend.run();
      }
    };
  }
}
