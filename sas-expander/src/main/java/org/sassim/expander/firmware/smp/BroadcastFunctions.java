package org.sassim.expander.firmware.smp;

import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.zoning.ZoneViews;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.layout.ReportBroadcast;
import org.sassim.smp.layout.ReportBroadcastCounts;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** REPORT BROADCAST (10.4.3.9), and the proposal that it grew from. */
final class BroadcastFunctions {
  /** The PHY IDENTIFIER of a counter that belongs to no phy. */
  private static final int NO_PHY = 0xFF;

  private final ExpanderChip chip;
  private final ZoneViews views;

  BroadcastFunctions(ExpanderChip chip, ZoneViews views) {
    this.chip = chip;
    this.views = views;
  }

  void serveOn(SmpServer server, @Nullable SmpFunction broadcastCounts) {
    server.serve(ReportBroadcast.FORMAT, this::report);
    if (broadcastCounts != null) {
      server.serve(ReportBroadcastCounts.withCode(broadcastCounts.code()), this::reportCounts);
    }
  }

  private byte[] report(SmpCall call) {
    int code = ReportBroadcast.REQUESTED_TYPE.get(call.request());
    List<byte[]> counters =
        BroadcastType.ofCode(code).stream()
            .flatMap(type -> counters(type, call))
            .limit(ReportBroadcast.LIST.capacity(SmpHeader.LONGEST_FRAME))
            .toList();
    byte[] response = call.accept();
    ReportBroadcast.REPORTED_TYPE.set(response, code);
    return ReportBroadcast.LIST.append(response, counters);
  }

  /** In the order of 10.4.3.9.3: the counters of no phy come first. */
  private Stream<byte[]> counters(BroadcastType type, SmpCall call) {
    return Stream.concat(
        descriptors(type, NO_PHY, reason -> chip.broadcastCount(type, reason)),
        chip.phys().stream()
            .filter(phy -> !views.hides(phy.identifier(), call))
            .flatMap(
                phy ->
                    descriptors(
                        type, phy.identifier(), reason -> phy.broadcastCount(type, reason))));
  }

  private static Stream<byte[]> descriptors(
      BroadcastType type, int phy, IntToLongFunction countFor) {
    return IntStream.rangeClosed(0, BroadcastReasons.RECEIVED)
        .filter(reason -> countFor.applyAsLong(reason) > 0)
        .mapToObj(reason -> descriptor(type, phy, reason, countFor.applyAsLong(reason)));
  }

  private static byte[] descriptor(BroadcastType type, int phy, int reason, long count) {
    byte[] descriptor = ReportBroadcast.DESCRIPTOR.allocate();
    ReportBroadcast.BROADCAST_TYPE.set(descriptor, type.code());
    ReportBroadcast.PHY_IDENTIFIER.set(descriptor, phy);
    ReportBroadcast.BROADCAST_REASON.set(descriptor, reason);
    // It wraps to one, since zero means that nothing was counted (10.4.3.9.4).
    ReportBroadcast.BROADCAST_COUNT.set(
        descriptor, (count - 1) % ReportBroadcast.BROADCAST_COUNT.max() + 1);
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
                    .set(
                        response,
                        chip.phy(call.phy()).broadcastCount(type, BroadcastReasons.RECEIVED)
                            & counter.count().max());
              });
    }
    return response;
  }
}
