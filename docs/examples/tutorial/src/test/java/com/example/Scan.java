package com.example;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.topology.Attachment;
import org.sassim.smp.topology.Topology;

/** One pass over a domain, in level order, as plain blocking code. */
final class Scan {
  private final InitiatorContext context;
  private final Topology.Builder found = Topology.builder();
  private final Queue<Stop> expanders = new ArrayDeque<>();
  private final Set<SasAddress> seen = new HashSet<>();

  /** A device, with the host's phy that leads to it and the slowest link on the way. */
  private record Stop(SasAddress address, int hostPhy, LinkRate rate) {}

  private Scan(InitiatorContext context) {
    this.context = context;
  }

  /** Scans and publishes. An expander that does not answer gets three more chances. */
  static void run(InitiatorContext context) {
    for (int chances = 3; !new Scan(context).pass() && chances > 0; chances--) {
      context.scheduler().sleep(Duration.ofMillis(100));
    }
  }

  private boolean pass() {
    SasAddress host = context.device().sasAddress();
    found.add(context.device());
    seen.add(host);
    context.phys().forEach(phy -> note(new Stop(host, phy, LinkRate.G3), context.phy(phy)));
    boolean complete = true;
    while (!expanders.isEmpty()) {
      try {
        read(expanders.remove());
      } catch (OperationFailedException noAnswer) {
        complete = false;
      }
    }
    context.publish(found.build());
    return complete;
  }

  private void read(Stop expander) {
    int phys = context.smp(expander.address, Smp.reportGeneral().legacy()).await().numberOfPhys();
    for (int phy = 0; phy < phys; phy++) {
      note(expander, context.smp(expander.address, Smp.discover(phy).legacy()).await());
    }
  }

  private void note(Stop near, DiscoverResponse phy) {
    Attachment far = Attachment.of(phy).orElse(null);
    if (far == null) {
      return;
    }
    found.attach(near.address, phy.phyIdentifier(), far);
    if (seen.add(far.sasAddress())) {
      LinkRate rate = Collections.min(List.of(near.rate, far.logicalRate()));
      context.setRoute(far.sasAddress(), near.hostPhy, rate);
      if (far.device().type().isExpander()) {
        expanders.add(new Stop(far.sasAddress(), near.hostPhy, rate));
      }
    }
  }
}
