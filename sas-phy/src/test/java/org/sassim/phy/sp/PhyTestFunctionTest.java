package org.sassim.phy.sp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.testing.PhyPair.errorLog;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.coding.Scrambler;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordPattern;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.TestDwords;
import org.sassim.phy.testing.Bench;
import org.sassim.phy.testing.PhyPair;

class PhyTestFunctionTest {
  private final PhyPair pair = new PhyPair().up();

  @Test
  void cjtpatIsTheFrameOfTableA5WithTheCrcOfItsBallotComment() {
    DwordPattern pattern = TestDwords.of(TestPattern.CJTPAT);

    assertThat(IntStream.range(0, 8).map(pattern::dword))
        .containsExactly(
            Primitive.SOF.code(),
            0xC3D2768D,
            0x1F26B368,
            0xA508436C,
            0x3452D354,
            0x8A559502,
            0xBB1ABE1B,
            0x7E7E7E7E);
    assertThat(pattern.dword(118)).isEqualTo(0x4ABEB57E);
    assertThat(pattern.dword(119)).isEqualTo(0x79C211AA);
    assertThat(Scrambler.scramble(pattern.dword(119), 118)).isEqualTo(0x44EF682E);
    assertThat(pattern.dword(120)).isEqualTo(Primitive.EOF.code());
  }

  @Test
  void jtpatIsThePayloadOfCjtpatOverAndOver() {
    DwordPattern jtpat = TestDwords.of(TestPattern.JTPAT);
    DwordPattern cjtpat = TestDwords.of(TestPattern.CJTPAT);

    assertThat(IntStream.range(0, 224))
        .allMatch(
            index ->
                jtpat.dword(index) == cjtpat.dword(7 + index % 112) && !jtpat.isControl(index));
  }

  @Test
  void aPatternAtTheLinkRateKeepsTheOtherPhyInSyncUntilTheStop() {
    pair.b.management().startTest(TestPattern.CJTPAT, LinkRate.G3);
    pair.fromA.send(Primitive.ACK);
    pair.settle();
    long events = pair.simulation.events();
    pair.runFor(Duration.ofHours(1));

    assertThat(pair.simulation.events()).isEqualTo(events);
    assertThat(pair.b.transceiver().signal()).hasToString("CJTPAT at 6 Gbps");
    assertThat(pair.atB.dwords()).isEmpty();
    assertThat(pair.atB.confirmations).containsExactly("not ready");
    assertThat(pair.statuses()).containsExactly(NegotiatedRate.G3, NegotiatedRate.UNKNOWN);

    pair.b.management().stopTest();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
    assertThat(pair.b.resetReason()).isEqualTo(ResetReason.PHY_TEST_STOPPED);
  }

  @Test
  void theOtherPhyCountsTheErrorsInAPattern() {
    pair.b.management().startTest(TestPattern.JTPAT, LinkRate.G3);
    pair.toA.setBitErrorRate(1e-8);
    pair.runFor(Duration.ofSeconds(1));

    assertThat(errorLog(pair.a).get(0)).isBetween(40L, 130L);
  }

  @Test
  void aPatternAtAnotherRateIsEndedByTheOtherPhysCominit() {
    pair.b.management().startTest(TestPattern.TRAIN, LinkRate.G1);
    pair.runFor(Duration.ofNanos(900_000));
    assertThat(pair.b.management().isTesting()).isTrue();

    pair.settle();
    assertThat(pair.b.management().isTesting()).isFalse();
    assertThat(pair.b.resetReason()).isEqualTo(ResetReason.PHY_TEST_STOPPED);
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
  }

  @Test
  void comsasAndComwakeAreIgnoredButPowerOffEndsTheTest() {
    Bench bench = new Bench(PhySettings.expander().withPortSelector());
    bench
        .phy
        .management()
        .startTest(TestPattern.twoDwords(0x80, 0xBC4A4A7B_4A4A4A4AL), LinkRate.G2);
    bench.send(Oob.COMSAS).send(Oob.COMWAKE).simulation.settle();
    assertThat(bench.phy.management().isTesting()).isTrue();
    assertThat(bench.phy.management().isPortSelectorAttached()).isFalse();

    bench.phy.powerOff();
    assertThat(bench.phy.management().isTesting()).isFalse();

    assertThat(bench.phy.transceiver().signal()).isInstanceOf(DcIdle.class);
  }
}
