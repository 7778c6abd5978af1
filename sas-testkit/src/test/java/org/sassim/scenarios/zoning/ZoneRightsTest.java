package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.sassim.scenarios.zoning.Zoned.SECRET;
import static org.sassim.scenarios.zoning.Zoned.ask;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.cableOf;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.general;
import static org.sassim.scenarios.zoning.Zoned.hearers;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.raw;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.received;
import static org.sassim.scenarios.zoning.Zoned.tell;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Reachability;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SavedZoning;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyEventDescriptor;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.ZoneValues;

/** What a host may see and do in a ZPSDS of two expanders, whose password is not zero. */
@Checked
class ZoneRightsTest {
  private static final int RED_DISK = 1;
  private static final int BLUE_DISK = 2;

  private final Domain domain = CheckedDomains.create();
  private final Expander near =
      expander("near", saved -> saved.group(8, 1).group(9, 2).group(10, 3).group(11, 4));
  private final Expander far =
      expander("far", saved -> saved.group(16, RED_DISK).group(17, BLUE_DISK));
  private final Cable link = domain.connect(near, far);
  private final Initiator admin = hostOn(near, "admin");
  private final Initiator red = hostOn(near, "red");
  private final Initiator blue = hostOn(near, "blue");
  private final Initiator herald = hostOn(near, "herald");
  private final SasDisk redDisk = diskOn(far, "redDisk");
  private final SasDisk blueDisk = diskOn(far, "blueDisk");

  private Expander expander(String name, Consumer<SavedZoning> phys) {
    return domain.addExpander(
        name,
        6,
        options ->
            options
                .zonePassword(SECRET)
                .zoned(
                    phys.andThen(
                        saved ->
                            saved
                                .inside(0)
                                .allow(8, 2, 3)
                                .allow(9, 9, 16)
                                .allow(10, 17)
                                .allow(11, 3))));
  }

  @BeforeEach
  void powerOn() {
    bringUp(domain);
  }

  @Test
  void eachTenantReachesItsOwnDiskAlone() {
    assertThat(
            List.of(
                reads(red, redDisk),
                reads(red, blueDisk),
                reads(blue, redDisk),
                reads(blue, blueDisk)))
        .containsExactly(true, false, false, true);
  }

  @Test
  void sourceZoneGroupIsCarriedInsideAndClearedAtTheBoundary() {
    Map<String, Set<Long>> groups = new TreeMap<>();
    for (TraceEvent event : received(domain, () -> red.read(redDisk, 0, 1))) {
      event
          .frame()
          .flatMap(frame -> frame.field("SOURCE ZONE GROUP"))
          .ifPresent(
              field ->
                  groups
                      .computeIfAbsent(event.place(), unused -> new TreeSet<>())
                      .add(field.value()));
    }
    assertThat(groups)
        .containsEntry("far phy 0", Set.of(9L))
        .containsEntry("near phy 0", Set.of(16L))
        .containsEntry("redDisk phy 0", Set.of(0L))
        .containsEntry("red phy 0", Set.of(0L));
  }

  @Test
  void selfConfigurationStoresZoneGroupsSoThatTheFirstExpanderRejects() {
    assertThat(admin.smp(near, Smp.reportExpanderRouteTableList(0)).await().descriptors())
        .extracting(route -> route.routedSasAddress(), route -> route.zoneGroup())
        .contains(
            tuple(redDisk.sasAddress(), OptionalInt.of(16)),
            tuple(blueDisk.sasAddress(), OptionalInt.of(17)));
    assertThat(hearers(domain, Primitive.OPEN_REJECT_ZONE_VIOLATION, () -> reads(red, blueDisk)))
        .containsExactly("red");

    Reachability why = domain.reachability(red, blueDisk);
    assertThat(why.isReachable()).isFalse();
    assertThat(why.expander()).contains(near);
    assertThat(why.phy()).contains(near.phy(0));
    assertThat(why.sourceZoneGroup()).hasValue(9);
    assertThat(why.destinationZoneGroup()).hasValue(17);
    assertThat(domain.reachability(red, redDisk)).hasToString("red can reach redDisk");
    assertThat(domain.reachability(far, blue).isReachable()).isTrue();
  }

  @Test
  void reachabilityNamesAMissingRouteOrLink() {
    link.unplug();
    cableOf(blue).unplug();
    domain.settle();
    Reachability why = domain.reachability(red, redDisk.port(0));
    assertThat(why.expander()).contains(near);
    assertThat(why.phy()).isEmpty();
    assertThat(why.toString())
        .endsWith(
            "near has no route onward to "
                + redDisk.sasAddress()
                + ", so it answers OPEN_REJECT (NO DESTINATION)");
    assertThat(domain.reachability(blue, near))
        .hasToString("blue cannot reach near: no link of blue is up");
  }

  @Test
  void anotherZonesPhyIsVacantUnlessZoneGroupsAreIgnored() {
    assertThat(ask(red, far, Smp.discover(RED_DISK))).isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
    assertThat(ask(red, far, Smp.discover(BLUE_DISK))).isEqualTo(SmpResult.PHY_VACANT);
    assertThat(ask(red, far, Smp.discover(BLUE_DISK).legacy())).isEqualTo(SmpResult.PHY_VACANT);
    assertThat(ask(admin, far, Smp.discover(BLUE_DISK))).isEqualTo(SmpResult.PHY_VACANT);
    assertThat(discover(red, far, BLUE_DISK).attachedSasAddress()).isEqualTo(blueDisk.sasAddress());
    assertThat(red.smp(far, Smp.discoverList(0)).await().descriptors())
        .filteredOn(SmpResponse::isAccepted)
        .extracting(DiscoverResponse::phyIdentifier)
        .containsExactly(0, RED_DISK);
    assertThat(red.smp(far, Smp.discoverList(0).ignoreZoneGroup()).await().descriptors())
        .hasSize(6)
        .allMatch(SmpResponse::isAccepted);
  }

  @Test
  void anotherZonesCountersAreHiddenFromAllButAManager() {
    assertThat(
            List.<SmpRequest<?>>of(Smp.reportPhyErrorLog(BLUE_DISK), Smp.reportPhyEvent(BLUE_DISK)))
        .allSatisfy(
            request -> {
              assertThat(ask(red, far, request)).isEqualTo(SmpResult.PHY_VACANT);
              tell(blue, far, request);
              tell(admin, far, request);
            });

    blue.broadcast(BroadcastType.SES);
    domain.settle();
    assertThat(admin.smp(near, Smp.reportBroadcast(BroadcastType.SES)).await().descriptors())
        .hasSize(1);
    assertThat(red.smp(near, Smp.reportBroadcast(BroadcastType.SES)).await().descriptors())
        .isEmpty();

    tell(blue, far, Smp.configurePhyEvent(BLUE_DISK).monitor(PhyEventSource.CONNECTION));
    assertThat(reads(blue, blueDisk)).isTrue();
    Predicate<PhyEventDescriptor> telling =
        event -> event.phyIdentifier() == BLUE_DISK && event.value() > 0;
    assertThat(phyEventsShownTo(blue)).anyMatch(telling);
    assertThat(phyEventsShownTo(red)).noneMatch(telling);
  }

  /** Discovery's own requests have filled more than one response. */
  private List<PhyEventDescriptor> phyEventsShownTo(Initiator host) {
    List<PhyEventDescriptor> events = new ArrayList<>();
    int last = host.smp(far, Smp.reportPhyEventList(1)).await().lastIndex();
    while (events.size() < last) {
      events.addAll(host.smp(far, Smp.reportPhyEventList(events.size() + 1)).await().descriptors());
    }
    return events;
  }

  @Test
  void aHostWithoutRightsCannotControlAnotherZonesPhy() {
    assertThat(
            List.<SmpRequest<?>>of(
                Smp.phyControl(BLUE_DISK, PhyOperation.CLEAR_ERROR_LOG),
                Smp.stopPhyTest(BLUE_DISK),
                Smp.configurePhyEvent(BLUE_DISK).clearPeaks()))
        .allSatisfy(
            request -> {
              assertThat(ask(red, far, request)).isEqualTo(SmpResult.SMP_ZONE_VIOLATION);
              tell(blue, far, request);
              tell(admin, far, request);
            });
    assertThat(ask(red, far, Smp.phyControl(BLUE_DISK, PhyOperation.DISABLE)))
        .isEqualTo(SmpResult.SMP_ZONE_VIOLATION);
    assertThat(reads(blue, blueDisk)).isTrue();
  }

  @Test
  void aHostWithoutRightsCannotManage() {
    for (Expander expander : List.of(near, far)) {
      assertThat(
              List.<SmpRequest<?>>of(
                  lock(ZonePassword.ZERO),
                  lock(ZonePassword.DISABLED),
                  ZoneSmp.configureZoneManagerPassword(ZonePassword.ZERO, ZonePassword.ZERO)))
          .allSatisfy(
              request ->
                  assertThat(ask(red, expander, request))
                      .isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS));
      for (int type = 0; type < 4; type++) {
        assertThat(raw(red, expander, "4005ff01 0" + type + "000000")).isEqualTo("41052100");
      }
      assertThat(ask(red, expander, Smp.configureGeneral()))
          .isEqualTo(SmpResult.SMP_ZONE_VIOLATION);
      assertThat(ask(red, expander, ZoneSmp.zonedBroadcast(BroadcastType.CHANGE, 1)))
          .isEqualTo(SmpResult.SMP_ZONE_VIOLATION);
    }
    assertThatThrownBy(() -> red.zone(zones -> zones.allow(red, blueDisk)).await())
        .hasMessage(
            "zoning by red failed: near refused ZONE LOCK with NO MANAGEMENT ACCESS RIGHTS (21h); no expander has changed");
  }

  @Test
  void groupTwoThePasswordOrPhysicalPresenceGiveTheLock() {
    tell(admin, far, lock(ZonePassword.ZERO), ZoneSmp.zoneUnlock(), Smp.configureGeneral());
    assertThat(
            admin
                .smp(far, ZoneSmp.reportZoneManagerPassword(ZoneValues.CURRENT))
                .await()
                .password())
        .isEqualTo(SECRET);
    assertThat(
            admin
                .smp(far, ZoneSmp.reportZoneManagerPassword(ZoneValues.DEFAULT))
                .await()
                .password())
        .isEqualTo(ZonePassword.ZERO);
    tell(red, far, lock(SECRET), ZoneSmp.zoneUnlock());

    far.setPhysicalPresence(true);
    assertThat(general(red, far).physicalPresenceAsserted()).isTrue();
    tell(
        red,
        far,
        lock(ZonePassword.ZERO),
        ZoneSmp.zoneUnlock(),
        ZoneSmp.reportZoneManagerPassword(ZoneValues.CURRENT));
  }

  @Test
  void thePasswordIsDisabledAndRestoredOnlyInPerson() {
    assertThat(ask(admin, far, ZoneSmp.configureZoneManagerPassword(SECRET, ZonePassword.DISABLED)))
        .isEqualTo(SmpResult.NO_PHYSICAL_PRESENCE);
    far.setPhysicalPresence(true);
    tell(red, far, ZoneSmp.configureZoneManagerPassword(ZonePassword.ZERO, ZonePassword.DISABLED));
    far.setPhysicalPresence(false);
    assertThat(
            List.<SmpRequest<?>>of(
                lock(SECRET),
                lock(ZonePassword.DISABLED),
                ZoneSmp.configureZoneManagerPassword(ZonePassword.DISABLED, SECRET)))
        .allSatisfy(
            request ->
                assertThat(ask(red, far, request))
                    .isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS));

    far.powerOff();
    bringUp(domain);
    tell(red, far, lock(SECRET));
  }

  @Test
  void aPasswordChangedUnderTheLockOutlastsActivation() {
    tell(
        admin,
        far,
        lock(SECRET),
        ZoneSmp.configureZoneManagerPassword(SECRET, ZonePassword.of("new")),
        ZoneSmp.zoneActivate(),
        ZoneSmp.zoneUnlock());
    assertThat(ask(red, far, lock(SECRET))).isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
  }

  @Test
  void disabledZoningGivesNobodyThePasswordOrTheActivateStep() {
    tell(
        admin,
        near,
        lock(SECRET),
        ZoneSmp.disableZoning(),
        ZoneSmp.zoneActivate(),
        ZoneSmp.zoneUnlock());
    assertThat(ask(admin, near, lock(ZonePassword.ZERO)))
        .isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
    assertThat(ask(admin, near, ZoneSmp.reportZoneManagerPassword(ZoneValues.CURRENT)))
        .isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
    assertThat(reads(red, blueDisk)).as("the zoned neighbour takes all for group 0").isFalse();

    tell(admin, near, lock(SECRET), ZoneSmp.enableZoning());
    tell(red, near, ZoneSmp.zonedBroadcast(BroadcastType.ZONE_ACTIVATE, 1));
    assertThat(general(red, near).zoningEnabled()).isFalse();
    tell(admin, near, ZoneSmp.zonedBroadcast(BroadcastType.ZONE_ACTIVATE, 1));
    assertThat(general(red, near).zoningEnabled()).isTrue();
  }

  @Test
  void aBroadcastCrossesTheZpsdsAsAnSmpRequestAndReachesItsZoneAlone() {
    assertThat(hearers(domain, Primitive.BROADCAST_SES, () -> red.broadcast(BroadcastType.SES)))
        .containsExactly("near", "redDisk");
    assertThat(received(domain, () -> red.broadcast(BroadcastType.SES)))
        .filteredOn(event -> event.device().equals("far"))
        .flatExtracting(
            event ->
                event.frame().filter(frame -> frame.kind() == WireFrame.Kind.SMP).stream().toList())
        .extracting(frame -> HexFormat.of().formatHex(frame.bytes(), 0, 12))
        .containsExactly("408500020000030109000000");
  }

  @Test
  void zonedBroadcastSpeaksForTheGroupsThatItNames() {
    assertThat(
            hearers(
                domain,
                Primitive.BROADCAST_ASYNCHRONOUS_EVENT,
                () ->
                    tell(
                        herald,
                        near,
                        ZoneSmp.zonedBroadcast(BroadcastType.ASYNCHRONOUS_EVENT, 10, 16))))
        .containsExactly("blueDisk", "red");
  }

  @Test
  void aPhysChangeIsToldToItsZoneAlone() {
    assertThat(hearers(domain, Primitive.BROADCAST_CHANGE, () -> cableOf(blue).unplug()))
        .doesNotContain("red", "admin");
  }

  @ParameterizedTest
  @CsvSource({"8, true", "9, false"})
  void zoneActivateLeavesALockedExpanderOnlyFromAGroupWithAccessToTwo(
      int source, boolean reachesFar) {
    tell(admin, near, lock(SECRET));
    tell(admin, far, lock(SECRET), phy(BLUE_DISK, ZonePhyInformation.group(16)));
    tell(
        admin,
        near,
        ZoneSmp.zonedBroadcast(BroadcastType.ZONE_ACTIVATE, source),
        ZoneSmp.zoneUnlockIfActivated());
    domain.settle();
    assertThat(ask(admin, far, ZoneSmp.zoneUnlockIfActivated()))
        .isEqualTo(reachesFar ? SmpResult.SMP_FUNCTION_ACCEPTED : SmpResult.NOT_ACTIVATED);
    assertThat(discover(admin, far, BLUE_DISK).zoneGroup()).isEqualTo(reachesFar ? 16 : 17);
  }

  @Test
  void zoneActivatePassesThroughAnUnlockedExpander() {
    tell(admin, far, lock(SECRET), phy(BLUE_DISK, ZonePhyInformation.group(16)));
    tell(admin, near, ZoneSmp.zonedBroadcast(BroadcastType.ZONE_ACTIVATE, 8));
    domain.settle();
    tell(admin, far, ZoneSmp.zoneUnlockIfActivated());
    domain.settle();
    assertThat(reads(red, blueDisk)).isTrue();
    assertThat(blue.sees(blueDisk)).isFalse();
  }

  @Test
  void aChangeInOneExpanderChangesWhatAHostSeesInAnother() {
    tell(
        admin,
        near,
        lock(SECRET),
        phy(2, ZonePhyInformation.group(10)),
        ZoneSmp.zoneActivate(),
        ZoneSmp.zoneUnlock());
    domain.settle();
    assertThat(List.of(red.sees(redDisk), red.sees(blueDisk))).containsExactly(false, true);
    assertThat(List.of(reads(red, redDisk), reads(red, blueDisk))).containsExactly(false, true);
  }
}
