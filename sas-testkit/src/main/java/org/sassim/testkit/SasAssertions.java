package org.sassim.testkit;

import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.Trace;
import org.sassim.smp.topology.Topology;

/** AssertJ assertions for a domain. Import them statically, beside AssertJ's own. */
public final class SasAssertions {
  private SasAssertions() {}

  /** What an initiator has found, and what it can reach. */
  public static InitiatorAssert assertThat(Initiator initiator) {
    return new InitiatorAssert(initiator);
  }

  /** Devices, links and problems. */
  public static TopologyAssert assertThat(Topology topology) {
    return new TopologyAssert(topology);
  }

  /** A phy's link and counters. */
  public static PhyAssert assertThat(Phy phy) {
    return new PhyAssert(phy);
  }

  /** The events recorded so far. */
  public static TraceAssert assertThat(Trace trace) {
    return new TraceAssert(trace);
  }
}
