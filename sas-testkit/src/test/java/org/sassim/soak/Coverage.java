package org.sassim.soak;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;

/** Notes the shapes that a judged domain really has, which may be fewer than its seed asked for. */
final class Coverage {
  /** So many expanders in a row make a deep cascade. */
  static final int DEEP = 5;

  private Coverage() {}

  static void note(Rig rig, Zoning zoning) {
    List<Phy> working =
        rig.cabling.plugs().flatMap(plug -> plug.lanes().stream()).filter(rig::isUp).toList();
    List<Phy> inUse =
        Sight.ofAllHosts(rig, zoning).stream().flatMap(sight -> sight.disks.stream()).toList();
    Arrays.stream(Shape.values())
        .filter(shape -> isPresent(shape, rig, working, inUse))
        .forEach(rig.story::reach);
  }

  private static boolean isPresent(Shape shape, Rig rig, List<Phy> working, List<Phy> inUse) {
    Stream<Device> holders = inUse.stream().map(phy -> phy.peer().orElseThrow().device());
    return switch (shape) {
      case WIDE_PORTS -> working.stream().map(Phy::cable).distinct().count() < working.size();
      case DUAL_PATH ->
          inUse.stream().map(Phy::sasAddress).distinct().count()
              > inUse.stream().map(Phy::device).distinct().count();
      case MULTIPLEXING ->
          working.stream().anyMatch(phy -> phy.logicalRate() != phy.physicalRate());
      case MIXED_RATES -> working.stream().map(Phy::physicalRate).distinct().count() > 1;
      case SATA -> inUse.stream().anyMatch(phy -> phy.device() instanceof SataDisk);
      case DIRECT_ATTACHMENT -> holders.anyMatch(Initiator.class::isInstance);
      case OLDER_EXPANDERS -> holders.anyMatch(rig.cabling.older::contains);
      case LOOPS -> rig.cabling.plugs().anyMatch(rig::isDisabled);
      case DEEP_CASCADE -> holders.anyMatch(holder -> rig.cabling.upFrom(holder).size() >= DEEP);
      case SLOW_SPIN_UP -> rig.has(shape) && !inUse.isEmpty();
      case SHARED_SATA, ZONES -> false; // Only the trial of access can tell.
    };
  }
}
