package org.sassim.transport.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.transport.ssp.Bench.DISK;
import static org.sassim.transport.ssp.Bench.bytes;
import static org.sassim.transport.ssp.Bench.zeros;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.Role;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.initiator.StIfr;
import org.sassim.transport.ssp.initiator.TaskRequest;

/** ST_I against a scripted target: 9.2.2, 9.2.5.2 and 9.2.6.2. */
class InitiatorPortTest {
  private static final int TAG = 0x1234;
  private static final ScsiRequest PLAIN = ScsiRequest.of(0, 0, 0, 0, 0, 0);
  private static final ScsiRequest READ = PLAIN.withDataIn(8);
  private static final ScsiRequest WRITE = PLAIN.withDataOut(bytes("0102030405060708"));
  private static final String GOOD = zeros(24);

  private final Bench bench = new Bench(Role.TARGET);
  private final StIfr port = StIfr.attach(bench.hostSite, bench.host);
  private final List<Object> outcomes = new ArrayList<>();

  private SspSubmission<ScsiResult> send(ScsiRequest request, TlrControl retries) {
    return watched(port.sendScsiCommand(Route.to(DISK), TAG, request.withTlrControl(retries)));
  }

  private <T> SspSubmission<T> watched(SspSubmission<T> request) {
    request
        .onSuccess(outcomes::add)
        .onFailure(cause -> outcomes.add(cause.kind() + ": " + cause.reason()));
    return request;
  }

  private SspSubmission<ScsiResult> start(ScsiRequest request, TlrControl retries) {
    SspSubmission<ScsiResult> sent = send(request, retries);
    bench.forget();
    return sent;
  }

  /** Expects one failure for each text, which holds its kind and the first of its words. */
  private void assertFailed(String... beginnings) {
    assertThat(outcomes).hasSameSizeAs(beginnings);
    for (int index = 0; index < beginnings.length; index++) {
      assertThat(outcomes.get(index)).asString().startsWith(beginnings[index]);
    }
  }

  private void data(int flags, int offset, String data) {
    bench.send(bench.mine(0x01, flags, TAG, 0, offset, data));
  }

  private void xferRdy(int flags, int transferTag, int offset, int length) {
    bench.send(
        bench.mine(
            0x05, flags, TAG, transferTag, 0, String.format("%08X%08X00000000", offset, length)));
  }

  private void respond(String unit) {
    bench.send(bench.mine(0x07, 0, TAG, 0, 0, unit));
  }

  private ScsiResult result() {
    assertThat(outcomes).hasSize(1);
    return (ScsiResult) outcomes.get(0);
  }

  @Test
  void aCommandFrameIsAsInTable165() {
    ScsiRequest request =
        ScsiRequest.of(bytes("7F" + "11".repeat(17)))
            .withLun(Lun.of(0x123))
            .withPriority(5)
            .withAttribute(TaskAttribute.ORDERED);
    send(request, TlrControl.ENABLE);
    bench.expect(
        bench.theirs(
            0x06,
            0x08,
            TAG,
            0xFFFF,
            0,
            "4123000000000000 00 2A 00 04 7F" + "11".repeat(17) + "0000"));
  }

  @Test
  void aTaskFrameIsAsInTable167AndGetsItsResponse() {
    watched(
        port.sendTaskManagementRequest(
            Route.to(DISK), new TaskRequest(TAG, Lun.of(1), TaskFunction.QUERY_TASK, 0xBEEF)));
    bench.expect(
        bench.theirs(0x16, 0, TAG, 0xFFFF, 0, "0001000000000000 0000 80 00 BEEF" + zeros(14)));
    respond(zeros(10) + "01" + zeros(12) + "04 162901 08");
    assertThat(outcomes)
        .containsExactly(new TaskResponse(ResponseCode.FUNCTION_SUCCEEDED, 0x162901));
  }

  @Test
  void shortReadDataLosesItsFillBytes() {
    start(READ, TlrControl.DISABLE);
    data(0, 0, "0102030405");
    respond(GOOD);
    assertThat(result().data()).isEqualTo(bytes("0102030405"));
  }

  @Test
  void senseDataAndTheStatusQualifierArrive() {
    start(PLAIN, TlrControl.DISABLE);
    respond(zeros(8) + "4001 02 02" + zeros(4) + "00000009" + zeros(4) + "7206290100000000 00");
    assertThat(result().statusQualifier()).isEqualTo(0x4001);
    assertThat(result())
        .hasToString("CHECK CONDITION, UNIT ATTENTION, POWER ON OCCURRED (29h/01h)");
    assertThat(result().sense().bytes()).hasSize(9);
  }

  @Test
  void eachBurstEchoesItsTransferTagAndOnlyTheLastFrameHasFill() {
    start(PLAIN.withDataOut(bytes("AB".repeat(1031))), TlrControl.DISABLE);
    xferRdy(0, 7, 0, 1028);
    bench.expect(
        bench.theirs(0x01, 0, TAG, 7, 0, "AB".repeat(1024)),
        bench.theirs(0x01, 0, TAG, 7, 1024, "ABABABAB"));
    xferRdy(0, 8, 1028, 3);
    bench.expect(bench.theirs(0x01, 0, TAG, 8, 1028, "ABABAB"));
    respond(GOOD);
    assertThat(result().bytesWritten()).isEqualTo(1031);
  }

  @Test
  void aFirstBurstFollowsTheCommandUnasked() {
    send(PLAIN.withDataOut(new byte[516]).withFirstBurst(512), TlrControl.DISABLE);
    bench.expect(
        bench.theirs(0x06, 0x10, TAG, 0xFFFF, 0, zeros(9) + "80" + zeros(18)),
        bench.theirs(0x01, 0, TAG, 0xFFFF, 0, zeros(512)));
    xferRdy(0, 1, 512, 4);
    bench.expect(bench.theirs(0x01, 0, TAG, 1, 512, zeros(4)));
  }

  @Test
  void aBidirectionalCommandMovesDataBothWays() {
    start(WRITE.withDataIn(8), TlrControl.DISABLE);
    data(0, 0, "AAAAAAAA");
    xferRdy(0, 1, 0, 8);
    bench.expect(bench.theirs(0x01, 0, TAG, 1, 0, "0102030405060708"));
    data(0, 4, "BBBBBBBB");
    respond(GOOD);
    assertThat(result().data()).isEqualTo(bytes("AAAAAAAABBBBBBBB"));
  }

  @Test
  void heldWriteDataGoesOutOnceReleased() {
    SspSubmission<ScsiResult> exchange = start(WRITE, TlrControl.DISABLE);
    exchange.holdWriteData(true);
    xferRdy(0, 1, 0, 8);
    bench.expect();
    exchange.holdWriteData(false);
    bench.expect(bench.theirs(0x01, 0, TAG, 1, 0, "0102030405060708"));
  }

  @Test
  void withRetriesReadDataAfterAGapIsDiscardedUntilThePointerChanges() {
    start(READ, TlrControl.ENABLE);
    data(0, 4, "EEEEEEEE");
    data(0, 0, "EEEEEEEE");
    data(1, 0, "01020304");
    data(0, 4, "05060708");
    respond(GOOD);
    assertThat(result().data()).isEqualTo(bytes("0102030405060708"));
  }

  @Test
  void goodStatusCannotCoverAGap() {
    start(READ, TlrControl.ENABLE);
    data(0, 4, "EEEEEEEE");
    respond(GOOD);
    assertFailed("PROTOCOL_ERROR: DATA offset error");
  }

  @ParameterizedTest
  @CsvSource({
    "DISABLE, 0, 4, 4, PROTOCOL_ERROR: DATA offset error",
    "ENABLE, 0, 12, 4, PROTOCOL_ERROR: DATA offset error",
    "ENABLE, 1, 4, 4, PROTOCOL_ERROR: DATA offset error",
    "DISABLE, 0, 0, 9, OVERRUN: too much read data",
    "DISABLE, 0, 0, 0, PROTOCOL_ERROR: a read DATA frame was empty"
  })
  void readDataIsVerifiedAsInTable181(
      TlrControl retries, int flags, int offset, int size, String cause) {
    start(READ, retries);
    data(flags, offset, zeros(size));
    respond(GOOD);
    assertFailed(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, PROTOCOL_ERROR: XFER_RDY incorrect write data length",
    "0, 9, OVERRUN: XFER_RDY incorrect write data length",
    "4, 8, OVERRUN: XFER_RDY incorrect write data length",
    "4, 4, PROTOCOL_ERROR: XFER_RDY requested offset"
  })
  void anXferRdyIsVerifiedAsInTable180(int offset, int length, String cause) {
    start(WRITE, TlrControl.DISABLE);
    xferRdy(0, 1, offset, length);
    bench.expect();
    assertFailed(cause);
  }

  @Test
  void onlyARetransmittedXferRdyMayRepeatItsOffset() {
    start(WRITE, TlrControl.ENABLE);
    xferRdy(0x04, 1, 0, 4);
    xferRdy(0x06, 2, 0, 4);
    bench.expect(
        bench.theirs(0x01, 0, TAG, 1, 0, "01020304"), bench.theirs(0x01, 0, TAG, 2, 0, "01020304"));
    xferRdy(0x04, 3, 0, 4);
    assertFailed("PROTOCOL_ERROR: XFER_RDY requested offset");
  }

  @Test
  void framesThatDoNotFitTheCommandEndIt() {
    start(READ, TlrControl.DISABLE);
    xferRdy(0, 1, 0, 4);
    start(WRITE, TlrControl.DISABLE);
    data(0, 0, zeros(4));
    start(WRITE, TlrControl.DISABLE);
    bench.send(bench.mine(0x05, 0, TAG, 1, 0, zeros(16)));
    assertFailed(
        "OVERRUN: XFER_RDY not expected",
        "OVERRUN: DATA not expected",
        "PROTOCOL_ERROR: the information unit");
  }

  @Test
  void aResponseOfTheWrongLengthOrKindIsAFailure() {
    List<String> units =
        List.of(
            zeros(20),
            zeros(28),
            zeros(10) + "0202" + zeros(12),
            zeros(11) + "01" + zeros(12),
            zeros(10) + "01" + zeros(12) + "04 00000000");
    for (String unit : units) {
      start(PLAIN, TlrControl.DISABLE);
      respond(unit);
    }
    assertThat(outcomes)
        .hasSameSizeAs(units)
        .containsOnly("BAD_RESPONSE: the RESPONSE frame was malformed");
  }

  @ParameterizedTest
  @CsvSource({"02, INVALID_FRAME", "0A, OVERLAPPED_TAG"})
  void theTargetsTransportLayerMayRefuseACommand(String code, String cause) {
    start(PLAIN, TlrControl.DISABLE);
    respond(zeros(10) + "01" + zeros(12) + "04 000000" + code);
    assertFailed(cause);
  }

  @Test
  void strayFramesAreDiscarded() {
    start(PLAIN, TlrControl.DISABLE);
    bench.send(bench.mine(0x06, 0, TAG, 0xFFFF, 0, zeros(28)));
    bench.send(bench.mine(0xF0, 0, TAG, 0, 0, GOOD));
    bench.send(bench.mine(0x07, 0, TAG + 1, 0, 0, GOOD));
    bench.send(bench.theirs(0x07, 0, TAG, 0, 0, GOOD));
    respond(zeros(10) + "03" + zeros(13));
    assertThat(outcomes).isEmpty();
    respond(GOOD);
    bench.send(bench.mine(0x07, 0x02, TAG, 0, 0, GOOD));
    assertThat(result().isGood()).isTrue();
  }

  @Test
  void aHardResetEndsEveryCommand() {
    start(READ, TlrControl.DISABLE);
    bench.diskPhy.hardReset();
    bench.simulation.settle();
    assertFailed("ABORTED: the port was hard reset");
  }

  @Test
  void aCommandWaitsTwoSecondsForALink() {
    bench.diskPhy.disable();
    bench.simulation.settle();
    start(PLAIN, TlrControl.DISABLE);
    bench.simulation.runFor(1_990 * Ticks.MILLISECOND);
    assertThat(outcomes).isEmpty();
    bench.simulation.runFor(20 * Ticks.MILLISECOND);
    assertFailed("NO_LINK");
  }

  @Test
  void aForgottenCommandFreesItsTagAndSendsNothingMore() {
    start(WRITE, TlrControl.DISABLE).forget();
    xferRdy(0, 1, 0, 8);
    bench.expect();

    start(PLAIN, TlrControl.DISABLE);
    respond(GOOD);

    assertThat(outcomes).hasSize(2).first().asString().startsWith("ABORTED");
  }
}
