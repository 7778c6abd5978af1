package org.sassim.domain;

import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.adapter.AdapterHardware;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;

/**
 * The NOTIFY primitives of an initiator or an expander, for the SSP targets on its cables
 * (7.2.5.3).
 *
 * <p>NOTIFY (ENABLE SPINUP) comes in turns that depend only on the time and on what is attached. A
 * turn becomes an event only while a disk waits for it, so an idle link costs nothing.
 */
final class Notifier implements AdapterHardware.Notifying {
  /** How many attached ports get NOTIFY (ENABLE SPINUP) in one turn, and the ticks to the next. */
  record Turns(int ports, long interval) {
    static final Turns ALL_AT_ONCE = new Turns(Integer.MAX_VALUE, Ticks.MILLISECOND);
  }

  /** Staggered turns begin once the links have had the time to come up. */
  private static final long FIRST_STAGGERED_TURN = 10 * Ticks.MILLISECOND;

  private static final int POWER_LOSS_REPEATS = 3;

  private final Device device;
  private final Turns turns;
  private final Timer nextTurn;
  private final Timer gap;

  /** The phys whose turn came while a frame was passing through them. */
  private final Set<Phy> owed = new LinkedHashSet<>();

  private long firstTurn;
  private long earliestTurn;
  private boolean enablesSpinUp = true;

  Notifier(Device device, Turns turns) {
    this.device = device;
    this.turns = turns;
    nextTurn = device.site().timer("its next NOTIFY (ENABLE SPINUP)", this::takeTurn);
    gap = device.site().timer("a gap between frames for NOTIFY", this::sendOwed);
  }

  void powerOn() {
    firstTurn = device.site().now() + (isStaggered() ? FIRST_STAGGERED_TURN : 0);
    earliestTurn = firstTurn;
  }

  @Override
  public void setEnablesSpinUp(boolean enables) {
    enablesSpinUp = enables;
    reschedule();
  }

  @Override
  public void linkChanged(PhyLink link) {
    if (!isStaggered()) {
      device.phys().stream().filter(phy -> phy.link() == link).forEach(owed::add);
      sendOwed();
    }
    reschedule();
  }

  /** Makes the next turn an event if a disk waits for it, and else drops it. */
  void reschedule() {
    if (enablesSpinUp && targetPhys().anyMatch(Notifier::isAwaitedOn)) {
      long sinceFirst = Math.max(device.site().now(), earliestTurn) - firstTurn;
      long turn = LongMath.divide(sinceFirst, turns.interval(), RoundingMode.CEILING);
      nextTurn.startAt(firstTurn + turn * turns.interval());
    } else {
      nextTurn.stop();
    }
  }

  void powerLossExpected() {
    device.checkPowered();
    for (Phy phy : targetPhys().toList()) {
      for (int sent = 0; sent < POWER_LOSS_REPEATS; sent++) {
        phy.link().transmitter().send(Primitive.NOTIFY_POWER_LOSS_EXPECTED);
      }
    }
  }

  private void takeTurn() {
    long now = device.site().now();
    Set<SasAddress> seen = new LinkedHashSet<>();
    List<Phy> ports =
        targetPhys().filter(phy -> seen.add(phy.link().lastAttachedAddress())).toList();
    List<List<Phy>> groups = Lists.partition(ports, turns.ports());
    if (!groups.isEmpty()) {
      int group = (int) ((now - firstTurn) / turns.interval() % groups.size());
      groups.get(group).stream().filter(Notifier::isAwaitedOn).forEach(owed::add);
      sendOwed();
    }
    earliestTurn = now + 1;
    reschedule();
  }

  private void sendOwed() {
    for (Phy phy : List.copyOf(owed)) {
      if (!enablesSpinUp || !leadsToTarget(phy)) {
        owed.remove(phy);
      } else if (!phy.link().transmitter().isForwardingAFrame()) {
        owed.remove(phy);
        phy.link().transmitter().send(Primitive.NOTIFY_ENABLE_SPINUP);
      }
    }
    if (!owed.isEmpty()) {
      gap.start(Ticks.MICROSECOND);
    }
  }

  private boolean isStaggered() {
    return !turns.equals(Turns.ALL_AT_ONCE);
  }

  private Stream<Phy> targetPhys() {
    return device.phys().stream().filter(this::leadsToTarget);
  }

  private boolean leadsToTarget(Phy phy) {
    return device.isPowered()
        && phy.cable().isPresent()
        && phy.link().attached().filter(peer -> peer.targets().contains(Protocol.SSP)).isPresent();
  }

  /** No device could know this. It decides only which of the NOTIFYs are worth an event. */
  private static boolean isAwaitedOn(Phy phy) {
    return phy.peer().filter(peer -> peer.device().awaitsSpinUp()).isPresent();
  }
}
