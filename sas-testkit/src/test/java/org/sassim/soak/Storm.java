package org.sassim.soak;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Sets off the seed's disturbances, each in the middle of traffic, and ends them again. */
final class Storm {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(3);
  private static final Duration LONGEST_HEAD_START = Duration.ofMillis(2);

  /** These take no device out of a zone manager's sight, unless a cut lane was the last. */
  private static final ImmutableSet<Disturbance> GENTLE =
      Sets.immutableEnumSet(
          Disturbance.CUT_LANE, Disturbance.HUNG_DISK, Disturbance.TASK_MANAGEMENT);

  private final Rig rig;
  private final Dice dice;
  private final Traffic traffic;
  private final Zoning zoning;
  private final Faults faults;
  private final Recabling recabling;
  private final DiskControl diskControl;
  private final List<Disturbance> kinds;

  private final Multiset<Disturbance> underWay = EnumMultiset.create(Disturbance.class);
  private final List<Runnable> lastingEnds = new ArrayList<>();

  Storm(Rig rig, Traffic traffic, Zoning zoning) {
    this.rig = rig;
    this.traffic = traffic;
    this.zoning = zoning;
    dice = rig.dice;
    faults = new Faults(rig, traffic);
    recabling = new Recabling(rig);
    diskControl = new DiskControl(rig, traffic);
    Set<Disturbance> on = dice.subset(Disturbance.class, dice.between(2, 6));
    on.removeAll(
        List.of(Disturbance.CLOSE_LOOP, Disturbance.REZONE, Disturbance.REZONE_WITH_LANE_DOWN));
    if (on.isEmpty()) {
      on.add(Disturbance.UNPLUG);
    }
    if (rig.has(Shape.LOOPS)) {
      on.add(Disturbance.CLOSE_LOOP);
    }
    if (rig.has(Shape.ZONES)) {
      on.add(Disturbance.REZONE);
    }
    if (rig.has(Shape.ZONES) && rig.has(Shape.WIDE_PORTS)) {
      on.add(Disturbance.REZONE_WITH_LANE_DOWN);
    }
    kinds = List.copyOf(on);
    rig.story.tell("disturbances " + kinds);
  }

  /** Ends what lasted from the round before, and sets off new disturbances, which may overlap. */
  void rage() {
    endLasting();
    for (int count = dice.between(1, 6); count > 0; count--) {
      rig.domain.runFor(dice.upTo(LONGEST_PAUSE));
      traffic.burst();
      rig.domain.runFor(dice.upTo(LONGEST_HEAD_START));
      Disturbance kind = dice.pick(kinds);
      boolean busy = !traffic.outstanding().isEmpty();
      begin(kind)
          .ifPresent(
              upset -> {
                if (busy) {
                  rig.story.reach(kind);
                }
                follow(kind, upset);
              });
    }
  }

  /** Returns whether there was anything to end. */
  boolean endLasting() {
    List<Runnable> ends = List.copyOf(lastingEnds);
    lastingEnds.clear();
    ends.forEach(Runnable::run);
    return !ends.isEmpty();
  }

  private Optional<Upset> begin(Disturbance kind) {
    return switch (kind) {
      case UNPLUG -> faults.unplug();
      case CUT_LANE -> faults.cutLane();
      case BIT_ERRORS -> faults.bitErrors();
      case LINK_RESET -> faults.linkReset();
      case HARD_RESET -> faults.hardReset();
      case POWER_LOSS -> faults.powerLoss();
      case REPLACE_DISK -> recabling.replaceDisk(traffic.victim());
      case MOVE_DISK -> recabling.moveDisk(traffic.victim());
      case MOVE_CABLE -> recabling.moveCable();
      case SWAP_CABLES -> recabling.swapCables();
      case CLOSE_LOOP -> recabling.closeLoop();
      case REZONE -> zoning.rezone(GENTLE.containsAll(underWay));
      case REZONE_WITH_LANE_DOWN -> faults.cutLaneOfWidePort().flatMap(this::rezoneDespite);
      case TASK_MANAGEMENT -> diskControl.manageTasks(traffic.victim());
      case HUNG_DISK -> diskControl.hang(traffic.victim());
      case POWER_CONDITION -> diskControl.changePowerCondition(traffic.victim());
      case POWER_LOSS_EXPECTED -> diskControl.warnOfPowerLoss(traffic.victim());
    };
  }

  /** The lane stays down until the round has been judged. */
  private Optional<Upset> rezoneDespite(Upset cut) {
    rig.story.tell(cut.what());
    zoning.noteUpheaval();
    lastingEnds.add(endOf(Disturbance.CUT_LANE, cut));
    rig.domain.runFor(dice.oneIn(2) ? Duration.ofMillis(300) : dice.upTo(LONGEST_PAUSE));
    return zoning.rezone(GENTLE.containsAll(underWay));
  }

  private void follow(Disturbance kind, Upset upset) {
    rig.story.tell(upset.what());
    if (kind != Disturbance.REZONE && kind != Disturbance.REZONE_WITH_LANE_DOWN) {
      zoning.noteUpheaval();
    }
    if (upset.end().isEmpty()) {
      return;
    }
    Runnable end = endOf(kind, upset);
    Duration length = dice.upTo(upset.longest());
    if (upset.mayLast() && dice.oneIn(4)) {
      // A later change hides a missed one, so some changes stay until the hosts were judged.
      lastingEnds.add(end);
    } else if (length.isZero()) {
      end.run();
    } else {
      rig.after(length, end);
    }
  }

  /** Counts a disturbance as under way, until the result is run. */
  private Runnable endOf(Disturbance kind, Upset upset) {
    underWay.add(kind);
    return () -> {
      rig.story.tell("end of: " + upset.what());
      underWay.remove(kind);
      upset.end().orElseThrow().run();
      rig.after(dice.upTo(Duration.ofMillis(200)), traffic::burst);
    };
  }
}
