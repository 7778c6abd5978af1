package org.sassim.testkit.check;

import static org.sassim.link.Protocol.STP;
import static org.sassim.phy.Primitive.SATA_R_ERR;
import static org.sassim.phy.Primitive.SATA_R_OK;
import static org.sassim.phy.Primitive.SATA_R_RDY;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_X_RDY;
import static org.sassim.testkit.check.Rig.with;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.phy.Primitive;
import org.sassim.testkit.check.Rig.Pair;
import org.sassim.testkit.wire.Exerciser;

/** Queued commands, between a scripted STP initiator and a scripted STP target. */
class NcqRulesTest {
  static Stream<Pair> pairs() {
    return Stream.of(
        new Pair(
            Rule.NCQ_TAG,
            "NCQ tag 3",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              sends(rig, queued(wrong ? 3 : 4));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "NCQ tag 3",
            (rig, wrong) -> {
              rig.opens(STP);
              pass(rig, rig.culprit, queued(3), wrong ? SATA_R_OK : SATA_R_ERR);
              sends(rig, queued(3));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "NCQ tag 3",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              gets(rig, deviceBits(0x40, wrong ? 4 : 8));
              sends(rig, queued(3));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "NCQ tag 3",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              sends(rig, control(wrong ? 0 : 4));
              sends(rig, queued(3));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "queue depth is 8",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, command(0xEC));
              gets(rig, identityWithDepthOf8());
              sends(rig, queued(wrong ? 8 : 7));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "for NCQ tag 4",
            (rig, wrong) -> {
              rig.accepts(STP);
              gets(rig, queued(3));
              sends(rig, with(with(new byte[28], 0, 0x41), 4, wrong ? 4 : 3));
            }),
        new Pair(
            Rule.NCQ_TAG,
            "for NCQ tag 3",
            (rig, wrong) -> {
              rig.accepts(STP);
              gets(rig, queued(3));
              pass(rig, rig.culprit, deviceBits(0x40, 8), wrong ? SATA_R_OK : SATA_R_ERR);
              sends(rig, deviceBits(0x40, 8));
            }),
        new Pair(
            Rule.NCQ_SEQUENCE,
            "command EAh",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              gets(rig, deviceBits(0x40, wrong ? 0 : 8));
              sends(rig, command(0xEA));
            }),
        new Pair(
            Rule.NCQ_SEQUENCE,
            "after an NCQ error",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              gets(rig, deviceBits(0x41, 0));
              sends(rig, with(command(0x2F), 4, wrong ? 0x00 : 0x10));
              sends(rig, queued(3));
            }),
        new Pair(
            Rule.NCQ_SEQUENCE,
            "after an NCQ error",
            (rig, wrong) -> {
              rig.opens(STP);
              sends(rig, queued(3));
              gets(rig, deviceBits(0x41, 0));
              sends(rig, control(wrong ? 0 : 4));
              sends(rig, queued(3));
            }));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void theOffenceIsFoundAndTheNearestLegalDeedIsNot(Pair pair) {
    pair.verify();
  }

  private static void sends(Rig rig, byte[] fis) {
    pass(rig, rig.culprit, fis, SATA_R_OK);
  }

  private static void gets(Rig rig, byte[] fis) {
    pass(rig, rig.peer, fis, SATA_R_OK);
  }

  private static void pass(Rig rig, Exerciser sender, byte[] fis, Primitive answer) {
    Exerciser receiver = sender.equals(rig.culprit) ? rig.peer : rig.culprit;
    for (Runnable step :
        List.<Runnable>of(
            () -> sender.send(SATA_X_RDY),
            () -> receiver.send(SATA_R_RDY),
            () -> sender.sendFis(fis),
            () -> receiver.send(answer),
            () -> sender.send(SATA_SYNC),
            () -> receiver.send(SATA_SYNC))) {
      step.run();
      rig.waitMicros(2);
    }
  }

  private static byte[] control(int bits) {
    return with(with(new byte[20], 0, 0x27), 15, bits);
  }

  private static byte[] command(int code) {
    return with(with(control(0), 1, 0x80), 2, code);
  }

  private static byte[] queued(int tag) {
    return with(command(0x60), 12, tag << 3);
  }

  private static byte[] deviceBits(int status, int completedTags) {
    return new byte[] {(byte) 0xA1, 0, (byte) status, 0, (byte) completedTags, 0, 0, 0};
  }

  /**
   * Word 75 is the depth less one, bit 8 of word 76 claims NCQ, and the last byte is a checksum.
   */
  private static byte[] identityWithDepthOf8() {
    return with(with(with(with(new byte[516], 0, 0x46), 4 + 150, 7), 4 + 153, 1), 4 + 511, -8);
  }
}
