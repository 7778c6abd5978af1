package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.REQUEST_SENSE;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.codes;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.ResetReason;
import org.sassim.scenarios.Checked;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.Sense;

@Checked
class PrimaryCommandsTest {
  private static final String LOG_SENSE = "4D 00 58 00 00 0000 1000 00";
  private static final String SEND_DIAGNOSTIC = "1D 10 00 0020 00";

  private static String phyTest(String phyFunctionPatternRate) {
    return "3F 06 001C" + phyFunctionPatternRate + "00".repeat(24);
  }

  @Test
  void vitalProductDataNameTheUnitAndThePortOfArrival() {
    DiskRig rig = ready();
    assertThat(rig.data("12 01 00 00FF 00")).isEqualTo(hex("00 00 0006 00 80 83 90 B0 B1"));
    assertThat(rig.data("12 01 80 00FF 00")).startsWith(hex("00 80 0014"));
    assertThat(rig.data("12 01 90 00FF 00"))
        .isEqualTo(hex("00 90 0018 0001 06 000000 0004 01000000 0002 06 000000 0004 01000000"));
    String page =
        "00 83 0034 01 03 00 10 6000000000000DFF 0000000000000000"
            + "61 93 00 08 5000000000000D0%d 61 94 00 04 0000000%d 61 A3 00 08 5000000000000DFF";
    assertThat(rig.data("12 01 83 00FF 00")).isEqualTo(hex(page.formatted(0, 1)));
    assertThat(rig.sendOther(cdb("12 01 83 00FF 00").withDataIn(255)).await().data())
        .isEqualTo(hex(page.formatted(1, 2)));
    assertThat(rig.run("12 01 91 00FF 00")).isEqualTo("05/24/00");
    assertThat(rig.run("12 00 80 00FF 00")).isEqualTo("05/24/00");
  }

  @Test
  void logicalUnitsAreListedAndHaveTheirOwnMedia() {
    DiskRig rig = ready(options -> options.logicalUnits(2));
    assertThat(rig.data("A0 00 00 000000 00000100 0000"))
        .isEqualTo(hex("00000010 00000000 0000000000000000 0001000000000000"));
    assertThat(rig.data("A0 00 01 000000 00000100 0000")).isEqualTo(new byte[8]);
    rig.host.write(rig.disk, Lun.of(1), 0, hex("01".repeat(512))).await();
    assertThat(rig.data("08 000000 01 00")).containsOnly(0);
    assertThat(rig.other.read(rig.disk.port(1), Lun.of(1), 0, 1).await()).containsOnly(1);
  }

  @Test
  void anAbsentUnitSaysSo() {
    DiskRig rig = ready();
    assertThat(rig.run(TEST_UNIT_READY.withLun(Lun.of(1)))).isEqualTo("05/25/00");
    assertThat(rig.send(cdb("12 00 00 0024 00").withDataIn(36).withLun(Lun.of(1))).await().data())
        .startsWith(0x7F);
    assertThat(codes(Sense.of(rig.send(REQUEST_SENSE.withLun(Lun.of(1))).await().data())))
        .isEqualTo("05/25/00");
  }

  @Test
  void requestSenseTakesAUnitAttention() {
    DiskRig rig = new DiskRig(options -> {});
    assertThat(rig.data("03 01 0000 FC 00")).isEqualTo(hex("72 06 2901 00000000"));
    assertThat(rig.data("03 00 0000 FC 00"))
        .isEqualTo(hex("70 00 00 00000000 0A" + "00".repeat(10)));
  }

  @Test
  void logPageShowsTheErrorsOfEachPortUntilItIsReset() {
    DiskRig rig = ready();
    rig.diskCable.from(rig.jbod).burst(Duration.ofNanos(20));
    rig.domain.settle();
    ByteBuffer page = ByteBuffer.wrap(rig.data(LOG_SENSE));
    assertThat(page.array()).startsWith(hex("98 00 0108 0001 03 80 06 00"));
    assertThat(Arrays.copyOfRange(page.array(), 11, 37))
        .isEqualTo(hex("01 00 00 00 78 21 1A 02 02 5000000000000D00 5000000000000E00 01"));
    assertThat(page.getInt(12 + 32)).isPositive();
    assertThat(page.getInt(12 + 132 + 32)).isZero();

    assertThat(rig.run("4C 02 40 00 000000 0000 00")).isEqualTo("GOOD");
    assertThat(ByteBuffer.wrap(rig.data(LOG_SENSE)).getInt(12 + 32)).isZero();
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2A/02");
  }

  @Test
  void logCommandsRefuseOtherPages() {
    DiskRig rig = ready();
    assertThat(rig.data("4D 00 40 00 00 0000 1000 00"))
        .isEqualTo(hex("80 00 000A 00 02 03 05 06 0D 10 15 18 2F"));
    assertThat(rig.data("4D 00 58 00 00 0002 0006 00")).endsWith(hex("0002"));
    assertThat(rig.run("4D 00 58 00 00 0003 1000 00")).isEqualTo("05/24/00");
    assertThat(rig.run("4D 00 4E 00 00 0000 1000 00")).isEqualTo("05/24/00");
    assertThat(rig.run("4C 00 40 00 000000 0004 00", "18000000")).isEqualTo("05/26/00");
  }

  @Test
  void logPageOfWidePortsFitsItsParameters() {
    for (int width = 2; width <= 4; width++) {
      int phys = width;
      byte[] page = ready(options -> options.portWidth(phys)).data(LOG_SENSE);
      assertThat(page[11]).isEqualTo((byte) phys);
      assertThat(page).hasSize(4 + 2 * (8 + phys * (4 + Byte.toUnsignedInt(page[15]))));
    }
  }

  @Test
  void aTestPatternRunsOnTheOtherPortUntilItIsStopped() {
    DiskRig rig = ready();
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("01 01 02 0A"))).isEqualTo("GOOD");
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("01 01 02 0A"))).isEqualTo("05/47/06");
    assertThat(rig.disk.phy(1).isTesting()).isTrue();
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("01 00 00 00"))).isEqualTo("GOOD");
    rig.domain.settle();
    assertThat(rig.disk.phy(1).resetReason()).isEqualTo(ResetReason.PHY_TEST_STOPPED);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void thePhyThatReceivesThePageTakesNoTest() {
    DiskRig rig = ready();
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("00 01 01 09"))).isEqualTo("05/26/00");
    assertThat(rig.runOther(cdb(SEND_DIAGNOSTIC).withDataOut(hex(phyTest("01 01 01 09")))))
        .isEqualTo("05/26/00");
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("00 00 00 00"))).isEqualTo("GOOD");
    rig.domain.runFor(Duration.ofNanos(100_000));
    assertThat(rig.disk.phys()).noneMatch(phy -> phy.isTesting());
  }

  @Test
  void anotherPhyOfTheSamePortTakesATest() {
    DiskRig rig = ready(options -> options.portWidth(2));
    assertThat(rig.run(SEND_DIAGNOSTIC, phyTest("01 01 01 09"))).isEqualTo("GOOD");
    rig.domain.runFor(Duration.ofNanos(100_000));
    assertThat(rig.disk.phy(1).isTesting()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "88 BC4A4A7B BC4A4A7B, GOOD",
    "00 7C4A4A7B DC4A4A7B, GOOD",
    "80 BC4A4A7B 7C4A4A7B, GOOD",
    "80 7C4A4A7B 4A4A4A4A, 05/26/00",
    "80 DC4A4A7B 4A4A4A4A, 05/26/00",
    "08 4A4A4A4A 7C4A4A7B, 05/26/00",
    "88 BC4A4A7B DC4A4A7B, 05/26/00"
  })
  void aPhyWithoutStpSendsNoSataControlCharacter(String dwords, String outcome) {
    assertThat(
            ready()
                .run(SEND_DIAGNOSTIC, "3F 06 001C 01 01 40 0A 000000" + dwords + "00".repeat(12)))
        .isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "4, false"})
  void aTestStartsOnlyAfterTheAckOfItsStatus(int damagedResponses, boolean starts) {
    DiskRig rig = ready();
    Jammer.on(rig.diskCable.from(rig.disk)).onFrame(0x07).times(damagedResponses).corrupt();
    rig.send(cdb(SEND_DIAGNOSTIC).withDataOut(hex(phyTest("01 01 01 09"))));
    rig.domain.runFor(Duration.ofNanos(200_000));
    assertThat(rig.disk.phy(1).isTesting()).isEqualTo(starts);
  }

  @Test
  void diagnosticsRefuseWhatThePhyCannotDo() {
    DiskRig rig = ready();
    for (String fields :
        List.of(
            "02 01 02 0A",
            "01 02 02 0A",
            "01 01 03 0A",
            "01 01 02 0B",
            "01 01 02 4A",
            "01 01 02 3A")) {
      assertThat(rig.run(SEND_DIAGNOSTIC, phyTest(fields))).as(fields).isEqualTo("05/26/00");
    }
    assertThat(rig.data("1C 01 00 0100 00")).isEqualTo(hex("00 00 0002 00 3F"));
    assertThat(rig.run("1C 01 3F 0100 00")).isEqualTo("05/24/00");
    assertThat(rig.run("1D 04 00 0000 00")).isEqualTo("GOOD");
  }

  @Property(tries = 10)
  void anyCdbGetsAStatus(@ForAll long seed) {
    Random random = new Random(seed);
    DiskRig rig = ready(options -> options.capacity(64 * 512));
    byte[] known = hex("00 03 08 12 1A 1B 1C 25 28 35 4D 5A 88 91 9E A0 C0 7F");
    for (int i = 0; i < 200; i++) {
      byte[] cdb = new byte[16];
      for (int n = random.nextInt(4); n > 0; n--) {
        cdb[random.nextInt(16)] = (byte) (random.nextInt() & ~0x04); // NACA would block the rest.
      }
      cdb[0] = known[random.nextInt(known.length)];
      assertThat(rig.run(ScsiRequest.of(cdb).withDataIn(1 << 15)))
          .matches("GOOD|02/04/..|05/2[014]/00");
    }
  }
}
