package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.device.PowerCycle;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.layout.ZoneGroups;

/**
 * The Broadcast propagation processor (4.6.5). A Broadcast leaves each port once, by the first phy
 * that is idle, and identical ones that wait at a port leave as one (4.1.13).
 */
public final class Bpp {
  /** The PHY IDENTIFIER of a counter that belongs to no phy. */
  public static final int NO_PHY = 0xFF;

  private static final int HIGHEST_COUNT = 0xFFFF;

  /** The firmware's side. It is called inside XL, so it should only take note. */
  public interface Listener {
    default void broadcastReceived(int phy, BroadcastType type) {}

    /** A Broadcast is to go to an expander inside the ZPSDS, which takes an SMP request (4.9.5). */
    default void zonedBroadcastDue(
        SasAddress neighbour, BroadcastType type, Set<Integer> sourceGroups) {}
  }

  private record Cause(BroadcastType type, int phy, int reason) {}

  private static final Cause ANY_CHANGE =
      new Cause(BroadcastType.CHANGE, NO_PHY, BroadcastReasons.UNSPECIFIED);
  private static final ImmutableSet<Integer> GROUP_ONE = ImmutableSet.of(ZoneGroups.ALL_ACCESS);

  private final ExpanderCore expander;
  private final Site site;
  private final Timer nextTransmission;
  private final BroadcastFilters filtersFrom = new BroadcastFilters(this::releaseFrom);
  private final BroadcastFilters filtersTo = new BroadcastFilters(this::releaseTo);
  private Listener listener = new Listener() {};

  /**
   * These never wrap, since REPORT BROADCAST and the proposed counts each wrap in their own way.
   */
  private final Map<Cause, Long> counts = new LinkedHashMap<>();

  private int changeCount = 1;

  /** All that this expander has passed on or originated. */
  private final Map<BroadcastType, Burst> bursts = new EnumMap<>(BroadcastType.class);

  /** The source zone groups of new Broadcasts that left during a long burst. */
  private final SetMultimap<BroadcastType, Integer> toRepeat = TreeMultimap.create();

  private final Timer repetition;

  Bpp(ExpanderCore expander) {
    this.expander = expander;
    this.site = expander.site();
    this.nextTransmission = site.timer("a Broadcast to be transmitted", this::transmitDue);
    this.repetition = site.timer("a burst of Broadcasts to end", this::repeatAfterBurst);
  }

  public void setListener(Listener listener) {
    this.listener = listener;
  }

  /** Originates a Broadcast that concerns no phy, on every port. */
  public void originate(BroadcastType type, int reason) {
    originate(new Cause(type, NO_PHY, reason), GROUP_ONE, port -> true);
  }

  /**
   * Originates a Broadcast because of a phy. A Broadcast (Change) spares that phy's port (7.11).
   */
  public void originateForPhy(BroadcastType type, int reason, ExpanderPhy phy) {
    if (type == BroadcastType.CHANGE) {
      phy.countChange();
      originate(new Cause(type, NO_PHY, reason), groupOf(phy), otherThanThatOf(phy));
    } else {
      originate(new Cause(type, phy.identifier(), reason), groupOf(phy), port -> true);
    }
  }

  /** Originates a Broadcast (Change) on all other ports, as the end of self-configuration does. */
  public void originateChangeExcept(Set<ExpanderPort> spared) {
    // It is news only to those with access to the ports that were discovered (4.7.2).
    ImmutableSet<Integer> sources =
        spared.stream()
            .flatMap(port -> port.phys().stream())
            .flatMap(phy -> groupOf(phy).stream())
            .collect(ImmutableSet.toImmutableSet());
    originateChange(sources.isEmpty() ? GROUP_ONE : sources, port -> !spared.contains(port));
  }

  /** How many Broadcasts it has originated for a reason since power on, or a phy has received. */
  public long count(BroadcastType type, int phy, int reason) {
    return counts.getOrDefault(new Cause(type, phy, reason), 0L);
  }

  /** For what phys receive, and what their links cause. */
  public BroadcastFilters filtersFrom() {
    return filtersFrom;
  }

  /** For what is to leave by the ports of phys. */
  public BroadcastFilters filtersTo() {
    return filtersTo;
  }

  /** Takes the Broadcast of a ZONED BROADCAST request that came by a phy. */
  public void receivedZoned(BroadcastType type, Set<Integer> sourceGroups, ExpanderPhy phy) {
    phy.port().ifPresent(source -> received(type, sourceGroups, phy, source));
  }

  int changeCount() {
    return changeCount;
  }

  void reset() {
    nextTransmission.stop();
    repetition.stop();
    toRepeat.clear();
    bursts.clear();
    counts.clear();
    filtersFrom.reset();
    filtersTo.reset();
    changeCount = 1;
  }

  void phyChanged(ExpanderPhy phy, @Nullable ExpanderPort cause) {
    phy.countChange();
    if (filtersFrom.pass(Set.of(phy.identifier()), BroadcastType.CHANGE, groupOf(phy))) {
      originateChange(groupOf(phy), port -> !port.equals(cause));
    } else {
      countOriginated(ANY_CHANGE);
    }
  }

  void received(BroadcastType type, ExpanderPhy phy, ExpanderPort source) {
    received(type, groupOf(phy), phy, source);
  }

  private void received(
      BroadcastType type, Set<Integer> sourceGroups, ExpanderPhy phy, ExpanderPort source) {
    if (!source.attachedToExpander()) {
      count(new Cause(type, phy.identifier(), BroadcastReasons.RECEIVED));
    }
    boolean circles = source.attachedToExpander() && source.broadcasts.circles(type, site.now());
    if (circles && site.isTracing()) {
      site.trace(
          Layer.LINK,
          TraceEvent.Kind.NOTE,
          "Broadcast (" + type + ") seems to circle in a loop, and goes to no other expander");
    }
    if (filtersFrom.pass(Set.of(phy.identifier()), type, sourceGroups)) {
      if (!source.attachedToExpander()) {
        planRepetition(type, sourceGroups);
      }
      propagate(
          type,
          sourceGroups,
          port -> !port.equals(source) && !(circles && port.attachedToExpander()));
    }
    listener.broadcastReceived(phy.identifier(), type);
  }

  void phyBecameIdle(ExpanderPort port) {
    if (port.broadcasts.hasPending()) {
      nextTransmission.trigger();
    }
  }

  private void releaseFrom(ExpanderPhy phy, BroadcastType type, Set<Integer> sourceGroups) {
    planRepetition(type, sourceGroups);
    propagate(type, sourceGroups, otherThanThatOf(phy));
  }

  private void releaseTo(ExpanderPhy phy, BroadcastType type, Set<Integer> sourceGroups) {
    propagate(type, sourceGroups, otherThanThatOf(phy).negate());
  }

  private static Predicate<ExpanderPort> otherThanThatOf(ExpanderPhy phy) {
    return port -> !port.phyIdentifiers().contains(phy.identifier());
  }

  private ImmutableSet<Integer> groupOf(ExpanderPhy phy) {
    return ImmutableSet.of(expander.zoning().groupOf(phy.identifier()));
  }

  private void originateChange(Set<Integer> sourceGroups, Predicate<ExpanderPort> ports) {
    originate(ANY_CHANGE, sourceGroups, ports);
  }

  private void originate(Cause cause, Set<Integer> sourceGroups, Predicate<ExpanderPort> ports) {
    PowerCycle.primitiveOf(site, cause.type());
    checkArgument(
        cause.reason() >= 0 && cause.reason() < BroadcastReasons.RECEIVED,
        "%s: the BROADCAST REASON of what it originates is 0 to 14, not %s",
        site,
        cause.reason());
    countOriginated(cause);
    planRepetition(cause.type(), sourceGroups);
    propagate(cause.type(), sourceGroups, ports);
  }

  /**
   * Sends a new Broadcast again after a long burst. Another expander that is dropping the
   * Broadcasts of a loop cannot tell it from those, and may have dropped it too.
   */
  private void planRepetition(BroadcastType type, Set<Integer> sourceGroups) {
    if (burstOf(type).isLong(site.now())
        && expander.ports().stream().anyMatch(ExpanderPort::attachedToExpander)) {
      toRepeat.putAll(type, sourceGroups);
      repetition.start(Burst.PAUSE);
    }
  }

  private void repeatAfterBurst() {
    for (BroadcastType type : List.copyOf(toRepeat.keySet())) {
      if (burstOf(type).isLong(site.now())) {
        repetition.start(Burst.PAUSE);
      } else {
        propagate(type, toRepeat.removeAll(type), ExpanderPort::attachedToExpander);
      }
    }
  }

  private Burst burstOf(BroadcastType type) {
    return bursts.computeIfAbsent(type, unused -> new Burst());
  }

  private void propagate(
      BroadcastType type, Set<Integer> sourceGroups, Predicate<ExpanderPort> ports) {
    burstOf(type).extend(site.now());
    Zoning zoning = expander.zoning();
    for (ExpanderPort port : expander.ports()) {
      ImmutableSet<Integer> phys = port.phyIdentifiers();
      if (!ports.test(port)
          || !zoning.mayLeave(type, sourceGroups, phys)
          || !filtersTo.pass(phys, type, sourceGroups)) {
        continue;
      }
      if (zoning.isInside(phys)) {
        listener.zonedBroadcastDue(port.attachedAddress(), type, ImmutableSet.copyOf(sourceGroups));
      } else if (port.broadcasts.add(type)) {
        nextTransmission.trigger();
      }
    }
  }

  private void transmitDue() {
    long next = Long.MAX_VALUE;
    for (ExpanderPort port : expander.ports()) {
      if (port.broadcasts.hasPending()) {
        next = Math.min(next, port.broadcasts.transmitDue(port, site.now()));
      }
    }
    if (next != Long.MAX_VALUE) {
      nextTransmission.startAt(next);
    }
  }

  private void countOriginated(Cause cause) {
    if (cause.type() == BroadcastType.CHANGE) {
      changeCount = changeCount % HIGHEST_COUNT + 1; // Zero is not used (10.4.3.4).
    }
    count(cause);
  }

  private void count(Cause cause) {
    counts.merge(cause, 1L, Long::sum);
  }
}
