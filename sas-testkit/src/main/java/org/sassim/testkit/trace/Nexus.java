package org.sassim.testkit.trace;

import org.sassim.phy.kernel.TracedCommand;

/** The two ports of a connection or of a command, by their SAS addresses. */
record Nexus(String protocol, long initiator, long target) {
  static Nexus of(TracedCommand.Nexus traced) {
    return new Nexus(traced.protocol(), traced.initiator(), traced.target());
  }
}
