package org.sassim.transport.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.transport.ssp.Bench.HOST;
import static org.sassim.transport.ssp.Bench.bytes;
import static org.sassim.transport.ssp.Bench.zeros;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.SasAddress;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.Role;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.ssp.target.DeliveryResult;
import org.sassim.transport.ssp.target.StTfr;
import org.sassim.transport.ssp.target.TargetApplication;
import org.sassim.transport.ssp.target.TargetCommand;
import org.sassim.transport.ssp.target.TargetSettings;
import org.sassim.transport.ssp.target.TargetTask;

/** ST_T against a scripted initiator: 9.2.2, 9.2.5.3, 9.2.6.3, 10.2.3 and 10.2.4. */
class TargetPortTest {
  private static final int TAG = 0x1234;
  private static final int NONE = 0xFFFF;
  private static final int RETRIES_ON = 0x08;
  private static final int RETRIES_OFF = 0x10;
  private static final String PLAIN = zeros(28);
  private static final String FIRST_BURST = zeros(9) + "80" + zeros(18);
  private static final String QUERY_TASK = zeros(10) + "80 00 0007" + zeros(14);

  private final Bench bench = new Bench(Role.INITIATOR);
  private final List<TargetCommand> commands = new ArrayList<>();
  private final List<TargetTask> tasks = new ArrayList<>();
  private final List<Object> events = new ArrayList<>();
  private boolean modePageRetries;
  private final StTfr port = StTfr.attach(bench.diskSite, bench.disk, new Application());

  private final class Application implements TargetApplication {
    @Override
    public void scsiCommandReceived(TargetCommand command) {
      commands.add(command);
    }

    @Override
    public void taskManagementRequestReceived(TargetTask task) {
      tasks.add(task);
    }

    @Override
    public boolean isUnknown(Lun lun) {
      return lun.equals(Lun.of(9));
    }

    @Override
    public boolean transportLayerRetries(Lun lun) {
      return modePageRetries;
    }

    @Override
    public void tagsOverlapped(SasAddress initiator) {
      events.add("overlapped");
    }

    @Override
    public void nexusLoss(SasAddress initiator) {
      events.add("nexus loss");
    }

    @Override
    public void transportReset() {
      events.add("reset");
    }

    @Override
    public void powerLossExpected() {
      events.add("power loss");
    }
  }

  private TargetCommand command(int flags, String unit) {
    bench.send(bench.mine(0x06, flags, TAG, NONE, 0, unit));
    return commands.get(commands.size() - 1);
  }

  private void data(int flags, int transferTag, int offset, String data) {
    bench.send(bench.mine(0x01, flags, TAG, transferTag, offset, data));
  }

  private String xferRdy(int flags, int transferTag, int offset, int length) {
    return bench.theirs(
        0x05, flags, TAG, transferTag, 0, String.format("%08X%08X00000000", offset, length));
  }

  private String responseCode(String code) {
    return bench.theirs(0x07, 0, TAG, NONE, 0, zeros(10) + "01" + zeros(12) + "04 000000" + code);
  }

  private String checkCondition(String key, String code) {
    return bench.theirs(
        0x07,
        0,
        TAG,
        NONE,
        0,
        zeros(10)
            + "0202"
            + zeros(4)
            + "00000012"
            + zeros(4)
            + "7000"
            + key
            + "00000000 0A 00000000"
            + code
            + "00000000");
  }

  private void setBursts(int maximum, int first) {
    port.configure(new TargetSettings(0, 0, maximum, first, false, 2_000, 5, 0));
  }

  @Test
  void aCommandArrivesWithAllItsFields() {
    TargetCommand command = command(0, "0002000000000000 00 29 00 04 7F" + zeros(18) + "99");
    assertThat(command.initiator()).isEqualTo(HOST);
    assertThat(command.lun()).isEqualTo(Lun.of(2));
    assertThat(command.attribute()).isEqualTo(TaskAttribute.HEAD_OF_QUEUE);
    assertThat(command.priority()).isEqualTo(5);
    assertThat(command.cdb()).isEqualTo(bytes("7F" + zeros(18) + "99"));
    command.afterResponseAck(() -> events.add("delivered"));
    command.complete(ScsiStatus.TASK_SET_FULL, 0x4001, Sense.NONE);
    assertThat(events).isEmpty();
    bench.expect(bench.theirs(0x07, 0, TAG, NONE, 0, zeros(8) + "4001 00 28" + zeros(12)));
    assertThat(events).containsExactly("delivered");
  }

  @Test
  void readDataFollowsOnAcrossRequests() {
    TargetCommand command = command(0, PLAIN);
    command.sendDataIn(
        bytes("AB".repeat(1028)), first -> command.sendDataIn(bytes("CD"), events::add));
    bench.expect(
        bench.theirs(0x01, 0, TAG, NONE, 0, "AB".repeat(1024)),
        bench.theirs(0x01, 0, TAG, NONE, 1024, "ABABABAB"),
        bench.theirs(0x01, 0, TAG, NONE, 1028, "CD"));
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
  }

  @Test
  void anEmptyTransferIsConfirmedLaterAndSendsNothing() {
    command(0, PLAIN).sendDataIn(new byte[0], events::add);
    assertThat(events).isEmpty();
    bench.expect();
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
  }

  @Test
  void eachMaximumBurstOfReadDataHasItsOwnConnection() {
    setBursts(3, 0);
    TargetCommand command = command(0, PLAIN);
    long before = bench.diskPhy.phy().events().value(PhyEventSource.CONNECTION);
    command.sendDataIn(new byte[4096], events::add);
    bench.expect(
        bench.theirs(0x01, 0, TAG, NONE, 0, zeros(1024)),
        bench.theirs(0x01, 0, TAG, NONE, 1024, zeros(512)),
        bench.theirs(0x01, 0, TAG, NONE, 1536, zeros(1024)),
        bench.theirs(0x01, 0, TAG, NONE, 2560, zeros(512)),
        bench.theirs(0x01, 0, TAG, NONE, 3072, zeros(1024)));
    assertThat(bench.diskPhy.phy().events().value(PhyEventSource.CONNECTION) - before).isEqualTo(3);
  }

  @Test
  void writeDataIsAskedForInMaximumBursts() {
    setBursts(1, 0);
    byte[] buffer = new byte[515];
    command(RETRIES_OFF, PLAIN).receiveDataOut(buffer, events::add);
    bench.expect(xferRdy(0, 1, 0, 512));
    data(0, 1, 0, "11".repeat(512));
    bench.expect(xferRdy(0, 2, 512, 3));
    data(0, 1, 512, "EEEEEE");
    assertThat(events).isEmpty();
    data(0, 2, 512, "222222");
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
    assertThat(buffer).isEqualTo(bytes("11".repeat(512) + "222222"));
  }

  @Test
  void aFirstBurstIsKeptUntilTheDeviceServerAsks() {
    setBursts(0, 1);
    TargetCommand command = command(RETRIES_OFF, FIRST_BURST);
    data(0, NONE, 0, "11".repeat(256) + "22".repeat(256));
    byte[] first = new byte[256];
    byte[] second = new byte[260];
    command.receiveDataOut(first, result -> command.receiveDataOut(second, events::add));
    bench.expect(xferRdy(0, 1, 512, 4));
    data(0, 1, 512, "33333333");
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
    assertThat(first).containsOnly(0x11);
    assertThat(second).isEqualTo(bytes("22".repeat(256) + "33333333"));
  }

  @Test
  void aWriteWithinTheFirstBurstNeedsNoXferRdy() {
    setBursts(0, 2);
    byte[] buffer = new byte[4];
    command(RETRIES_OFF, FIRST_BURST).receiveDataOut(buffer, events::add);
    data(0, NONE, 0, "01020304");
    bench.expect();
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
    assertThat(buffer).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "0, false, 0",
    "0, true, 4",
    "1, false, 4",
    "2, true, 0",
    "3, false, 0",
    "3, true, 4"
  })
  void tlrControlAndTheModePageDecideOnRetries(int control, boolean modePage, int flags) {
    modePageRetries = modePage;
    command(control << 3, PLAIN).receiveDataOut(new byte[4], events::add);
    bench.expect(xferRdy(flags, 1, 0, 4));
  }

  @ParameterizedTest
  @CsvSource({
    "16, 0, 4, 4, 4B05",
    "8, 0, 8, 4, 4B05",
    "8, 1, 4, 4, 4B05",
    "16, 0, 0, 12, 4B02",
    "16, 0, 0, 0, 0E01"
  })
  void writeDataIsVerifiedAsInTables189And211(
      int retries, int flags, int offset, int size, String code) {
    TargetCommand command = command(retries, PLAIN);
    command.receiveDataOut(
        new byte[8], result -> command.complete(ScsiStatus.CHECK_CONDITION, result.sense()));
    bench.forget();
    data(flags, 1, offset, zeros(size));
    bench.expect(checkCondition("0B", code));
  }

  @Test
  void withRetriesWriteDataAfterAGapIsDiscardedUntilThePointerChanges() {
    byte[] buffer = new byte[8];
    command(RETRIES_ON, PLAIN).receiveDataOut(buffer, events::add);
    bench.forget();
    data(0, 1, 4, "EEEEEEEE");
    data(0, 1, 0, "EEEEEEEE");
    data(1, 1, 0, "01020304");
    data(0, 1, 4, "05060708");
    assertThat(events).containsExactly(DeliveryResult.SUCCESSFUL);
    assertThat(buffer).isEqualTo(bytes("0102030405060708"));
  }

  @Test
  void eachFrameRestartsTheInitiatorResponseTimeout() {
    setBursts(0, 0);
    command(RETRIES_OFF, PLAIN).receiveDataOut(new byte[8], events::add);
    bench.simulation.runFor(4 * Ticks.MILLISECOND);
    data(0, 1, 0, zeros(4));
    bench.simulation.runFor(4 * Ticks.MILLISECOND);
    assertThat(events).isEmpty();
    bench.simulation.runFor(Ticks.MILLISECOND);
    assertThat(events).containsExactly(DeliveryResult.INITIATOR_RESPONSE_TIMEOUT);
  }

  @ParameterizedTest
  @CsvSource({
    "6, 4, 65535",
    "6, 24, 65535",
    "6, 32, 65535",
    "6, 28, 0",
    "22, 24, 65535",
    "22, 28, 0"
  })
  void aMalformedRequestGetsInvalidFrame(int type, int size, int transferTag) {
    bench.send(bench.mine(type, 0, TAG, transferTag, 0, zeros(size)));
    bench.expect(responseCode("02"));
    assertThat(commands).isEmpty();
  }

  @Test
  void reservedCodesAreRefused() {
    bench.send(bench.mine(0x16, 0, TAG, NONE, 0, zeros(10) + "20" + zeros(17)));
    bench.send(bench.mine(0x06, 0, TAG, NONE, 0, zeros(9) + "03" + zeros(18)));
    bench.expect(responseCode("04"), checkCondition("05", "4900"));
  }

  @Test
  void firstBurstDataWithATransferTagGetsInvalidFrame() {
    setBursts(0, 1);
    command(RETRIES_OFF, FIRST_BURST);
    data(0, 7, 0, zeros(4));
    bench.expect(responseCode("02"));
  }

  @Test
  void strayFramesAreDiscarded() {
    TargetCommand command = command(0, PLAIN);
    bench.send(bench.mine(0x05, 0, TAG, NONE, 0, zeros(12)));
    bench.send(bench.mine(0x07, 0, TAG, NONE, 0, zeros(24)));
    bench.send(bench.mine(0x01, 0, TAG + 1, NONE, 0, zeros(4)));
    bench.send(bench.theirs(0x06, 0, TAG + 1, NONE, 0, PLAIN));
    data(0, NONE, 0, zeros(4));
    assertThat(commands).hasSize(1);
    command.receiveDataOut(new byte[4], events::add);
    bench.expect(xferRdy(0, 1, 0, 4));
  }

  @Test
  void anOverlappedCommandAbortsTheWholeNexus() {
    bench.send(bench.mine(0x06, 0, TAG + 1, NONE, 0, PLAIN));
    command(0, PLAIN);
    command(0, PLAIN);
    commands.forEach(command -> command.complete(ScsiStatus.GOOD, Sense.NONE));
    bench.expect(checkCondition("0B", "4E00"));
    assertThat(commands).hasSize(2);
    assertThat(events).containsExactly("overlapped");
  }

  @ParameterizedTest
  @CsvSource({"6, 22", "22, 6", "22, 22"})
  void aTagSharedWithAFunctionGetsOverlappedTagAttempted(int first, int second) {
    bench.send(bench.mine(first, 0, TAG, NONE, 0, QUERY_TASK));
    bench.send(bench.mine(second, 0, TAG, NONE, 0, QUERY_TASK));
    bench.expect(responseCode("0A"));
    assertThat(events).containsExactly("overlapped");
  }

  @Test
  void aRetransmittedTaskFrameIsNoOverlap() {
    bench.send(bench.mine(0x16, 0, TAG, NONE, 0, QUERY_TASK));
    bench.send(bench.mine(0x16, 0x02, TAG, NONE, 0, QUERY_TASK));
    assertThat(tasks).singleElement().extracting(TargetTask::tagToManage).isEqualTo(7);
    tasks.get(0).executed(ResponseCode.FUNCTION_SUCCEEDED, 0);
    bench.expect(responseCode("08"));
  }

  @Test
  void aHardResetAbortsEverythingInSilence() {
    TargetCommand command = command(0, PLAIN);
    command.receiveDataOut(new byte[4], events::add);
    bench.forget();
    bench.hostPhy.hardReset();
    bench.simulation.settle();
    command.complete(ScsiStatus.GOOD, Sense.NONE);
    bench.expect();
    assertThat(events).containsExactly("reset");
  }

  @Test
  void statusOutlastsAShortLossOfTheLinkButNotALongOne() {
    TargetCommand early = command(0, PLAIN);
    bench.send(bench.mine(0x06, 0, TAG + 1, NONE, 0, PLAIN));
    bench.hostPhy.disable();
    bench.run();
    early.complete(ScsiStatus.GOOD, Sense.NONE);
    bench.simulation.runFor(Ticks.SECOND);
    bench.hostPhy.linkReset();
    bench.simulation.settle();
    bench.expect(bench.theirs(0x07, 0, TAG, NONE, 0, zeros(24)));

    bench.hostPhy.disable();
    bench.run();
    commands.get(1).complete(ScsiStatus.GOOD, Sense.NONE);
    bench.simulation.settle();
    assertThat(events).containsExactly("nexus loss");
  }

  /** A known function, a reserved one, and each again with the tag of a running command. */
  @ParameterizedTest
  @CsvSource({"80, false", "20, false", "80, true", "20, true"})
  void anUnknownLunIsFoundBeforeTheFunctionAndTheTag(String function, boolean overlaps) {
    bench.send(bench.mine(0x06, 0, overlaps ? TAG : TAG + 1, NONE, 0, PLAIN));
    bench.send(bench.mine(0x16, 0, TAG, NONE, 0, "0009" + zeros(8) + function + zeros(17)));
    bench.expect(responseCode("09"));
    assertThat(commands.get(0).hasEnded()).isFalse();
    assertThat(tasks).isEmpty();
    assertThat(events).isEmpty();
  }

  @Test
  void nexusResetIgnoresTheLun() {
    bench.send(bench.mine(0x16, 0, TAG, NONE, 0, "0009" + zeros(8) + "10" + zeros(17)));
    assertThat(tasks).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"508, true", "512, false"})
  void aFirstBurstBeyondTheRequestIsSurplus(int requested, boolean surplus) {
    setBursts(0, 1);
    TargetCommand command = command(RETRIES_OFF, FIRST_BURST);
    command.receiveDataOut(new byte[requested], events::add);
    data(0, NONE, 0, zeros(512));
    assertThat(command.hasSurplusWriteData()).isEqualTo(surplus);
  }
}
