package org.sassim.testkit.generate;

import static org.sassim.testkit.generate.Fault.Kind.DISK_MOVED;
import static org.sassim.testkit.generate.Fault.Kind.DISK_REPLACED;
import static org.sassim.testkit.generate.Fault.Kind.EXPANDER_REBOOT;
import static org.sassim.testkit.generate.Fault.Kind.FOREIGN_AFFILIATION;
import static org.sassim.testkit.generate.Fault.Kind.FOREIGN_RESET;
import static org.sassim.testkit.generate.Fault.Kind.HANG;
import static org.sassim.testkit.generate.Fault.Kind.HARD_RESET;
import static org.sassim.testkit.generate.Fault.Kind.LINK_RESET;
import static org.sassim.testkit.generate.Fault.Kind.MEDIUM_ERROR;
import static org.sassim.testkit.generate.Fault.Kind.OWN;
import static org.sassim.testkit.generate.Fault.Kind.POWER_OFF;
import static org.sassim.testkit.generate.Fault.Kind.UNPLUG;
import static org.sassim.testkit.generate.Fault.Kind.ZONING_CHANGE;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.EndDevice;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.testkit.fault.Stage;

/** Which kinds of fault are alike, and where each can strike. */
final class FaultKinds {
  /** These harm no disk and no data, whatever the firmware is. */
  static final ImmutableSet<Fault.Kind> OF_LINKS_AND_POWER =
      Sets.immutableEnumSet(EnumSet.range(UNPLUG, POWER_OFF));

  /** These have no length. */
  static final ImmutableSet<Fault.Kind> INSTANT =
      Sets.immutableEnumSet(LINK_RESET, HARD_RESET, EXPANDER_REBOOT, FOREIGN_RESET);

  /** The domain can settle with these, so they may stay until they are mended. */
  static final ImmutableSet<Fault.Kind> CAN_STAY =
      Sets.immutableEnumSet(
          UNPLUG, POWER_OFF, HANG, MEDIUM_ERROR, DISK_REPLACED, DISK_MOVED, ZONING_CHANGE, OWN);

  /** These bring another host to a free phy of the disk's expander. */
  private static final ImmutableSet<Fault.Kind> BY_A_GUEST =
      Sets.immutableEnumSet(FOREIGN_RESET, FOREIGN_AFFILIATION, ZONING_CHANGE);

  private record Sort(String name, Predicate<Device> holds) {}

  private FaultKinds() {}

  /** Why a kind cannot strike at a phy, if it cannot. It completes a sentence about the phy. */
  static Optional<String> obstacle(Fault.Kind kind, Phy place) {
    Device device = place.device();
    Sort needed = sortFor(kind);
    if (!needed.holds.test(device)) {
      return Optional.of("is not a phy of " + needed.name);
    }
    if (needsCable(kind) && Stage.of(device.domain()).cableOf(place).isEmpty()) {
      return Optional.of("has no cable");
    }
    if (BY_A_GUEST.contains(kind)
        && !(place.peer().map(Phy::device).orElse(device) instanceof Expander)) {
      return Optional.of("is not cabled to an expander");
    }
    return Optional.empty();
  }

  /** The cabled phys of these devices at which a kind can strike, by device. */
  static List<List<Phy>> places(Fault.Kind kind, List<? extends Device> devices) {
    List<Device> roomy =
        kind == DISK_MOVED || BY_A_GUEST.contains(kind) ? withFreeBays(devices) : List.of();
    Predicate<Phy> hasRoom =
        phy ->
            BY_A_GUEST.contains(kind)
                ? roomy.contains(phy.peer().orElseThrow().device())
                : kind != DISK_MOVED || !roomy.isEmpty();
    return devices.stream()
        .filter(sortFor(kind).holds)
        .map(
            device ->
                device.phys().stream()
                    .filter(phy -> phy.cable().isPresent())
                    .filter(hasRoom)
                    .toList())
        .filter(phys -> !phys.isEmpty())
        .toList();
  }

  /** The expanders among these that have a free phy. */
  static List<Device> withFreeBays(List<? extends Device> devices) {
    return devices.stream()
        .filter(
            device ->
                device instanceof Expander && Stage.of(device.domain()).freePhy(device).isPresent())
        .map(Device.class::cast)
        .toList();
  }

  /** An end device with its own transport layer is most often a target. */
  static boolean isTarget(Device device) {
    return device instanceof Disk || device instanceof EndDevice;
  }

  private static Sort sortFor(Fault.Kind kind) {
    return switch (kind) {
      case UNPLUG, CUT, BIT_ERRORS, BURST, LINK_RESET, HARD_RESET, POWER_OFF, LOST, DAMAGED, OWN ->
          new Sort("a device", device -> true);
      case DISK_MOVED, FOREIGN_RESET, ZONING_CHANGE -> new Sort("a target", FaultKinds::isTarget);
      case HANG, SLOW_COMMANDS, MEDIUM_ERROR, DISK_REPLACED ->
          new Sort("a disk", Disk.class::isInstance);
      case TASK_SET_FULL -> new Sort("a SAS disk", SasDisk.class::isInstance);
      case NCQ_ERROR, FOREIGN_AFFILIATION -> new Sort("a SATA disk", SataDisk.class::isInstance);
      case EXPANDER_REBOOT, SLOW_SMP, REDUCED_FUNCTIONALITY ->
          new Sort("an expander", Expander.class::isInstance);
    };
  }

  private static boolean needsCable(Fault.Kind kind) {
    return switch (kind) {
      case POWER_OFF,
          HANG,
          SLOW_COMMANDS,
          TASK_SET_FULL,
          MEDIUM_ERROR,
          NCQ_ERROR,
          EXPANDER_REBOOT,
          SLOW_SMP,
          REDUCED_FUNCTIONALITY,
          OWN ->
          false;
      default -> true;
    };
  }
}
