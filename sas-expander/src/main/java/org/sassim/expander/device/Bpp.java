package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.zoning.ZonedBroadcasts;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.layout.ZoneGroups;

/**
 * The Broadcast propagation processor (4.6.5). A Broadcast leaves each port once, by the first phy
 * that is idle, and identical ones that wait at a port leave as one (4.1.13).
 */
public final class Bpp {
  /** The PHY IDENTIFIER of a counter that belongs to no phy. */
  public static final int NO_PHY = 0xFF;

  // BROADCAST REASON (table 267).
  public static final int REASON_UNSPECIFIED = 0x0;
  public static final int REASON_PEAK_THRESHOLD_REACHED = 0x1;
  public static final int REASON_PEAK_CLEARED = 0x2;
  public static final int REASON_REDUCED_FUNCTIONALITY = 0x3;
  public static final int REASON_RECEIVED = 0xF;

  private static final int HIGHEST_COUNT = 0xFFFF;

  /**
   * Hears the Broadcasts that phys receive. It is called inside XL, so it should only take note.
   */
  public interface Listener {
    void broadcastReceived(BroadcastType type, ExpanderPhy phy);
  }

  /** What a broadcast descriptor reports (table 266). */
  public record Counter(BroadcastType type, int phy, int reason, int count) {}

  private record Cause(BroadcastType type, int phy, int reason) {}

  /** The order of 10.4.3.9.3: the counters of no phy come first. */
  private static final Comparator<Cause> REPORT_ORDER =
      Comparator.comparing(Cause::type)
          .thenComparingInt(cause -> cause.phy() == NO_PHY ? -1 : cause.phy())
          .thenComparingInt(Cause::reason);

  private static final ImmutableSet<Integer> GROUP_ONE = ImmutableSet.of(ZoneGroups.ALL_ACCESS);

  private final Expander expander;
  private final Site site;
  private final Timer nextTransmission;
  private final List<Listener> listeners = new ArrayList<>();

  /** Whole, since the functions that report them wrap them differently. */
  private final Map<Cause, Long> counts = new TreeMap<>(REPORT_ORDER);

  private int changeCount = 1;

  /** All that this expander has passed on or originated. */
  private final Map<BroadcastType, Burst> bursts = new EnumMap<>(BroadcastType.class);

  /** The source zone groups of new Broadcasts that left during a long burst. */
  private final SetMultimap<BroadcastType, Integer> toRepeat = TreeMultimap.create();

  private final Timer repetition;

  Bpp(Expander expander) {
    this.expander = expander;
    this.site = expander.site();
    this.nextTransmission = site.timer("a Broadcast to be transmitted", this::transmitDue);
    this.repetition = site.timer("a burst of Broadcasts to end", this::repeatAfterBurst);
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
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
      phyChanged(phy, phy.port().orElse(null));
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

  /** The counters of a type that are not zero, in the order in which they are reported. */
  public ImmutableList<Counter> counters(BroadcastType type) {
    return counts.entrySet().stream()
        .filter(entry -> entry.getKey().type() == type)
        .map(
            entry ->
                new Counter(
                    type, entry.getKey().phy(), entry.getKey().reason(), wrapped(entry.getValue())))
        .collect(toImmutableList());
  }

  /** How many Broadcasts of a type a phy has received from end devices since power on. */
  public long receivedCount(BroadcastType type, int phy) {
    return counts.getOrDefault(new Cause(type, phy, REASON_RECEIVED), 0L);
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
    changeCount = 1;
  }

  void phyChanged(ExpanderPhy phy, @Nullable ExpanderPort cause) {
    phy.countChange();
    originateChange(groupOf(phy), port -> !port.equals(cause));
  }

  void received(BroadcastType type, ExpanderPhy phy, ExpanderPort source) {
    received(type, groupOf(phy), phy, source);
  }

  private void received(
      BroadcastType type, Set<Integer> sourceGroups, ExpanderPhy phy, ExpanderPort source) {
    if (!source.attachedToExpander()) {
      count(new Cause(type, phy.identifier(), REASON_RECEIVED));
      planRepetition(type, sourceGroups);
    }
    boolean circles = source.attachedToExpander() && source.broadcasts.circles(type, site.now());
    if (circles && site.isTracing()) {
      site.trace(
          Layer.LINK,
          TraceEvent.Kind.NOTE,
          "Broadcast (" + type + ") seems to circle in a loop, and goes to no other expander");
    }
    propagate(
        type,
        sourceGroups,
        port -> !port.equals(source) && !(circles && port.attachedToExpander()));
    listeners.forEach(listener -> listener.broadcastReceived(type, phy));
  }

  void phyBecameIdle(ExpanderPort port) {
    if (port.broadcasts.hasPending()) {
      nextTransmission.trigger();
    }
  }

  private ImmutableSet<Integer> groupOf(ExpanderPhy phy) {
    return ImmutableSet.of(expander.zoning().groupOf(phy.identifier()));
  }

  private void originateChange(Set<Integer> sourceGroups, Predicate<ExpanderPort> ports) {
    originate(new Cause(BroadcastType.CHANGE, NO_PHY, REASON_UNSPECIFIED), sourceGroups, ports);
  }

  private void originate(Cause cause, Set<Integer> sourceGroups, Predicate<ExpanderPort> ports) {
    checkArgument(
        cause.type().primitive().isPresent(),
        "%s: no primitive carries Broadcast (%s)",
        site,
        cause.type());
    if (cause.type() == BroadcastType.CHANGE) {
      changeCount = wrapped(changeCount + 1L);
    }
    count(cause);
    planRepetition(cause.type(), sourceGroups);
    propagate(cause.type(), sourceGroups, ports);
  }

  /** An expander that silences a loop may take a new Broadcast for a circling one. */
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
    ZonedBroadcasts zones = expander.zoning().broadcasts();
    for (ExpanderPort port : expander.ports()) {
      if (!ports.test(port) || !zones.mayLeave(type, sourceGroups, port)) {
        continue;
      }
      if (zones.isInside(port)) {
        zones.forward(type, sourceGroups, port);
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

  private void count(Cause cause) {
    counts.merge(cause, 1L, Long::sum);
  }

  /** Counts wrap to one, since zero means that nothing was counted (10.4.3.4, 10.4.3.9.4). */
  private static int wrapped(long count) {
    return (int) ((count - 1) % HIGHEST_COUNT) + 1;
  }
}
