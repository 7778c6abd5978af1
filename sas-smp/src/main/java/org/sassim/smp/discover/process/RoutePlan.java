package org.sassim.smp.discover.process;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.sassim.link.SasAddress;
import org.sassim.smp.RoutingAttribute;

/**
 * The entries that one table-routed phy of an externally configurable expander should have, in the
 * order of 4.8.4. {@link SasAddress#NONE} stands for a disabled entry.
 */
final class RoutePlan {
  /** A link at which the table ends, since both its ends are table-routed. */
  record Cut(Node near, Node far) {}

  private final Node owner;
  private final Function<SasAddress, Optional<Node>> expanders;
  private final List<SasAddress> entries = new ArrayList<>();
  private final List<Cut> cuts = new ArrayList<>();
  private final Set<SasAddress> needless = new LinkedHashSet<>();
  private final Set<SasAddress> met = new LinkedHashSet<>();
  private final Deque<Node> waiting = new ArrayDeque<>();

  RoutePlan(
      Node owner, PhyState phy, Function<SasAddress, Optional<Node>> expanders, boolean optimized) {
    this.owner = owner;
    this.expanders = expanders;
    met.add(owner.address);
    needless.add(owner.address);
    owner.phys().stream()
        .filter(own -> own.attached() != null)
        .forEach(own -> needless.add(own.far().sasAddress()));
    follow(owner, phy);
    while (!waiting.isEmpty()) {
      Node expander = waiting.remove();
      for (PhyState each : expander.phys()) {
        if (!optimized || isQualified(each)) {
          entries.add(
              each.attached() == null || each.leadsTo(owner.address)
                  ? SasAddress.NONE
                  : each.far().sasAddress());
        }
        follow(expander, each);
      }
    }
  }

  List<SasAddress> entries() {
    return entries;
  }

  List<Cut> cuts() {
    return cuts;
  }

  /** The exclusions of 4.8.3. A direct-routed phy always keeps its place. */
  private boolean isQualified(PhyState phy) {
    if (phy.condition() == PhyState.Condition.VACANT) {
      return false;
    }
    boolean isNew = phy.attached() != null && needless.add(phy.far().sasAddress());
    return isNew || phy.routing() == RoutingAttribute.DIRECT;
  }

  private void follow(Node near, PhyState phy) {
    if (phy.routing() != RoutingAttribute.TABLE
        || !phy.leadsToExpander()
        || met.contains(phy.far().sasAddress())) {
      return;
    }
    expanders
        .apply(phy.far().sasAddress())
        .ifPresent(
            far -> {
              PhyState farPhy = far.farEndOf(phy);
              if (farPhy.routing() == RoutingAttribute.SUBTRACTIVE) {
                met.add(far.address);
                waiting.add(far);
              } else if (Attachments.isTableToTable(phy, farPhy) && near != owner) {
                cuts.add(new Cut(near, far));
              }
            });
  }
}
