package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.zoning.Zoned.SECRET;
import static org.sassim.scenarios.zoning.Zoned.ask;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.configure;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.general;
import static org.sassim.scenarios.zoning.Zoned.hearers;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.raw;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.table;
import static org.sassim.scenarios.zoning.Zoned.tell;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.ConfigureZonePermissionTableRequest;
import org.sassim.smp.ConfigureZonePhyInformationRequest;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneLockResponse;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.ZoneValues;

/** The zoning functions of one expander, and the four copies of its settings. */
@Checked
class ZoneFunctionsTest {
  private final Domain domain = CheckedDomains.create();
  private Expander jbod;
  private Initiator host;
  private Initiator other;
  private SasDisk disk;

  private void build(Consumer<ExpanderOptions> options) {
    jbod = domain.addExpander("jbod", 6, options);
    host = hostOn(jbod, "host");
    other = hostOn(jbod, "other");
    disk = diskOn(jbod, "disk");
    bringUp(domain);
  }

  private void build() {
    build(options -> {});
  }

  @Test
  void zoningIsSupportedAndOffByDefault() {
    build();
    assertThat(raw(host, jbod, "40001100").substring(2 * 36, 2 * 38)).isEqualTo("0a0f");
    assertThat(reads(host, disk)).isTrue();
    assertThat(raw(host, jbod, "40860309 00000000" + "00".repeat(32)))
        .isEqualTo("4186000300000000" + host.sasAddress().toString().toLowerCase(Locale.ROOT));
  }

  static Stream<Consumer<ExpanderOptions>> withoutSupport() {
    return Stream.of(
        ExpanderOptions::sas11,
        ExpanderOptions::withoutZoning,
        options -> options.externallyConfigurable(8));
  }

  @ParameterizedTest
  @MethodSource("withoutSupport")
  void otherExpandersHaveNoZoningFunctions(Consumer<ExpanderOptions> kind) {
    build(kind);
    assertThat(ask(host, jbod, lock(ZonePassword.ZERO))).isEqualTo(SmpResult.UNKNOWN_SMP_FUNCTION);
    assertThat(host.smp(jbod, Smp.reportGeneral().legacy()).await().zoningSupported()).isFalse();
    assertThatThrownBy(
            () ->
                domain.addExpander("zoned", 4, kind.andThen(options -> options.zoned(saved -> {}))))
        .hasMessageContaining("cannot start with zones");
    assertThatThrownBy(() -> jbod.setPhysicalPresence(true))
        .hasMessage("jbod does not support physical presence");
  }

  @Test
  void annexI() {
    build();
    List<Integer> all = IntStream.range(0, 128).boxed().toList();
    Map<Integer, List<Integer>> expected = new TreeMap<>();
    all.forEach(group -> expected.put(group, group == 1 ? all : List.of(1)));
    assertThat(table(host, jbod, ZoneValues.CURRENT)).as("table I.1").isEqualTo(expected);

    String first = "ff".repeat(15) + "0e";
    tell(host, jbod, lock(ZonePassword.ZERO));
    assertThat(raw(host, jbod, "408b0007 00000a01" + "00".repeat(8) + first)).isEqualTo("418b0000");
    List<Integer> changeable =
        all.stream().filter(group -> group == 2 || group == 3 || group >= 8).toList();
    changeable.forEach(group -> expected.put(group, List.of(1, 10)));
    expected.put(
        10, all.stream().filter(group -> group == 1 || changeable.contains(group)).toList());
    assertThat(table(host, jbod, ZoneValues.SHADOW)).as("table I.3").isEqualTo(expected);

    tell(host, jbod, ZoneSmp.zoneUnlock(), lock(ZonePassword.ZERO));
    assertThat(raw(host, jbod, "408b000b 00000a02" + "00".repeat(8) + first + "00".repeat(16)))
        .isEqualTo("418b0000");
    tell(host, jbod, ZoneSmp.zoneActivate());
    expected.put(11, List.of(1));
    expected.put(10, expected.get(10).stream().filter(group -> group != 11).toList());
    assertThat(table(host, jbod, ZoneValues.CURRENT)).as("table I.4").isEqualTo(expected);
  }

  @Test
  void fixedRowsAndColumnsIgnoreWhatIsWritten() {
    build();
    Map<Integer, List<Integer>> minimal = table(host, jbod, ZoneValues.DEFAULT);
    configure(
        host,
        jbod,
        ZoneSmp.configureZonePermissionTable(128, 0).row(0, 8).row(),
        ZoneSmp.configureZonePermissionTable(128, 4)
            .row(2, 8)
            .row(5)
            .row(9)
            .row(9)
            .row(0, 4, 5, 6, 7));
    assertThat(table(host, jbod, ZoneValues.CURRENT)).isEqualTo(minimal);
  }

  @Test
  void reportsRowsInTheFormThatClientsParse() {
    build(options -> options.zoneGroups(256).zoned(saved -> saved.allow(200, 8)));
    assertThat(raw(host, jbod, "4004ff01 0200c801").substring(12))
        .isEqualTo("0240" + "00000000" + "0008c801" + "00".repeat(30) + "0102");
    assertThat(
            host.smp(jbod, ZoneSmp.reportZonePermissionTable(ZoneValues.CURRENT, 0)).await().rows())
        .hasSize(31);
  }

  @Test
  void anExpanderOf256GroupsTakesRowsOf128() {
    build(options -> options.zoneGroups(256));
    configure(
        host,
        jbod,
        ZoneSmp.configureZonePermissionTable(256, 255).row(8, 255),
        ZoneSmp.configureZonePermissionTable(128, 8).row(9, 127));
    assertThat(general(host, jbod).numberOfZoneGroups()).isEqualTo(256);
    assertThat(table(host, jbod, ZoneValues.CURRENT))
        .containsEntry(8, List.of(1, 9, 127, 255))
        .containsEntry(127, List.of(1, 8))
        .containsEntry(255, List.of(1, 8, 255));
  }

  @Test
  void refusesBadRequestsAndLoadsNoPartOfThem() {
    build(options -> options.vacant(5));
    tell(host, jbod, lock(ZonePassword.ZERO));
    ConfigureZonePhyInformationRequest good =
        ZoneSmp.configureZonePhyInformation().phy(0, ZonePhyInformation.group(8));
    assertThat(ask(host, jbod, good.phy(6, ZonePhyInformation.DEFAULT)))
        .isEqualTo(SmpResult.PHY_DOES_NOT_EXIST);
    assertThat(ask(host, jbod, good.phy(5, ZonePhyInformation.DEFAULT)))
        .isEqualTo(SmpResult.PHY_VACANT);
    assertThat(ask(host, jbod, good.phy(1, ZonePhyInformation.group(128))))
        .isEqualTo(SmpResult.ZONE_GROUP_OUT_OF_RANGE);
    assertThat(ask(host, jbod, good.expectedExpanderChangeCount(0xFFF0)))
        .isEqualTo(SmpResult.INVALID_EXPANDER_CHANGE_COUNT);
    assertThat(ask(host, jbod, ZoneSmp.configureZonePermissionTable(256, 8).row(9)))
        .isEqualTo(SmpResult.ZONE_GROUP_OUT_OF_RANGE);
    assertThat(ask(host, jbod, ZoneSmp.configureZonePermissionTable(128, 127).row(9).row(9)))
        .isEqualTo(SmpResult.ZONE_GROUP_OUT_OF_RANGE);
    assertThat(ask(host, jbod, ZoneSmp.reportZonePermissionTable(ZoneValues.CURRENT, 128)))
        .isEqualTo(SmpResult.SOURCE_ZONE_GROUP_DOES_NOT_EXIST);
    assertThat(raw(host, jbod, "408a0002 00000402 00000008")).isEqualTo("418a0600");
    assertThat(raw(host, jbod, "408b0003 00000801 00040000 00000000")).isEqualTo("418b0600");
    assertThat(raw(host, jbod, "408b0003 00000800 80000000 00000000")).isEqualTo("418b2500");
    assertThat(raw(host, jbod, "408b0004 00000801 00010000 00000000 ffffffff"))
        .isEqualTo("418b0200");
    assertThat(raw(host, jbod, "40850001 00000001")).isEqualTo("41850600");
    assertThat(raw(host, jbod, "40810002 00000000 03000000")).isEqualTo("41812200");
    assertThat(ask(host, jbod, ZoneSmp.zoneUnlockIfActivated())).isEqualTo(SmpResult.NOT_ACTIVATED);

    assertThat(general(host, jbod).zoneConfiguring()).isFalse();
    assertThat(discover(host, jbod, 0).zonePhyInformation(ZoneValues.SHADOW))
        .isEqualTo(ZonePhyInformation.DEFAULT);
    assertThat(table(host, jbod, ZoneValues.SHADOW))
        .isEqualTo(table(host, jbod, ZoneValues.DEFAULT));
  }

  @Test
  void onlyTheActiveManagerMayLoadActivateAndUnlock() {
    build();
    List<SmpRequest<?>> requests =
        List.of(
            ZoneSmp.enableZoning(),
            phy(0, ZonePhyInformation.group(8)),
            ZoneSmp.configureZonePermissionTable(128, 8).row(9),
            ZoneSmp.zoneActivate(),
            ZoneSmp.zoneUnlock());
    assertThat(requests)
        .allSatisfy(
            request ->
                assertThat(ask(host, jbod, request)).isEqualTo(SmpResult.ZONE_LOCK_VIOLATION));

    tell(host, jbod, lock(ZonePassword.ZERO));
    assertThat(requests)
        .allSatisfy(
            request ->
                assertThat(ask(other, jbod, request)).isEqualTo(SmpResult.ZONE_LOCK_VIOLATION));
    ZoneLockResponse refusal = other.smp(jbod, lock(ZonePassword.ZERO)).await();
    assertThat(refusal.result()).isEqualTo(SmpResult.ZONE_LOCK_VIOLATION);
    assertThat(refusal.activeZoneManagerSasAddress()).isEqualTo(host.sasAddress());

    // It needs no password to lock again, and no rights to unlock.
    tell(
        host,
        jbod,
        ZoneSmp.enableZoning(),
        ZoneSmp.zoneActivate(),
        lock(SECRET),
        ZoneSmp.zoneUnlockIfActivated());
    assertThat(general(other, jbod).zoneLocked()).isFalse();
    assertThat(general(other, jbod).activeZoneManagerSasAddress()).isEqualTo(host.sasAddress());
  }

  @Test
  void aForbiddenRequestIsToRetryWhileLockedAndAViolationAfterwards() {
    build();
    tell(host, jbod, lock(ZonePassword.ZERO), ZoneSmp.enableZoning());
    assertThat(reads(other, disk)).as("loading changes nothing yet").isTrue();
    assertThat(general(other, jbod))
        .matches(ReportGeneralResponse::zoneConfiguring)
        .matches(ReportGeneralResponse::configuring);
    assertThat(other.smp(jbod, Smp.discoverList(0)).await().zoneConfiguring()).isTrue();
    assertThat(domain.reachability(other, Target.at(SasAddress.of(0x5123L))).toString())
        .endsWith("OPEN_REJECT (RETRY)");

    tell(host, jbod, ZoneSmp.zoneActivate());
    Pending<byte[]> read = other.read(disk, 0, 1);
    domain.runFor(Duration.ofMillis(1));
    assertThat(read.isDone()).isFalse();

    int phyChanges = discover(host, jbod, 2).phyChangeCount();
    tell(host, jbod, ZoneSmp.zoneUnlock());
    assertThatThrownBy(read::await).hasMessageContaining("ZONE VIOLATION");
    assertThat(general(other, jbod).zoneConfiguring()).isFalse();
    assertThat(discover(host, jbod, 2).phyChangeCount()).isGreaterThan(phyChanges);
  }

  @Test
  void theInactivityTimerUnlocksWithoutActivating() {
    build();
    tell(host, jbod, ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ofMillis(200)));
    domain.runFor(Duration.ofMillis(150));
    tell(host, jbod, ZoneSmp.enableZoning());
    domain.runFor(Duration.ofMillis(150));
    assertThat(ask(host, jbod, phy(9, ZonePhyInformation.DEFAULT)))
        .isEqualTo(SmpResult.PHY_DOES_NOT_EXIST);
    domain.runFor(Duration.ofMillis(199));
    assertThat(ask(other, jbod, ZoneSmp.enableZoning())).isEqualTo(SmpResult.ZONE_LOCK_VIOLATION);
    assertThat(general(other, jbod).zoneLocked()).isTrue();
    assertThat(general(other, jbod).zoneLockInactivityTimeLimit())
        .isEqualTo(Duration.ofMillis(200));

    assertThat(
            hearers(domain, Primitive.BROADCAST_CHANGE, () -> domain.runFor(Duration.ofMillis(2))))
        .containsExactly("disk", "host", "other");
    assertThat(general(other, jbod))
        .matches(each -> !each.zoneLocked() && !each.zoningEnabled() && !each.configuring());
    assertThat(ask(host, jbod, ZoneSmp.zoneActivate())).isEqualTo(SmpResult.ZONE_LOCK_VIOLATION);

    configure(other, jbod);
    assertThat(general(other, jbod).zoningEnabled())
        .as("a new lock starts from the current values")
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({"NO, 8, 0", "ONLY, 0, 8", "IF_SUPPORTED, 8, 8", "ALSO, 8, 8"})
  void theSaveFieldChoosesTheCopies(ZoneSave save, int before, int afterPowerCycle) {
    build();
    tell(
        host,
        jbod,
        lock(ZonePassword.ZERO),
        ZoneSmp.configureZonePhyInformation().phy(2, ZonePhyInformation.group(8)).save(save));
    assertThat(general(host, jbod).saving()).isEqualTo(save != ZoneSave.NO);
    tell(host, jbod, ZoneSmp.zoneActivate());
    assertThat(discover(host, jbod, 2).zoneGroup()).isEqualTo(before);
    assertThat(discover(host, jbod, 2).zonePhyInformation(ZoneValues.SAVED).zoneGroup())
        .isEqualTo(afterPowerCycle);

    jbod.powerOff();
    bringUp(domain);
    assertThat(discover(host, jbod, 2).zoneGroup()).isEqualTo(afterPowerCycle);
    assertThat(general(host, jbod))
        .matches(
            each ->
                !each.zoneLocked()
                    && !each.saving()
                    && each.activeZoneManagerSasAddress().equals(SasAddress.NONE));
  }

  @Test
  void anUnsavedTableComesBackMinimalAfterReducedFunctionality() {
    build(
        options ->
            options
                .cannotSave(ZoneSetting.PERMISSION_TABLE)
                .zoned(saved -> saved.group(8, 0).group(9, 2)));
    ConfigureZonePermissionTableRequest row = ZoneSmp.configureZonePermissionTable(128, 8).row(9);
    tell(host, jbod, lock(ZonePassword.ZERO));
    assertThat(ask(host, jbod, row.save(ZoneSave.ONLY))).isEqualTo(SmpResult.SAVING_NOT_SUPPORTED);
    assertThat(ask(host, jbod, row.save(ZoneSave.ALSO))).isEqualTo(SmpResult.SAVING_NOT_SUPPORTED);
    configure(host, jbod, row.save(ZoneSave.IF_SUPPORTED));
    assertThat(general(host, jbod).savingZonePermissionTableSupported()).isFalse();
    assertThat(reads(host, disk)).isTrue();

    jbod.reduceFunctionality(Duration.ofMillis(10));
    domain.runFor(Duration.ofMillis(2100));
    assertThat(general(host, jbod).zoningEnabled()).isTrue();
    assertThat(host.sees(disk)).isFalse();
    assertThat(reads(host, disk)).isFalse();
  }

  @Test
  void disablingKeepsTheTableAndThePhys() {
    build(options -> options.zoned(saved -> saved.group(8, 0).group(9, 2).allow(8, 9)));
    configure(host, jbod, ZoneSmp.disableZoning());
    assertThat(reads(other, disk)).isTrue();
    configure(host, jbod, ZoneSmp.enableZoning());
    assertThat(reads(other, disk)).isFalse();
    assertThat(reads(host, disk)).isTrue();
  }

  @Test
  void aRowWithoutItsColumnGivesAccessOneWay() {
    build(options -> options.zoned(saved -> saved.group(8, 0).group(9, 2)));
    jbod.setUnmirroredZoneRows(true);
    CheckedDomains.excuse(jbod);
    configure(host, jbod, ZoneSmp.configureZonePermissionTable(128, 8).row(9));
    assertThat(table(host, jbod, ZoneValues.CURRENT))
        .containsEntry(8, List.of(1, 9))
        .containsEntry(9, List.of(1));
    assertThat(host.sees(disk)).isTrue();
    assertThat(domain.reachability(host, disk))
        .hasToString(
            "host reaches disk, which cannot open a connection back: at jbod phy 0, zone group 9 has no access to zone group 8, so it answers OPEN_REJECT (ZONE VIOLATION)");
    assertThatThrownBy(() -> host.read(disk, 0, 1).await())
        .isInstanceOf(OperationFailedException.class);

    jbod.setUnmirroredZoneRows(false);
    configure(host, jbod, ZoneSmp.configureZonePermissionTable(128, 8).row(9));
    assertThat(reads(host, disk)).isTrue();
  }

  @Test
  void badOptionsNameTheirMend() {
    assertThatThrownBy(() -> build(options -> options.zoneGroups(64)))
        .hasMessage("cannot add jbod: there are 128 or 256 zone groups, not 64");
    assertThatThrownBy(() -> build(options -> options.zoned(saved -> saved.group(128, 0))))
        .hasMessageContaining("zoneGroups(256)");
    assertThatThrownBy(() -> build(options -> options.zoned(saved -> saved.allow(8, 200))))
        .hasMessageContaining("no group 200");
    assertThatThrownBy(() -> build(options -> options.zoned(saved -> saved.allow(8, 0))))
        .hasMessageContaining("2, 3 and 8 to 255");
    assertThatThrownBy(() -> build(options -> options.zoned(saved -> saved.inside(6))))
        .hasMessageContaining("no phy 6");
    assertThatThrownBy(
            () ->
                build(
                    options ->
                        options.zonePassword(SECRET).cannotSave(ZoneSetting.MANAGER_PASSWORD)))
        .hasMessageContaining("cannot save");
  }
}
