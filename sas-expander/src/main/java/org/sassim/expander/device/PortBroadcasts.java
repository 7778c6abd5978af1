package org.sassim.expander.device;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.sassim.phy.kernel.Ticks;
import org.sassim.smp.BroadcastType;

/**
 * The Broadcasts that wait to leave by one expander port, and the pace of those that enter by it.
 */
final class PortBroadcasts {
  /** The least time between identical Broadcasts. All that come meanwhile leave as one. */
  static final long SPACING = 50 * Ticks.MICROSECOND;

  /** The same for a port without an initiator, which ignores every Broadcast (table 7). */
  static final long SPACING_FOR_TARGETS = Ticks.MILLISECOND;

  private static final int TYPES = BroadcastType.values().length;

  private final long spacing;
  private final Set<BroadcastType> pending = EnumSet.noneOf(BroadcastType.class);
  private final long[] mayLeaveAt = new long[TYPES];
  private final Map<BroadcastType, Burst> bursts = new EnumMap<>(BroadcastType.class);

  PortBroadcasts(long spacing) {
    this.spacing = spacing;
  }

  /** Returns false if an identical Broadcast waits already. */
  boolean add(BroadcastType type) {
    return pending.add(type);
  }

  boolean hasPending() {
    return !pending.isEmpty();
  }

  /**
   * Transmits what may leave now, if the port has an idle phy.
   *
   * @return when the next Broadcast that is held back may leave; {@code Long.MAX_VALUE} if none is
   */
  long transmitDue(ExpanderPort port, long now) {
    long next = Long.MAX_VALUE;
    for (Iterator<BroadcastType> types = pending.iterator(); types.hasNext(); ) {
      BroadcastType type = types.next();
      if (mayLeaveAt[type.ordinal()] > now) {
        next = Math.min(next, mayLeaveAt[type.ordinal()]);
      } else if (port.transmitBroadcast(type.primitive().orElseThrow())) {
        types.remove();
        mayLeaveAt[type.ordinal()] = now + spacing;
      }
    }
    return next;
  }

  /** Notes a Broadcast from the attached expander, and returns whether to keep it from others. */
  boolean circles(BroadcastType type, long now) {
    return bursts.computeIfAbsent(type, unused -> new Burst()).circles(now);
  }
}
