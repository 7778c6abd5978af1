package org.sassim.link.notify;

import static java.util.Objects.requireNonNullElse;

import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.sassim.link.Protocol;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.VirtualPhy;

/**
 * The NOTIFY primitives of an initiator or an expander, for the SSP targets on its cables
 * (7.2.5.3).
 *
 * <p>Each phy repeats NOTIFY (ENABLE SPINUP) on a schedule. A repetition becomes an event only
 * while a disk waits for it, so an idle link costs nothing.
 */
public final class Notifier {
  private static final int POWER_LOSS_REPEATS = 3;

  /** The times, in ticks, at which a phy transmits. */
  private record Schedule(long first, long period) {
    long nextFrom(long time) {
      return first
          + LongMath.divide(Math.max(0, time - first), period, RoundingMode.CEILING) * period;
    }
  }

  private final Site site;
  private final IntPredicate isAwaitedOn;
  private final List<PhyLink> phys = new ArrayList<>();
  private final Timer nextTurn;
  private final Timer gap;

  /** The phys that have a schedule of their own. The others transmit as their links come up too. */
  private final Map<Integer, Schedule> schedules = new TreeMap<>();

  private final BitSet silent = new BitSet();

  /** The phys whose turn came while a frame was passing through them. */
  private final BitSet owed = new BitSet();

  private Schedule usual = new Schedule(0, Ticks.MILLISECOND);
  private long earliestTurn;
  private boolean enablesSpinUp = true;

  /**
   * A notifier without phys.
   *
   * @param isAwaitedOn whether the disk on a phy waits to spin up. No device could know this; it
   *     decides only which repetitions are worth an event.
   */
  public Notifier(Site site, IntPredicate isAwaitedOn) {
    this.site = site;
    this.isAwaitedOn = isAwaitedOn;
    nextTurn = site.timer("its next NOTIFY (ENABLE SPINUP)", this::takeTurn);
    gap = site.timer("a gap between frames for NOTIFY", this::sendOwed);
  }

  /** Adds the phy with the next identifier. */
  public void addPhy(PhyLink link) {
    phys.add(link);
  }

  /** Gives every phy the usual schedule, of one NOTIFY in each millisecond. */
  public void powerOn() {
    usual = new Schedule(site.now(), Ticks.MILLISECOND);
    earliestTurn = site.now();
    schedules.clear();
    silent.clear();
  }

  public void powerOff() {
    nextTurn.stop();
    gap.stop();
    owed.clear();
  }

  /** Switches the schedules of all phys on or off. This outlasts the power. */
  public void setEnablesSpinUp(boolean enables) {
    enablesSpinUp = enables;
    if (!enables) {
      owed.clear();
    }
    reschedule();
  }

  /** Gives a phy the usual schedule, or none. */
  public void setEnablesSpinUp(int phy, boolean enables) {
    schedules.remove(phy);
    silent.set(phy, !enables);
    plan(phy);
  }

  /** Gives a phy a schedule of its own, from a time that may be past. */
  public void repeatEnableSpinUp(int phy, long first, long period) {
    schedules.put(phy, new Schedule(first, period));
    silent.clear(phy);
    plan(phy);
  }

  /** Transmits one NOTIFY (ENABLE SPINUP), outside any frame. */
  public void notifyEnableSpinUp(int phy) {
    owed.set(phy);
    sendOwed();
  }

  public void notifyPowerLossExpected() {
    for (int phy = 0; phy < phys.size(); phy++) {
      for (int sent = 0; sent < POWER_LOSS_REPEATS && leadsToTarget(phy); sent++) {
        phys.get(phy).transmitter().send(Primitive.NOTIFY_POWER_LOSS_EXPECTED);
      }
    }
  }

  public void linkChanged(int phy) {
    if (isScheduled(phy) && !schedules.containsKey(phy)) {
      notifyEnableSpinUp(phy);
    }
    reschedule();
  }

  /** Makes the next repetition for which a disk waits an event, and drops any other. */
  public void reschedule() {
    nextTurn.stop();
    for (int phy = 0; phy < phys.size(); phy++) {
      plan(phy);
    }
  }

  private void plan(int phy) {
    if (isWanted(phy)) {
      long turn = nextTurnOf(phy);
      if (!nextTurn.isRunning() || turn < nextTurn.deadline()) {
        nextTurn.startAt(turn);
      }
    }
  }

  private void takeTurn() {
    for (int phy = 0; phy < phys.size(); phy++) {
      if (isWanted(phy) && nextTurnOf(phy) == site.now()) {
        owed.set(phy);
      }
    }
    sendOwed();
    earliestTurn = site.now() + 1;
    reschedule();
  }

  private void sendOwed() {
    for (int phy = owed.nextSetBit(0); phy >= 0; phy = owed.nextSetBit(phy + 1)) {
      if (!leadsToTarget(phy)) {
        owed.clear(phy);
      } else if (!phys.get(phy).transmitter().isForwardingAFrame()) {
        owed.clear(phy);
        phys.get(phy).transmitter().send(Primitive.NOTIFY_ENABLE_SPINUP);
      }
    }
    if (!owed.isEmpty()) {
      gap.start(Ticks.MICROSECOND);
    }
  }

  private long nextTurnOf(int phy) {
    return requireNonNullElse(schedules.get(phy), usual)
        .nextFrom(Math.max(site.now(), earliestTurn));
  }

  private boolean isScheduled(int phy) {
    return enablesSpinUp && !silent.get(phy);
  }

  private boolean isWanted(int phy) {
    return isScheduled(phy) && isAwaitedOn.test(phy) && leadsToTarget(phy);
  }

  private boolean leadsToTarget(int phy) {
    PhyLink link = phys.get(phy);
    return !(link.phy() instanceof VirtualPhy)
        && link.attached().filter(peer -> peer.targets().contains(Protocol.SSP)).isPresent();
  }
}
