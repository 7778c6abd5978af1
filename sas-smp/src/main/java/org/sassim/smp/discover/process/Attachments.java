package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.sassim.smp.RoutingAttribute;

/** Which attachments between expanders carry connections (4.6.7.1, 4.8.2, 4.8.4). */
final class Attachments {
  private Attachments() {}

  /** Whether the devices attached to this expander can be reached from the origin. */
  static boolean isOpen(Node expander) {
    if (expander.phys().isEmpty() || isBeyondTableToTable(expander)) {
      return false;
    }
    // No streams: this runs for every expander of the domain whenever one of them changes.
    for (PhyState lane : expander.uplink()) {
      if (fault(expander, lane).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** What is illegal about one link from the parent to this expander. */
  static Optional<String> fault(Node expander, PhyState lane) {
    Node parent = requireNonNull(expander.parent);
    PhyState far = expander.farEndOf(lane);
    if (!parent.isExpander()) {
      return Optional.empty();
    }
    boolean farIsKnown = far.condition() != PhyState.Condition.VACANT;
    if (lane.routing() == RoutingAttribute.DIRECT
        || (farIsKnown && far.routing() == RoutingAttribute.DIRECT)) {
      return Optional.of("a direct-routed phy reaches nothing beyond an expander");
    }
    if (isTableToTable(lane, far)
        && !(parent.supportsTableToTable() && expander.supportsTableToTable())) {
      return Optional.of("both ends are table-routed, which one of the expanders does not support");
    }
    if ((lane.routing() == RoutingAttribute.SUBTRACTIVE && parent.hasSeveralSubtractivePorts())
        || (far.routing() == RoutingAttribute.SUBTRACTIVE
            && expander.hasSeveralSubtractivePorts())) {
      return Optional.of("the subtractive phys of one expander lead to more than one other");
    }
    return Optional.empty();
  }

  static boolean isTableToTable(PhyState near, PhyState far) {
    return near.routing() == RoutingAttribute.TABLE && far.routing() == RoutingAttribute.TABLE;
  }

  /** Whether an externally configurable table on the way ends at this expander (4.8.4). */
  private static boolean isBeyondTableToTable(Node expander) {
    for (Node hop = requireNonNull(expander.parent); hop.parent != null; hop = hop.parent) {
      if (isBehindExternalTable(hop)) {
        return expander.uplink().stream()
            .allMatch(lane -> isTableToTable(lane, expander.farEndOf(lane)));
      }
    }
    return false;
  }

  private static boolean isBehindExternalTable(Node node) {
    return requireNonNull(node.parent).isExternallyConfigurable()
        && node.uplink().stream().noneMatch(lane -> lane.routing() == RoutingAttribute.SUBTRACTIVE);
  }
}
