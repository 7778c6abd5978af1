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
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.initiator.Confirmations;
import org.sassim.transport.ssp.initiator.DeliveryFailure;
import org.sassim.transport.ssp.initiator.DeliveryFailure.Cause;
import org.sassim.transport.ssp.initiator.Exchange;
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
  private final Client client = new Client();

  private final class Client implements Confirmations.OfCommand, Confirmations.OfTask {
    @Override
    public void deliveryFailed(DeliveryFailure failure) {
      outcomes.add(failure.cause());
    }

    @Override
    public void commandCompleteReceived(ScsiResult result) {
      outcomes.add(result);
    }

    @Override
    public void taskManagementFunctionExecuted(TaskResponse response) {
      outcomes.add(response);
    }
  }

  private Exchange start(ScsiRequest request, TlrControl retries) {
    Exchange exchange = port.sendScsiCommand(DISK, TAG, request, retries, client);
    bench.forget();
    return exchange;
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
    port.sendScsiCommand(DISK, TAG, request, TlrControl.ENABLE, client);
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
    port.sendTaskManagementRequest(
        new TaskRequest(DISK, TAG, Lun.of(1), TaskFunction.QUERY_TASK, 0xBEEF), client);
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
    port.sendScsiCommand(
        DISK,
        TAG,
        PLAIN.withDataOut(new byte[516]).withFirstBurst(512),
        TlrControl.DISABLE,
        client);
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
    Exchange exchange = start(WRITE, TlrControl.DISABLE);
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
    assertThat(outcomes).containsExactly(Cause.DATA_OFFSET_ERROR);
  }

  @ParameterizedTest
  @CsvSource({
    "DISABLE, 0, 4, 4, DATA_OFFSET_ERROR",
    "ENABLE, 0, 12, 4, DATA_OFFSET_ERROR",
    "ENABLE, 1, 4, 4, DATA_OFFSET_ERROR",
    "DISABLE, 0, 0, 9, DATA_TOO_MUCH_READ_DATA",
    "DISABLE, 0, 0, 0, DATA_INFORMATION_UNIT_TOO_SHORT"
  })
  void readDataIsVerifiedAsInTable181(
      TlrControl retries, int flags, int offset, int size, Cause cause) {
    start(READ, retries);
    data(flags, offset, zeros(size));
    respond(GOOD);
    assertThat(outcomes).containsExactly(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, XFER_RDY_INCORRECT_WRITE_DATA_LENGTH",
    "0, 9, XFER_RDY_INCORRECT_WRITE_DATA_LENGTH",
    "4, 8, XFER_RDY_INCORRECT_WRITE_DATA_LENGTH",
    "4, 4, XFER_RDY_REQUESTED_OFFSET_ERROR"
  })
  void anXferRdyIsVerifiedAsInTable180(int offset, int length, Cause cause) {
    start(WRITE, TlrControl.DISABLE);
    xferRdy(0, 1, offset, length);
    bench.expect();
    assertThat(outcomes).containsExactly(cause);
  }

  @Test
  void onlyARetransmittedXferRdyMayRepeatItsOffset() {
    start(WRITE, TlrControl.ENABLE);
    xferRdy(0x04, 1, 0, 4);
    xferRdy(0x06, 2, 0, 4);
    bench.expect(
        bench.theirs(0x01, 0, TAG, 1, 0, "01020304"), bench.theirs(0x01, 0, TAG, 2, 0, "01020304"));
    xferRdy(0x04, 3, 0, 4);
    assertThat(outcomes).containsExactly(Cause.XFER_RDY_REQUESTED_OFFSET_ERROR);
  }

  @Test
  void framesThatDoNotFitTheCommandEndIt() {
    start(READ, TlrControl.DISABLE);
    xferRdy(0, 1, 0, 4);
    start(WRITE, TlrControl.DISABLE);
    data(0, 0, zeros(4));
    start(WRITE, TlrControl.DISABLE);
    bench.send(bench.mine(0x05, 0, TAG, 1, 0, zeros(16)));
    assertThat(outcomes)
        .containsExactly(
            Cause.XFER_RDY_NOT_EXPECTED, Cause.DATA_NOT_EXPECTED, Cause.XFER_RDY_WRONG_SIZE);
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
    assertThat(outcomes).hasSameSizeAs(units).containsOnly(Cause.MALFORMED_RESPONSE);
  }

  @ParameterizedTest
  @CsvSource({"02, INVALID_FRAME", "0A, OVERLAPPED_TAG_ATTEMPTED"})
  void theTargetsTransportLayerMayRefuseACommand(String code, Cause cause) {
    start(PLAIN, TlrControl.DISABLE);
    respond(zeros(10) + "01" + zeros(12) + "04 000000" + code);
    assertThat(outcomes).containsExactly(cause);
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
    assertThat(outcomes).containsExactly(Cause.TRANSPORT_RESET);
  }

  @Test
  void aCommandWaitsTwoSecondsForALink() {
    bench.diskPhy.disable();
    bench.simulation.settle();
    start(PLAIN, TlrControl.DISABLE);
    bench.simulation.runFor(1_990 * Ticks.MILLISECOND);
    assertThat(outcomes).isEmpty();
    bench.simulation.runFor(20 * Ticks.MILLISECOND);
    assertThat(outcomes).containsExactly(Cause.CONNECTION_FAILED);
  }
}
