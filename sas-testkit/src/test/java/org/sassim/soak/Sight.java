package org.sassim.soak;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.smp.topology.Topology;

/** What one port of a host ought to have found: a walk along the cables, as the zoning allows. */
final class Sight {
  final Set<Topology.Link> links = new LinkedHashSet<>();

  /** The phys of disks that it may reach. */
  final List<Phy> disks = new ArrayList<>();

  /** Those that only zoning keeps from it. */
  final List<Phy> forbidden = new ArrayList<>();

  /** The phys that it may reach whose SATA disk waits for a host to release it. */
  final List<Phy> inSpinUpHold = new ArrayList<>();

  final Initiator host;
  final SasAddress address;

  private final Set<Device> visited = new LinkedHashSet<>();

  private Sight(Initiator host, SasAddress address) {
    this.host = host;
    this.address = address;
  }

  static List<Sight> ofAllHosts(Rig rig, Zoning zoning) {
    return rig.poweredHosts().flatMap(host -> of(host, rig, zoning).stream()).toList();
  }

  /** One for each address of the host. */
  static List<Sight> of(Initiator host, Rig rig, Zoning zoning) {
    Map<SasAddress, Sight> sights = new LinkedHashMap<>();
    for (Phy phy : host.phys()) {
      Sight sight = sights.computeIfAbsent(phy.sasAddress(), address -> new Sight(host, address));
      if (rig.isUp(phy)) {
        sight.cross(phy, rig, onward -> zoning.admits(host, onward));
      }
    }
    return List.copyOf(sights.values());
  }

  private void cross(Phy near, Rig rig, Predicate<Phy> isAdmitted) {
    Phy far = near.peer().orElseThrow();
    links.add(new Topology.Link(end(near), end(far), near.physicalRate().linkRate().orElseThrow()));
    if (far.device() instanceof Disk) {
      disks.add(far);
    }
    if (!(far.device() instanceof Expander expander) || !visited.add(expander)) {
      return;
    }
    for (Phy onward : expander.phys()) {
      Device beyond = onward.peer().map(Phy::device).orElse(null);
      if (onward.physicalRate() == NegotiatedRate.SPINUP_HOLD
          && beyond instanceof SataDisk
          && isAdmitted.test(onward)) {
        inSpinUpHold.add(onward);
      } else if (rig.isUp(onward) && isAdmitted.test(onward)) {
        cross(onward, rig, isAdmitted);
      } else if (rig.isUp(onward) && beyond instanceof Disk) {
        forbidden.add(onward.peer().orElseThrow());
      }
    }
  }

  private static Topology.Phy end(Phy phy) {
    return new Topology.Phy(phy.sasAddress(), phy.identifier());
  }
}
