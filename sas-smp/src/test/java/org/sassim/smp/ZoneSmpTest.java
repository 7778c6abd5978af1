package org.sassim.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.smp.Frames.hex;
import static org.sassim.smp.Frames.zeros;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;

/** The bytes are those of the standard's tables, as smp_utils sends and parses them. */
class ZoneSmpTest {
  private static final ZonePassword ABC = ZonePassword.of("abc");
  private static final String ABC_BYTES = "616263" + zeros(29);

  @Test
  void reportZonePermissionTable() {
    SmpRequest<ReportZonePermissionTableResponse> request =
        ZoneSmp.reportZonePermissionTable(ZoneValues.SAVED, 9);
    assertThat(request.bytes()).isEqualTo(hex("4004ff01 020009ff"));

    ReportZonePermissionTableResponse narrow =
        request.readResponse(
            hex(
                "4104000b 01028200 00000000 00040902"
                    + "80"
                    + zeros(13)
                    + "0106"
                    + zeros(15)
                    + "02"));
    assertThat(narrow.expanderChangeCount()).isEqualTo(0x102);
    assertThat(narrow.zoneLocked()).isTrue();
    assertThat(narrow.reportType()).isEqualTo(ZoneValues.SAVED);
    assertThat(narrow.numberOfZoneGroups()).isEqualTo(128);
    assertThat(narrow.rows()).isEqualTo(Map.of(9, List.of(1, 2, 8, 127), 10, List.of(1)));

    ReportZonePermissionTableResponse wide =
        request.readResponse(hex("4104000b 00010040 00000000 00080901" + "80" + zeros(30) + "02"));
    assertThat(wide.numberOfZoneGroups()).isEqualTo(256);
    assertThat(wide.rows()).isEqualTo(Map.of(9, List.of(1, 255)));
  }

  @Test
  void configureZonePermissionTable() {
    assertThat(
            ZoneSmp.configureZonePermissionTable(128, 10)
                .row(2, 127)
                .row()
                .save(ZoneSave.ALSO)
                .expectedExpanderChangeCount(0x1234)
                .bytes())
        .isEqualTo(
            hex("408b000b 12340a02 03040000 00000000" + "80" + zeros(14) + "04" + zeros(16)));
    assertThat(ZoneSmp.configureZonePermissionTable(256, 200).row(8, 255).bytes())
        .isEqualTo(hex("408b000b 0000c801 40080000 00000000" + "80" + zeros(29) + "0100"));
  }

  @Test
  void configureZonePhyInformation() {
    assertThat(
            ZoneSmp.configureZonePhyInformation()
                .phy(7, ZonePhyInformation.group(17).persistent())
                .phy(2, new ZonePhyInformation(1, false, true, false))
                .phy(3, new ZonePhyInformation(1, false, false, true))
                .save(ZoneSave.ONLY)
                .bytes())
        .isEqualTo(hex("408a0004 00000503 07040011 02100001 03200001"));
  }

  @Test
  void passwordFunctions() {
    SmpRequest<ReportZoneManagerPasswordResponse> report =
        ZoneSmp.reportZoneManagerPassword(ZoneValues.DEFAULT);
    assertThat(report.bytes()).isEqualTo(hex("4005ff01 03000000"));
    ReportZoneManagerPasswordResponse response =
        report.readResponse(hex("41050009 00010300" + ABC_BYTES));
    assertThat(response.reportType()).isEqualTo(ZoneValues.DEFAULT);
    assertThat(response.password()).isEqualTo(ABC);

    assertThat(
            ZoneSmp.configureZoneManagerPassword(ABC, ZonePassword.DISABLED)
                .save(ZoneSave.IF_SUPPORTED)
                .bytes())
        .isEqualTo(hex("40890011 00000200" + ABC_BYTES + "ff".repeat(32)));
  }

  @Test
  void zoneLock() {
    SmpRequest<ZoneLockResponse> lock = ZoneSmp.zoneLock(ABC, Duration.ofMillis(25_750));
    assertThat(lock.bytes()).isEqualTo(hex("4086ff09 00000102" + ABC_BYTES));
    for (String result : List.of("00", "23")) {
      assertThat(
              lock.readResponse(hex("4186" + result + "03 00000000 50010203 04050607"))
                  .activeZoneManagerSasAddress())
          .isEqualTo(SasAddress.of(0x5001020304050607L));
    }
    assertThatThrownBy(() -> lock.readResponse(hex("41862100")).activeZoneManagerSasAddress())
        .isInstanceOf(SmpException.class);
  }

  @Test
  void enableActivateAndUnlock() {
    assertThat(ZoneSmp.enableZoning().save(ZoneSave.ALSO).bytes())
        .isEqualTo(hex("40810002 00000300 01000000"));
    assertThat(ZoneSmp.disableZoning().bytes()).isEqualTo(hex("40810002 00000000 02000000"));
    assertThat(ZoneSmp.zoneActivate().expectedExpanderChangeCount(7).bytes())
        .isEqualTo(hex("40870001 00070000"));
    assertThat(ZoneSmp.zoneUnlock().bytes()).isEqualTo(hex("40880001 00000000"));
    assertThat(ZoneSmp.zoneUnlockIfActivated().bytes()).isEqualTo(hex("40880001 00000100"));
  }

  @Test
  void zonedBroadcastIsPaddedToDwords() {
    assertThat(ZoneSmp.zonedBroadcast(BroadcastType.ZONE_ACTIVATE).bytes())
        .isEqualTo(hex("40850001 00000800"));
    assertThat(ZoneSmp.zonedBroadcast(BroadcastType.SES, 8, 9, 10, 11).bytes())
        .isEqualTo(hex("40850002 00000304 08090a0b"));
    assertThat(ZoneSmp.zonedBroadcast(BroadcastType.CHANGE, 8, 9, 10, 11, 255).bytes())
        .isEqualTo(hex("40850003 00000005 08090a0b ff000000"));
  }

  @Test
  void discoverHoldsFourCopiesOfTheZonePhyInformation() {
    DiscoverResponse phy =
        Smp.discover(0)
            .readResponse(
                hex(
                    "4110001a"
                        + zeros(56)
                        + "05000008"
                        + zeros(32)
                        + "00000000 21000009 1100000a"));
    assertThat(phy.zonePhyInformation(ZoneValues.CURRENT))
        .isEqualTo(new ZonePhyInformation(8, true, false, false));
    assertThat(phy.zonePhyInformation(ZoneValues.DEFAULT)).isEqualTo(ZonePhyInformation.DEFAULT);
    assertThat(phy.zonePhyInformation(ZoneValues.SAVED))
        .isEqualTo(new ZonePhyInformation(9, false, false, true));
    assertThat(phy.zonePhyInformation(ZoneValues.SHADOW))
        .isEqualTo(new ZonePhyInformation(10, false, true, false));
    assertThat(ZoneValues.values())
        .filteredOn(phy::zoningEnabled)
        .containsExactly(ZoneValues.CURRENT, ZoneValues.SHADOW, ZoneValues.SAVED);
  }

  @Test
  void refusesWhatDoesNotFit() {
    assertThatThrownBy(() -> ZoneSmp.configureZonePermissionTable(64, 0))
        .hasMessageContaining("128 or 256");
    assertThatThrownBy(() -> ZoneSmp.configureZonePermissionTable(128, 8).row(128))
        .hasMessageContaining("no group 128");
    assertThatThrownBy(() -> ZonePassword.of("x".repeat(33)))
        .hasMessageContaining("at most 32 bytes");
    assertThatThrownBy(() -> ZonePhyInformation.group(256)).hasMessageContaining("0 to 255");
    assertThatThrownBy(() -> ZoneSmp.zonedBroadcast(BroadcastType.CHANGE, new int[256]))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
