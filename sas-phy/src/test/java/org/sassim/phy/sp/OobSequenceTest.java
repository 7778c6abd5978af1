package org.sassim.phy.sp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.sp.SpState.SP0;
import static org.sassim.phy.sp.SpState.SP1;
import static org.sassim.phy.sp.SpState.SP10;
import static org.sassim.phy.sp.SpState.SP11;
import static org.sassim.phy.sp.SpState.SP12;
import static org.sassim.phy.sp.SpState.SP16;
import static org.sassim.phy.sp.SpState.SP17;
import static org.sassim.phy.sp.SpState.SP19;
import static org.sassim.phy.sp.SpState.SP4;
import static org.sassim.phy.sp.SpState.SP6;
import static org.sassim.phy.sp.SpState.SP7;
import static org.sassim.phy.sp.SpState.SP8;
import static org.sassim.phy.sp.SpTransition.SP0_TO_SP3;
import static org.sassim.phy.sp.SpTransition.SP0_TO_SP4;
import static org.sassim.phy.sp.SpTransition.SP10_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP10_TO_SP12;
import static org.sassim.phy.sp.SpTransition.SP10_TO_SP14;
import static org.sassim.phy.sp.SpTransition.SP11_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP11_TO_SP14;
import static org.sassim.phy.sp.SpTransition.SP13_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP13_TO_SP8;
import static org.sassim.phy.sp.SpTransition.SP17_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP18_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP1_TO_SP4;
import static org.sassim.phy.sp.SpTransition.SP3_TO_SP4;
import static org.sassim.phy.sp.SpTransition.SP4_TO_SP5;
import static org.sassim.phy.sp.SpTransition.SP4_TO_SP6;
import static org.sassim.phy.sp.SpTransition.SP5_TO_SP6;
import static org.sassim.phy.sp.SpTransition.SP6_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP6_TO_SP8;
import static org.sassim.phy.sp.SpTransition.SP7_TO_SP6;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.line.LineListener;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.RepeatedDwords;
import org.sassim.phy.testing.Bench;
import org.sassim.phy.testing.PhyPair;

class OobSequenceTest {
  private static final long COMINIT_PAIR = 640 * Ticks.OOBI;
  private static final long COMSAS_PAIR = 1_600 * Ticks.OOBI;

  private final Bench bench = new Bench(PhySettings.expander().withSata());

  @ParameterizedTest
  @CsvSource(
      nullValues = "nothing",
      value = {
        "34, 107, nothing",
        "35, 107, COMWAKE",
        "102, 107, COMWAKE",
        "112, 107, COMWAKE",
        "174, 107, COMWAKE",
        "175, 107, COMINIT",
        "304, 107, COMINIT",
        "336, 107, COMINIT",
        "524, 107, COMINIT",
        "525, 107, COMSAS",
        "912, 107, COMSAS",
        "1008, 107, COMSAS",
        "1574, 107, COMSAS",
        "1575, 107, nothing",
        "320, 100, nothing",
        "320, 101, COMINIT",
        "320, 900, COMINIT"
      })
  void theIdleTimeTellsTheSignal(long idleNanos, long burstNanos, Oob expected) {
    Simulation simulation = new Simulation(1);
    List<Oob> detected = new ArrayList<>();
    Transceiver receiver =
        new Transceiver(
            simulation.site("receiver"),
            new LineListener() {
              @Override
              public void oobDetected(Oob oob) {
                detected.add(oob);
              }
            });
    receiver.setListening(true);

    receiver.receive(
        new OobSignal(
            0, idleNanos * Ticks.NANOSECOND, burstNanos * Ticks.NANOSECOND, 0, OobSignal.ONE_CELL),
        0);
    simulation.settle();

    assertThat(detected).isEqualTo(expected == null ? List.of() : List.of(expected));
  }

  @ParameterizedTest
  @CsvSource({"COMWAKE, 2200", "COMINIT, 4640", "COMSAS, 12000"})
  void signalsTakeTheTimesOfTable88(Oob oob, long oobis) {
    assertThat(oob.startingAt(0).cellTime()).isEqualTo(oobis * Ticks.OOBI);
  }

  @ParameterizedTest
  @CsvSource({"4, SP1", "5, SP4"})
  void fourPairsOfAnIdleTimeAndABurstMakeASignal(int bursts, SpState expected) {
    bench.await(SP1).generator.transmitOob(Oob.COMINIT);
    bench.simulation.runFor(bursts * COMINIT_PAIR + 1);
    bench.generator.transmitDcIdle();
    bench.simulation.runFor(2 * Ticks.MICROSECOND);

    assertThat(bench.phy.state()).isEqualTo(expected);
  }

  @Test
  void physThatStartTogetherOverlapBothSignals() {
    PhyPair pair = new PhyPair().up();

    assertThat(List.of(SP0_TO_SP3, SP3_TO_SP4, SP4_TO_SP5, SP5_TO_SP6, SP6_TO_SP8))
        .allMatch(transition -> pair.taken(transition) == 2);
  }

  @Test
  void aPhyThatMissedCominitAnswersComsas() {
    bench.await(SP1).send(Oob.COMSAS).await(SP8);

    assertThat(bench.taken(SP1_TO_SP4)).isOne();
    assertThat(bench.taken(SP4_TO_SP5)).isOne();
  }

  @Test
  void aLateComsasIsAwaited() {
    bench.await(SP1).send(Oob.COMINIT).await(SP7).send(Oob.COMSAS).await(SP8);

    assertThat(bench.taken(SP7_TO_SP6)).isOne();
  }

  @Test
  void comsasIsAwaitedFor13686Nanoseconds() {
    long began = bench.await(SP1).send(Oob.COMINIT).await(SP7).simulation.now();

    assertThat(bench.await(SP16).simulation.now() - began).isEqualTo(13_686 * Ticks.NANOSECOND);
  }

  @Test
  void aSignalMayBeDetectedJustAsThePhysOwnEnds() {
    bench.simulation.runFor(4_640 * Ticks.OOBI - 5 * COMINIT_PAIR - Bench.DELAY);
    bench.generator.transmitOob(Oob.COMINIT);
    bench.await(SP4).simulation.runFor(12_000 * Ticks.OOBI - 5 * COMSAS_PAIR - Bench.DELAY);
    bench.send(Oob.COMSAS).await(SP8);

    assertThat(bench.taken(SP0_TO_SP4)).isOne();
    assertThat(bench.taken(SP4_TO_SP6)).isOne();
  }

  @Test
  void cominitBeforeTheNegationOfComsasStartsAgain() {
    bench.await(SP1).send(Oob.COMINIT).await(SP7).generator.transmitOob(Oob.COMSAS);
    bench.await(SP6).send(Oob.COMINIT);

    assertThat(bench.taken(SP6_TO_SP0)).isOne();
    assertThat(bench.taken(SP6_TO_SP8)).isZero();
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "SP8_TO_SP0",
        "SP10_TO_SP0",
        "SP27_TO_SP0",
        "SP28_TO_SP0",
        "SP29_TO_SP0",
        "SP12_TO_SP0"
      })
  void cominitRestartsSpeedNegotiation(SpTransition expected) {
    PhyPair pair = new PhyPair().powerOn();
    pair.runUntil(pair.a, expected.edge().from());
    if (expected == SP10_TO_SP0) {
      pair.toA.cut();
      pair.runFor(Duration.ofNanos(1_000));
      pair.toA.heal();
    }
    pair.b.managementReset(ResetReason.LINK_RESET);
    pair.settle();

    assertThat(pair.taken(expected)).isOne();
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
  }

  @Test
  void cominitRestartsAPhyThatAwaitsAlign1() {
    beginSnw1().send(LinkRate.G1, RepeatedDwords.ALIGN_0).await(SP11).send(Oob.COMINIT);

    assertThat(bench.taken(SP11_TO_SP0)).isOne();
  }

  @Test
  void cominitAtTheVeryEndOfAWindowRestartsToo() {
    long end = beginSnw1().simulation.now() + 163_840 * Ticks.OOBI;
    bench.send(LinkRate.G1, RepeatedDwords.ALIGN_1).await(SP12);
    bench.simulation.runFor(end - 4 * COMINIT_PAIR - Bench.DELAY - bench.simulation.now());
    bench.send(Oob.COMINIT);

    assertThat(bench.taken(SP10_TO_SP12)).isOne();
    assertThat(bench.taken(SP13_TO_SP0)).isOne();
    assertThat(bench.taken(SP13_TO_SP8)).isZero();
  }

  @Test
  void aWindowWithoutAlign1Fails() {
    beginSnw1().send(LinkRate.G1, RepeatedDwords.ALIGN_0).await(SP11).await(SP8);

    assertThat(bench.taken(SP11_TO_SP14)).isOne();
  }

  @Test
  void alignsAtAnotherRateAreNotSeen() {
    beginSnw1().send(LinkRate.G2, RepeatedDwords.ALIGN_1).await(SP8);

    assertThat(bench.taken(SP10_TO_SP14)).isOne();
  }

  @Test
  void align1AfterTheLockTimeIsTooLate() {
    long lockTimeEnd = beginSnw1().simulation.now() + 153_600 * Ticks.OOBI;
    bench
        .send(LinkRate.G1, RepeatedDwords.ALIGN_0)
        .simulation
        .runFor(lockTimeEnd - bench.simulation.now());
    bench.send(LinkRate.G1, RepeatedDwords.ALIGN_1).await(SP8);

    assertThat(bench.taken(SP11_TO_SP14)).isOne();
  }

  @Test
  void cominitRestartsAPhyThatAwaitsComwake() {
    beginSata().send(Oob.COMINIT);

    assertThat(bench.taken(SP17_TO_SP0)).isOne();
  }

  @Test
  void cominitBeforeTheNegationOfComwakeStartsAgain() {
    beginSata().generator.transmitOob(Oob.COMWAKE);
    bench.simulation.runFor(5 * 320 * Ticks.OOBI);
    long shortestIdle = 175 * Ticks.NANOSECOND;
    bench.generator.transmit(
        new OobSignal(
            bench.simulation.now(), shortestIdle, 160 * Ticks.OOBI, 0, OobSignal.ONE_CELL));
    bench.await(SP0);

    assertThat(bench.taken(SP18_TO_SP0)).isOne();
  }

  @ParameterizedTest
  @EnumSource(names = {"SP20_TO_SP0", "SP21_TO_SP0"})
  void aLossOfSyncRestartsSataSpeedNegotiation(SpTransition expected) {
    beginSata()
        .send(Oob.COMWAKE)
        .send(LinkRate.G2, RepeatedDwords.ALIGN_0)
        .await(expected.edge().from());
    bench.generator.transmitDcIdle();
    bench.await(SP0);

    assertThat(bench.taken(expected)).isOne();
    assertThat(bench.phy.resetStatus()).isEqualTo(NegotiatedRate.UNKNOWN);
  }

  @Test
  void alignIsAwaitedForTheTimeOfTable94() {
    beginSata().generator.transmitOob(Oob.COMWAKE);
    long began = bench.await(SP19).simulation.now();

    assertThat(bench.await(SP0).simulation.now() - began).isEqualTo(1_310_720 * Ticks.OOBI);
    assertThat(bench.phy.resetStatus()).isEqualTo(NegotiatedRate.UNSUPPORTED_PHY_ATTACHED);
  }

  private Bench beginSnw1() {
    return bench.await(SP1).send(Oob.COMSAS).await(SP10);
  }

  private Bench beginSata() {
    return bench.await(SP1).send(Oob.COMINIT).await(SP17);
  }
}
