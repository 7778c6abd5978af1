package org.sassim.scenarios.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Trace;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ReportBroadcastResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;

/** Broadcasts that firmware originates, holds back and filters. */
@Checked
class ChipBroadcastsTest {
  private final Bench bench = new Bench();
  private final ExpanderChip chip = bench.chip;

  @Test
  void oneThatIsOriginatedReachesEveryHostAndIsCountedByItsReason() {
    Trace host = bench.arrivals(bench.host, Primitive.BROADCAST_EXPANDER);
    chip.phy(4).broadcast(BroadcastType.EXPANDER, 9);
    bench.domain.settle();
    chip.broadcast(BroadcastType.EXPANDER, 10);
    bench.domain.settle();

    assertThat(host.events()).hasSize(2);
    assertThat(bench.smp(Smp.reportBroadcast(BroadcastType.EXPANDER)).descriptors())
        .extracting(
            counter -> counter.phyIdentifier().orElse(-1),
            ReportBroadcastResponse.Descriptor::reason)
        .containsExactly(tuple(-1, 10), tuple(4, 9));
    assertThatIllegalArgumentException().isThrownBy(() -> chip.broadcast(BroadcastType.SES, 15));
  }

  @Test
  void theChangesOfAPhyThatIsHeldAreCountedAndLeaveAsOne() {
    Trace host = bench.arrivals(bench.host, Primitive.BROADCAST_CHANGE);
    int count = bench.smp(Smp.reportGeneral()).expanderChangeCount();
    chip.phy(4).filterBroadcastsFrom(BroadcastType.CHANGE, BroadcastFilter.HOLD);

    bench.disk.phy(0).linkReset();
    bench.domain.settle();
    bench.disk.powerOff();
    bench.domain.settle();
    assertThat(host.events()).isEmpty();
    assertThat(bench.host.sees(bench.disk)).isTrue();
    assertThat(bench.smp(Smp.reportGeneral()).expanderChangeCount()).isEqualTo(count + 3);

    chip.phy(4).filterBroadcastsFrom(BroadcastType.CHANGE, BroadcastFilter.PASS);
    bench.domain.settle();
    assertThat(host.events()).hasSize(1);
    assertThat(bench.host.sees(bench.disk)).isFalse();
  }

  @Test
  void aFilterDropsOneTypeFromOnePhyAndWhatWasHeld() {
    Trace dropped = bench.arrivals(bench.host, Primitive.BROADCAST_SES);
    Trace otherType = bench.arrivals(bench.host, Primitive.BROADCAST_RESERVED_3);
    Trace otherWay = bench.arrivals(bench.otherHost, Primitive.BROADCAST_SES);

    for (BroadcastFilter filter : List.of(BroadcastFilter.HOLD, BroadcastFilter.DROP)) {
      chip.phy(1).filterBroadcastsFrom(BroadcastType.SES, filter);
      bench.otherHost.broadcast(BroadcastType.SES);
      bench.otherHost.broadcast(BroadcastType.RESERVED_3);
      bench.host.broadcast(BroadcastType.SES);
      bench.domain.runFor(Duration.ofMillis(1));
    }
    chip.phy(1).filterBroadcastsFrom(BroadcastType.SES, BroadcastFilter.PASS);
    bench.domain.settle();

    assertThat(List.of(dropped, otherType, otherWay))
        .extracting(trace -> trace.events().size())
        .containsExactly(0, 2, 2);
  }

  @Test
  void aPortThatIsHeldHearsLateAndTheOthersHearOnce() {
    Trace held = bench.arrivals(bench.host, Primitive.BROADCAST_SES);
    Trace other = bench.arrivals(bench.otherHost, Primitive.BROADCAST_SES);
    chip.phy(0).filterBroadcastsTo(BroadcastType.SES, BroadcastFilter.HOLD);

    chip.broadcast(BroadcastType.SES);
    bench.domain.settle();
    assertThat(held.events()).isEmpty();
    chip.phy(0).filterBroadcastsTo(BroadcastType.SES, BroadcastFilter.PASS);
    bench.domain.settle();

    assertThat(held.events()).hasSize(1);
    assertThat(other.events()).hasSize(1);
  }

  @Test
  void oneThatWasHeldKeepsToItsZone() {
    chip.zones()
        .set(
            ZoneValues.CURRENT,
            ZoneConfiguration.DEFAULT
                .withEnabled(true)
                .withPhy(0, ZonePhyInformation.group(8))
                .withPhy(4, ZonePhyInformation.group(9))
                .allowing(8, 9));
    Trace inZone = bench.arrivals(bench.host, Primitive.BROADCAST_CHANGE);
    Trace outside = bench.arrivals(bench.otherHost, Primitive.BROADCAST_CHANGE);
    chip.phy(4).filterBroadcastsFrom(BroadcastType.CHANGE, BroadcastFilter.HOLD);
    bench.disk.powerOff();
    bench.domain.settle();

    chip.phy(4).filterBroadcastsFrom(BroadcastType.CHANGE, BroadcastFilter.PASS);
    bench.domain.settle();

    assertThat(inZone.events()).hasSize(1);
    assertThat(outside.events()).isEmpty();
  }

  @Test
  void aReceivedCountWrapsToOneButItsTotalGoesOn() {
    for (int count = 0; count < 0x10000; count++) {
      chip.phy(4).propagate(BroadcastType.SES, Set.of(1));
    }

    assertThat(bench.smp(Smp.reportBroadcast(BroadcastType.SES)).descriptors())
        .extracting(
            ReportBroadcastResponse.Descriptor::received, ReportBroadcastResponse.Descriptor::count)
        .containsExactly(tuple(true, 1));
    assertThat(chip.phy(4).broadcastCount(BroadcastType.SES, 0xF)).isEqualTo(0x10000);
  }
}
