package org.sassim.expander.management;

import java.util.List;
import java.util.Optional;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.Expander;
import org.sassim.expander.zoning.ZoneViews;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.layout.ReportBroadcast;
import org.sassim.smp.layout.ReportBroadcastCounts;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** REPORT BROADCAST (10.4.3.9), and the proposal that it grew from. */
final class BroadcastFunctions {
  private final Bpp bpp;
  private final ZoneViews views;

  BroadcastFunctions(Expander expander) {
    this.bpp = expander.bpp();
    this.views = new ZoneViews(expander.zoning());
  }

  void serveOn(SmpServer server, Optional<SmpFunction> broadcastCounts) {
    server.serve(ReportBroadcast.FORMAT, this::report);
    broadcastCounts.ifPresent(
        function ->
            server.serve(ReportBroadcastCounts.withCode(function.code()), this::reportCounts));
  }

  private byte[] report(SmpCall call) {
    int type = ReportBroadcast.REQUESTED_TYPE.get(call.request());
    List<byte[]> counters =
        BroadcastType.ofCode(type).stream()
            .flatMap(known -> bpp.counters(known).stream())
            .filter(counter -> counter.phy() == Bpp.NO_PHY || !views.hides(counter.phy(), call))
            .limit(ReportBroadcast.LIST.capacity(SmpHeader.LONGEST_FRAME))
            .map(BroadcastFunctions::descriptor)
            .toList();
    byte[] response = call.accept();
    ReportBroadcast.REPORTED_TYPE.set(response, type);
    return ReportBroadcast.LIST.append(response, counters);
  }

  private static byte[] descriptor(Bpp.Counter counter) {
    byte[] descriptor = ReportBroadcast.DESCRIPTOR.allocate();
    ReportBroadcast.BROADCAST_TYPE.set(descriptor, counter.type().code());
    ReportBroadcast.PHY_IDENTIFIER.set(descriptor, counter.phy());
    ReportBroadcast.BROADCAST_REASON.set(descriptor, counter.reason());
    ReportBroadcast.BROADCAST_COUNT.set(descriptor, counter.count());
    return descriptor;
  }

  private byte[] reportCounts(SmpCall call) {
    byte[] response = call.accept();
    for (BroadcastType type : BroadcastType.values()) {
      ReportBroadcastCounts.counterOf(type.code())
          .ifPresent(
              counter -> {
                counter.valid().set(response, true);
                // Unlike those of REPORT BROADCAST, these counts wrap to zero.
                counter
                    .count()
                    .set(response, bpp.receivedCount(type, call.phy()) & counter.count().max());
              });
    }
    return response;
  }
}
