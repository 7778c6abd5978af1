package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.sassim.scenarios.fabric.Shelf.bytes;

import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ReportBroadcastResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

@Checked
class BroadcastsTest {
  private final Shelf shelf = new Shelf(ExpanderOptions::broadcastCounts);

  @ParameterizedTest
  @EnumSource(names = "ZONE_ACTIVATE", mode = EnumSource.Mode.EXCLUDE)
  void aBroadcastReachesEveryOtherPortOnceAndIsCountedWhereItEnters(BroadcastType type) {
    Expander far = shelf.domain.addExpander("far", 6);
    Initiator other = shelf.domain.addInitiator("other", 2);
    shelf.domain.connect(shelf.jbod, far, 2);
    shelf.domain.connect(other, far, 2);
    shelf.domain.settle();
    Trace atOther = shelf.arrivals(other, "BROADCAST");
    Trace atSender = shelf.arrivals(shelf.host, "BROADCAST");
    int changeCount = shelf.jbod.changeCount();

    shelf.host.broadcast(type);
    shelf.domain.settle();

    assertThat(atOther.events())
        .extracting(TraceEvent::text)
        .containsExactly(type.primitive().orElseThrow().toString());
    assertThat(atSender.events()).isEmpty();
    assertThat(shelf.jbod.changeCount()).isEqualTo(changeCount);
    assertThat(shelf.smp(Smp.reportBroadcast(type)).descriptors())
        .filteredOn(ReportBroadcastResponse.Descriptor::received)
        .extracting(
            ReportBroadcastResponse.Descriptor::phyIdentifier,
            ReportBroadcastResponse.Descriptor::count)
        .containsExactly(tuple(OptionalInt.of(0), 1));
    assertThat(other.smp(far, Smp.reportBroadcast(type)).await().descriptors())
        .noneMatch(ReportBroadcastResponse.Descriptor::received);
  }

  @Test
  void originatedBroadcastsAreReportedBeforeReceivedOnes() {
    shelf.host.broadcast(BroadcastType.SES);
    shelf.jbod.broadcast(BroadcastType.SES);
    shelf.jbod.broadcast(BroadcastType.SES);

    assertThat(shelf.raw("40 06 FF 01 03 000000"))
        .hasSize(28)
        .endsWith(bytes("03 000000 02 02 03 FF 00 00 0002 0000 03 00 0F 00 0001 0000"));
  }

  @Test
  void theProposedCountsWrapAtOneByte() {
    for (int i = 0; i < 258; i++) {
      shelf.host.broadcast(BroadcastType.ASYNCHRONOUS_EVENT);
      shelf.domain.settle();
    }
    shelf.host.broadcast(BroadcastType.RESERVED_4);

    assertThat(shelf.raw("40 1F 07 02 00*8"))
        .isEqualTo(bytes("41 1F 00 07 00*8 7F 000000 000000 02 0000 01 00*9"));
    assertThat(
            shelf
                .smp(Smp.reportBroadcastCounts(Shelf.DISK_PHY))
                .count(BroadcastType.ASYNCHRONOUS_EVENT))
        .hasValue(0);
    assertThat(shelf.smp(Smp.reportBroadcastCounts(12)).result())
        .isEqualTo(SmpResult.PHY_DOES_NOT_EXIST);
  }

  @Test
  void aRequestAsTheProposalWritesItGetsTheCounts() {
    assertThat(shelf.raw("40 1F 00 02 00*8")).hasSize(32).startsWith(bytes("41 1F 00 07"));
  }

  @Test
  void theProposedCountsWrapToZeroAlsoWhereThoseOfTheStandardWrapToOne() {
    for (int sent = 1; sent <= 0x10001; sent++) {
      shelf.host.broadcast(BroadcastType.SES);
      shelf.domain.runFor(Duration.ofNanos(200));
      if (sent == 0x100 || sent >= 0xFFFF) {
        assertThat(shelf.raw("40 1F 00 02 00*8")[18]).as("after %s", sent).isEqualTo((byte) sent);
      }
    }
  }

  @Test
  void theProposedFunctionCanHaveAnotherCode() {
    SmpFunction code = SmpFunction.of(0x41);
    Shelf other = new Shelf(options -> options.broadcastCounts(code));

    assertThat(other.smp(Smp.reportBroadcastCounts(0, code)).isAccepted()).isTrue();
    assertThat(other.smp(Smp.reportBroadcastCounts(0)).result())
        .isEqualTo(SmpResult.UNKNOWN_SMP_FUNCTION);
  }

  @Test
  void aPeakThatReachesItsThresholdIsBroadcastOnceUntilItIsCleared() {
    Trace heard = shelf.arrivals(shelf.host, "BROADCAST (EXPANDER)");
    shelf.perform(Smp.configurePhyEvent(0).monitor(PhyEventSource.PEAK_CONNECTION_TIME, 2));
    assertThat(heard.events()).isEmpty();

    // A request and a response of 1 KiB each take more than 2 us.
    byte[] longRequest = Arrays.copyOf(Smp.discoverList(0).longFormat().bytes(), 1024);
    longRequest[3] = (byte) 0xFF;
    shelf.perform(Smp.request(longRequest));
    shelf.perform(Smp.request(longRequest));
    assertThat(heard.events()).hasSize(1);

    shelf.perform(Smp.configurePhyEvent(0).clearPeaks());
    assertThat(shelf.raw("40 06 FF 01 04 000000"))
        .endsWith(bytes("02 04 00 01 00 0001 0000 04 00 02 00 0001 0000"));
  }

  @Test
  void noPrimitiveCarriesZoneActivate() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelf.host.broadcast(BroadcastType.ZONE_ACTIVATE))
        .withMessageContaining("host");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelf.jbod.broadcast(BroadcastType.ZONE_ACTIVATE))
        .withMessageContaining("jbod");
  }

  @Test
  void aDiskWhichIgnoresThemGetsFewerOfASeriesThanAHost() {
    Shelf plain = new Shelf();
    plain.domain.runFor(Duration.ofMillis(1));
    Trace atHost = plain.arrivals(plain.host, "BROADCAST (SES)");
    Trace atDisk = plain.arrivals(plain.disk, "BROADCAST (SES)");

    for (int i = 0; i < 5; i++) {
      plain.jbod.broadcast(BroadcastType.SES);
      plain.domain.runFor(Duration.ofNanos(100_000));
    }
    plain.domain.settle();

    assertThat(atHost.events()).hasSize(5);
    assertThat(atDisk.events()).as("the first, and one after the last").hasSize(2);
  }
}
