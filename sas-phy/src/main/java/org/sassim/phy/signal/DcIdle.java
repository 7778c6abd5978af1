package org.sassim.phy.signal;

/** No transitions: a silent transmitter, or no transmitter at all. */
public record DcIdle(long start) implements Signal {
  @Override
  public String toString() {
    return "D.C. idle";
  }
}
