package org.sassim.testkit.check;

import static org.sassim.link.Protocol.SMP;
import static org.sassim.testkit.check.Rig.with;

import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.testkit.check.Rig.Pair;

/** SMP responses, by their requests. */
class SmpRulesTest {
  static Stream<Pair> pairs() {
    return Stream.of(
        new Pair(
            Rule.SMP_RESPONSE,
            "SMP FRAME TYPE",
            (rig, wrong) ->
                answers(
                    rig, request(0x10, 0), with(response(0x10, 0, 12), 0, wrong ? 0x40 : 0x41))),
        new Pair(
            Rule.SMP_RESPONSE,
            "in answer to function 05h",
            (rig, wrong) -> answers(rig, request(0x05, 9), response(wrong ? 0x04 : 0x05, 9, 9))),
        new Pair(
            Rule.SMP_RESPONSE,
            "although 4 were allocated",
            (rig, wrong) -> answers(rig, request(0x10, 4), response(0x10, 26, wrong ? 5 : 4))),
        new Pair(
            Rule.SMP_RESPONSE,
            "RESPONSE LENGTH is 26 and 255",
            (rig, wrong) -> answers(rig, request(0x10, 255), response(0x10, 26, wrong ? 25 : 26))),
        new Pair(
            Rule.SMP_RESPONSE,
            "RESPONSE LENGTH is 3 and 4",
            (rig, wrong) -> answers(rig, request(0x10, 4), response(0x10, wrong ? 3 : 26, 4))),
        new Pair(
            Rule.SMP_RESPONSE,
            "not the 12 and 0 of SAS-1.1",
            (rig, wrong) -> answers(rig, request(0x10, 0), response(0x10, wrong ? 12 : 0, 12))),
        new Pair(
            Rule.SMP_RESPONSE,
            "not the 6 and 0 of SAS-1.1",
            (rig, wrong) ->
                answers(rig, request(0x00, 0), with(response(0x00, 0, 0), 2, wrong ? 0x00 : 0x02))),
        new Pair(
            Rule.SMP_RESPONSE,
            "RESPONSE LENGTH is 0",
            (rig, wrong) -> answers(rig, request(0x00, 17), response(0x00, 0, wrong ? 17 : 6))),
        new Pair(
            Rule.SMP_RESPONSE,
            "although 1 were allocated",
            (rig, wrong) ->
                answers(
                    rig, request(wrong ? 0x03 : 0x02, 1), response(wrong ? 0x03 : 0x02, 0, 2))));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void theOffenceIsFoundAndTheNearestLegalDeedIsNot(Pair pair) {
    pair.verify();
  }

  private static void answers(Rig rig, byte[] request, byte[] response) {
    rig.accepts(SMP);
    rig.peer.sendFrame(request);
    rig.pause().sendFrame(response);
  }

  private static byte[] request(int function, int allocatedDwords) {
    return new byte[] {0x40, (byte) function, (byte) allocatedDwords, 0};
  }

  private static byte[] response(int function, int statedDwords, int dwords) {
    return ByteBuffer.allocate(4 + 4 * dwords)
        .putInt(0x41 << 24 | function << 16 | statedDwords)
        .array();
  }
}
