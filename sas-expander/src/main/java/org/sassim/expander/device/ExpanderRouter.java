package org.sassim.expander.device;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.connection.Router;
import org.sassim.expander.connection.RoutingDecision;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.RoutingAttribute;

/** Direct, table and subtractive routing (4.6.7.2), with rejects 1 to 5 of 7.12.4.2.5. */
final class ExpanderRouter implements Router {
  private static final RoutingDecision BAD_DESTINATION =
      new RoutingDecision.Rejected(Primitive.OPEN_REJECT_BAD_DESTINATION);
  private static final RoutingDecision NO_DESTINATION =
      new RoutingDecision.Rejected(Primitive.OPEN_REJECT_NO_DESTINATION);
  private static final RoutingDecision RETRY =
      new RoutingDecision.Rejected(Primitive.OPEN_REJECT_RETRY);

  private final ExpanderCore expander;

  /** The phys that use subtractive routing; null after a link has changed. */
  private @Nullable ImmutableSet<Integer> subtractive;

  ExpanderRouter(ExpanderCore expander) {
    this.expander = expander;
  }

  void linksChanged() {
    subtractive = null;
  }

  @Override
  public RoutingDecision route(int sourcePhy, OpenFrame open) {
    RoutingDecision refusal =
        expander.rejectRules().refusalOf(sourcePhy, open, RejectRules.UNROUTED);
    RoutingDecision route = refusal == null ? byAddress(sourcePhy, open) : refusal;
    return expander.zoning().isEnabled() && route instanceof RoutingDecision.Through through
        ? zoned(through.phys(), sourcePhy, open)
        : route;
  }

  @Override
  public void traceDenial(OpenFrame open, long transmission, RoutingDecision.Denial denial) {
    if (expander.site().isTracing(Layer.LINK, TraceEvent.Kind.NOTE)) {
      expander
          .site()
          .trace(
              Layer.LINK,
              TraceEvent.Kind.NOTE,
              new Detail.ZoneViolation(
                  transmission,
                  party(open.source(), denial.sourceGroup()),
                  party(open.destination(), denial.destinationGroup())));
    }
  }

  @Override
  public OpenFrame forwarded(int sourcePhy, int destinationPhy, OpenFrame open) {
    Zoning zoning = expander.zoning();
    return open.withSourceZoneGroup(
        zoning.isInside(destinationPhy) ? zoning.sourceGroup(sourcePhy, open) : 0);
  }

  @Override
  public boolean mayReverse(int sourcePhy, int destinationPhy, OpenFrame open) {
    // The SMP initiator port and the SMP target port share an address, but not a link.
    boolean mustRoute =
        expander.zoning().isEnabled()
            || !expander.rejectRules().isEmpty()
            || open.destination().equals(expander.sasAddress());
    return !mustRoute
        || (route(sourcePhy, open) instanceof RoutingDecision.Through through
            && through.phys().contains(destinationPhy));
  }

  /**
   * 4.9.3.5. The phys of a port should agree, but they differ while its links are reset one by one.
   */
  private RoutingDecision zoned(ImmutableSet<Integer> phys, int sourcePhy, OpenFrame open) {
    Zoning zoning = expander.zoning();
    int source = zoning.sourceGroup(sourcePhy, open);
    ImmutableSet<Integer> inside = those(phys, zoning::isInside);
    ImmutableSet<Integer> candidates = inside.isEmpty() ? phys : inside;
    ImmutableSet<Integer> permitted =
        those(
            candidates,
            phy -> zoning.permits(source, zoning.destinationGroup(phy, open.destination())));
    if (!permitted.isEmpty()) {
      return new RoutingDecision.Through(permitted);
    }
    int phy = candidates.iterator().next();
    return new RoutingDecision.Rejected(
        zoning.isLocked() ? Primitive.OPEN_REJECT_RETRY : Primitive.OPEN_REJECT_ZONE_VIOLATION,
        Optional.of(
            new RoutingDecision.Denial(
                phy, source, zoning.destinationGroup(phy, open.destination()))),
        Optional.empty());
  }

  private RoutingDecision byAddress(int sourcePhy, OpenFrame open) {
    SasAddress destination = open.destination();
    if (destination.equals(expander.sasAddress())) {
      return toSmpTarget();
    }
    ImmutableSet<Integer> sourcePort = portOf(sourcePhy);
    Optional<ExpanderPort> direct = expander.portAttachedTo(destination);
    if (direct.isPresent()) {
      ImmutableSet<Integer> phys = direct.get().phyIdentifiers();
      return phys.contains(sourcePhy)
          ? BAD_DESTINATION
          : through(phys, sourcePort, sourcePhy, open);
    }
    ImmutableSet<Integer> table =
        those(
            expander.routeTable().physFor(destination),
            phy -> expander.phy(phy).routesBy(RoutingAttribute.TABLE));
    if (!table.isEmpty()) {
      return through(table, sourcePort, sourcePhy, open);
    }
    ImmutableSet<Integer> fallback = subtractivePhys();
    // Even if the subtractive phys wrongly form two ports, none passes a request to another.
    return through(fallback, fallback.contains(sourcePhy) ? fallback : sourcePort, sourcePhy, open);
  }

  private RoutingDecision toSmpTarget() {
    InternalLink target = expander.smpTargetLink();
    return target.link().attached().isEmpty()
        ? RETRY
        : new RoutingDecision.Through(ImmutableSet.of(target.number()));
  }

  private RoutingDecision through(
      ImmutableSet<Integer> matches,
      ImmutableSet<Integer> excluded,
      int sourcePhy,
      OpenFrame open) {
    RejectRules rules = expander.rejectRules();
    ImmutableSet<Integer> accessible =
        rules.isEmpty()
            ? matches
            : those(matches, phy -> rules.refusalOf(sourcePhy, open, phy) == null);
    ImmutableSet<Integer> usable = those(accessible, phy -> !excluded.contains(phy));
    if (!usable.isEmpty()) {
      return new RoutingDecision.Through(usable);
    }
    for (int phy : matches) {
      RoutingDecision refusal = rules.refusalOf(sourcePhy, open, phy);
      if (refusal != null) {
        return refusal;
      }
    }
    // SAS-1.1 has no OPEN REJECT RETRY SUPPORTED (10.4.3.4).
    boolean configuring =
        (expander.isSelfConfiguring() && !expander.settings().sas11())
            || expander.zoning().isConfiguring();
    return configuring ? RETRY : NO_DESTINATION;
  }

  private ImmutableSet<Integer> portOf(int phy) {
    return phy < expander.settings().phys()
        ? expander.phy(phy).port().map(ExpanderPort::phyIdentifiers).orElse(ImmutableSet.of())
        : ImmutableSet.of();
  }

  private ImmutableSet<Integer> subtractivePhys() {
    if (subtractive == null) {
      subtractive =
          expander.phys().stream()
              .filter(phy -> phy.routesBy(RoutingAttribute.SUBTRACTIVE))
              .map(ExpanderPhy::identifier)
              .collect(ImmutableSet.toImmutableSet());
    }
    return subtractive;
  }

  /** Filters a set. Usually all pass, and then the set is not copied. */
  private static ImmutableSet<Integer> those(ImmutableSet<Integer> phys, Predicate<Integer> test) {
    for (Integer phy : phys) {
      if (!test.test(phy)) {
        return phys.stream().filter(test).collect(ImmutableSet.toImmutableSet());
      }
    }
    return phys;
  }

  private Detail.ZoneViolation.Party party(SasAddress port, int group) {
    Zoning zoning = expander.zoning();
    List<Integer> permitted =
        IntStream.range(0, zoning.settings().zoneGroups())
            .filter(other -> zoning.permits(group, other))
            .boxed()
            .toList();
    return new Detail.ZoneViolation.Party(port.toLong(), group, permitted);
  }
}
