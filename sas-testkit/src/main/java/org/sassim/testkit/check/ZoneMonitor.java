package org.sassim.testkit.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.testkit.zoning.ZoneRegisters;
import org.sassim.testkit.zoning.ZoneRules;

/**
 * Judges each connection request that crosses one expander. It is held to the values in its
 * hardware, and to those that it accepted from a zone manager.
 */
final class ZoneMonitor {
  private final Expander expander;
  private final DeviceMonitor device;
  private final ZonePromises promises;
  private ZoneRegisters registers;

  /** A request that came earlier may have been routed by other values. */
  private long unchangedSince = Ledger.NEVER;

  ZoneMonitor(Expander expander, DeviceMonitor device) {
    this.expander = expander;
    this.device = device;
    this.promises = new ZonePromises(expander);
    this.registers = new ZoneRegisters(expander);
  }

  ZonePromises promises() {
    return promises;
  }

  void received(Open open) {
    catchUp(open.end());
  }

  /** The expander arbitrated for an OPEN, and sent it. */
  void transmitted(PhyMonitor exit, WireEvent event, Open open) {
    judge(exit.ledger(), event, open, exit.identifier());
  }

  /**
   * No wire shows a request that goes to a bridge or to the enclosure, but one shows the answer.
   */
  void accepted(PhyMonitor entry, WireEvent event, Open open) {
    if (registers.isEnabled() || promises.inForce() != null) {
      int exit = phyOfInnerPort(open.destination());
      if (exit >= 0) {
        judge(entry.ledger(), event, open, exit);
      }
    }
  }

  private void judge(Ledger ledger, WireEvent event, Open open, int exit) {
    catchUp(event.end());
    String leak = leak(registers, open, exit);
    ZoneRules promised = promises.inForce();
    if (leak == null && promised != null) {
      leak = leak(promised, open, exit);
      leak = leak == null ? null : leak + ", by the values that it accepted from a zone manager";
    }
    // What the expander's own ports ask for enters by no wire, though a forger's request may.
    if (leak != null
        && open.source() != expander.sasAddress().toLong()
        && phyOfInnerPort(open.source()) < 0) {
      ledger.report(Rule.ZONE_LEAK, event, leak);
    }
  }

  /** Null unless every request that this one can have been made from forbids it. */
  private @Nullable String leak(ZoneRules rules, Open open, int exit) {
    if (!rules.isEnabled()) {
      return null;
    }
    int entry = -1;
    int source = 0;
    for (PhyMonitor phy : device.phys()) {
      List<Open> waiting = phy == null ? List.of() : phy.connections().receivedOpens();
      for (int index = 0; phy != null && index < waiting.size(); index++) {
        Open entered = waiting.get(index);
        if (entered.hasSameEnds(open)) {
          entry = phy.identifier();
          source = rules.sourceGroup(entry, entered.zoneGroup());
          if (entered.end() < unchangedSince
              || registers.wereWrittenSince(entered.start())
              || mayLeave(rules, source, open, exit)) {
            return null;
          }
        }
      }
    }
    if (entry < 0) {
      return null;
    }
    return "%s zone group %s, although it came from zone group %s at %s"
        .formatted(
            rules.isInside(exit) ? "on behalf of" : "for a port in",
            rules.isInside(exit) ? open.zoneGroup() : rules.groupOf(exit),
            source,
            expander.phy(entry));
  }

  private static boolean mayLeave(ZoneRules rules, int source, Open open, int exit) {
    if (rules.isInside(exit)) {
      return open.zoneGroup() == source; // The expander at the far boundary decides by it.
    }
    // The table must say so both ways round (4.9.3.3).
    int destination = rules.groupOf(exit);
    return rules.hasAccess(source, destination) && rules.hasAccess(destination, source);
  }

  /** The phy of the STP/SATA bridge or the enclosure with an address, or -1. */
  private int phyOfInnerPort(long address) {
    if (expander.hasEnclosure() && expander.enclosure().sasAddress().toLong() == address) {
      return expander.enclosure().virtualPhy().identifier();
    }
    for (Phy phy : expander.phys()) {
      Phy far = phy.peer().orElse(null);
      if (far != null && far.device() instanceof SataDisk && far.sasAddress().toLong() == address) {
        return phy.identifier();
      }
    }
    return -1;
  }

  private void catchUp(long now) {
    if (!registers.areCurrent()) {
      registers = new ZoneRegisters(expander);
      unchangedSince = now;
    }
  }
}
