package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Ticks;

/**
 * Some or all of a cable, to be damaged. A cable has lanes, and each lane two directions:
 *
 * <pre>{@code
 * cable.setBitErrorRate(1e-9);                    // everywhere
 * cable.lane(2).from(host).setBitErrorRate(1e-6); // one direction of one lane
 * }</pre>
 *
 * <p>A fault changes only the bits that arrive. Invalid dwords, bad CRCs and resets follow from
 * that.
 */
public sealed class Wires permits Cable {
  /** One direction of one lane. */
  record Wire(int lane, Phy from, Phy to, PhysicalLink link) {
    PhysicalLink installedLink() {
      from.device().domain().simulation().checkCaller();
      checkState(!link.isRemoved(), "the cable from %s was removed; connect a new one", this);
      return link;
    }

    Lane faults() {
      return installedLink().laneFrom(from.connector());
    }

    @Override
    public String toString() {
      return from + " to " + to;
    }
  }

  static {
    DomainAccess.install(new Access());
  }

  final ImmutableList<Wire> wires;

  Wires(ImmutableList<Wire> wires) {
    this.wires = wires;
  }

  /** Narrows to one lane, counted from 0 in the order of the phys. */
  public final Wires lane(int lane) {
    return narrowed(wire -> wire.lane == lane, "no lane " + lane);
  }

  /** Narrows to the direction in which a device transmits. */
  public final Wires from(Device device) {
    return narrowed(
        wire -> wire.from.device().equals(device), "nothing that " + device + " transmits on");
  }

  /** Narrows to the lane and direction in which a phy transmits. */
  public final Wires from(Phy phy) {
    return narrowed(wire -> wire.from.equals(phy), "nothing that " + phy + " transmits on");
  }

  /** Makes each bit wrong with this probability, whether the link is busy or idle. */
  public final void setBitErrorRate(double errorsPerBit) {
    each(wire -> wire.faults().setBitErrorRate(errorsPerBit));
    note(errorsPerBit > 0, () -> "a bit error rate of " + errorsPerBit);
  }

  /** Sets the bit error rate at one physical link rate, so that a marginal cable trains down. */
  public final void setBitErrorRate(LinkRate rate, double errorsPerBit) {
    each(wire -> wire.faults().setBitErrorRate(rate, errorsPerBit));
    note(errorsPerBit > 0, () -> "a bit error rate of " + errorsPerBit + " at " + rate);
  }

  /** Flips one bit on each of these wires, when its run comes. */
  public final void flip(BitAddress bit) {
    each(wire -> wire.faults().flip(bit));
    note(/* harms= */ true, () -> "a flip of " + bit + " is due");
  }

  /** Garbles the bits from now on for a time. */
  public final void burst(Duration length) {
    each(wire -> wire.faults().burst(length));
    note(/* harms= */ true, () -> "a burst of errors for " + Ticks.format(Ticks.of(length)));
  }

  /** Lets nothing through until {@link #heal}. */
  public final void cut() {
    each(wire -> wire.faults().cut());
    note(/* harms= */ true, () -> "cut");
  }

  /** Loses contact now and regains it, a number of times. Settling waits for the last. */
  public final void flap(Duration down, Duration up, int times) {
    each(wire -> wire.faults().flap(down, up, times));
    note(
        /* harms= */ true,
        () -> "contact is lost " + times + " times for " + Ticks.format(Ticks.of(down)));
  }

  /** Inverts one bit of the next SNW-3, from 0 for START to 31 for PARITY. */
  public final void flipCapabilityBit(int bit) {
    each(wire -> wire.faults().flipCapabilityBit(bit));
    note(/* harms= */ true, () -> "bit " + bit + " of the next SNW-3 is inverted");
  }

  /** Moves the stream by one dword, so that multiplexed logical links change places. */
  public final void slipDword() {
    each(wire -> wire.faults().slipDword());
    note(/* harms= */ true, () -> "a dword slips");
  }

  /**
   * Makes the transmitter's clock faster than the receiver's. ALIGNs absorb up to 7,812 ppm; beyond
   * that the elasticity buffer overflows, and dwords are lost.
   */
  public final void setClockError(double partsPerMillion) {
    each(wire -> wire.faults().setClockError(partsPerMillion));
    note(partsPerMillion > 0, () -> "a clock error of " + partsPerMillion + " ppm");
  }

  /** Ends every fault. */
  public final void heal() {
    each(wire -> wire.faults().heal());
    note(/* harms= */ false, () -> "healed");
  }

  @Override
  public String toString() {
    return wires.stream().map(Wire::toString).collect(joining(", "));
  }

  /** The lower layers know no names, so their refusals get them here. */
  final void each(Consumer<Wire> action) {
    try {
      wires.forEach(action);
    } catch (IllegalArgumentException cause) {
      throw new IllegalArgumentException(this + ": " + cause.getMessage(), cause);
    }
  }

  private void note(boolean harms, Supplier<String> fault) {
    wires.get(0).from.noteFault(harms, () -> this + ": " + fault.get());
  }

  private Wires narrowed(Predicate<Wire> filter, String whatIsMissing) {
    ImmutableList<Wire> chosen = wires.stream().filter(filter).collect(toImmutableList());
    checkArgument(!chosen.isEmpty(), "%s has %s", this, whatIsMissing);
    return new Wires(chosen);
  }
}
