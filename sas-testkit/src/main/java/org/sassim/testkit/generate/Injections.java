package org.sassim.testkit.generate;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.access.DomainAccess;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.fault.Effect;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.support.Truth;

/** The faults of one domain, and how they bear on each other. */
final class Injections {
  /** A driver's timeouts may be as short as this. */
  private static final Duration LONG_DELAY = Duration.ofMillis(10);

  final Stage stage;
  private final Domain domain;
  private final List<Injection> injections = new ArrayList<>();

  private Injections(Domain domain) {
    this.domain = domain;
    stage = Stage.of(domain);
  }

  static Injections of(Domain domain) {
    return DomainAccess.get().attachment(domain, Injections.class, Injections::new);
  }

  Pending<Void> inject(FaultSpec fault) {
    Phy place = placeOf(fault);
    Optional<String> obstacle = FaultKinds.obstacle(fault.kind, place);
    checkArgument(obstacle.isEmpty(), "%s %s for %s", place, obstacle.orElse(""), fault);
    if (fault.kind == Fault.Kind.OWN) {
      Effect unused = stage.effectOf(new Stage.OwnKind(fault.name, fault.device));
    } else if (fault.kind == Fault.Kind.MEDIUM_ERROR) {
      checkArgument(
          fault.block >= 0 && fault.block < ((Disk) place.device()).blocks(),
          "%s has no block %s",
          fault.device,
          fault.block);
    } else if (!fault.destination.isEmpty()) {
      Device unused = domain.device(fault.destination);
    }
    Injection injection = new Injection(this, fault, place);
    injections.add(injection);
    return injection.start();
  }

  /**
   * A fault of a link or of power is undone even if it was never injected; any other only if it
   * was.
   */
  void mend(FaultSpec fault) {
    injections.stream()
        .filter(each -> each.isActive() && each.fault.toString().equals(fault.toString()))
        .toList()
        .forEach(Injection::mend);
    if (FaultKinds.OF_LINKS_AND_POWER.contains(fault.kind)) {
      Effects.of(stage, fault, placeOf(fault)).mend();
    }
  }

  /** Two faults of a kind on one device would restore each other's settings. */
  boolean isTaken(Injection wanted) {
    Fault.Kind kind = wanted.fault.kind;
    return !FaultKinds.OF_LINKS_AND_POWER.contains(kind)
        && kind != Fault.Kind.LOST
        && kind != Fault.Kind.DAMAGED
        && injections.stream()
            .anyMatch(
                other ->
                    other.holdsItsPlace()
                        && other.fault.label().equals(wanted.fault.label())
                        && other.fault.block == wanted.fault.block
                        && ownerOfSetting(other).equals(ownerOfSetting(wanted)));
  }

  /** Called as a fault strikes. */
  void noteWhatMayBeGivenUp(Injection striking) {
    Truth.all(domain, Disk.class).stream()
        .filter(disk -> !disk.isAnswering() && mayThwartCure(striking, disk))
        .forEach(stage::excuse);
    FaultSpec fault = striking.fault;
    boolean hopeless =
        switch (fault.kind) {
          case HANG ->
              !isInReach(fault.cure, striking.place)
                  || injections.stream()
                      .anyMatch(
                          other ->
                              other.isActive() && mayThwartCure(other, striking.place.device()));
          case SLOW_COMMANDS -> fault.delay.compareTo(LONG_DELAY) >= 0;
          case FOREIGN_AFFILIATION, OWN -> true;
          default -> false;
        };
    if (hopeless) {
      stage.excuse(striking.place.device());
    }
  }

  /** A disk that has come to rest in another bay can be cured there. */
  private static boolean mayThwartCure(Injection other, Device disk) {
    Device harmed = ownerOfSetting(other);
    boolean hasMoved =
        other.fault.kind == Fault.Kind.DISK_MOVED && other.isActive() && disk.isPowered();
    return harmed.equals(disk) ? !hasMoved : !(harmed instanceof Disk);
  }

  /** No host can cycle a disk's power, and in a zoned expander few may use PHY CONTROL. */
  private static boolean isInReach(Cure cure, Phy place) {
    return cure == Cure.LOGICAL_UNIT_RESET
        || (cure == Cure.HARD_RESET
            && place.device().phys().stream()
                .flatMap(phy -> phy.peer().stream())
                .noneMatch(
                    bay ->
                        bay.device() instanceof Expander expander
                            && expander.zoneGroup(bay.identifier()).isPresent()));
  }

  private static Device ownerOfSetting(Injection injection) {
    Phy place = injection.place;
    return (injection.fault.kind == Fault.Kind.ZONING_CHANGE ? place.peer().orElse(place) : place)
        .device();
  }

  private Phy placeOf(FaultSpec fault) {
    return domain.device(fault.device).phy(fault.phy);
  }
}
