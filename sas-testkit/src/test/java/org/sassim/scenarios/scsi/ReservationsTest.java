package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskFunction;

/** The host uses port 0 and the key A. The other host uses port 1 and the key B. */
@Checked
class ReservationsTest {
  private static final String GOOD = "GOOD";
  private static final String CONFLICT = "RESERVATION CONFLICT";
  private static final int A = 0xA;
  private static final int B = 0xB;

  private static final int REGISTER = 0;
  private static final int RESERVE = 1;
  private static final int RELEASE = 2;
  private static final int CLEAR = 3;
  private static final int PREEMPT = 4;
  private static final int PREEMPT_AND_ABORT = 5;
  private static final int REGISTER_AND_IGNORE = 6;
  private static final int APTPL = 0x01;
  private static final int ALL_TG_PT = 0x04;

  private static final ScsiRequest READ = cdb("28 00 00000000 00 0001 00").withDataIn(512);
  private static final ScsiRequest WRITE =
      cdb("2A 00 00000000 00 0001 00").withDataOut(new byte[512]);
  private static final ScsiRequest RESERVE_6 = cdb("16 0000000000");
  private static final ScsiRequest RELEASE_6 = cdb("17 0000000000");

  private final DiskRig rig = ready();

  private static ScsiRequest out(int action, int type, long key, long actionKey, int flags) {
    return cdb("5F %02X %02X 0000 00000018 00".formatted(action, type))
        .withDataOut(hex("%016X %016X 00000000 %02X 000000".formatted(key, actionKey, flags)));
  }

  private static ScsiRequest out(int action, int type, long key, long actionKey) {
    return out(action, type, key, actionKey, 0);
  }

  private void bothRegister() {
    assertThat(rig.run(out(REGISTER, 0, 0, A))).isEqualTo(GOOD);
    assertThat(rig.runOther(out(REGISTER, 0, 0, B))).isEqualTo(GOOD);
  }

  private void hostReserves(int type) {
    bothRegister();
    assertThat(rig.run(out(RESERVE, type, A, 0))).isEqualTo(GOOD);
  }

  private byte[] in(int action) {
    return rig.data("5E %02X 0000000000 1000 00".formatted(action));
  }

  private void assertKeys(int generation, long... keys) {
    StringBuilder expected = new StringBuilder("%08X %08X".formatted(generation, keys.length * 8));
    Arrays.stream(keys).forEach(key -> expected.append("%016X".formatted(key)));
    assertThat(in(0)).isEqualTo(hex(expected.toString()));
  }

  private void assertReserved(long key, int type) {
    assertThat(in(1)).endsWith(hex("00000010 %016X 00000000 00 %02X 0000".formatted(key, type)));
  }

  private void assertNotReserved() {
    assertThat(in(1)).hasSize(8).endsWith(new byte[4]);
  }

  @ParameterizedTest
  @CsvSource({
    "1, true, false, true, false",
    "3, false, false, false, false",
    "5, true, true, true, false",
    "6, true, true, false, false",
    "7, true, true, true, false",
    "8, true, true, false, false"
  })
  void eachTypeAdmitsWhomItShould(
      int type,
      boolean memberReads,
      boolean memberWrites,
      boolean guestReads,
      boolean guestWrites) {
    hostReserves(type);
    assertReserved(type >= 7 ? 0 : A, type);
    assertThat(List.of(rig.run(READ), rig.run(WRITE))).containsOnly(GOOD);
    assertOtherMay(memberReads, memberWrites);
    assertThat(rig.runOther(out(REGISTER, 0, B, 0))).isEqualTo(GOOD);
    assertOtherMay(guestReads, guestWrites);
  }

  private void assertOtherMay(boolean read, boolean write) {
    for (ScsiRequest reading : List.of(READ, cdb("1A 00 0A 00 FF 00").withDataIn(255))) {
      assertThat(rig.runOther(reading)).isEqualTo(read ? GOOD : CONFLICT);
    }
    for (ScsiRequest changing :
        List.of(WRITE, cdb("35 000000000000000000"), cdb("15 10 00000000"))) {
      assertThat(rig.runOther(changing)).isEqualTo(write ? GOOD : CONFLICT);
    }
    for (String harmless :
        List.of("00", "12 000000 24", "25", "5E 00 0000000000 0008", "1B 000000 01")) {
      assertThat(rig.runOther(cdb(harmless).withDataIn(64))).as(harmless).isEqualTo(GOOD);
    }
  }

  @Test
  void onlyTheRightKeyChangesAnything() {
    assertThat(rig.run(out(REGISTER, 0, B, A))).isEqualTo(CONFLICT);
    assertThat(rig.run(out(RESERVE, 1, 0, 0))).isEqualTo(CONFLICT);
    assertKeys(0);
    bothRegister();
    for (int action = REGISTER; action <= PREEMPT_AND_ABORT; action++) {
      assertThat(rig.run(out(action, 1, B, B))).isEqualTo(CONFLICT);
    }
    assertKeys(2, A, B);
    assertThat(rig.run(out(REGISTER_AND_IGNORE, 0, 77, -1))).isEqualTo(GOOD);
    assertKeys(3, -1, B);
  }

  @Test
  void aReservationIsTakenOnceAndReleasedByItsType() {
    hostReserves(1);
    assertThat(rig.run(out(RESERVE, 1, A, 0))).isEqualTo(GOOD);
    assertThat(rig.run(out(RESERVE, 3, A, 0))).isEqualTo(CONFLICT);
    assertThat(rig.runOther(out(RESERVE, 1, B, 0))).isEqualTo(CONFLICT);
    assertThat(rig.runOther(out(RELEASE, 1, B, 0))).isEqualTo(GOOD);
    assertThat(rig.run(out(RELEASE, 3, A, 0))).isEqualTo("05/26/04");
    assertReserved(A, 1);
    assertThat(rig.run(out(RELEASE, 1, A, 0))).isEqualTo(GOOD);
    assertNotReserved();
    assertKeys(2, A, B);
  }

  @ParameterizedTest
  @CsvSource({"1, GOOD", "3, GOOD", "5, 06/2A/04", "6, 06/2A/04", "7, 06/2A/04", "8, 06/2A/04"})
  void registrantsThatHadAccessHearOfARelease(int type, String news) {
    hostReserves(type);
    rig.run(out(RELEASE, type, A, 0));
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo(news);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo(GOOD);
  }

  @ParameterizedTest
  @CsvSource({"1, GOOD", "3, GOOD", "5, 06/2A/04", "6, 06/2A/04"})
  void aReservationEndsWithItsHoldersRegistration(int type, String news) {
    hostReserves(type);
    rig.run(out(REGISTER, 0, A, 0));
    assertNotReserved();
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo(news);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8})
  void allRegistrantsHoldUntilTheLastLeaves(int type) {
    hostReserves(type);
    rig.run(out(REGISTER, 0, A, 0));
    assertReserved(0, type);
    assertThat(rig.runOther(out(REGISTER, 0, B, 0))).isEqualTo(GOOD);
    assertNotReserved();
  }

  @Test
  void clearRemovesAllAndTellsTheOthers() {
    hostReserves(3);
    assertThat(rig.runOther(out(CLEAR, 0, B, 0))).isEqualTo(GOOD);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/2A/03");
    assertKeys(3);
    assertNotReserved();
  }

  @Test
  void aPreemptedHolderMeetsTheConflictBeforeTheNews() {
    hostReserves(1);
    assertThat(rig.runOther(out(PREEMPT, 3, B, A))).isEqualTo(GOOD);
    assertThat(rig.run(WRITE)).isEqualTo(CONFLICT);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/2A/05");
    assertKeys(3, B);
    assertReserved(B, 3);
    assertThatThrownBy(() -> rig.host.read(rig.disk, 0, 1).await()).hasMessageContaining(CONFLICT);
  }

  @Test
  void preemptingAMereRegistrantLeavesTheReservation() {
    hostReserves(5);
    assertThat(rig.run(out(PREEMPT, 1, A, 0xC))).isEqualTo(CONFLICT);
    assertThat(rig.run(out(PREEMPT, 1, A, 0))).isEqualTo("05/26/00");
    assertThat(rig.run(out(PREEMPT, 1, A, B))).isEqualTo(GOOD);
    assertReserved(A, 5);
    assertKeys(3, A);
  }

  @Test
  void aHolderChangesTheTypeByPreemptingItself() {
    hostReserves(5);
    assertThat(rig.run(out(PREEMPT_AND_ABORT, 1, A, A))).isEqualTo(GOOD);
    assertReserved(A, 1);
    assertKeys(3, A, B);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2A/04");
  }

  @Test
  void aKeyOfZeroPreemptsAllRegistrants() {
    hostReserves(7);
    assertThat(rig.run(out(PREEMPT, 3, A, 0))).isEqualTo(GOOD);
    assertReserved(A, 3);
    assertKeys(3, A);
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "5, 0"})
  void onlyPreemptAndAbortStopsAWriteUnderWay(int action, byte stored) {
    hostReserves(5);
    rig.disk.setExtraLatency(Duration.ofMillis(5));
    byte[] ones = new byte[512];
    Arrays.fill(ones, (byte) 1);
    rig.sendOther(cdb("2A 00 00000000 00 0001 00").withDataOut(ones));
    rig.domain.runFor(Duration.ofMillis(1));
    assertThat(rig.run(out(action, 5, A, B))).isEqualTo(GOOD);
    rig.domain.runFor(Duration.ofMillis(10));
    assertThat(rig.disk.medium().read(0, 1)).containsOnly(stored);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2A/05");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo(stored == 0 ? "06/2F/00" : GOOD);
  }

  @Test
  void aReservationOutlastsResetsButNotThePower() {
    hostReserves(3);
    rig.jbod.phy(1).hardReset();
    rig.domain.settle();
    assertThat(rig.runOther(WRITE)).isEqualTo("06/29/02");
    assertThat(rig.runOther(WRITE)).isEqualTo(CONFLICT);
    rig.powerCycle();
    assertKeys(0);
    assertNotReserved();
  }

  @Test
  void theLatestAptplDecidesWhatOutlastsThePower() {
    hostReserves(3);
    rig.run(out(REGISTER, 0, A, A, APTPL));
    rig.powerCycle();
    assertKeys(0, A, B);
    assertReserved(A, 3);
    assertThat(in(2)).isEqualTo(hex("0008 15 B1 EA01 0000"));
    rig.run(out(REGISTER, 0, A, A));
    assertThat(in(2)).isEqualTo(hex("0008 15 B0 EA01 0000"));
    rig.powerCycle();
    assertKeys(0);
  }

  @Test
  void oneRegistrationCanCoverBothPorts() {
    rig.run(out(REGISTER, 0, 0, A, ALL_TG_PT));
    rig.run(out(RESERVE, 5, A, 0));
    String host = "00000018 06000000 5000000000000A00" + "00".repeat(12);
    assertThat(in(3))
        .isEqualTo(
            hex(
                "00000001 00000060"
                    + ("000000000000000A 00000000 01 05 00000000 0001" + host)
                    + ("000000000000000A 00000000 00 00 00000000 0002" + host)));
    rig.run(out(REGISTER, 0, A, 0, ALL_TG_PT));
    assertKeys(2);
  }

  @Test
  void malformedRequestsChangeNothing() {
    bothRegister();
    assertThat(rig.run(out(RESERVE, 2, A, 0))).isEqualTo("05/24/00");
    assertThat(rig.run(out(RESERVE, 0x11, A, 0))).as("a scope").isEqualTo("05/24/00");
    assertThat(rig.run(out(7, 1, A, B))).as("REGISTER AND MOVE").isEqualTo("05/24/00");
    assertThat(rig.run(out(REGISTER, 0, A, 1, 0x08))).as("SPEC_I_PT").isEqualTo("05/26/00");
    assertThat(rig.run("5F 06 00 0000 00000014 00", "01".repeat(20))).isEqualTo("05/1A/00");
    assertThat(rig.run("5F 06 00 0000 0000001C 00", "01".repeat(28))).isEqualTo("05/1A/00");
    assertKeys(2, A, B);
    assertNotReserved();
  }

  @Test
  void reserveKeepsOthersOutUntilItsOwnerReleases() {
    assertThat(rig.run(RESERVE_6)).isEqualTo(GOOD);
    assertThat(rig.runOther(RELEASE_6)).isEqualTo(GOOD);
    for (ScsiRequest request : List.of(READ, TEST_UNIT_READY, RESERVE_6, out(REGISTER, 0, 0, B))) {
      assertThat(rig.runOther(request)).isEqualTo(CONFLICT);
    }
    assertThat(rig.runOther(DiskRig.REQUEST_SENSE)).isEqualTo(GOOD);
    assertThat(rig.run(out(REGISTER, 0, 0, A))).isEqualTo(CONFLICT);
    assertThat(rig.run("56 10 0000000000000000")).as("for a third party").isEqualTo("05/24/00");
    assertThat(rig.run("57 00 0000000000000000")).isEqualTo(GOOD);
    assertThat(rig.runOther(WRITE)).isEqualTo(GOOD);
  }

  @Test
  void aResetOrTheOwnersNexusLossEndsAReserve() {
    rig.run(RESERVE_6);
    rig.other.manage(rig.disk.port(1), TaskFunction.I_T_NEXUS_RESET).await();
    assertThat(List.of(rig.runOther(READ), rig.runOther(READ)))
        .containsExactly("06/29/07", CONFLICT);
    rig.host.manage(rig.disk.port(0), TaskFunction.I_T_NEXUS_RESET).await();
    assertThat(rig.runOther(RESERVE_6)).isEqualTo(GOOD);
    rig.host.manage(rig.disk.port(0), TaskFunction.LOGICAL_UNIT_RESET).await();
    assertThat(List.of(rig.run(READ), rig.run(READ))).containsExactly("06/29/03", GOOD);
  }

  @Test
  void besideRegistrationsReserveChangesNothing() {
    bothRegister();
    assertThat(rig.run(RESERVE_6)).isEqualTo(CONFLICT);
    rig.run(out(RESERVE, 5, A, 0));
    assertThat(rig.runOther(RESERVE_6)).isEqualTo(GOOD);
    assertThat(rig.run(WRITE)).isEqualTo(GOOD);
  }

  @Test
  void aModelsOwnCommandsAreFencedToo() {
    DiskRig modelled =
        ready(
            options ->
                options.deviceServer(
                    (unit, builtIn) ->
                        task -> {
                          if (task.operationCode() == 0xC0) {
                            task.complete();
                          } else {
                            builtIn.execute(task);
                          }
                        }));
    modelled.run(RESERVE_6);
    assertThat(modelled.run("C0")).isEqualTo(GOOD);
    assertThat(modelled.runOther(cdb("C0"))).isEqualTo(CONFLICT);
  }
}
