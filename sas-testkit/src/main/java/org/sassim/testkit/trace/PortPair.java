package org.sassim.testkit.trace;

import org.sassim.phy.kernel.TracedCommand;

/** The two ports of a connection or of a command, by their SAS addresses. */
record PortPair(String protocol, long initiator, long target) {
  static PortPair of(TracedCommand.Nexus traced) {
    return new PortPair(traced.protocol(), traced.initiator(), traced.target());
  }
}
