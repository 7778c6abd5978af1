package org.sassim.phy.testing;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.sp.SpState;
import org.sassim.phy.sp.SpTransition;

/** Two phys and their cable. */
public final class PhyPair {
  public final Simulation simulation;
  public final PhysicalPhy a;
  public final PhysicalPhy b;
  public final Recorder atA;
  public final Recorder atB;
  public final PhysicalLink cable;
  public final Lane toB;
  public final Lane toA;
  public final Runs fromA;

  public PhyPair(long seed, PhySettings settingsA, PhySettings settingsB) {
    simulation = new Simulation(seed);
    a = new PhysicalPhy(simulation.site("a"), settingsA);
    b = new PhysicalPhy(simulation.site("b"), settingsB);
    atA = new Recorder(simulation.site("a"));
    atB = new Recorder(simulation.site("b"));
    a.attach(atA);
    b.attach(atB);
    cable = new PhysicalLink(a, b);
    toB = cable.laneFrom(a);
    toA = cable.laneFrom(b);
    fromA = new Runs(simulation, a, 0);
  }

  public PhyPair(PhySettings settingsA, PhySettings settingsB) {
    this(1, settingsA, settingsB);
  }

  /** An expander phy and a target phy. */
  public PhyPair() {
    this(PhySettings.expander(), PhySettings.target());
  }

  @CanIgnoreReturnValue
  public PhyPair powerOn() {
    a.powerOn();
    b.powerOn();
    return this;
  }

  /** Powers on, settles, and forgets the confirmations so far. */
  @CanIgnoreReturnValue
  public PhyPair up() {
    powerOn().settle();
    atA.confirmations.clear();
    atB.confirmations.clear();
    return this;
  }

  public void settle() {
    simulation.settle();
  }

  public void runFor(Duration duration) {
    simulation.runFor(Ticks.of(duration));
  }

  public void runUntil(PhysicalPhy phy, SpState state) {
    simulation.runUntil(() -> phy.state() == state, state);
  }

  public List<NegotiatedRate> statuses() {
    return List.of(a.resetStatus(), b.resetStatus());
  }

  public long taken(SpTransition transition) {
    return simulation.transitionCounts().of(transition);
  }

  /** Invalid dwords, running disparity errors, losses of sync and phy reset problems. */
  public static List<Long> errorLog(PhyLayer phy) {
    return Stream.of(
            PhyEventSource.INVALID_DWORD,
            PhyEventSource.RUNNING_DISPARITY_ERROR,
            PhyEventSource.LOSS_OF_DWORD_SYNC,
            PhyEventSource.PHY_RESET_PROBLEM)
        .map(phy.events()::saturated)
        .toList();
  }
}
