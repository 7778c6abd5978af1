package org.sassim.phy.cable;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.line.Pluggable;
import org.sassim.phy.line.Transceiver;

/**
 * The cable between two phys: a {@link Lane} in each direction. It starts plugged in, and 1 m long.
 */
public final class PhysicalLink {
  /** Signals travel at about two thirds of the speed of light. */
  private static final long TICKS_PER_METER = 5 * Ticks.NANOSECOND;

  /** An optical cable. Much more, and the two phys would miss each other's windows. */
  private static final double LONGEST_METERS = 100;

  /**
   * How long a connector stays empty at least, between two cables. A phy gives a link up after 1 ms
   * of silence (6.9.1), so it cannot carry an old link over to a new cable.
   */
  private static final long SWAP_TIME = 2 * Ticks.MILLISECOND;

  private final Transceiver a;
  private final Transceiver b;
  private final Lane fromA;
  private final Lane fromB;
  private final Timer seating;
  private boolean plugged = true;
  private boolean aside;
  private boolean removed;

  /** Cables two phys that have no cable, with or without power. */
  public PhysicalLink(Pluggable one, Pluggable other) {
    a = one.transceiver();
    b = other.transceiver();
    checkArgument(!a.equals(b), "%s cannot be cabled to itself", a.site());
    checkArgument(!a.isConnected(), "%s already has a cable", a.site());
    checkArgument(!b.isConnected(), "%s already has a cable", b.site());
    fromA = new Lane(a, b, TICKS_PER_METER);
    fromB = new Lane(b, a, TICKS_PER_METER);
    seating = a.site().timer("a new cable to make contact", () -> setPlugged(plugged));
    install();
  }

  /** Puts the cable into its connectors: at first, and after {@link #setAside}. */
  public void install() {
    a.connect(fromA.outlet(), fromB.outlet());
    b.connect(fromB.outlet(), fromA.outlet());
    aside = false;
    lanes().forEach(Lane::install);
    long seatedAt = Math.max(a.vacatedAt(), b.vacatedAt()) + SWAP_TIME;
    if (seatedAt > a.site().now()) {
      seating.startAt(seatedAt);
    }
    setPlugged(plugged);
  }

  /** Frees both phys for others. The cable keeps its faults and settings, and takes new ones. */
  public void setAside() {
    if (!aside) {
      aside = true;
      seating.stop();
      setPlugged(plugged);
      lanes().forEach(Lane::remove);
      a.disconnect();
      b.disconnect();
    }
  }

  public boolean isRemoved() {
    return removed;
  }

  /** Whether the cable is still on its way into connectors that another has just left. */
  public boolean isSeating() {
    return seating.isRunning();
  }

  /** The direction in which one of the two phys transmits. */
  public Lane laneFrom(Pluggable phy) {
    Transceiver end = phy.transceiver();
    checkArgument(end.equals(a) || end.equals(b), "%s is not an end of %s", end.site(), this);
    return end.equals(a) ? fromA : fromB;
  }

  /** Both directions, that from the first phy first. */
  public ImmutableList<Lane> lanes() {
    return ImmutableList.of(fromA, fromB);
  }

  public void plug() {
    checkState(!removed, "%s was removed; connect the phys anew", this);
    setPlugged(true);
  }

  public void unplug() {
    setPlugged(false);
  }

  public boolean isPlugged() {
    return plugged;
  }

  /** Unplugs the cable for good, and frees both phys for others. */
  public void remove() {
    if (!removed) {
      removed = true;
      plugged = false;
      setAside();
      seating.discard();
    }
  }

  /** Sets the length, which delays each direction by 5 ns a meter. */
  public void setLength(double meters) {
    checkArgument(
        meters >= 0 && meters <= LONGEST_METERS,
        "%s must be between 0 and 100 m long, but got %s",
        this,
        meters);
    // A receiver looks at a dword one tick before the link layer does, so some delay must be left.
    long delay = Math.max(1, Math.round(meters * TICKS_PER_METER));
    lanes().forEach(lane -> lane.setDelay(delay));
  }

  /** Whether dwords are scrambled, encoded and decoded also where no fault touches them. */
  public void setBitExact(boolean bitExact) {
    lanes().forEach(lane -> lane.setBitExact(bitExact));
  }

  private void setPlugged(boolean newPlugged) {
    plugged = newPlugged;
    lanes().forEach(lane -> lane.setPlugged(plugged && !aside && !isSeating()));
  }

  @Override
  public String toString() {
    return "the cable between " + a.site() + " and " + b.site();
  }
}
