package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.zoning.Zoned.BURST;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.configure;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.general;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.rest;
import static org.sassim.scenarios.zoning.Zoned.successesOfABurst;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Zones;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.topology.TopologyProblem;

/** The zone manager in a cascade whose lanes and shelves come and go. */
@Checked
class RezoningTest {
  private final Domain domain = CheckedDomains.create();
  private final Expander top = domain.addExpander("top", 16);
  private final Expander middle = domain.addExpander("middle", 12);
  private final Expander shelf = domain.addExpander("shelf", 12);
  private final Initiator admin = domain.addInitiator("admin", 4);
  private final Initiator red = domain.addInitiator("red", 4);
  private final SasDisk wide =
      domain.addSasDisk(
          "wide", options -> options.portWidth(2).mediaLatency(Duration.ofNanos(10_000)));
  private final Cable adminCable = domain.connect(top, admin, 4);
  private final Cable redCable = domain.connect(top, red, 4);
  private final Cable uplink = domain.connect(top, middle, 4);
  private final Cable trunk = domain.connect(middle, shelf, 4);
  private final Cable wideCable = domain.connect(shelf, wide, 2);
  private final SasDisk adminDisk = diskOn(shelf, "adminDisk");

  private void plan(Zones zones) {
    zones.allow(admin, adminDisk).allow(red, wide).save();
  }

  private ZoneAssignment zone() {
    ZoneAssignment result = admin.zone(this::plan).await();
    domain.settle();
    return result;
  }

  private void assertPlanHolds() {
    assertThat(
            List.of(
                successesOfABurst(admin, adminDisk),
                successesOfABurst(admin, wide),
                successesOfABurst(red, adminDisk),
                successesOfABurst(red, wide)))
        .containsExactly(BURST, 0, 0, BURST);
  }

  private void cyclePower() {
    domain.devices().forEach(Device::powerOff);
    bringUp(domain);
  }

  private Cable cable(String name) {
    return List.of(adminCable, redCable, uplink, trunk, wideCable)
        .get(List.of("admin", "red", "uplink", "trunk", "wide").indexOf(name));
  }

  private void leaveOnly(Cable cable, int lane) {
    IntStream.range(0, cable.equals(wideCable) ? 2 : 4)
        .filter(other -> other != lane)
        .forEach(other -> cable.lane(other).cut());
    rest(domain);
  }

  @ParameterizedTest
  @CsvSource({
    "trunk, 0, true", "trunk, 3, false", "uplink, 0, false", "admin, 0, true",
    "admin, 3, false", "red, 0, false", "red, 3, true", "wide, 1, true"
  })
  void aLaneThatIsDownComesBackInItsPortsGroup(String name, int lane, boolean zonedBefore) {
    bringUp(domain);
    if (zonedBefore) {
      zone();
    }
    cable(name).lane(lane).cut();
    rest(domain);

    assertThat(zone().toString()).contains("for links that are down");

    cable(name).heal();
    rest(domain);
    assertPlanHolds();
    cyclePower();
    leaveOnly(cable(name), lane);
    assertPlanHolds();
  }

  @Test
  void aManagerThatNeverSawTheLanesGoesByTheZoningThatItFinds() {
    bringUp(domain);
    zone();
    redCable.lane(3).cut();
    trunk.lane(0).cut();
    Initiator newcomer = hostOn(top, "newcomer");
    bringUp(domain);
    rest(domain);

    ZoneAssignment result = newcomer.zone(this::plan).await();

    assertThat(List.of(top, middle, shelf))
        .map(expander -> result.keptPhys(expander.sasAddress()))
        .containsExactly(List.of(7), List.of(4), List.of(0));
    List.of(redCable, trunk).forEach(Cable::heal);
    leaveOnly(redCable, 3);
    leaveOnly(trunk, 0);
    assertPlanHolds();
  }

  @Test
  void aLaneThatWasNeverUpIsReportedWhenItComesAndTheNextZoningTakesItIn() {
    redCable.lane(0).cut();
    bringUp(domain);
    assertThat(zone().keptPhys(top.sasAddress())).isEmpty();
    redCable.heal();
    rest(domain);

    assertThat(domain.reachability(red, wide).isReachable()).isFalse();
    assertThat(red.topology().problems())
        .extracting(TopologyProblem::kind)
        .containsExactly(TopologyProblem.Kind.PORT_IN_SEVERAL_ZONE_GROUPS);

    zone();
    assertPlanHolds();
    assertThat(red.topology().problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"uplink", "trunk"})
  void trafficAvoidsALaneBetweenExpandersThatIsOutsideTheZpsds(String name) {
    cable(name).lane(0).cut();
    bringUp(domain);
    zone();
    cable(name).heal();
    rest(domain);
    assertPlanHolds();
    cyclePower();
    assertPlanHolds();

    zone();
    leaveOnly(cable(name), 0);
    assertPlanHolds();
  }

  @Test
  void theManagersOwnLaneMayFailAtAnyMoment() {
    bringUp(domain);
    zone();
    Duration start = domain.now();
    admin.zone(this::plan).await();
    Duration step = domain.now().minus(start).dividedBy(20);

    for (int moment = 0; moment < 20; moment++) {
      domain.settle();
      Pending<ZoneAssignment> change = admin.zone(this::plan);
      domain.runFor(step.multipliedBy(moment));
      adminCable.lane(0).cut();
      change.await();
      adminCable.heal();
      rest(domain);
      assertPlanHolds();
    }
  }

  @Test
  void aPortWhoseLanesAreAllInResetIsWaitedFor() {
    bringUp(domain);
    zone();

    for (Device device : List.of(admin, red, adminDisk, middle, shelf)) {
      device.phys().forEach(phy -> phy.linkReset());
      domain.runFor(Duration.ofNanos(100_000));
      assertThat(zone().unreachedExpanders()).isEmpty();
      assertPlanHolds();
    }
  }

  @Test
  void aLaneThatFlapsDoesNotKeepItFromEnding() {
    bringUp(domain);
    trunk.lane(0).flap(Duration.ofMillis(2), Duration.ofMillis(3), 100);
    redCable.lane(0).flap(Duration.ofMillis(2), Duration.ofMillis(4), 100);

    zone();

    rest(domain);
    leaveOnly(trunk, 0);
    leaveOnly(redCable, 0);
    assertPlanHolds();
  }

  @Test
  void aShelfOutOfReachIsNamedUntilItIsZonedAgain() {
    SasDisk near = diskOn(top, "near");
    Initiator intruder = hostOn(shelf, "intruder");
    bringUp(domain);
    admin.zone(zones -> plan(zones.allow(intruder, wide, near))).await();
    trunk.unplug();
    cyclePower();

    ZoneAssignment result = admin.zone(zones -> zones.allow(red, near).save()).await();

    assertThat(result.expanders()).containsExactly(top.sasAddress(), middle.sasAddress());
    assertThat(result.unreachedExpanders()).containsExactly(shelf.sasAddress());
    assertThat(result.toString()).contains("out of reach: shelf");
    assertThatThrownBy(this::zone)
        .hasMessageContaining("out of reach: shelf")
        .hasMessageEndingWith("no expander has changed");
    trunk.plug();
    rest(domain);
    assertThat(successesOfABurst(intruder, wide)).as("by the old zoning").isEqualTo(BURST);
    assertThat(successesOfABurst(intruder, near)).as("its groups are not believed").isZero();

    assertThat(zone().unreachedExpanders()).isEmpty();
    assertPlanHolds();
    assertThat(successesOfABurst(intruder, wide)).isZero();
  }

  @Test
  void aShelfThatThePlanNamesOrAnotherManagerZonedIsNamedToo() {
    trunk.unplug();
    bringUp(domain);
    assertThat(
            admin
                .zone(zones -> zones.password(shelf, ZonePassword.ZERO))
                .await()
                .unreachedExpanders())
        .containsExactly(shelf.sasAddress());

    trunk.plug();
    rest(domain);
    zone();
    shelf.powerOff();
    rest(domain);
    assertThat(red.zone(zones -> {}).await().unreachedExpanders())
        .containsExactly(shelf.sasAddress());
  }

  @Test
  void anExpanderThatLosesPowerMidwayLeavesWhatTheNextZoningRepairs() {
    bringUp(domain);
    Pending<ZoneAssignment> change = admin.zone(this::plan);
    while (!general(red, top).zoningEnabled()) {
      assertThat(change.isDone()).isFalse();
    }
    middle.powerOff();
    domain.runFor(Duration.ofMillis(10));
    middle.powerOn();
    change.onFailure(failure -> {});
    domain.settle();

    zone();
    assertPlanHolds();
  }

  @Test
  void aLaneToAnExpanderWithoutZoningIsKeptToo() {
    Expander plain = domain.addExpander("plain", 8, ExpanderOptions::withoutZoning);
    Cable link = domain.connect(shelf, plain, 4);
    SasDisk beyond = diskOn(plain, "beyond");
    bringUp(domain);

    for (int lane : List.of(0, 3)) {
      link.lane(lane).cut();
      rest(domain);
      admin.zone(zones -> plan(zones.allow(red, plain))).await();
      link.heal();
      leaveOnly(link, lane);

      assertThat(List.of(successesOfABurst(red, beyond), successesOfABurst(admin, beyond)))
          .containsExactly(BURST, 0);
      link.heal();
      rest(domain);
    }
  }

  @Test
  void tablesThatDisagreeDoNotLockTheManagerOut() {
    Expander plain = domain.addExpander("plain", 4, ExpanderOptions::withoutZoning);
    domain.connect(shelf, plain);
    SasDisk beyond = diskOn(plain, "beyond");
    bringUp(domain);
    int own =
        admin.zone(zones -> zones.allow(admin, plain)).await().zoneGroupOf(admin.sasAddress());
    configure(admin, top, ZoneSmp.configureZonePermissionTable(128, own).row(2, own));
    assertThat(successesOfABurst(admin, beyond)).isZero();

    admin.zone(zones -> plan(zones.allow(admin, plain))).await();

    domain.settle();
    assertThat(successesOfABurst(admin, beyond)).isEqualTo(BURST);
    assertPlanHolds();
  }

  @Test
  void aLaneThatCarriesOneDirectionIsNotTakenForASataDisk() {
    bringUp(domain);
    zone();
    trunk.lane(0).from(middle).cut();
    // The phy that hears COMINIT, but no answer to its COMSAS, reports a SATA device for a time.
    for (int tries = 0; !discover(admin, middle, 4).attachedSataDevice(); tries++) {
      assertThat(tries).isLessThan(1_000);
      domain.runFor(Duration.ofMillis(3));
    }

    assertThat(zone().keptPhys(middle.sasAddress())).containsExactly(4);

    trunk.heal();
    rest(domain);
    assertThat(discover(admin, middle, 4).insideZpsds()).isTrue();
  }

  @Test
  void aPortThatWasSplitByHandIsMadeWhole() {
    bringUp(domain);
    zone();
    configure(admin, middle, phy(4, ZonePhyInformation.DEFAULT));
    middle.phy(4).linkReset();
    configure(admin, top, phy(0, ZonePhyInformation.DEFAULT), phy(4, ZonePhyInformation.group(1)));

    zone();

    assertThat(discover(admin, middle, 4).insideZpsds()).isTrue();
    assertPlanHolds();
  }
}
