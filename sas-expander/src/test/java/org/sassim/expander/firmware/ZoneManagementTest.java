package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.configureGeneral;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.discoverList;
import static org.sassim.expander.firmware.Requests.phyControl;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.expander.firmware.Requests.zoneActivate;
import static org.sassim.expander.firmware.Requests.zoneLock;
import static org.sassim.expander.firmware.Requests.zoneUnlock;
import static org.sassim.expander.firmware.Requests.zonedBroadcast;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_SES;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.phy.Primitive.OPEN_REJECT_ZONE_VIOLATION;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/** The four steps of 4.9.6, and the functions for them (10.4.3.7, .8, .19 to .26). */
class ZoneManagementTest {
  private static final String PASSWORD = "5A".repeat(32);
  private static final int SHADOW = 1;
  private static final int SAVED = 2;

  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);
  private final ScriptedPhy rival = board.attach(1, 0x0B);

  @BeforeEach
  void powerOn() {
    board.settings.vacantPhy(5);
    board.powerOn();
  }

  @Test
  void loadedValuesHoldFromTheActivateStepAndAreAnnouncedAtTheUnlockStep() {
    board.accepts(host, zoneLock()).has(8, host.address);
    board.accepts(host, reportGeneral()).has(10, "8C").has(36, "1A").has(40, host.address);

    load(0);
    board.accepts(host, reportGeneral()).has(10, "CE").has(36, "1A");
    board.accepts(host, discoverList(0)).has(16, "86");
    board
        .accepts(host, discover(2))
        .has(60, "00 0000 00")
        .has(100, "00 0000 00")
        .has(104, "01 0000 09");
    assertThat(board.answerTo(rival, disk)).isEqualTo(OPEN_ACCEPT);

    board.accepts(host, zoneActivate());
    assertThat(board.answerTo(rival, disk)).isEqualTo(OPEN_REJECT_RETRY);
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);

    board.accepts(host, zoneUnlock().with(6, 1));
    assertThat(rival.heard()).contains(BROADCAST_CHANGE);
    assertThat(board.answerTo(rival, disk)).isEqualTo(OPEN_REJECT_ZONE_VIOLATION);
    board.accepts(host, reportGeneral()).has(10, "8C").has(36, "0B");
    board.accepts(host, discoverList(0)).has(16, "C0");
    board.accepts(host, discover(2)).has(42, "02").has(60, "01 0000 09").has(96, "00 0000 00");
  }

  @Test
  void aRequestWithoutARouteGetsRetryWhileZoneConfiguringIsSet() {
    board.accepts(host, zoneLock());
    board.accepts(host, enable(1));

    host.send(host.openTo(Board.address(0x99)));
    assertThat(board.heardBy(host)).containsExactly(OPEN_REJECT_RETRY);
    board.accepts(host, zoneUnlock());

    host.send(host.openTo(Board.address(0x99)));
    assertThat(board.heardBy(host)).endsWith(OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void onlyTheActiveZoneManagerMayTakeTheSteps() {
    List<Frame> steps =
        List.of(enable(1), phys("02000009"), rows(8, "0200"), zoneActivate(), zoneUnlock());
    steps.forEach(step -> board.refuses(host, step, 0x23));

    board.accepts(host, zoneLock());

    steps.forEach(step -> board.refuses(rival, step, 0x23));
    board.ask(rival, zoneLock()).has(2, "23").has(8, host.address);
    board.accepts(host, zoneLock());
  }

  @Test
  void anUnlockThatRequiresActivationWaitsForIt() {
    board.accepts(host, zoneLock());
    board.refuses(host, zoneUnlock().with(6, 1), 0x24);
    board.accepts(host, zoneActivate());
    board.accepts(host, enable(1));
    board.refuses(host, zoneUnlock().with(6, 1), 0x24);

    board.accepts(host, zoneUnlock());

    board.accepts(host, zoneLock());
    board.accepts(host, zoneActivate());
    board.accepts(host, reportGeneral()).has(36, "1A");
  }

  @Test
  void aManagerThatFallsSilentLosesTheLockAndItsShadowValues() {
    board.accepts(host, zoneLock().with(6, "0002"));
    for (Frame step : List.of(enable(1), enable(3), zoneLock().with(6, "0002"))) {
      board.run(Duration.ofMillis(150));
      board.ask(host, step);
    }
    board.run(Duration.ofMillis(190));
    board.accepts(rival, reportGeneral()).has(36, "1A").has(48, "0002");

    board.run(Duration.ofMillis(20));

    assertThat(rival.heard()).containsExactly(BROADCAST_CHANGE);
    board.accepts(rival, reportGeneral()).has(10, "8C").has(36, "0A");
    board.run(Duration.ofSeconds(1));
    assertThat(rival.heard()).isEmpty();
  }

  @Test
  void valuesThatTheExpanderHasNoRoomForAreRefused() {
    board.accepts(host, zoneLock());

    board.refuses(host, enable(3), 0x22);
    board.refuses(host, phys("08000009"), 0x10);
    board.refuses(host, phys("05000009"), 0x16);
    board.refuses(host, phys("07000080"), 0x25);
    board.accepts(host, phys("0700007F"));
    board.accepts(host, rows(127, "0200"));
    board.refuses(host, rows(128, "0200"), 0x25);
    board.refuses(host, request(0x8B, 11).with(6, "08 01 40"), 0x25);
    board.refuses(host, request(0x04, 1).with(6, 128), 0x28);
  }

  /** Tables 261 and 328. */
  @Test
  void aRowIsMirroredInItsColumnAndItsFixedBitsAreKept() {
    board.accepts(host, zoneLock());

    board.accepts(host, rows(8, "02FD"));

    board
        .accepts(host, request(0x04, 1).with(4, SHADOW).with(6, "08 02"))
        .has(6, "81 00")
        .has(14, "08 02")
        .has(16, "00".repeat(14) + "020E")
        .has(32, "00".repeat(14) + "0102");
    board
        .accepts(host, request(0x04, 1).with(6, "00 FF"))
        .has(14, "00 3F")
        .has(16, "00".repeat(15) + "02" + "FF".repeat(16))
        .has(16 + 8 * 16, "00".repeat(15) + "02");
  }

  @Test
  void theBitsOfAPhyDescriptorShowInDiscover() {
    board.accepts(host, zoneLock());

    board.accepts(host, phys("02 34 00 0C").with(6, 0x01));

    board.accepts(host, discover(2)).has(100, "34 0000 0C").has(104, "00 0000 00");
    board.accepts(host, reportGeneral()).has(37, "1F");
    board.run(Duration.ofMillis(5));
    board.accepts(host, reportGeneral()).has(37, "0F");
  }

  /** Table 304. */
  @ParameterizedTest
  @CsvSource({
    "0, 0A, OPEN_ACCEPT",
    "2, 0B, OPEN_REJECT_ZONE_VIOLATION",
    "3, 0B, OPEN_REJECT_ZONE_VIOLATION"
  })
  void onlySavedValuesOutlastThePower(int save, String zoningBits, Primitive answer) {
    zone(save);

    board.powerCycle();

    board.accepts(host, reportGeneral()).has(36, zoningBits).has(40, SasAddress.NONE);
    assertThat(board.answerTo(rival, disk)).isEqualTo(answer);
  }

  @ParameterizedTest
  @CsvSource({"0, 0x00", "1, 0x27", "2, 0x00", "3, 0x27"})
  void anExpanderThatCannotSaveRefusesOnlyThoseWhoInsist(int save, int result) {
    board.firmware.savable.clear();
    board.accepts(host, zoneLock());

    board.refuses(host, enable(1).with(6, save), result);
    board.refuses(host, password("00".repeat(32), PASSWORD).with(6, save), result);

    board.accepts(host, discover(2)).has(100, "00");
    board.accepts(host, reportGeneral()).has(37, "00");
  }

  @Test
  void reducedFunctionalityEndsTheLockAndReturnsToTheSavedValues() {
    zone(0);
    board.accepts(host, zoneLock());

    board.reduced.announce(Duration.ofSeconds(1), Set.of(), /* smpTarget= */ false);
    board.run(Duration.ofSeconds(4));

    board.accepts(host, reportGeneral()).has(36, "0A").has(40, SasAddress.NONE);
  }

  @Test
  void thePasswordOrPhysicalPresenceAdmitsAManager() {
    board.accepts(host, password("00".repeat(32), PASSWORD));
    board.refuses(host, password("00".repeat(32), PASSWORD), 0x21);
    board.refuses(host, zoneLock(), 0x21);
    board.refuses(host, request(0x05, 1), 0x21);
    board.accepts(host, zoneLock().with(8, PASSWORD));
    board.accepts(host, zoneUnlock());

    board.device.expander().zoning().setPhysicalPresence(true);

    board.accepts(rival, request(0x05, 1)).has(8, PASSWORD);
    board.accepts(rival, request(0x05, 1).with(4, SAVED)).has(6, "02").has(8, "00".repeat(32));
    board.accepts(rival, zoneLock());
    board.accepts(rival, reportGeneral()).has(36, "1E");
  }

  /** Table 26. */
  @Test
  void aDisabledPasswordNeedsPhysicalPresenceAndThenAdmitsNobody() {
    String disabled = "FF".repeat(32);
    board.refuses(host, password("00".repeat(32), disabled), 0x26);
    board.device.expander().zoning().setPhysicalPresence(true);
    board.accepts(host, password(PASSWORD, disabled));

    board.device.expander().zoning().setPhysicalPresence(false);

    board.refuses(host, zoneLock().with(8, disabled), 0x21);
  }

  /** Table 30. The host has access to group 2, and the rival to nothing. */
  @Test
  void zoningHidesPhysAndReservesFunctions() {
    zone(0);
    board.accepts(host, password("00".repeat(32), PASSWORD));

    board.refuses(rival, discover(2), 0x16);
    board.accepts(rival, discover(2).with(8, 0x01));
    board.accepts(rival, discoverList(2)).has(48, "02 16");
    board.accepts(rival, discoverList(2).with(10, 0x80)).has(48, "02 00");
    board.refuses(rival, request(0x11, 2).with(9, 2), 0x16);
    board.refuses(rival, phyControl(2, 0), 0x20);
    board.refuses(rival, configureGeneral(0), 0x20);
    board.refuses(rival, zoneLock(), 0x21);

    board.refuses(host, discover(1), 0x16);
    board.accepts(host, request(0x11, 2).with(9, 1));
    board.accepts(host, phyControl(1, 0));
    board.accepts(host, configureGeneral(0));
    board.refuses(host, zonedBroadcast(0, 8), 0x20);
    board.accepts(host, request(0x05, 1));
    board.accepts(host, zoneLock());
  }

  /** 4.9.5. */
  @Test
  void aBroadcastReachesOnlyTheGroupsThatItsSourceHasAccessTo() {
    zone(0);

    disk.send(BROADCAST_SES);

    assertThat(board.heardBy(host)).containsExactly(BROADCAST_SES);
    assertThat(board.heardBy(rival)).isEmpty();
  }

  @Test
  void broadcastZoneActivateActivatesForTheManagerAlone() {
    board.accepts(host, zoneLock());
    load(0);
    board.accepts(rival, zonedBroadcast(0x8, 1));
    board.accepts(host, reportGeneral()).has(36, "1A");

    board.accepts(host, zonedBroadcast(0x8, 1));

    board.accepts(host, reportGeneral()).has(36, "1B");
  }

  /** Table 36. */
  @ParameterizedTest
  @CsvSource({"0x20, 00, 09", "0x21, 00, 00", "0x21, 04, 09"})
  void aPhyKeepsItsGroupForTheSameDeviceOrIfTheGroupIsPersistent(
      int device, String bits, String group) {
    zone(0);
    board.accepts(host, zoneLock());
    board.accepts(host, phys("02" + bits + "00 09"));
    board.accepts(host, zoneActivate());
    board.accepts(host, zoneUnlock());

    board.cables.get(2).remove();
    board.attach(2, device);
    board.settle();

    board
        .accepts(host, discover(2).with(8, 0x01))
        .has(24, Board.address(device))
        .has(63, group)
        .has(107, group);
  }

  /** Puts the host into group 8, with access to groups 2 and 9, and the disk into group 9. */
  private void load(int save) {
    board.accepts(host, phys("00000008 02000009").with(6, save));
    board.accepts(host, rows(8, "0204").with(8, save));
    board.accepts(host, enable(1).with(6, save));
  }

  private void zone(int save) {
    board.accepts(host, zoneLock());
    load(save);
    board.accepts(host, zoneActivate());
    board.accepts(host, zoneUnlock());
    board.settle();
  }

  private static Frame enable(int value) {
    return request(0x81, 2).with(8, value);
  }

  private static Frame phys(String descriptors) {
    int count = descriptors.replace(" ", "").length() / 8;
    return request(0x8A, 1 + count).with(7, count).with(8, descriptors);
  }

  /** One row for 128 groups, with these bits for groups 15 to 0. */
  private static Frame rows(int group, String lowBits) {
    return request(0x8B, 7).with(6, group).with(7, 1).with(30, lowBits);
  }

  private static Frame password(String old, String replacement) {
    return request(0x89, 17).with(8, old).with(40, replacement);
  }
}
