package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.sassim.domain.Domain;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.Exerciser;

/** Two scripted phys under the checker: a culprit, and a peer that is not judged. */
final class Rig {
  /** A script that breaks a rule once if told to, and otherwise does the nearest legal thing. */
  record Pair(Rule rule, String words, BiConsumer<Rig, Boolean> script) {
    void verify() {
      Rig legal = new Rig();
      script.accept(legal, false);
      assertThat(legal.findings()).isEmpty();

      Rig wrong = new Rig();
      script.accept(wrong, true);
      assertThat(wrong.findings())
          .singleElement()
          .satisfies(finding -> assertThat(finding.rule()).isEqualTo(rule))
          .asString()
          .contains(words, "clause " + rule.clause());
    }

    @Override
    public String toString() {
      return rule + ": " + words;
    }
  }

  final Domain domain = Domain.create();
  final ProtocolChecker checker = ProtocolChecker.watch(domain);
  final Exerciser culprit = Exerciser.add(domain, "culprit");
  final Exerciser peer = Exerciser.add(domain, "peer");

  List<Finding> findings() {
    waitMicros(5);
    return checker.findings().stream().filter(finding -> !finding.device().equals("peer")).toList();
  }

  Exerciser link() {
    domain.connect(culprit.phy(), peer.phy());
    culprit.awaitLink();
    return pause();
  }

  /** Links up with one byte of an IDENTIFY address frame changed. */
  Exerciser linkWithIdentify(Exerciser sender, int index, int value) {
    sender.withholdIdentify();
    domain.connect(culprit.phy(), peer.phy());
    sender.awaitLink().sendAddressFrame(with(sender.identifyFrame(), index, value));
    return pause();
  }

  byte[] open(Protocol protocol) {
    return culprit.openFrame(protocol, peer.device());
  }

  Exerciser opens(Protocol protocol) {
    link();
    return opens(open(protocol));
  }

  Exerciser opens(byte[] open) {
    return asks(open, Primitive.OPEN_ACCEPT);
  }

  Exerciser asks(byte[] open, Primitive answer) {
    culprit.sendAddressFrame(open);
    pause();
    return hears(answer);
  }

  Exerciser accepts(Protocol protocol) {
    link();
    peer.sendOpen(protocol, culprit.device());
    pause().send(Primitive.OPEN_ACCEPT);
    return pause();
  }

  /** Gives both ends of an SSP connection credit. */
  Rig withCredit() {
    culprit.send(Primitive.RRDY_NORMAL, 32);
    peer.send(Primitive.RRDY_NORMAL, 32);
    pause();
    return this;
  }

  Rig asInitiator() {
    opens(Protocol.SSP);
    return withCredit();
  }

  Rig asTarget() {
    accepts(Protocol.SSP);
    return withCredit();
  }

  Rig closes() {
    culprit.send(Primitive.DONE_NORMAL);
    hears(Primitive.DONE_NORMAL).send(Primitive.CLOSE_NORMAL);
    hears(Primitive.CLOSE_NORMAL);
    return this;
  }

  /** The culprit sends an SSP frame, and gets ACK. */
  Rig sends(byte[] frame) {
    return sends(frame, Primitive.ACK);
  }

  Rig sends(byte[] frame, Primitive answer) {
    culprit.sendFrame(addressed(frame, culprit, peer));
    waitMicros(3);
    hears(answer);
    return this;
  }

  /** The culprit gets an SSP frame, and sends ACK. */
  Rig gets(byte[] frame) {
    peer.sendFrame(addressed(frame, peer, culprit));
    waitMicros(3);
    culprit.send(Primitive.ACK);
    pause();
    return this;
  }

  Exerciser hears(Primitive primitive) {
    peer.send(primitive);
    return pause();
  }

  Exerciser pause() {
    waitMicros(1);
    return culprit;
  }

  void waitMicros(int count) {
    domain.runFor(Duration.ofNanos(1_000L * count));
  }

  static byte[] with(byte[] frame, int index, int value) {
    frame[index] = (byte) value;
    return frame;
  }

  /** Adds the hashed addresses to whatever their fields hold. */
  static byte[] addressed(byte[] frame, Exerciser from, Exerciser to) {
    ByteBuffer header = ByteBuffer.wrap(frame.clone());
    return header
        .putInt(0, header.getInt(0) ^ to.device().sasAddress().hashed())
        .putInt(4, header.getInt(4) ^ from.device().sasAddress().hashed())
        .array();
  }
}
