package org.sassim.phy.wire;

/** The way from a transmitter to the far receiver, while nothing lies between but a delay. */
public final class DirectLine {
  private final Probe probe;
  private final int logicalLink;
  private final RunQueue far;

  public DirectLine(Probe probe, int logicalLink, RunQueue far) {
    this.probe = probe;
    this.logicalLink = logicalLink;
    this.far = far;
  }

  public boolean leadsTo(RunQueue queue) {
    return far == queue;
  }

  public void transmit(Run run) {
    probe.transmits(logicalLink, run);
    far.add(run);
  }

  /** Forgets the runs that were to start at or after a time, which has yet to come. */
  public void takeBackFrom(long time) {
    probe.takeBackFrom(logicalLink, time);
    far.takeBackFrom(time);
  }
}
