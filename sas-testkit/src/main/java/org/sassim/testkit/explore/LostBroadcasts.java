package org.sassim.testkit.explore;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.Wires;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.wire.Jammer;

/**
 * Keeps firmware from being blamed for news that it never got. Nothing acknowledges a Broadcast, so
 * one is lost without trace if noise or a short gap in contact resets no link.
 */
final class LostBroadcasts {
  private record Receiver(String device, int phy) {}

  private record Sent(Phy from, long end) {}

  private final Domain domain;
  private final Map<String, Device> devices = new LinkedHashMap<>();

  /** The last Broadcast (Change) that was sent to each phy. */
  private final Map<Receiver, Sent> sent = new LinkedHashMap<>();

  /** When each phy last had a reason to look, in nanoseconds. */
  private final Map<Receiver, Long> informedAt = new HashMap<>();

  LostBroadcasts(Domain domain) {
    this.domain = domain;
    DomainAccess.get()
        .simulation(domain)
        .trace()
        .attach((device, phy, link) -> new Lead(new Receiver(device, phy)));
  }

  /** Lets each lost Broadcast arrive after all, and returns whether there was one. */
  boolean deliver() {
    List<Phy> senders =
        sent.entrySet().stream()
            .filter(last -> last.getValue().end > informedAt.getOrDefault(last.getKey(), -1L))
            .map(last -> last.getValue().from)
            .filter(phy -> phy.physicalRate().linkRate().isPresent())
            .toList();
    sent.clear();
    for (Phy sender : senders) {
      sender.cable().ifPresent(cable -> insert(cable.from(sender)));
    }
    return !senders.isEmpty();
  }

  private static void insert(Wires wire) {
    try (Jammer jammer = Jammer.on(wire)) {
      jammer.insert(Primitive.BROADCAST_CHANGE);
    }
  }

  private Optional<Phy> phyOf(String device, int phy) {
    if (!devices.containsKey(device)) {
      domain.devices().forEach(each -> devices.put(each.name(), each));
    }
    return Optional.ofNullable(devices.get(device))
        .filter(each -> phy < each.phys().size())
        .map(each -> each.phy(phy));
  }

  private final class Lead implements Analyzer.Lead {
    private final Receiver here;

    Lead(Receiver here) {
      this.here = here;
    }

    /** A link that resets tells its receiver as much as a Broadcast. */
    @Override
    public void see(WireEvent event) {
      TraceEvent.Kind kind = event.kind();
      if (kind == TraceEvent.Kind.LINK_UP || kind == TraceEvent.Kind.LINK_DOWN) {
        informedAt.put(here, event.end());
      } else if (event.primitive() == Primitive.BROADCAST_CHANGE) {
        if (kind == TraceEvent.Kind.TRANSMITTED) {
          phyOf(here.device, here.phy).ifPresent(from -> note(new Sent(from, event.end())));
        } else if (event.dwords() >= Primitive.BROADCAST_CHANGE.sequence().transmitted()) {
          informedAt.put(here, event.end());
        }
      }
    }

    @Override
    public boolean wantsConnectionTraffic() {
      return false;
    }

    private void note(Sent broadcast) {
      broadcast
          .from
          .peer()
          .ifPresent(to -> sent.put(new Receiver(to.device().name(), to.identifier()), broadcast));
    }
  }
}
