package org.sassim.soak;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;

/**
 * Counts each Broadcast (Change) at both ends of its link, to find those that a fault swallowed.
 */
final class BroadcastAudit {
  private final Domain domain;

  /** By transmitter, since its link came up. A new link makes both ends look anyway. */
  private final Multiset<Phy> missing = LinkedHashMultiset.create();

  BroadcastAudit(Domain domain) {
    this.domain = domain;
    domain.watch(TraceFilter.WIRE, this::note);
  }

  /** The expanders whose Broadcast did not arrive, since this was last asked. */
  List<Expander> takeUnheard() {
    List<Expander> senders =
        missing.elementSet().stream()
            .filter(phy -> phy.peer().filter(peer -> !(peer.device() instanceof Disk)).isPresent())
            .map(Phy::device)
            .filter(device -> device instanceof Expander && device.isPowered())
            .map(Expander.class::cast)
            .distinct()
            .toList();
    missing.clear();
    return senders;
  }

  private void note(TraceEvent event) {
    boolean isChange = event.primitive().orElse(null) == Primitive.BROADCAST_CHANGE;
    if (event.phy().isEmpty() || !(isChange || event.kind() == TraceEvent.Kind.LINK_UP)) {
      return;
    }
    Phy phy = domain.device(event.device()).phy(event.phy().getAsInt());
    switch (event.kind()) {
      case TRANSMITTED -> missing.add(phy);
      case RECEIVED -> phy.peer().ifPresent(missing::remove);
      default -> missing.setCount(phy, 0);
    }
  }
}
