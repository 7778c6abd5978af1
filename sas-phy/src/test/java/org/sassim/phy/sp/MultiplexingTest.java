package org.sassim.phy.sp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.testing.PhyPair.errorLog;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.testing.Runs;
import org.sassim.phy.wire.FrameBuffer;

class MultiplexingTest {
  private static final PhySettings SETTINGS = PhySettings.expander().withMultiplexing(LinkRate.G2);

  private final PhyPair pair = new PhyPair(SETTINGS, SETTINGS);

  @Test
  void sixMuxPrimitivesComeBetweenTrainingAndReady() {
    pair.powerOn().runUntil(pair.a, SpState.SP15);
    long began = pair.simulation.now();
    assertThat(pair.a.transceiver().signal()).hasToString("the multiplexing sequence at 6 Gbps");
    pair.settle();

    assertThat(pair.atA.readyAt - began).isEqualTo(6 * 40);
    assertThat(pair.a.logicalRate()).isEqualTo(LinkRate.G2);
  }

  @Test
  void twoFramesCrossAtOnceEachAtHalfTheRate() {
    pair.up();
    FrameBuffer first = Runs.frame(IntStream.range(0, 100).toArray());
    FrameBuffer second = Runs.frame(IntStream.range(100, 200).toArray());
    long began = pair.simulation.now();
    pair.fromA.send(first);
    new Runs(pair.simulation, pair.a, 1).send(second);
    pair.settle();

    assertThat(pair.atB.dwords).containsExactly(Runs.dwordsOf(first), Runs.dwordsOf(second));
    assertThat(pair.simulation.now() - began).isBetween(102L * 80, 106L * 80);
  }

  @Test
  void anIdleMultiplexedLinkCostsNothing() {
    long events = pair.up().simulation.events();
    pair.runFor(Duration.ofHours(1));

    assertThat(pair.simulation.events()).isEqualTo(events);
  }

  @Test
  void afterASlipDwordsGoAstrayUntilTheNextMuxResetsTheLink() {
    pair.up().toB.slipDword();
    long began = pair.simulation.now();
    pair.fromA.send(Primitive.ACK);
    pair.runUntil(pair.b, SpState.SP0);
    assertThat(pair.simulation.now() - began).isLessThan(Ticks.MILLISECOND);
    assertThat(pair.atB.dwords).containsExactly(List.of(), List.of("ACK"));

    pair.settle();
    assertThat(pair.b.resetReason()).isEqualTo(ResetReason.MUX_MIXUP);
    assertThat(pair.a.resetReason()).isEqualTo(ResetReason.LOSS_OF_DWORD_SYNC);
    pair.fromA.send(Primitive.ACK);
    pair.settle();
    assertThat(pair.atB.dwords()).containsExactly("ACK");
  }

  @Test
  void aLossOfSyncResetsAMultiplexedLinkAtOnce() {
    pair.up().toB.burst(Duration.ofNanos(200));
    pair.runFor(Duration.ofNanos(200));

    assertThat(pair.b.state()).isEqualTo(SpState.SP0);
    assertThat(errorLog(pair.b).get(2)).isOne();
  }

  @Property(tries = 200)
  void errorsAtTheEndOfTrainingNeverCrossTheLogicalLinks(
      @ForAll long seed,
      @ForAll @IntRange(max = 600) int delay,
      @ForAll @IntRange(min = 1, max = 50) int nanos) {
    PhyPair link = new PhyPair(seed, SETTINGS, SETTINGS).powerOn();
    link.runUntil(link.a, SpState.SP15);
    link.simulation.runFor(delay);
    link.toB.burst(Duration.ofNanos(nanos));
    link.settle();
    link.fromA.send(Primitive.ACK);
    link.settle();

    assertThat(link.atB.dwords()).endsWith("ACK");
  }
}
