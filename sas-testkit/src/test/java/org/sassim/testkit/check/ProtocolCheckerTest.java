package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.link.Protocol.SMP;
import static org.sassim.link.Protocol.SSP;
import static org.sassim.link.Protocol.STP;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.AIP_NORMAL;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.CREDIT_BLOCKED;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.EOF;
import static org.sassim.phy.Primitive.HARD_RESET;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.RRDY_NORMAL;
import static org.sassim.phy.Primitive.SOF;
import static org.sassim.testkit.check.Rule.ACK_BALANCE;
import static org.sassim.testkit.check.Rule.ACK_TIME;
import static org.sassim.testkit.check.Rule.BREAK_RESPONSE_TIME;
import static org.sassim.testkit.check.Rule.CONNECTION_SEQUENCE;
import static org.sassim.testkit.check.Rule.CREDIT;
import static org.sassim.testkit.check.Rule.CREDIT_TIME;
import static org.sassim.testkit.check.Rule.DONE_SEQUENCE;
import static org.sassim.testkit.check.Rule.FRAME_CRC;
import static org.sassim.testkit.check.Rule.FRAME_LENGTH;
import static org.sassim.testkit.check.Rule.IDENTIFICATION;
import static org.sassim.testkit.check.Rule.INTERLOCK;
import static org.sassim.testkit.check.Rule.OPEN_RESPONSE_TIME;
import static org.sassim.testkit.check.Rule.PRIMITIVE_SEQUENCE;
import static org.sassim.testkit.check.Rule.PRIMITIVE_USE;
import static org.sassim.testkit.check.Rule.SMP_RESPONSE_TIME;
import static org.sassim.testkit.check.Rule.SMP_SEQUENCE;
import static org.sassim.testkit.check.Rule.ZONE_LEAK;

import com.google.common.collect.Streams;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.wire.Exerciser;
import org.sassim.testkit.wire.Jammer;

/** Two scripted phys, of which the culprit breaks one rule in each case. */
class ProtocolCheckerTest {
  private record Offence(Rule rule, String words, Consumer<ProtocolCheckerTest> script) {
    @Override
    public String toString() {
      return rule + ": " + words;
    }
  }

  private final Rig rig = new Rig();
  private final Domain domain = rig.domain;
  private final ProtocolChecker checker = rig.checker;
  private final Exerciser culprit = rig.culprit;
  private final Exerciser peer = rig.peer;

  static Stream<Offence> offences() {
    return Stream.of(
        new Offence(
            IDENTIFICATION,
            "before its IDENTIFY",
            t -> {
              t.culprit.withholdIdentify();
              t.link().send(BROADCAST_CHANGE);
            }),
        new Offence(IDENTIFICATION, "after its IDENTIFY", t -> t.link().send(HARD_RESET)),
        new Offence(
            Rule.STP_SEQUENCE,
            "before the SATA_SYNC",
            t -> t.opens(Protocol.STP).send(Primitive.SATA_X_RDY, CLOSE_NORMAL)),
        new Offence(
            Rule.STP_SEQUENCE, "without SATA_X_RDY", t -> dmaActivate(t.opens(Protocol.STP))),
        new Offence(
            Rule.STP_SEQUENCE,
            "before it had SATA_R_RDY",
            t -> dmaActivate(t.opens(Protocol.STP).send(Primitive.SATA_X_RDY))),
        new Offence(
            PRIMITIVE_USE, "SATA_PMREQ_P", t -> t.opens(Protocol.STP).send(Primitive.SATA_PMREQ_P)),
        new Offence(PRIMITIVE_USE, "outside a connection", t -> t.link().send(ACK)),
        new Offence(PRIMITIVE_USE, "inside a connection", t -> t.opens(SSP).send(BROADCAST_CHANGE)),
        new Offence(PRIMITIVE_USE, "another protocol", t -> t.opens(SMP).send(RRDY_NORMAL)),
        new Offence(PRIMITIVE_USE, "another protocol", t -> t.opens(STP).send(ACK)),
        new Offence(PRIMITIVE_USE, "no expander phy", t -> t.link().send(AIP_NORMAL)),
        new Offence(PRIMITIVE_SEQUENCE, "4 times, not 6", t -> t.link().send(BROADCAST_CHANGE, 4)),
        new Offence(CONNECTION_SEQUENCE, "without a request", t -> t.link().send(OPEN_ACCEPT)),
        new Offence(
            CONNECTION_SEQUENCE, "outside a connection", t -> t.link().sendFrame(t.data(1, 0))),
        new Offence(
            CONNECTION_SEQUENCE,
            "inside a connection",
            t -> t.opens(SSP).sendOpen(SSP, t.peer.device())),
        new Offence(
            CONNECTION_SEQUENCE,
            "had no answer",
            t -> t.link().sendOpen(SSP, t.peer.device()).sendOpen(SSP, t.peer.device())),
        new Offence(
            CONNECTION_SEQUENCE,
            "another address",
            t -> {
              t.link();
              t.peer.sendOpen(SSP, t.peer.device());
              t.pause().send(OPEN_ACCEPT, RRDY_NORMAL);
            }),
        new Offence(
            FRAME_CRC, "bad CRC", t -> t.hasCredit(1).send(SOF).sendDwords(new int[8]).send(EOF)),
        new Offence(
            FRAME_LENGTH, "264 data dwords", t -> t.hasCredit(1).sendFrame(new byte[263 * 4])),
        new Offence(FRAME_LENGTH, "6 data dwords", t -> t.hasCredit(1).sendFrame(new byte[5 * 4])),
        new Offence(
            CREDIT,
            "without credit",
            t -> t.hasCredit(1).sendFrame(t.data(1, 0)).sendFrame(t.data(1, 4))),
        new Offence(
            CREDIT,
            "after its CREDIT_BLOCKED",
            t -> t.opens(SSP).send(CREDIT_BLOCKED, RRDY_NORMAL)),
        new Offence(CREDIT, "more than 255", t -> t.opens(SSP).send(RRDY_NORMAL, 256)),
        new Offence(
            INTERLOCK,
            "acknowledged",
            t -> t.hasCredit(2).sendFrame(t.data(1, 0)).sendFrame(t.data(2, 0))),
        new Offence(
            INTERLOCK,
            "acknowledged",
            t ->
                t.hasCredit(2)
                    .sendFrame(t.data(1, 0))
                    .sendFrame(Rig.addressed(SspBytes.good(1), t.culprit, t.peer))),
        new Offence(ACK_BALANCE, "no frame waited", t -> t.opens(SSP).send(ACK)),
        new Offence(
            ACK_BALANCE,
            "bad CRC",
            t -> {
              t.grantsCredit().send(SOF).sendDwords(new int[8]).send(EOF);
              t.pause().send(ACK);
            }),
        new Offence(
            ACK_BALANCE,
            "good frame",
            t -> {
              t.grantsCredit().sendFrame(t.data(1, 0));
              t.pause().send(NAK_CRC_ERROR);
            }),
        new Offence(
            DONE_SEQUENCE,
            "after its DONE",
            t -> t.hasCredit(1).send(DONE_NORMAL).sendFrame(t.data(1, 0))),
        new Offence(
            DONE_SEQUENCE,
            "sent and received DONE",
            t -> t.opens(SSP).send(DONE_NORMAL, CLOSE_NORMAL)),
        new Offence(
            SMP_SEQUENCE,
            "second frame",
            t -> t.opens(SMP).sendFrame(smp(0x40)).sendFrame(smp(0x40))),
        new Offence(
            SMP_SEQUENCE, "before it had a request", t -> t.accepts(SMP).sendFrame(smp(0x41))),
        new Offence(
            OPEN_RESPONSE_TIME,
            "within 1 ms",
            t -> {
              t.link();
              t.peer.sendOpen(SSP, t.culprit.device());
              t.waitMicros(1_001);
            }),
        new Offence(
            BREAK_RESPONSE_TIME,
            "within 1 ms",
            t -> {
              t.opens(SSP);
              t.peer.send(BREAK);
              t.waitMicros(1_001);
            }),
        new Offence(
            CREDIT_TIME,
            "within 1 ms",
            t -> {
              t.accepts(SSP);
              t.waitMicros(1_001);
            }),
        new Offence(
            ACK_TIME,
            "within 1 ms",
            t -> {
              t.grantsCredit().sendFrame(t.data(1, 0));
              t.waitMicros(1_001);
            }),
        new Offence(
            SMP_RESPONSE_TIME,
            "within 100 us",
            t -> {
              t.opens(SMP);
              t.waitMicros(101);
            }),
        new Offence(
            SMP_RESPONSE_TIME,
            "within 1900 us",
            t -> {
              t.accepts(SMP);
              t.peer.sendFrame(smp(0x40));
              t.waitMicros(1_901);
            }),
        new Offence(ZONE_LEAK, "from zone group 8", ProtocolCheckerTest::halfAPermission));
  }

  @ParameterizedTest
  @MethodSource("offences")
  void eachOffenceIsFoundOnce(Offence offence) {
    offence.script.accept(this);
    waitMicros(5);
    assertThat(checker.excuse(peer.device()).findings())
        .filteredOn(finding -> !finding.device().equals("peer"))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.rule()).isEqualTo(offence.rule);
              assertThat(finding.toString())
                  .contains(offence.words, "clause " + offence.rule.clause(), "phy", " at ");
            });
    assertThatThrownBy(checker::verify)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(offence.words);
  }

  @Test
  void everyRuleHasAnOffence() {
    Stream<Rig.Pair> pairs =
        Streams.concat(
            LinkRulesTest.pairs(),
            SspRulesTest.pairs(),
            SmpRulesTest.pairs(),
            NcqRulesTest.pairs());
    assertThat(Stream.concat(offences().map(Offence::rule), pairs.map(Rig.Pair::rule)))
        .contains(Rule.values());
  }

  @Test
  void answersAtTheLastMomentAreInTime() {
    accepts(SSP);
    waitMicros(995);
    culprit.send(RRDY_NORMAL, 2);
    pause();
    peer.sendFrame(SspBytes.data(1, 0, 4)).sendFrame(SspBytes.data(1, 4, 4)).send(DONE_NORMAL);
    waitMicros(995);
    culprit.send(ACK, ACK, DONE_NORMAL, CLOSE_NORMAL);
    waitMicros(3_000);
    assertThat(rig.findings()).isEmpty();
  }

  @Test
  void anExcusedDeviceMayDoAnything() {
    checker.excuse(culprit.device());
    link().send(ACK);
    pause();
    assertThat(checker.findings()).isEmpty();
  }

  @Test
  void aRuleThatIsSwitchedOffLeavesTheOthersOn() {
    checker.switchOff(PRIMITIVE_USE);
    link().send(ACK, OPEN_ACCEPT);
    peer.send(ACK);
    pause();
    assertThat(checker.findings()).extracting(Finding::rule).containsExactly(CONNECTION_SEQUENCE);
  }

  @Test
  void aRuleThatIsSwitchedOffForOneDeviceHoldsForTheOthers() {
    checker.switchOff(PRIMITIVE_USE, culprit.device());
    link().send(ACK);
    peer.send(ACK);
    pause();
    assertThat(checker.findings()).extracting(Finding::device).containsExactly("peer");
  }

  @Property(tries = 40)
  void nobodyIsBlamedForWhatAJammerDid(@ForAll long seed, @ForAll Primitive inserted) {
    Domain jammed = Domain.create(seed);
    ProtocolChecker watching = ProtocolChecker.watch(jammed);
    Initiator host = jammed.addInitiator("host", 1);
    Expander jbod = jammed.addExpander("jbod", 2);
    SasDisk disk = jammed.addSasDisk("disk");
    List<Jammer> jammers =
        List.of(Jammer.on(jammed.connect(host, jbod)), Jammer.on(jammed.connect(jbod, disk)));
    jammed.powerOn();
    jammed.settle();
    for (Jammer jammer : jammers) {
      jammer.onFrame().atRandom(0.05).times(3).corrupt();
      jammer.onFrame().atRandom(0.05).times(3).drop();
      jammer.onFrame().atRandom(0.2).times(3).insertBefore(inserted);
      jammer.onOpen().atRandom(0.1).times(2).insertAfter(inserted);
      Stream.of(ACK, RRDY_NORMAL, DONE_NORMAL, CLOSE_NORMAL, OPEN_ACCEPT)
          .forEach(lost -> jammer.onPrimitive(lost).atRandom(0.03).times(2).drop());
    }
    DataChecker data = new DataChecker();
    IntStream.range(0, 4)
        .forEach(
            step -> data.write(host, disk, step, 8).then(done -> data.read(host, disk, 0, 16)));
    jammed.settle();
    assertThat(jammers.stream().flatMap(jammer -> jammer.log().stream())).isNotEmpty();
    assertThat(watching.findings()).isEmpty();
  }

  /** An expander that writes a row without its column lets requests through one way. */
  private void halfAPermission() {
    Expander zoned =
        domain.addExpander(
            "zoned",
            3,
            options -> options.zoned(saved -> saved.group(8, 0).group(9, 1).group(1, 2)));
    Initiator admin = domain.addInitiator("admin", 1);
    List.of(peer.device(), culprit.device(), admin)
        .forEach(device -> domain.connect(zoned, device));
    checker.excuse(culprit.device());
    domain.powerOn();
    domain.settle();
    zoned.setUnmirroredZoneRows(true);
    byte[] rowOfGroup8 = new byte[32];
    System.arraycopy(HexFormat.of().parseHex("408b0007000008010004"), 0, rowOfGroup8, 0, 10);
    rowOfGroup8[30] = 0x02;
    byte[] lock = Arrays.copyOf(HexFormat.of().parseHex("40860309"), 40);
    for (byte[] request :
        List.of(
            lock,
            rowOfGroup8,
            HexFormat.of().parseHex("4087000100000000"),
            HexFormat.of().parseHex("4088000100000000"))) {
      assertThat(admin.smp(zoned, request).await()[2]).isZero();
    }
    domain.settle();
    waitMicros(200);
    peer.sendOpen(SSP, culprit.device());
  }

  private static void dmaActivate(Exerciser sender) {
    sender.sendFis(new byte[] {0x39, 0, 0, 0});
  }

  private Exerciser link() {
    return rig.link();
  }

  private Exerciser opens(Protocol protocol) {
    return rig.opens(protocol);
  }

  private Exerciser accepts(Protocol protocol) {
    return rig.accepts(protocol);
  }

  /** As a target that has two commands. */
  private Exerciser hasCredit(int frames) {
    accepts(SSP).send(RRDY_NORMAL, 2);
    peer.send(RRDY_NORMAL, frames);
    pause();
    return rig.gets(SspBytes.command(1)).gets(SspBytes.command(2)).culprit;
  }

  /** Returns the peer, which may now send one frame. */
  private Exerciser grantsCredit() {
    accepts(SSP).send(RRDY_NORMAL);
    pause();
    return peer;
  }

  private Exerciser pause() {
    return rig.pause();
  }

  private void waitMicros(int count) {
    rig.waitMicros(count);
  }

  private byte[] data(int tag, int offset) {
    return Rig.addressed(SspBytes.data(tag, offset, 4), culprit, peer);
  }

  private static byte[] smp(int type) {
    return new byte[] {(byte) type, 0, 0, 0};
  }
}
