package org.sassim.phy.testing;

import org.sassim.phy.LinkRate;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.line.LineListener;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.DwordPattern;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.sp.SpState;
import org.sassim.phy.sp.SpTransition;

/** One phy, cabled to a signal generator. */
public final class Bench {
  /** The delay of the cable. */
  public static final long DELAY = 5 * Ticks.NANOSECOND;

  public final Simulation simulation = new Simulation(1);
  public final Recorder recorder = new Recorder(simulation.site("phy"));
  public final Transceiver generator =
      new Transceiver(simulation.site("generator"), new LineListener() {});
  public final PhysicalPhy phy;

  /** Powers the phy on. */
  public Bench(PhySettings settings) {
    phy = new PhysicalPhy(simulation.site("phy"), settings);
    phy.attach(recorder);
    new PhysicalLink(phy, () -> generator);
    generator.setListening(true);
    phy.powerOn();
  }

  /** Sends an OOB signal to its end. */
  public Bench send(Oob oob) {
    generator.transmitOob(oob);
    simulation.runFor(oob.startingAt(0).cellTime());
    return this;
  }

  public Bench send(LinkRate rate, DwordPattern pattern) {
    generator.transmitDwords(rate, pattern);
    return this;
  }

  public Bench await(SpState state) {
    simulation.runUntil(() -> phy.state() == state, state);
    return this;
  }

  public long taken(SpTransition transition) {
    return simulation.transitionCounts().of(transition);
  }
}
