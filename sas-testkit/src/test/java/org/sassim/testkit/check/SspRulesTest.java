package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.Protocol.SSP;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_SES;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.testkit.check.Rig.with;
import static org.sassim.testkit.check.SspBytes.changingPointer;
import static org.sassim.testkit.check.SspBytes.command;
import static org.sassim.testkit.check.SspBytes.commandWithFirstBurst;
import static org.sassim.testkit.check.SspBytes.data;
import static org.sassim.testkit.check.SspBytes.frame;
import static org.sassim.testkit.check.SspBytes.good;
import static org.sassim.testkit.check.SspBytes.responseCode;
import static org.sassim.testkit.check.SspBytes.retransmitted;
import static org.sassim.testkit.check.SspBytes.sense;
import static org.sassim.testkit.check.SspBytes.task;
import static org.sassim.testkit.check.SspBytes.withRetryDataFrames;
import static org.sassim.testkit.check.SspBytes.writeData;
import static org.sassim.testkit.check.SspBytes.xferRdy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.testkit.check.Rig.Pair;

/** The contents of SSP frames, and their order within a command. */
class SspRulesTest {
  static Stream<Pair> pairs() {
    return Stream.of(
        new Pair(
            Rule.HASHED_ADDRESS,
            "HASHED DESTINATION",
            (rig, wrong) -> rig.asInitiator().sends(with(command(1), 3, wrong ? 1 : 0))),
        new Pair(
            Rule.HASHED_ADDRESS,
            "HASHED SOURCE",
            (rig, wrong) ->
                rig.asTarget().gets(command(1)).sends(with(good(1), 5, wrong ? 0x80 : 0))),
        new Pair(
            Rule.FRAME_DIRECTION,
            "it is the initiator",
            (rig, wrong) -> rig.asInitiator().sends(wrong ? good(1) : command(1))),
        new Pair(
            Rule.FRAME_DIRECTION,
            "it is the target",
            (rig, wrong) -> rig.asTarget().gets(command(1)).sends(wrong ? command(1) : good(1))),
        new Pair(
            Rule.FRAME_DIRECTION,
            "it is the target",
            (rig, wrong) -> {
              rig.link();
              rig.opens(with(rig.open(SSP), 0, wrong ? 0x11 : 0x91));
              rig.withCredit().sends(command(1));
            }),
        new Pair(
            Rule.SSP_FIELDS,
            "reserved FRAME TYPE EFh",
            (rig, wrong) -> rig.asInitiator().sends(frame(wrong ? 0xEF : 0xF0, 1, 4).array())),
        new Pair(
            Rule.SSP_FIELDS,
            "24 bytes, not 28",
            (rig, wrong) -> rig.asInitiator().sends(frame(0x06, 1, wrong ? 24 : 28).array())),
        new Pair(
            Rule.SSP_FIELDS,
            "32 bytes, not 28",
            (rig, wrong) ->
                rig.asInitiator().sends(with(frame(0x06, 1, 32).array(), 35, wrong ? 0 : 4))),
        new Pair(
            Rule.SSP_FIELDS,
            "32 bytes, not 28",
            (rig, wrong) -> rig.asInitiator().sends(frame(0x16, 1, wrong ? 32 : 28).array())),
        new Pair(
            Rule.SSP_FIELDS,
            "TRANSFER TAG",
            (rig, wrong) -> rig.asInitiator().sends(with(command(1), 19, wrong ? 0xFE : 0xFF))),
        new Pair(
            Rule.SSP_FIELDS,
            "in byte 10",
            (rig, wrong) ->
                rig.asInitiator().sends(retransmitted(wrong ? command(1) : task(1, 0x80, 2)))),
        new Pair(
            Rule.SSP_FIELDS,
            "reserved bits",
            (rig, wrong) -> rig.asInitiator().sends(with(command(1), wrong ? 15 : 23, 1))),
        new Pair(
            Rule.SSP_FIELDS,
            "fill bytes",
            (rig, wrong) -> rig.asInitiator().sends(frame(0x06, 1, wrong ? 27 : 28).array())),
        new Pair(
            Rule.SSP_FIELDS,
            "without data",
            (rig, wrong) -> rig.asTarget().gets(command(1)).sends(data(1, 0, wrong ? 0 : 1))),
        new Pair(
            Rule.SSP_FIELDS,
            "for no data",
            (rig, wrong) -> rig.asTarget().gets(command(1)).sends(xferRdy(1, 7, 0, wrong ? 0 : 1))),
        new Pair(
            Rule.SSP_FIELDS,
            "fit its DATAPRES",
            (rig, wrong) ->
                rig.asTarget().gets(command(1)).sends(with(sense(1, 0), 34, wrong ? 0 : 2))),
        new Pair(
            Rule.SSP_FIELDS,
            "42 bytes, not 43",
            (rig, wrong) ->
                rig.asTarget().gets(command(1)).sends(with(sense(1, 0), 43, wrong ? 19 : 18))),
        new Pair(
            Rule.TAG_REUSE,
            "neither answered nor aborted",
            (rig, wrong) -> rig.asInitiator().sends(command(1)).sends(command(wrong ? 1 : 2))),
        new Pair(
            Rule.TAG_REUSE,
            "its command",
            (rig, wrong) ->
                rig.asInitiator().sends(command(1)).sends(task(wrong ? 1 : 2, 0x01, 1))),
        new Pair(
            Rule.TAG_REUSE,
            "its task management function",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(task(1, 0x80, 2))
                    .sends(wrong ? task(1, 0x80, 2) : retransmitted(task(1, 0x80, 2)))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                rig.asInitiator().sends(command(1), wrong ? ACK : NAK_CRC_ERROR).sends(command(1))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(command(1))
                    .sends(command(2))
                    .gets(good(wrong ? 2 : 1))
                    .sends(command(1))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) -> reusesAfter(rig, task(2, 0x01, wrong ? 3 : 1), responseCode(2, 0x00))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                reusesAfter(rig, task(2, 0x01, 1), responseCode(2, wrong ? 0x05 : 0x00))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                reusesAfter(rig, task(2, 0x80, 1), responseCode(2, wrong ? 0x08 : 0x00))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                reusesAfter(rig, with(task(2, 0x08, 0), 25, wrong ? 1 : 0), responseCode(2, 0x00))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) ->
                reusesAfter(rig, task(2, wrong ? 0x40 : 0x10, 0), responseCode(2, 0x00))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) -> reusesAfter(rig, command(2), sense(2, wrong ? 0x11 : 0x29))),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) -> {
              rig.asInitiator()
                  .sends(command(1))
                  .closes()
                  .hears(wrong ? BROADCAST_SES : BROADCAST_CHANGE);
              rig.opens(rig.open(SSP));
              rig.withCredit().sends(command(1));
            }),
        new Pair(
            Rule.TAG_REUSE,
            "tag 1",
            (rig, wrong) -> {
              rig.asInitiator().sends(command(1)).closes();
              rig.asks(rig.open(SSP), wrong ? OPEN_REJECT_RETRY : OPEN_REJECT_NO_DESTINATION);
              rig.opens(rig.open(SSP));
              rig.withCredit().sends(command(1));
            }),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "no outstanding command",
            (rig, wrong) ->
                rig.asInitiator().sends(commandWithFirstBurst(1)).sends(data(wrong ? 2 : 1, 0, 8))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "no outstanding command",
            (rig, wrong) -> rig.asTarget().gets(command(1)).sends(data(wrong ? 2 : 1, 0, 8))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "no outstanding command",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .sends(good(1), wrong ? ACK : NAK_CRC_ERROR)
                    .sends(retransmitted(good(1)))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "had sent its RESPONSE",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .sends(good(1), NAK_CRC_ERROR)
                    .sends(wrong ? good(1) : retransmitted(good(1)))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "tag 1",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .gets(command(wrong ? 2 : 1))
                    .sends(good(1))
                    .sends(good(1))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "reported as aborted",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .gets(task(2, wrong ? 0x01 : 0x80, 1))
                    .sends(responseCode(2, wrong ? 0x00 : 0x08))
                    .sends(good(1))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "without RESPONSE DATA",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(task(1, 0x02, 0))
                    .sends(wrong ? good(1) : responseCode(1, 0x00))),
        new Pair(
            Rule.COMMAND_SEQUENCE,
            "task management function",
            (rig, wrong) ->
                rig.asTarget().gets(wrong ? task(1, 0x02, 0) : command(1)).sends(data(1, 0, 8))),
        new Pair(
            Rule.WRITE_DATA,
            "no XFER_RDY",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(wrong ? command(1) : commandWithFirstBurst(1))
                    .sends(data(1, 0, 8))),
        new Pair(
            Rule.WRITE_DATA,
            "TRANSFER TAG 0008h",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(command(1))
                    .gets(xferRdy(1, 7, 0, 16))
                    .sends(writeData(1, wrong ? 8 : 7, 0, 8))),
        new Pair(
            Rule.WRITE_DATA,
            "up to offset 17",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(command(1))
                    .gets(xferRdy(1, 7, 0, 16))
                    .sends(writeData(1, 7, 0, 8))
                    .sends(writeData(1, 7, 8, wrong ? 9 : 8))),
        new Pair(
            Rule.DATA_OFFSET,
            "at offset 12, not 8",
            (rig, wrong) ->
                rig.asInitiator()
                    .sends(command(1))
                    .gets(xferRdy(1, 7, 0, 16))
                    .sends(writeData(1, 7, 0, 8))
                    .sends(writeData(1, 7, wrong ? 12 : 8, 4))),
        new Pair(
            Rule.DATA_OFFSET,
            "retries are disabled",
            (rig, wrong) -> {
              byte[] asks = xferRdy(1, 7, 0, 16);
              rig.asInitiator()
                  .sends(command(1))
                  .gets(wrong ? asks : withRetryDataFrames(asks))
                  .sends(writeData(1, 7, 0, 8), NAK_CRC_ERROR)
                  .sends(changingPointer(writeData(1, 7, 0, 8)));
            }),
        new Pair(
            Rule.DATA_OFFSET,
            "at offset 4, not 0",
            (rig, wrong) -> rig.asTarget().gets(command(1)).sends(data(1, wrong ? 4 : 0, 8))),
        new Pair(
            Rule.DATA_OFFSET,
            "at offset 0, not 8",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .sends(data(1, 0, 8), NAK_CRC_ERROR)
                    .sends(wrong ? data(1, 0, 8) : changingPointer(data(1, 0, 8)))),
        new Pair(
            Rule.DATA_OFFSET,
            "retries are disabled",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(with(command(1), 10, wrong ? 0x10 : 0x08))
                    .sends(data(1, 0, 8), NAK_CRC_ERROR)
                    .sends(changingPointer(data(1, 0, 8)))),
        new Pair(
            Rule.DATA_OFFSET,
            "within a dword",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(command(1))
                    .sends(data(1, 0, wrong ? 7 : 8))
                    .sends(data(1, wrong ? 7 : 8, 3))),
        new Pair(
            Rule.DATA_OFFSET,
            "for offset 512, not 0",
            (rig, wrong) ->
                rig.asTarget()
                    .gets(wrong ? command(1) : commandWithFirstBurst(1))
                    .sends(xferRdy(1, 7, 512, 8))),
        new Pair(
            Rule.DATA_OFFSET,
            "for offset 0, not 8",
            (rig, wrong) -> {
              byte[] again = xferRdy(1, 8, 0, 8);
              rig.asTarget()
                  .gets(command(1))
                  .sends(xferRdy(1, 7, 0, 8), NAK_CRC_ERROR)
                  .sends(wrong ? again : retransmitted(again));
            }));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void theOffenceIsFoundAndTheNearestLegalDeedIsNot(Pair pair) {
    pair.verify();
  }

  @Test
  void addressesHashAsInTablesE2AndE3() {
    assertThat(PeerHistory.hash(1)).isEqualTo(0xDB2777);
    assertThat(PeerHistory.hash(-1)).isEqualTo(0xDB2777);
    assertThat(PeerHistory.hash(0x50010753_4F0CFC88L)).isEqualTo(0xD0B992);
    assertThat(PeerHistory.hash(0x5002037E_157FEC63L)).isEqualTo(0xB064F7);
  }

  private static void reusesAfter(Rig rig, byte[] request, byte[] response) {
    rig.asInitiator().sends(command(1)).sends(request).gets(response).sends(command(1));
  }
}
