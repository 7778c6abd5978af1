package org.sassim.phy.sp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.NegotiatedRate.DISABLED;
import static org.sassim.phy.NegotiatedRate.G2;
import static org.sassim.phy.NegotiatedRate.G3;
import static org.sassim.phy.NegotiatedRate.RESET_IN_PROGRESS;
import static org.sassim.phy.NegotiatedRate.UNKNOWN;
import static org.sassim.phy.testing.PhyPair.errorLog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.trace.TraceEvent;

class ResetSequenceTest {
  private static final Duration HOUR = Duration.ofHours(1);

  private final PhyPair pair = new PhyPair();

  @Test
  void twoSas2PhysGoThroughThreeWindowsAndTraining() {
    List<String> sent = new ArrayList<>();
    pair.simulation
        .trace()
        .add(
            event -> {
              if (event.device().equals("a") && event.kind() == TraceEvent.Kind.TRANSMITTED) {
                sent.add(event.text());
              }
            });

    pair.powerOn().settle();

    assertThat(sent)
        .containsExactly(
            "COMINIT",
            "COMSAS",
            "D.C. idle",
            "ALIGN (0) at 1.5 Gbps",
            "ALIGN (1) at 1.5 Gbps",
            "D.C. idle",
            "ALIGN (0) at 3 Gbps",
            "ALIGN (1) at 3 Gbps",
            "D.C. idle",
            "phy capabilities C0FC0000h",
            "D.C. idle",
            "TRAIN patterns at 6 Gbps",
            "TRAIN_DONE patterns at 6 Gbps",
            "idle dwords at 6 Gbps");
    assertThat(pair.statuses()).containsOnly(G3);
    assertThat(pair.atA.confirmations).containsExactly("not ready", "start receiver", "ready");
    assertThat(pair.a.resetReason()).isEqualTo(ResetReason.POWER_ON);
    assertThat(errorLog(pair.a)).containsOnly(0L);
    assertThat(pair.simulation.events()).isLessThan(200);
  }

  @Test
  void seedsVaryTheTiming() {
    Stream<Long> readyTimes =
        Stream.of(1, 2, 3)
            .map(
                seed ->
                    new PhyPair(seed, PhySettings.initiator(), PhySettings.target())
                        .up()
                        .atA
                        .readyAt);

    assertThat(readyTimes).doesNotHaveDuplicates();
  }

  @Test
  void aRunArrivesOneDwordAndFiveNanosecondsAMeterLater() {
    pair.cable.setLength(10);
    pair.up();

    pair.fromA.send(Primitive.ACK);
    pair.settle();

    assertThat(pair.atB.dwords()).containsExactly("ACK");
    assertThat(pair.atB.arrivals)
        .containsExactly(pair.fromA.lastStart() + 40 + 50 * Ticks.NANOSECOND);
  }

  @Test
  void anIdleLinkCostsNothing() {
    long events = pair.up().simulation.events();

    pair.runFor(HOUR);

    assertThat(pair.simulation.events()).isEqualTo(events);
  }

  @Test
  void aPhyThatNobodyHearsCostsNothingAndKeepsItsSchedule() {
    pair.cable.unplug();
    long events = pair.up().simulation.events();
    assertThat(pair.simulation.now()).isLessThan(10 * Ticks.MICROSECOND);

    pair.runFor(HOUR);
    assertThat(pair.simulation.events()).isEqualTo(events);

    pair.cable.plug();
    pair.runUntil(pair.a, SpState.SP0);
    long cominitAndTimeout = 4_640 * Ticks.OOBI + 100 * Ticks.MILLISECOND;
    assertThat(pair.simulation.now() % cominitAndTimeout).isZero();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void aPhyThatFacesNoPowerCostsNothingUntilPowerComes() {
    pair.a.powerOn();
    pair.settle();
    long events = pair.simulation.events();
    pair.runFor(HOUR);
    assertThat(pair.simulation.events()).isEqualTo(events);

    pair.b.powerOn();
    pair.runFor(Duration.ofMillis(3));

    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void targetPhysDoNotRetry() {
    PhyPair targets = new PhyPair(PhySettings.target(), PhySettings.target());
    targets.cable.unplug();
    targets.up().cable.plug();

    targets.runFor(HOUR);

    assertThat(targets.statuses()).containsOnly(UNKNOWN);
  }

  @Test
  void aPulledCableGivesFourInvalidDwordsAndAfterOneMillisecondALossOfSync() {
    pair.up().cable.unplug();

    pair.runFor(Duration.ofNanos(999_000));
    assertThat(pair.atB.dwords()).containsExactly("invalid", "invalid", "invalid", "invalid");
    assertThat(pair.statuses()).containsOnly(G3);

    pair.runFor(Duration.ofNanos(2_000));
    assertThat(pair.statuses()).containsOnly(UNKNOWN);
    assertThat(pair.atB.confirmations).containsExactly("not ready");
    assertThat(errorLog(pair.b)).containsExactly(4L, 0L, 1L, 0L);

    pair.settle();
    pair.cable.plug();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G3);
    assertThat(pair.b.resetReason()).isEqualTo(ResetReason.LOSS_OF_DWORD_SYNC);
  }

  @Test
  void aCableThatIsBackWithinTheMillisecondNeedsNoReset() {
    pair.up().cable.unplug();
    pair.runFor(Duration.ofNanos(500_000));
    pair.cable.plug();
    pair.settle();

    pair.fromA.send(Primitive.ACK);
    pair.settle();

    assertThat(pair.atB.confirmations).isEmpty();
    assertThat(pair.atB.dwords()).endsWith("invalid", "ACK");
  }

  @Test
  void aLinkResetIsInProgressAtOneEndAndALossOfSyncAtTheOther() {
    pair.up().a.managementReset(ResetReason.LINK_RESET);
    assertThat(pair.atA.confirmations).isEmpty();

    pair.runFor(Duration.ofMillis(2));
    assertThat(pair.statuses()).containsExactly(RESET_IN_PROGRESS, UNKNOWN);

    pair.runFor(Duration.ofMillis(1));
    assertThat(pair.statuses()).containsOnly(G3);
    assertThat(pair.a.resetReason()).isEqualTo(ResetReason.LINK_RESET);
    assertThat(pair.b.resetReason()).isEqualTo(ResetReason.LOSS_OF_DWORD_SYNC);
    assertThat(errorLog(pair.a)).containsOnly(0L);
  }

  @Test
  void aDisabledPhyAnswersNothingUntilAManagementReset() {
    pair.up().b.disable();
    pair.b.restart(ResetReason.UNKNOWN);
    pair.runFor(HOUR);
    assertThat(pair.statuses()).containsExactly(UNKNOWN, DISABLED);

    pair.b.managementReset(ResetReason.LINK_RESET);
    assertThat(pair.b.resetStatus()).isEqualTo(UNKNOWN);
    pair.settle();

    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void stopSnttEndsFinalSnwEarly() {
    PhyPair old = new PhyPair(PhySettings.initiator().asSas11(), PhySettings.target()).powerOn();
    old.simulation.runUntil(() -> old.atA.confirmations.contains("start receiver"), "Final-SNW");

    old.a.stopSntt();
    assertThat(old.a.state()).isEqualTo(SpState.SP12);
    old.simulation.runFor(0);

    assertThat(old.a.resetStatus()).isEqualTo(G2);
  }

  @Property(tries = 400)
  void bothEndsRecoverFromResetsAndPullsAtAnyMoment(
      @ForAll long seed,
      @ForAll boolean supportsSata,
      @ForAll boolean sas11,
      @ForAll boolean multiplexing,
      @ForAll @IntRange(min = 1, max = 4) int disturbances) {
    SplittableRandom random = new SplittableRandom(seed);
    UnaryOperator<PhySettings> both =
        settings -> multiplexing ? settings.withMultiplexing(LinkRate.G2) : settings;
    PhyPair link =
        new PhyPair(
            seed,
            both.apply(supportsSata ? PhySettings.expander().withSata() : PhySettings.expander()),
            both.apply(sas11 ? PhySettings.target().asSas11() : PhySettings.target()));
    link.cable.setLength(random.nextDouble(100));
    link.powerOn();

    for (int count = 0; count < disturbances; count++) {
      link.simulation.runFor(anyMoment(random));
      PhysicalPhy phy = random.nextBoolean() ? link.a : link.b;
      switch (random.nextInt(4)) {
        case 0 -> phy.managementReset(ResetReason.LINK_RESET);
        case 1 -> outage(link, phy::powerOff, phy::powerOn, random);
        case 2 -> outage(link, link.cable::unplug, link.cable::plug, random);
        default ->
            outage(link, link.cable.laneFrom(phy)::cut, link.cable.laneFrom(phy)::heal, random);
      }
    }
    link.settle();

    // An outage can spoil a window or a training for both ends alike, which costs rate.
    assertThat(link.a.state()).isEqualTo(SpState.SP15);
    assertThat(link.b.state()).isEqualTo(SpState.SP15);
    assertThat(link.a.resetStatus()).isEqualTo(link.b.resetStatus());
    link.fromA.send(Primitive.ACK);
    link.settle();
    assertThat(link.atB.dwords()).endsWith("ACK");
  }

  private static void outage(PhyPair link, Runnable begin, Runnable end, SplittableRandom random) {
    begin.run();
    link.simulation.runFor(anyMoment(random));
    end.run();
  }

  /** As often inside the OOB sequence as inside the windows. */
  private static long anyMoment(SplittableRandom random) {
    return random.nextLong(random.nextBoolean() ? 20 * Ticks.MICROSECOND : 3 * Ticks.MILLISECOND);
  }
}
