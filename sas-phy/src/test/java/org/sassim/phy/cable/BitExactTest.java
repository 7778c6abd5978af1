package org.sassim.phy.cable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.testing.PhyPair.errorLog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Disparity;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.testing.Runs;
import org.sassim.phy.wire.FrameBuffer;

class BitExactTest {
  private static final List<Primitive> PRIMITIVES =
      List.of(
          Primitive.ACK,
          Primitive.RRDY_NORMAL,
          Primitive.CLOSE_NORMAL,
          Primitive.BREAK,
          Primitive.AIP_NORMAL);

  private record Outcome(
      List<List<String>> dwords,
      List<Long> arrivals,
      List<Long> errorLog,
      List<String> confirmations) {}

  @Property(tries = 400)
  void aNormalCableDeliversWhatABitExactOneDoes(
      @ForAll long seed,
      @ForAll LinkRate rate,
      @ForAll boolean multiplexed,
      @ForAll @IntRange(max = 4) int flips) {
    assertThat(run(seed, rate, multiplexed, flips, false))
        .isEqualTo(run(seed, rate, multiplexed, flips, true));
  }

  @Test
  void aBitExactCableTrainsAtTheSameMoment() {
    PhyPair exact = new PhyPair();
    exact.cable.setBitExact(true);

    assertThat(exact.up().atA.readyAt).isEqualTo(new PhyPair().up().atA.readyAt);
  }

  @Test
  void aBitExactCableDecodesEveryDwordOfAFrame() {
    PhyPair pair = new PhyPair().up();
    pair.cable.setBitExact(true);
    pair.runFor(Duration.ofMillis(1));
    long events = pair.simulation.events();
    FrameBuffer frame = Runs.frame(new int[263]);
    pair.fromA.send(frame);
    pair.settle();

    assertThat(pair.atB.dwords()).isEqualTo(Runs.dwordsOf(frame));
    assertThat(pair.simulation.events() - events).isGreaterThan(265);
  }

  private static Outcome run(
      long seed, LinkRate rate, boolean multiplexed, int flips, boolean bitExact) {
    SplittableRandom random = new SplittableRandom(seed);
    PhySettings settings = PhySettings.initiator().withMaxRate(rate);
    settings = multiplexed ? settings.withMultiplexing(LinkRate.G1) : settings;
    PhyPair pair = new PhyPair(seed, settings, settings);
    pair.cable.setLength(random.nextDouble(20));
    pair.up().cable.setBitExact(bitExact);
    for (int count = 0; count < flips; count++) {
      BitAddress address =
          random.nextBoolean()
              ? BitAddress.inRun(random.nextInt(8))
              : BitAddress.inFrame(random.nextInt(3)).dword(random.nextInt(20));
      pair.toB.flip(
          address.bit(random.nextInt(40)).startingWith(Disparity.values()[random.nextInt(2)]));
    }
    List<List<String>> sent = List.of(new ArrayList<>(), new ArrayList<>());
    for (int link = 0; link < pair.a.logicalLinks(); link++) {
      sendAnything(new Runs(pair.simulation, pair.a, link), random, sent.get(link));
    }
    pair.runFor(Duration.ofMillis(1));
    if (flips == 0) {
      assertThat(pair.atB.dwords).isEqualTo(sent);
    }
    return new Outcome(
        pair.atB.dwords, pair.atB.arrivals, errorLog(pair.b), pair.atB.confirmations);
  }

  private static void sendAnything(Runs runs, SplittableRandom random, List<String> sent) {
    runs.matchRate(1 << random.nextInt(3));
    for (int count = 0; count < 8; count++) {
      runs.idle(random.nextBoolean() ? 0 : random.nextInt(150));
      Primitive primitive = PRIMITIVES.get(random.nextInt(PRIMITIVES.size()));
      List<String> copies =
          Collections.nCopies(primitive.sequence().transmitted(), primitive.toString());
      FrameBuffer frame = Runs.frame(random.ints(random.nextInt(1, 60)).toArray());
      int before = random.nextInt(1, frame.wireDwords());
      switch (random.nextInt(3)) {
        case 0 -> {
          runs.send(primitive);
          sent.addAll(copies);
        }
        case 1 -> {
          runs.send(frame);
          sent.addAll(Runs.dwordsOf(frame));
        }
        default -> {
          runs.send(frame, before, primitive);
          sent.addAll(Runs.dwordsOf(frame));
          sent.addAll(sent.size() - frame.wireDwords() + before, copies);
        }
      }
    }
  }
}
