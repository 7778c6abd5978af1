package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.stp.SataEnd.fis;
import static org.sassim.link.stp.SataPeer.DATA;
import static org.sassim.phy.Primitive.SATA_CONT;
import static org.sassim.phy.Primitive.SATA_EOF;
import static org.sassim.phy.Primitive.SATA_HOLD;
import static org.sassim.phy.Primitive.SATA_HOLDA;
import static org.sassim.phy.Primitive.SATA_R_IP;
import static org.sassim.phy.Primitive.SATA_R_OK;
import static org.sassim.phy.Primitive.SATA_R_RDY;
import static org.sassim.phy.Primitive.SATA_SOF;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_WTRM;
import static org.sassim.phy.Primitive.SATA_X_RDY;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.wire.FrameBuffer;

/** SATA_HOLD and SATA_HOLDA, at the end of a link and from hop to hop (7.17.2). */
class HoldTest {
  private static final byte[] FIS = fis(600);

  private final Simulation simulation = new Simulation(1);
  private final FrameBuffer frame = SataPeer.frameOf(FIS);
  private final SataEnd end = new SataEnd(simulation, SataLink.End.HOST);
  private SataPeer sender;
  private SataPeer receiver;

  @ParameterizedTest
  @EnumSource(LinkRate.class)
  void aTransmitterAnswersHoldWithin19DwordsAndLaterGoesOn(LinkRate rate) {
    receiver = new SataPeer(simulation, rate, end);
    receiver.send(SATA_SYNC);
    end.send(fis(2049));
    receiver.hears(SATA_SYNC, SATA_X_RDY);
    receiver.send(SATA_R_RDY);

    for (int pause = 0; pause < 40; pause++) {
      receiver.send(SATA_R_IP);
      receiver.runForDwords(25);
      receiver.send(SATA_HOLD);
      receiver.runForDwords(19);
      assertThat(receiver.dwords).endsWith("SATA_HOLDA", "SATA_HOLDA", "SATA_CONT");
      assertThat(receiver.dwords).contains(DATA);
      receiver.dwords.clear();
      receiver.runForDwords(pause);
      receiver.hears();
    }
    receiver.send(SATA_R_IP);
    receiver.runForDwords(2049);

    receiver.hears(DATA, SATA_EOF, SATA_WTRM);
    assertThat(receiver.frame.toByteArray()).hasSize(8200).startsWith(fis(2049));
    assertThat(receiver.count(PhyEventSource.TRANSMITTED_SATA_FRAME)).isOne();
  }

  @Test
  void aPausedFrameIsNotEndedByARepeatedWtrm() {
    receiver = new SataPeer(simulation, LinkRate.G2, end);
    receiver.send(SATA_SYNC);
    end.send(FIS);
    receiver.hears(SATA_SYNC, SATA_X_RDY);
    receiver.send(SATA_R_RDY, SATA_R_IP, SATA_R_IP, SATA_R_IP, SATA_HOLD);
    receiver.runFor(Ticks.MILLISECOND);
    receiver.hears(SATA_SOF, DATA, SATA_HOLDA);

    receiver.send(SATA_R_IP);
    receiver.runFor(20 * Ticks.MICROSECOND);

    assertThat(Collections.frequency(receiver.dwords, "SATA_WTRM")).isEqualTo(2);
    receiver.hears(DATA, SATA_EOF, SATA_WTRM);
  }

  /** Invalid dwords in a continued sequence are ignored (7.17.3). */
  @Test
  void aReceiverAnswersHoldWithHoldaUntilDataComesAgain() {
    beginReceiving(LinkRate.G2);

    sender.send(frame, 0, 10);
    sender.send(SATA_HOLD, SATA_CONT);
    sender.sendInvalidDword();
    sender.hears(SATA_R_IP, SATA_HOLDA);
    sender.finish(frame, 10);
    sender.runForDwords(600);

    sender.hears(SATA_R_IP, SATA_R_OK);
    assertThat(end.received).containsExactly(FIS);
  }

  @ParameterizedTest
  @EnumSource(LinkRate.class)
  void aSlowReceiverSendsHoldAndTakesTheDwordsThatComeBeforeHolda(LinkRate rate) {
    beginReceiving(rate);
    end.link.setDrainPeriod(100 * Ticks.perDword(rate));

    sender.send(frame, 0, frame.wireDwords());
    simulation.runUntil(() -> sender.dwords.contains("SATA_HOLD"), "SATA_HOLD");
    int sent = sender.dwordsSent();
    sender.cutAfter(sent + 20);
    sender.send(SATA_HOLDA);
    sender.hears(SATA_R_IP, SATA_HOLD);
    sender.runFor(100L * sent * Ticks.perDword(rate));
    assertThat(sender.dwords).endsWith("SATA_R_IP", "SATA_R_IP", "SATA_CONT");
    end.link.setDrainPeriod(0);
    sender.finish(frame, sent + 20);
    sender.runFor(Ticks.MILLISECOND / 12);

    assertThat(end.received).containsExactly(FIS);
    assertThat(sender.count(PhyEventSource.SATA_FLOW_CONTROL_BUFFER_OVERFLOW)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTransmitterThatDoesNotPauseOverflowsTheBuffer(boolean sendsHold) {
    beginReceiving(LinkRate.G2);
    end.channel.setThrottling(sendsHold);
    end.link.setDrainPeriod(4 * Ticks.perDword(LinkRate.G2));

    sender.finish(frame, 0);
    sender.runForDwords(650);

    assertThat(sender.dwords.contains("SATA_HOLD")).isEqualTo(sendsHold);
    assertThat(sender.dwords).endsWith("SATA_R_ERR", "SATA_R_ERR", "SATA_CONT");
    assertThat(sender.count(PhyEventSource.SATA_FLOW_CONTROL_BUFFER_OVERFLOW)).isOne();
    assertThat(end.received).isEmpty();
  }

  @Test
  void aSlowReceiverAnswersOnlyOnceItHasTakenTheWholeFis() {
    beginReceiving(LinkRate.G2);
    end.link.setDrainPeriod((int) Ticks.MICROSECOND);

    sender.finish(SataPeer.frameOf(fis(20)), 0);

    sender.runFor(19 * Ticks.MICROSECOND);
    sender.hears(SATA_R_IP);
    sender.runFor(3 * Ticks.MICROSECOND);
    sender.hears(SATA_R_OK);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "SATA_SYNC",
        "SATA_X_RDY",
        "SATA_R_RDY",
        "SATA_R_IP",
        "SATA_WTRM",
        "SATA_R_OK",
        "SATA_R_ERR",
        "SATA_PMREQ_P",
        "SATA_PMNAK"
      })
  void aSequencePassesAnExpanderEitherWay(Primitive primitive) {
    expander();

    sender.send(primitive, SATA_CONT);
    receiver.hears(primitive);
    sender.hears();
    receiver.send(primitive);
    sender.hears(primitive);
  }

  /** J.14. */
  @Test
  void aNewPathCarriesWhatWasBeingReceivedButNoHold() {
    SataLinks.Hop in = new SataLinks.Hop();
    SataLinks.Hop out = new SataLinks.Hop();
    sender = new SataPeer(simulation, LinkRate.G2, in);
    receiver = new SataPeer(simulation, LinkRate.G2, out);
    sender.send(SATA_X_RDY);
    receiver.send(SATA_HOLD);
    receiver.hears();

    SataChannel.join(in.channel, out.channel);
    receiver.hears(SATA_X_RDY);
    sender.hears();
    SataChannel.join(out.channel, in.channel);
    receiver.hears(SATA_X_RDY);
  }

  @Test
  void anExpanderAnswersTheReceiversHoldItselfAndThenHoldsTheSender() {
    handshakeThroughExpander();
    sender.send(frame, 0, frame.wireDwords());
    receiver.send(SATA_R_IP);
    sender.runForDwords(30);

    receiver.send(SATA_HOLD);
    receiver.runForDwords(20);
    assertThat(receiver.dwords).contains("SATA_HOLDA");
    assertThat(sender.dwords).doesNotContain("SATA_HOLD");
    simulation.runUntil(() -> sender.dwords.contains("SATA_HOLD"), "SATA_HOLD");
    int sent = sender.dwordsSent() + 20;
    sender.cutAfter(sent);
    sender.send(SATA_HOLDA);
    sender.hears(SATA_R_IP, SATA_HOLD);
    receiver.hears(SATA_SOF, DATA, SATA_HOLDA);

    receiver.send(SATA_R_IP);
    receiver.runForDwords(200);
    assertThat(sender.dwords).endsWith("SATA_R_IP", "SATA_R_IP", "SATA_CONT");
    receiver.hears(DATA, SATA_HOLD);
    sender.finish(frame, sent);
    receiver.runForDwords(600);
    receiver.hears(DATA, SATA_EOF, SATA_WTRM);
    assertThat(receiver.frame.toByteArray()).hasSize(2404).startsWith(FIS);
  }

  @Test
  void anExpanderThatRunsOutOfDwordsSendsItsOwnHold() {
    handshakeThroughExpander();

    sender.send(frame, 0, 30);
    sender.send(SATA_HOLD);

    receiver.hears(SATA_SOF, DATA, SATA_HOLD);
    assertThat(receiver.frame.size()).isEqualTo(29 * 4);
    sender.hears(SATA_HOLDA);
    receiver.send(SATA_HOLDA);
    sender.hears();
    sender.finish(frame, 30);
    sender.hears(SATA_R_IP);
  }

  /** 7.2.8.1. */
  @Test
  void anInvalidDwordInAFrameGoesOnAsOneOnASataLink() {
    handshakeThroughExpander();
    FrameBuffer damaged = SataPeer.frameOf(fis(5));

    sender.send(damaged, 0, 3);
    sender.sendInvalidDword();
    sender.finish(damaged, 4);
    sender.runForDwords(30);

    assertThat(receiver.dwords).containsOnlyOnce("invalid", "SATA_SOF", "SATA_EOF");
    assertThat(receiver.frame.size()).isEqualTo(5 * 4);
  }

  @Test
  void nothingIsTransmittedAfterAClose() {
    SataLinks.Hop hop = new SataLinks.Hop();
    receiver = new SataPeer(simulation, LinkRate.G2, hop);

    hop.channel.stopTransmitting();
    hop.channel.transmit(SATA_X_RDY);
    receiver.send(SATA_SYNC);

    receiver.hears();
    assertThat(hop.channel.received()).isEqualTo(SATA_SYNC);
  }

  @Property(tries = 40)
  void fisesCrossTwoExpandersWholeAtAnyRatesAndAsFastAsTheSlowestPartAllows(
      @ForAll LinkRate first,
      @ForAll LinkRate second,
      @ForAll LinkRate third,
      @ForAll @IntRange(max = 400) int drainPeriod) {
    Simulation run = new Simulation(1);
    run.setLimits(300 * Ticks.SECOND, 100_000); // A livelock then fails at once.
    SataEnd host = new SataEnd(run, SataLink.End.HOST);
    SataEnd device = new SataEnd(run, SataLink.End.DEVICE);
    List<SataLinks.Hop> hops = Stream.generate(SataLinks.Hop::new).limit(4).toList();
    SataLinks.connect(run, first, host, hops.get(0));
    SataLinks.connect(run, second, hops.get(1), hops.get(2));
    SataLinks.connect(run, third, hops.get(3), device);
    run.runFor(2 * Ticks.MICROSECOND);
    SataChannel.join(hops.get(0).channel, hops.get(1).channel);
    SataChannel.join(hops.get(2).channel, hops.get(3).channel);
    host.link.setDrainPeriod(drainPeriod);
    device.link.setDrainPeriod(drainPeriod);
    int slowest =
        Stream.of(first, second, third).map(Ticks::perDword).reduce(drainPeriod, Math::max);

    host.send(fis(2049));
    host.send(fis(5));
    device.send(fis(1000));
    run.runFor(3054L * slowest * 11 / 10 + 5 * Ticks.MICROSECOND);

    assertThat(device.received).containsExactly(fis(2049), fis(5));
    assertThat(host.received).containsExactly(fis(1000));
    host.wasTold("delivered", "delivered");
    device.wasTold("delivered");
  }

  private void beginReceiving(LinkRate rate) {
    sender = new SataPeer(simulation, rate, end);
    sender.send(SATA_X_RDY);
    sender.hears(SATA_SYNC, SATA_R_RDY);
  }

  private void expander() {
    SataLinks.Hop in = new SataLinks.Hop();
    SataLinks.Hop out = new SataLinks.Hop();
    sender = new SataPeer(simulation, LinkRate.G2, in);
    receiver = new SataPeer(simulation, LinkRate.G2, out);
    SataChannel.join(in.channel, out.channel);
  }

  private void handshakeThroughExpander() {
    expander();
    sender.send(SATA_X_RDY);
    receiver.hears(SATA_X_RDY);
    receiver.send(SATA_R_RDY);
    sender.hears(SATA_R_RDY);
  }
}
