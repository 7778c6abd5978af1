package org.sassim.testkit.check;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.access.DomainAccess;
import org.sassim.expander.zoning.Zoning;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Follows each connection request from where it enters a ZPSDS to where it leaves. Of an expander
 * it reads only the settings: the zone groups of its boundary phys, and its permission table.
 */
final class ZoneMonitor {
  private static final int SMP_REQUEST = 0x40;
  private static final int ZONE_ACTIVATE = 0x87;
  private static final int ZONED_BROADCAST = 0x85;
  private static final int BROADCAST_ZONE_ACTIVATE = 8;

  /**
   * A request that entered this soon after an activation may have been judged by the old values.
   */
  private static final long ACTIVATION_TIME = 100 * Ledger.MICROSECOND;

  private record Request(long source, long destination) {}

  private record Entry(Phy phy, int group, long time) {}

  private record Visit(Request request, Expander expander) {}

  private final DomainAccess access = DomainAccess.get();

  /** Where each request entered the ZPSDS. One from an expander's own ports did so nowhere. */
  private final Map<Visit, Entry> entries = new LinkedHashMap<>();

  private final Map<Request, Entry> betweenExpanders = new LinkedHashMap<>();
  private long lastActivation = Long.MIN_VALUE;

  void accept(TraceEvent event, Expander expander, Ledger ledger) {
    WireFrame frame = event.frame().orElse(null);
    if (frame != null && Frames.isValid(frame, WireFrame.Kind.OPEN)) {
      follow(event, new Request(Frames.sender(frame), Frames.destination(frame)), expander, ledger);
    } else if (activates(event)) {
      lastActivation = Ledger.end(event);
    }
  }

  private void follow(TraceEvent event, Request request, Expander expander, Ledger ledger) {
    Zoning zoning = access.zoning(expander);
    int phy = event.phy().orElseThrow();
    Visit visit = new Visit(request, expander);
    boolean received = event.kind() == TraceEvent.Kind.RECEIVED;
    if (!zoning.isEnabled()) {
      entries.remove(visit);
    } else if (zoning.isInside(phy) && received) {
      entries.compute(visit, (key, old) -> betweenExpanders.get(request));
    } else if (zoning.isInside(phy)) {
      betweenExpanders.compute(request, (key, old) -> entries.get(visit));
    } else if (received) {
      entries.put(visit, new Entry(expander.phy(phy), zoning.groupOf(phy), Ledger.end(event)));
    } else {
      Entry entry = entries.get(visit);
      int exit = zoning.groupOf(phy);
      // The table must say so both ways round (4.9.3.3).
      if (entry != null
          && !wasRezonedSince(entry.time - ACTIVATION_TIME, expander, entry)
          && !(zoning.permits(entry.group, exit) && zoning.permits(exit, entry.group))) {
        ledger.report(
            Rule.ZONE_LEAK,
            event,
            "into zone group %s, although it came from zone group %s at %s"
                .formatted(exit, entry.group, entry.phy));
      }
    }
  }

  /** Firmware can write the values at any time, so no frame on the wire need tell of it. */
  private boolean wasRezonedSince(long nanos, Expander exit, Entry entry) {
    long ticks = nanos * Ticks.NANOSECOND;
    return lastActivation >= nanos
        || access.zoning(exit).wasWrittenSince(ticks)
        || access.zoning((Expander) entry.phy.device()).wasWrittenSince(ticks);
  }

  private static boolean activates(TraceEvent event) {
    return event
        .frame()
        .filter(
            frame ->
                Frames.isValid(frame, WireFrame.Kind.SMP)
                    && frame.byteAt(0) == SMP_REQUEST
                    && (frame.byteAt(1) == ZONE_ACTIVATE
                        || (frame.byteAt(1) == ZONED_BROADCAST
                            && (frame.byteAt(6) & 0xF) == BROADCAST_ZONE_ACTIVATE)))
        .isPresent();
  }
}
