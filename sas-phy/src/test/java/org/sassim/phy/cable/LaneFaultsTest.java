package org.sassim.phy.cable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.sassim.phy.testing.PhyPair.errorLog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Disparity;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Decoder;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.coding.Encoder;
import org.sassim.phy.coding.Scrambler;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.testing.Runs;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;

class LaneFaultsTest {
  private static final FrameBuffer FRAME = Runs.frame(new SplittableRandom(7).ints(40).toArray());

  private final PhyPair pair = new PhyPair().up();

  @Property(tries = 500)
  void aFlippedBitGivesWhatEncodingAndDecodingTheWholeFrameGives(
      @ForAll @IntRange(min = 1, max = 20) int dword,
      @ForAll @IntRange(max = 39) int bit,
      @ForAll Disparity disparity,
      @ForAll boolean bitExact) {
    PhyPair link = new PhyPair().up();
    link.cable.setBitExact(bitExact);
    link.toB.flip(BitAddress.inFrame(0).dword(dword).bit(bit).startingWith(disparity));
    link.fromA.idleUntilAlign();
    link.fromA.send(FRAME);
    link.settle();

    List<String> expected = decodeWithFlip(dword, bit, disparity);
    assertThat(link.atB.dwords()).isEqualTo(expected).isNotEqualTo(Runs.dwordsOf(FRAME));
    assertThat(errorLog(link.b).get(0))
        .isEqualTo(Collections.frequency(expected, "invalid"))
        .isPositive();
    assertThat(errorLog(link.a)).containsOnly(0L);
  }

  @Test
  void onlyTheAddressedRunIsHit() {
    pair.toB.flip(BitAddress.inPrimitive(Primitive.ACK, 1).bit(2));
    for (Primitive primitive :
        List.of(Primitive.ACK, Primitive.RRDY_NORMAL, Primitive.ACK, Primitive.ACK)) {
      pair.fromA.send(primitive);
      pair.fromA.idle(200);
    }
    pair.settle();

    assertThat(pair.atB.dwords())
        .startsWith("ACK", "RRDY (NORMAL)", "invalid")
        .endsWith("ACK")
        .filteredOn("ACK"::equals)
        .hasSize(2);
  }

  @Test
  void aLaneIsAsCheapAfterAFaultAsBefore() {
    long before = eventsOfAFrame();
    pair.toB.flip(BitAddress.inFrame(0).dword(3));
    eventsOfAFrame();

    assertThat(eventsOfAFrame()).isEqualTo(before).isEqualTo(2);
  }

  @Test
  void anIdleLinkCountsErrorsAtTheBitErrorRate() {
    pair.toB.setBitErrorRate(1e-7);
    pair.runFor(Duration.ofSeconds(2));

    // 1,200 bits are wrong. Each spoils a dword, and some a second by upsetting the disparity.
    assertThat(errorLog(pair.b).get(0)).isBetween(1_100L, 1_800L);
    assertThat(errorLog(pair.b).get(1)).isBetween(600L, errorLog(pair.b).get(0));
    assertThat(errorLog(pair.a)).containsOnly(0L);
    assertThat(pair.atB.confirmations).isEmpty();
  }

  @Test
  void aLinkTrainsWithOneErrorInAMillionAndThenSurvivesAHundred() {
    PhyPair link = new PhyPair();
    link.toB.setBitErrorRate(1e-6);
    link.up().toB.setBitErrorRate(1e-4);
    link.runFor(Duration.ofMillis(20));

    assertThat(link.statuses()).containsOnly(NegotiatedRate.G3);
    assertThat(link.atB.confirmations).isEmpty();
  }

  @Test
  void anErrorRateAtAnotherLinkRateDoesNothing() {
    pair.toB.setBitErrorRate(LinkRate.G2, 0.1);
    pair.runFor(Duration.ofSeconds(1));

    assertThat(errorLog(pair.b)).containsOnly(0L);
  }

  @Test
  void aShortBurstLosesSyncButNeedsNoReset() {
    pair.toB.burst(Duration.ofNanos(200));
    pair.settle();
    pair.fromA.send(Primitive.ACK);
    pair.settle();

    assertThat(pair.atB.dwords()).endsWith("invalid", "ACK");
    assertThat(errorLog(pair.b).get(0)).isGreaterThanOrEqualTo(4);
    assertThat(errorLog(pair.b).get(2)).isZero();
  }

  @Test
  void aBurstOfMoreThanAMillisecondResetsTheLink() {
    pair.toB.burst(Duration.ofNanos(1_100_000));
    pair.settle();

    assertThat(errorLog(pair.b).get(2)).isOne();
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
  }

  @Test
  void aCutLaneTakesBothDirectionsDownUntilItIsHealed() {
    pair.toA.cut();
    pair.runFor(Duration.ofSeconds(1));
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.UNKNOWN);

    pair.toA.heal();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
  }

  @Test
  void aCutEndsAFrameAtTheDwordInFlight() {
    pair.fromA.idleUntilAlign();
    pair.fromA.send(FRAME);
    pair.simulation.runFor(pair.fromA.lastStart() + 10 * 40 - pair.simulation.now());
    pair.toB.cut();
    pair.settle();

    assertThat(pair.atB.dwords())
        .startsWith(Runs.dwordsOf(FRAME).subList(0, 9).toArray(String[]::new))
        .endsWith("invalid")
        .doesNotContain("EOF");
  }

  @Test
  void eachLongFlapIsALossOfSync() {
    pair.toB.flap(Duration.ofMillis(5), Duration.ofMillis(200), 3);
    pair.settle();

    assertThat(errorLog(pair.b).get(2)).isEqualTo(3);
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
  }

  @Test
  void alignsAbsorbAClockErrorOfUpToOneDwordIn128() {
    pair.toB.setClockError(7_800);
    pair.runFor(Duration.ofSeconds(1));
    assertThat(pair.b.events().value(PhyEventSource.ELASTICITY_BUFFER_OVERFLOW)).isZero();

    // One dword in 10,000 is too many, of the 1,500,000 that come in 10 ms.
    pair.toB.setClockError(7_912.5);
    pair.runFor(Duration.ofMillis(10));
    assertThat(pair.b.events().value(PhyEventSource.ELASTICITY_BUFFER_OVERFLOW))
        .isBetween(149L, 151L);
    assertThat(errorLog(pair.b)).containsOnly(0L);
  }

  @Test
  void anOverflowTakesADwordFromAFrame() {
    pair.toB.setClockError(7_812.5 + 1e6 / 30);
    pair.fromA.idleUntilAlign();
    pair.fromA.send(FRAME);
    pair.settle();

    assertThat(pair.atB.dwords())
        .filteredOn(dword -> !dword.startsWith("ALIGN"))
        .hasSizeBetween(FRAME.wireDwords() - 2, FRAME.wireDwords() - 1);
  }

  @Test
  void aRemovedCableFreesBothPhysForAnother() {
    pair.cable.remove();
    pair.settle();
    assertThatIllegalStateException().isThrownBy(pair.cable::plug).withMessageContaining("removed");

    new PhysicalLink(pair.b, pair.a);
    pair.settle();
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.G3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new PhysicalLink(pair.a, pair.b))
        .withMessage("a already has a cable");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e-9, 0.51, Double.NaN})
  void anImpossibleErrorRateIsRefused(double rate) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pair.toB.setBitErrorRate(rate))
        .withMessageContaining("from a to b must be between 0 and 0.5");
  }

  @Property(tries = 300)
  void afterAnyFaultsInTheMiddleOfTrafficAHealedLinkIsAsGoodAsNew(
      @ForAll long seed, @ForAll LinkRate rate, @ForAll boolean multiplexed) {
    SplittableRandom random = new SplittableRandom(seed);
    PhySettings settings =
        PhySettings.initiator()
            .withMaxRate(rate)
            .withMultiplexing(multiplexed ? LinkRate.G1 : LinkRate.G3);
    PhyPair link = new PhyPair(seed, settings, settings).up();
    List<Runnable> faults =
        List.of(
            () -> link.toB.burst(Duration.ofNanos(random.nextInt(1, 60))),
            () -> link.toB.setBitErrorRate(Math.pow(10, -random.nextInt(2, 6))),
            () ->
                link.toB.flap(
                    Duration.ofNanos(random.nextInt(1, 40)),
                    Duration.ofNanos(random.nextInt(1, 900)),
                    2),
            () ->
                link.toB.flip(BitAddress.inRun(0).dword(random.nextInt(3)).bit(random.nextInt(40))),
            () -> link.toB.setClockError(random.nextInt(20_000)),
            () -> link.cable.setLength(random.nextDouble(100)),
            () -> link.cable.setBitExact(random.nextBoolean()),
            link.toB::slipDword,
            link.toB::heal);
    for (int count = 0; count < 8; count++) {
      link.fromA.send(FRAME, random.nextInt(1, FRAME.wireDwords()), Primitive.CLOSE_NORMAL);
      link.simulation.runFor(random.nextInt(3_000));
      faults.get(random.nextInt(faults.size())).run();
    }
    link.toB.heal();
    link.cable.setBitExact(false);
    link.settle();
    link.atB.dwords().clear();

    long events = link.simulation.events();
    link.fromA.send(FRAME);
    link.runFor(Duration.ofSeconds(1));

    assertThat(link.atB.dwords()).isEqualTo(Runs.dwordsOf(FRAME));
    assertThat(link.simulation.events() - events).isLessThanOrEqualTo(3);
  }

  private long eventsOfAFrame() {
    long before = pair.simulation.events();
    pair.fromA.send(FRAME);
    pair.settle();
    return pair.simulation.events() - before;
  }

  /** The frame, through a scrambler, an encoder, a decoder and a descrambler and nothing else. */
  private static List<String> decodeWithFlip(int hitDword, int hitBit, Disparity disparity) {
    Encoder encoder = new Encoder();
    Decoder decoder = new Decoder();
    encoder.setPositive(disparity == Disparity.POSITIVE);
    decoder.setPositive(disparity == Disparity.POSITIVE);
    List<String> dwords = new ArrayList<>(Runs.dwordsOf(FRAME));
    for (int dword = hitDword; dword <= FRAME.dataDwords(); dword++) {
      long bits = encoder.data(Scrambler.scramble(Dwords.get(FRAME.bytes(), dword - 1), dword - 1));
      DwordKind kind = decoder.decode(dword == hitDword ? bits ^ (1L << (39 - hitBit)) : bits);
      Assume.that(kind != DwordKind.PRIMITIVE);
      dwords.set(
          dword,
          kind == DwordKind.INVALID
              ? "invalid"
              : String.format("%08X", Scrambler.scramble(decoder.dword(), dword - 1)));
    }
    return dwords;
  }
}
