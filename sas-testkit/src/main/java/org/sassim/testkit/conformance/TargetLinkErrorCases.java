package org.sassim.testkit.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.Answer.GOOD;
import static org.sassim.testkit.conformance.LabFrame.ABORT_TASK;
import static org.sassim.testkit.conformance.LabFrame.CHANGING_DATA_POINTER;
import static org.sassim.testkit.conformance.LabFrame.DATA;
import static org.sassim.testkit.conformance.LabFrame.MOST_DATA;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE;
import static org.sassim.testkit.conformance.LabFrame.RETRANSMIT;
import static org.sassim.testkit.conformance.LabFrame.TRANSFER_TAG;
import static org.sassim.testkit.conformance.LabFrame.WRITE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.XFER_RDY;

import java.util.Arrays;
import java.util.List;

/** What an SSP target does about a frame that gets no ACK (9.2.4). */
final class TargetLinkErrorCases {
  private TargetLinkErrorCases() {}

  static void addTo(Cases<TargetBench> cases) {
    List<Row<LinkError>> errors = LinkError.rows();
    cases
        .addEach(
            "9.2.4.4.2",
            "retransmits an XFER_RDY frame that %s, if retries are on",
            errors,
            TargetLinkErrorCases::xferRdyAgain)
        .addEach(
            "9.2.4.4.3",
            "ends a write whose XFER_RDY frame %s, if retries are off",
            errors,
            (bench, error) ->
                struck(bench, error, XFER_RDY, bench.write().withRetryBits(bench.tlrControl(false)))
                    .expect(error.sense))
        .addEach(
            "9.2.4.5.2",
            "retransmits a DATA frame that %s, if retries are on",
            errors,
            TargetLinkErrorCases::readDataAgain)
        .add(
            "9.2.4.5.2",
            "takes write data again from CHANGING DATA POINTER on",
            TargetLinkErrorCases::writeDataAgain)
        .addEach(
            "9.2.4.5.3",
            "ends a read whose DATA frame %s, if retries are off",
            errors,
            (bench, error) ->
                struck(bench, error, DATA, bench.read().withRetryBits(bench.tlrControl(false)))
                    .expect(error.sense))
        .addEach(
            "9.2.4.6",
            "retransmits a RESPONSE frame that %s",
            errors,
            (bench, error) -> responseAgain(bench, error, TargetCommandCases.unknownCommand()))
        .add(
            "9.2.4.6",
            "retransmits the RESPONSE frame of a task management function",
            bench -> responseAgain(bench, LinkError.NAK, LabFrame.task(ABORT_TASK, 0)));
  }

  /** Sends a request whose first frame from the target meets the error. */
  private static Dialogue struck(TargetBench bench, LinkError error, int type, LabFrame request) {

    bench.transmitted.clear();
    error.strike(bench.fromTarget, bench.toTarget, type, 0);
    return bench.host.begin(request);
  }

  /** Waits for the frame that follows the first, which arrived only if just its ACK was lost. */
  private static LabFrame retransmission(
      TargetBench bench, Dialogue dialogue, LinkError error, int type) {
    LabFrame again =
        dialogue.await(type, error == LinkError.ACK_LOST ? 2 : 1, "the frame once more");
    LabFrame first = bench.transmitted.get(0);
    dialogue.check(
        !first.has(RETRANSMIT) && again.has(RETRANSMIT), "RETRANSMIT in the second frame alone");
    dialogue.check(Arrays.equals(first.unit(), again.unit()), "the information unit of " + first);
    return again;
  }

  private static void xferRdyAgain(TargetBench bench, LinkError error) {
    Dialogue write =
        struck(bench, error, XFER_RDY, bench.write().withRetryBits(bench.tlrControl(true)));
    LabFrame again = retransmission(bench, write, error, XFER_RDY);
    int former = bench.transmitted.get(0).get(TRANSFER_TAG, 2);
    write.check(
        again.get(TRANSFER_TAG, 2) != former, "a TARGET PORT TRANSFER TAG other than " + former);
    bench.finish(write);
  }

  private static void readDataAgain(TargetBench bench, LinkError error) {
    Dialogue read =
        struck(bench, error, DATA, bench.read().withRetryBits(bench.tlrControl(true))).expect(GOOD);
    read.check(
        read.frames(DATA).stream().filter(frame -> frame.has(CHANGING_DATA_POINTER)).count() == 1,
        "CHANGING DATA POINTER in the first retransmitted frame alone");
    Blocks.expect(bench.oldData, "the last write", read.dataIn());
  }

  /** The second frame is missing, as after a NAK. */
  private static void writeDataAgain(TargetBench bench) {
    Dialogue write = bench.host.begin(bench.write().withRetryBits(bench.tlrControl(true)));
    LabFrame xferRdy = write.xferRdy();
    int quarter = Math.min(MOST_DATA, Math.max(4, xferRdy.get(WRITE_DATA_LENGTH, 4) / 16 * 4));
    List<LabFrame> frames = write.dataFor(xferRdy, bench.newData, quarter);
    assumeTrue(frames.size() > 2, "the target asks for too little at a time");
    write.serveLaterOnes(bench.newData);
    bench.host.send(List.of(frames.get(0), frames.get(2)));
    frames.set(0, frames.get(0).withRetryBits(CHANGING_DATA_POINTER));
    bench.host.send(frames);
    write.expect(GOOD);
    bench.expectMedium(bench.newData);
  }

  private static void responseAgain(TargetBench bench, LinkError error, LabFrame request) {
    retransmission(bench, struck(bench, error, RESPONSE, request), error, RESPONSE);
  }
}
