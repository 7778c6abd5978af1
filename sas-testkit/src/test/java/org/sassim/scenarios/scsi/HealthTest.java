package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.codes;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.scsi.Media;
import org.sassim.scenarios.Checked;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TlrControl;

@Checked
class HealthTest {
  private static final ScsiRequest READ = cdb("28 00 00000000 00 0001 00").withDataIn(512);
  private static final int BYTES = 5;
  private static final int UNCORRECTED = 6;

  private DiskRig rig = ready();

  private byte[] log(int page) {
    return rig.data("4D 00 %02X 00 00 0000 1000 00".formatted(0x40 | page));
  }

  private long counter(int page, int parameter) {
    return ByteBuffer.wrap(
            rig.data("4D 00 %02X 00 00 %04X 0010 00".formatted(0x40 | page, parameter)))
        .getLong(8);
  }

  /** The newest entry, without its header. */
  private byte[] selfTest() {
    return Arrays.copyOfRange(log(0x10), 8, 24);
  }

  private void control(String flags, int method, int interval, int count) {
    assertThat(rig.select("1C0A %s %02X %08X %08X".formatted(flags, method, interval, count)))
        .isEqualTo("GOOD");
  }

  /** It streams its 4 GB in ten seconds. */
  private void useFlash() {
    rig = ready(options -> options.media(Media.SSD).capacity(4_000_000_000L));
  }

  @Test
  void theErrorCountersCountWhatHappened() {
    rig.disk.damageBlock(2);
    rig.run(cdb("28 00 00000000 00 0004 00").withDataIn(2048));
    rig.run("2F 00 00000001 00 0004 00");
    rig.run("2F 00 00000002 00 0004 00");
    rig.host.write(rig.disk, 0, new byte[5 * 512]).await();
    rig.powerCycle();
    assertThat(List.of(counter(3, BYTES), counter(3, UNCORRECTED))).containsExactly(1024L, 1L);
    assertThat(List.of(counter(5, BYTES), counter(5, UNCORRECTED))).containsExactly(512L, 2L);
    assertThat(List.of(counter(2, BYTES), counter(2, 3))).containsExactly(2560L, 1L);

    assertThat(rig.data("4D 00 C3 00 00 0005 0010 00")).as("default").endsWith(new byte[8]);
    assertThat(rig.run("4C 02 43 00 000000 0000 00")).isEqualTo("GOOD");
    assertThat(List.of(counter(3, BYTES), counter(2, BYTES))).containsExactly(0L, 2560L);
  }

  @Test
  void aFailedTransferIsANonMediumError() {
    assertThat(counter(6, 0)).isZero();
    Jammer.on(rig.diskCable.from(rig.disk)).onFrame(0x01).corrupt();
    assertThat(rig.run(READ.withTlrControl(TlrControl.DISABLE))).isEqualTo("0B/4B/04");
    assertThat(counter(6, 0)).isOne();
  }

  @Test
  void aPredictionWaitsToBeAskedFor() {
    assertThat(log(0x2F)).isEqualTo(hex("AF 00 0008 0000 03 04 0000 1E 3C"));
    rig.disk.setFailurePredicted(true);
    rig.powerCycle();
    assertThat(rig.run(READ)).isEqualTo("GOOD");
    assertThat(codes(rig.condition())).isEqualTo("00/5D/00");
    assertThat(log(0x2F)).endsWith(hex("5D00 1E 3C"));
    control("08", 6, 0, 0);
    assertThat(codes(rig.condition())).as("with DEXCPT").isEqualTo("00/00/00");
    control("00", 6, 0, 0);
    rig.disk.setFailurePredicted(false);
    assertThat(codes(rig.condition())).isEqualTo("00/00/00");
  }

  @ParameterizedTest
  @CsvSource({"0, GOOD", "2, 06/5D/00", "3, GOOD", "4, 01/5D/00", "5, 00/5D/00", "6, GOOD"})
  void eachMethodReportsOnce(int method, String report) {
    control("00", method, 0, 0);
    rig.disk.setFailurePredicted(true);
    ScsiResult result = rig.send(READ).await();
    assertThat(outcome(result)).isEqualTo(report);
    assertThat(result.data()).hasSize(method == 2 ? 0 : 512);
    assertThat(rig.run(READ)).isEqualTo("GOOD");
  }

  @Test
  void aReportSpoilsNoWriteAndHidesNoError() {
    rig.select("010A C4 000000000000000000");
    control("00", 3, 0, 0);
    rig.disk.setFailurePredicted(true);
    assertThat(rig.run("28 00 FFFFFFFF 00 0001 00")).isEqualTo("05/21/00");
    assertThat(rig.run("2A 00 00000000 00 0001 00", "5A".repeat(512))).isEqualTo("01/5D/00");
    assertThat(rig.disk.medium().read(0, 1)).containsOnly(0x5A);
  }

  @Test
  void reportsRepeatAtTheIntervalUpToTheCount() {
    control("04", 4, 10, 2);
    List<String> outcomes = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      outcomes.add(rig.run(TEST_UNIT_READY));
      rig.domain.runFor(Duration.ofMillis(600));
    }
    assertThat(outcomes).containsExactly("01/5D/FF", "GOOD", "01/5D/FF", "GOOD", "GOOD");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0C 06", "00 01", "00 07", "80 06"})
  void page1ChRefusesWhatCannotBeDone(String fields) {
    assertThat(rig.select("1C0A" + fields + "00".repeat(8))).isEqualTo("05/26/00");
  }

  @Test
  void aHotDiskWarns() {
    rig.disk.setTemperature(60);
    assertThat(codes(rig.condition())).isEqualTo("00/00/00");
    rig.disk.setTemperature(61);
    assertThat(codes(rig.condition())).isEqualTo("00/0B/01");
    assertThat(log(0x0D)).endsWith(hex("0000 03 02 00 3D  0001 03 02 00 3C"));
    assertThatThrownBy(() -> rig.disk.setTemperature(255)).hasMessageContaining("0 to 254");
  }

  @Test
  void onlyTheExtendedSelfTestReachesAFarBadBlock() {
    rig.disk.damageBlock(0x1234_5678);
    rig.domain.runFor(Duration.ofHours(3));
    assertThat(rig.run("1D A0")).isEqualTo("GOOD");
    assertThat(selfTest()).isEqualTo(hex("A0 00 0003 FFFFFFFFFFFFFFFF 00 0000 00"));
    assertThat(rig.run("1D C0")).isEqualTo("04/3E/03");
    assertThat(selfTest()).isEqualTo(hex("C5 01 0003 0000000012345678 03 1100 00"));
    for (int i = 0; i < 25; i++) {
      assertThat(rig.run("1D 40")).isEqualTo("GOOD");
    }
    assertThat(log(0x10)).hasSize(404).startsWith(hex("90 00 0190 0001 03 10 45"));
  }

  @Test
  void theDiskWorksDuringABackgroundSelfTest() {
    useFlash();
    assertThat(rig.run("1D 40")).isEqualTo("GOOD");
    rig.domain.runFor(Duration.ofSeconds(5));
    assertThat(rig.condition().bytes()).endsWith(hex("0409 00 80 8000"));
    assertThat(List.of(rig.run(READ), rig.run(TEST_UNIT_READY))).containsOnly("GOOD");
    assertThat(rig.run("1D 20")).isEqualTo("02/04/09");
    assertThat(selfTest()).startsWith(0x4F);
    rig.domain.runFor(Duration.ofSeconds(5));
    assertThat(selfTest()).startsWith(0x40);
  }

  @Test
  void aSelfTestTellsWhatEndedIt() {
    useFlash();
    assertThat(rig.run("1D 80")).as("none to abort").isEqualTo("05/24/00");
    rig.run("1D 40");
    assertThat(rig.run("1D 80")).isEqualTo("GOOD");
    assertThat(selfTest()).startsWith(0x41);
    rig.run("1D 20");
    rig.powerCycle();
    assertThat(selfTest()).startsWith(0x22);
    rig.run("1D 40");
    rig.run("1B");
    assertThat(selfTest()).startsWith(0x42);
  }

  @Test
  void aForegroundSelfTestKeepsOthersOutUntilItIsAborted() {
    useFlash();
    rig.sendOther(cdb("1D C0"));
    rig.domain.runFor(Duration.ofSeconds(1));
    assertThat(rig.run(READ)).isEqualTo("02/04/09");
    rig.other.manage(rig.disk.port(1), TaskFunction.ABORT_TASK_SET).await();
    assertThat(selfTest()).startsWith(0xC2);
  }

  @Test
  void onlyTimeWithPowerCounts() {
    rig.domain.runFor(Duration.ofMinutes(2));
    rig.disk.powerOff();
    rig.domain.runFor(Duration.ofMinutes(2));
    rig.powerCycle();
    rig.domain.runFor(Duration.ofMinutes(1));
    assertThat(ByteBuffer.wrap(log(0x15)).getInt(8)).isEqualTo(3);
  }
}
