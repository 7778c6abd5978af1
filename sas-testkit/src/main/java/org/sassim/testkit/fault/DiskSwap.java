package org.sassim.testkit.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.access.DomainAccess;

/**
 * Pulls a disk. Then a blank disk takes its bay, or it goes into another bay itself. Its own cables
 * are only set aside, since a scenario may hold them.
 */
public final class DiskSwap implements Effect {
  /** Hardly more than a link needs to go down, so that a host may find the new bay first. */
  private static final Duration TIME_TO_MOVE = Duration.ofMillis(3);

  private final Stage stage;
  private final Phy place;
  private final Device disk;
  private final Duration gap;

  /**
   * The device to which it moves, which is its own if the name is empty; null if it is replaced.
   */
  private final @Nullable String destination;

  private final List<Runnable> undoPulling = new ArrayList<>();
  private @Nullable Cable stopgap;
  private Device visitor;
  private boolean mended;

  private DiskSwap(Stage stage, Phy place, Duration gap, @Nullable String destination) {
    this.stage = stage;
    this.place = place;
    this.disk = place.device();
    this.visitor = disk;
    this.gap = gap;
    this.destination = destination;
  }

  public static DiskSwap replacement(Stage stage, Phy place, Duration gap) {
    return new DiskSwap(stage, place, gap, null);
  }

  public static DiskSwap move(Stage stage, Phy place, String destination) {
    return new DiskSwap(stage, place, TIME_TO_MOVE, destination);
  }

  @Override
  public void begin() {
    Optional<Phy> bay =
        stage.isAway(disk) ? Optional.empty() : place.peer().flatMap(this::bayToFill);
    if (bay.isEmpty()) {
      return;
    }
    disk.powerOff();
    undoPulling.add(stage.reserve(bay.get()));
    undoPulling.add(stage.takeAway(disk));
    afterGap(() -> fill(bay.get()));
  }

  @Override
  public void mend() {
    mended = true;
    if (stopgap != null) {
      visitor.powerOff();
      stopgap.remove();
    }
    if (hasStruck()) {
      afterGap(
          () -> {
            undoPulling.forEach(Runnable::run);
            disk.powerOn();
          });
    }
  }

  @Override
  public boolean hasStruck() {
    return !undoPulling.isEmpty();
  }

  private boolean isMove() {
    return destination != null;
  }

  private Optional<Phy> bayToFill(Phy home) {
    if (destination == null) {
      return Optional.of(home);
    }
    return stage.freePhy(destination.isEmpty() ? home.device() : stage.domain.device(destination));
  }

  private void fill(Phy bay) {
    if (mended || !DomainAccess.get().isFree(bay)) {
      return;
    }
    if (!isMove()) {
      visitor =
          stage.admit(
              "spare disk",
              disk instanceof SasDisk ? stage.domain::addSasDisk : stage.domain::addSataDisk);
    }
    stopgap = stage.domain.connect(bay, isMove() ? place : visitor.phy(0));
    visitor.powerOn();
  }

  private void afterGap(Runnable action) {
    stage.domain.scheduler().delay(gap).onSuccess(over -> action.run());
  }
}
