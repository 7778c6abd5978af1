package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.zoning.Zoned.SECRET;
import static org.sassim.scenarios.zoning.Zoned.ask;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.general;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.received;
import static org.sassim.scenarios.zoning.Zoned.table;
import static org.sassim.scenarios.zoning.Zoned.tell;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Reachability;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Zones;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.WireFrame;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneValues;

@Checked
class ZoneManagerTest {
  private final Domain domain = CheckedDomains.create();
  private Expander near;
  private Expander far;
  private Initiator admin;
  private Initiator red;
  private Initiator blue;
  private SasDisk redDisk;
  private SasDisk blueDisk;

  /** The expanders are joined by phys 0 and 1. The admin and red are near, and the rest far. */
  private void build(Consumer<ExpanderOptions> nearOptions, Consumer<ExpanderOptions> farOptions) {
    near = domain.addExpander("near", 6, nearOptions);
    far = domain.addExpander("far", 6, farOptions);
    domain.connect(near, far, 2);
    admin = hostOn(near, "admin");
    red = hostOn(near, "red");
    blue = hostOn(far, "blue");
    redDisk = diskOn(far, "redDisk");
    blueDisk = diskOn(far, "blueDisk");
    bringUp(domain);
  }

  private void build() {
    build(options -> {}, options -> {});
  }

  private void tenants(Zones zones) {
    zones.allow(red, redDisk).allow(blue, blueDisk);
  }

  private void assertTenantsAreApart() {
    domain.settle();
    assertThat(
            List.of(
                reads(red, redDisk),
                reads(red, blueDisk),
                reads(blue, redDisk),
                reads(blue, blueDisk)))
        .containsExactly(true, false, false, true);
    assertUnlocked();
  }

  private void assertUnlocked() {
    assertThat(general(admin, near).zoneLocked()).isFalse();
    assertThat(general(blue, far).zoneLocked()).isFalse();
  }

  private static Consumer<ExpanderOptions> failing(SmpFunction function) {
    return options ->
        options.smpFunction(function, exchange -> exchange.refuse(SmpResult.SMP_FUNCTION_FAILED));
  }

  @Test
  void joinsTheExpandersIntoOneZpsds() {
    build(options -> options.zoneGroups(256), options -> {});
    ZoneAssignment groups = admin.zone(this::tenants).await();
    assertTenantsAreApart();
    for (Expander expander : List.of(near, far)) {
      assertThat(List.of(discover(admin, expander, 0), discover(admin, expander, 1)))
          .allMatch(
              phy -> phy.insideZpsds() && phy.insideZpsdsPersistent() && phy.zoneGroup() == 1);
    }
    assertThat(domain.reachability(red, blueDisk).expander())
        .as("route tables hold the groups")
        .contains(near);
    assertThat(groups.expanders()).containsExactly(near.sasAddress(), far.sasAddress());
    assertThat(groups.zoneGroupOf(redDisk.sasAddress()))
        .isEqualTo(discover(admin, far, 3).zoneGroup());
    assertThat(table(admin, far, ZoneValues.CURRENT).get(groups.zoneGroupOf(admin.sasAddress())))
        .containsExactly(1, 2, 3, groups.zoneGroupOf(admin.sasAddress()));
    assertThat(groups.toString())
        .startsWith("zoned near, far\n  group 8 (admin) has access to [2, 3, 8]");
  }

  @Test
  void zoningLastsOnlyIfItIsSaved() {
    build();
    for (boolean saved : List.of(false, true)) {
      admin.zone(zones -> tenants(saved ? zones.save() : zones)).await();
      near.powerOff();
      far.powerOff();
      bringUp(domain);
      assertThat(reads(red, blueDisk)).isEqualTo(!saved);
    }
    assertTenantsAreApart();
  }

  @Test
  void aNewPlanReplacesTheOldWithoutFailingAnUnchangedTenant() {
    build();
    admin.zone(this::tenants).await();
    assertTenantsAreApart();

    Pending<ZoneAssignment> change = admin.zone(zones -> zones.allow(red, redDisk, blueDisk));
    Duration start = domain.now();
    while (!change.isDone() || domain.now().minus(start).toMillis() < 2) {
      assertThat(reads(red, redDisk)).isTrue();
    }
    change.await();
    assertThat(List.of(reads(red, blueDisk), reads(blue, blueDisk))).containsExactly(true, false);
  }

  @Test
  void extendsTheZpsdsThroughAPhyInGroupZeroAndLeaksNothingMeanwhile() {
    build();
    admin.zone(this::tenants).await();
    Expander added = domain.addExpander("added", 4);
    domain.connect(far, added);
    Initiator green = hostOn(added, "green");
    SasDisk greenDisk = diskOn(added, "greenDisk");
    domain.settle();
    assertThat(admin.sees(added)).isFalse();

    Pending<ZoneAssignment> change = admin.zone(zones -> tenants(zones.allow(green, greenDisk)));
    while (!change.isDone()) {
      domain.runFor(Duration.ofNanos(2000));
      assertThat(
              List.of(
                  domain.reachability(green, redDisk),
                  domain.reachability(red, greenDisk),
                  domain.reachability(red, blueDisk)))
          .noneMatch(Reachability::isReachable);
    }
    assertThat(change.await().expanders()).contains(added.sasAddress());
    assertTenantsAreApart();
    assertThat(List.of(reads(green, greenDisk), reads(green, redDisk)))
        .containsExactly(true, false);
  }

  @Test
  void takesOverAnotherZpsdsWithItsPasswordOrInPerson() {
    build(
        options -> options.zoned(saved -> saved.group(9, 3)),
        options ->
            options.zonePassword(SECRET).zoned(saved -> saved.group(9, 2, 3).allow(9, 2, 9)));
    assertThatThrownBy(() -> admin.zone(this::tenants).await())
        .hasMessageEndingWith(
            "far refused ZONE LOCK with NO MANAGEMENT ACCESS RIGHTS (21h); the zoning has changed in near");
    assertUnlocked();
    assertThat(reads(blue, redDisk)).isTrue();

    admin.zone(zones -> tenants(zones.password(far, SECRET))).await();
    assertTenantsAreApart();

    far.setPhysicalPresence(true);
    blue.zone(this::tenants).await();
    assertTenantsAreApart();
  }

  @Test
  void aFailureBeforeActivationLeavesEveryValueAsItWas() {
    build(options -> {}, failing(SmpFunction.ENABLE_DISABLE_ZONING));
    assertThatThrownBy(() -> admin.zone(zones -> tenants(zones.save())).await())
        .hasMessage(
            "zoning by admin failed: far refused ENABLE DISABLE ZONING with SMP FUNCTION FAILED (02h); no expander has changed");
    assertUnlocked();
    for (ZoneValues values : List.of(ZoneValues.CURRENT, ZoneValues.SAVED)) {
      assertThat(discover(admin, near, 3))
          .matches(
              phy ->
                  !phy.zoningEnabled(values)
                      && phy.zonePhyInformation(values).equals(ZonePhyInformation.DEFAULT));
    }
    assertThat(reads(red, blueDisk)).isTrue();
  }

  @Test
  void aLaterFailureNamesTheExpandersThatChanged() {
    build(failing(SmpFunction.ZONE_ACTIVATE), options -> {});
    assertThatThrownBy(() -> admin.zone(this::tenants).await())
        .hasMessageEndingWith(
            "near refused ZONE ACTIVATE with SMP FUNCTION FAILED (02h); the zoning has changed in far");
    assertUnlocked();
  }

  @Test
  void anExpanderThatStaysLockedIsNamed() {
    build(options -> {}, failing(SmpFunction.ZONE_UNLOCK));
    assertThatThrownBy(() -> admin.zone(this::tenants).await())
        .hasMessageEndingWith("far may stay locked until the inactivity timer expires");
    domain.runFor(Duration.ofSeconds(21));
    assertTenantsAreApart();
  }

  @Test
  void twoManagersThatContendBothFinishOneAfterTheOther() {
    build();
    Pending<ZoneAssignment> one = admin.zone(this::tenants);
    Pending<ZoneAssignment> other = blue.zone(this::tenants);
    List<String> order = new ArrayList<>();
    one.onSuccess(done -> order.add("admin"));
    other.onSuccess(done -> order.add("blue"));
    assertThat(received(domain, () -> {}))
        .as("they did collide")
        .anyMatch(
            event ->
                event
                    .frame()
                    .filter(
                        frame ->
                            frame.kind() == WireFrame.Kind.SMP
                                && frame.byteAt(0) == 0x41
                                && frame.byteAt(1) == 0x86
                                && frame.byteAt(2) == 0x23)
                    .isPresent());
    one.await();
    other.await();
    assertThat(order).as("the higher address wins").containsExactly("blue", "admin");
    assertTenantsAreApart();
  }

  @Test
  void givesUpOnARivalThatNeverUnlocks() {
    build();
    tell(blue, far, lock(ZonePassword.ZERO));
    assertThatThrownBy(() -> admin.zone(this::tenants).await())
        .hasMessageEndingWith(
            "blue has locked far, and did not unlock it in 5 s; no expander has changed");
    assertThat(general(admin, near).zoneLocked()).isFalse();
  }

  @Test
  void allBehindAnExpanderWithoutZoningShareOneGroup() {
    build(options -> {}, ExpanderOptions::withoutZoning);
    assertThatThrownBy(() -> admin.zone(this::tenants).await())
        .hasMessageContaining("blue would get access to red too, since all behind far")
        .hasMessageEndingWith("no expander has changed");

    for (int again = 0; again < 2; again++) {
      admin.zone(zones -> zones.allow(red, far)).await();
      domain.settle();
      assertThat(List.of(reads(red, redDisk), reads(red, blueDisk), reads(admin, redDisk)))
          .containsExactly(true, true, false);
    }
  }

  @Test
  void aManagerThatSharesItsPortGetsNoRights() {
    build(ExpanderOptions::withoutZoning, options -> options.zonePassword(SECRET));
    admin.zone(zones -> zones.password(SECRET).allow(near, redDisk)).await();
    domain.settle();
    assertThat(List.of(reads(red, redDisk), reads(red, blueDisk))).containsExactly(true, false);
    assertThat(ask(red, far, lock(ZonePassword.ZERO)))
        .isEqualTo(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
  }

  @Test
  void zonesBothDomainsOfDualPortedDisks() {
    admin = domain.addInitiator("admin", 2);
    red = domain.addInitiator("red", 2);
    redDisk = domain.addSasDisk("redDisk");
    blueDisk = domain.addSasDisk("blueDisk");
    for (String name : List.of("a", "b")) {
      Expander expander = domain.addExpander(name, 4);
      Stream.of(admin, red, redDisk, blueDisk).forEach(device -> domain.connect(device, expander));
    }
    bringUp(domain);
    admin.zone(zones -> zones.allow(red, redDisk, blueDisk.port(1))).await();
    domain.settle();
    assertThat(
            Stream.of(redDisk.port(0), redDisk.port(1), blueDisk.port(0), blueDisk.port(1))
                .map(red::sees))
        .containsExactly(true, true, false, true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void takesInAHiddenShelfOfItsSecondDomain(boolean twoAddresses) {
    admin =
        domain.addInitiator(
            "admin",
            2,
            options -> {
              if (twoAddresses) {
                options.phyAddress(0x5000_0000_0000_9900L, 1);
              }
            });
    redDisk = domain.addSasDisk("redDisk");
    for (String side : List.of("A", "B")) {
      near = domain.addExpander("near" + side, 2);
      far = domain.addExpander("far" + side, 2);
      domain.connect(admin, near);
      domain.connect(far, near);
      domain.connect(redDisk, far);
    }
    far.phy(0).cable().orElseThrow().unplug();
    bringUp(domain);
    admin.zone(zones -> zones.allow(admin, redDisk)).await();
    far.phy(0).cable().orElseThrow().plug();
    Zoned.rest(domain);
    assertThat(admin.sees(far)).isFalse();

    admin.zone(zones -> zones.allow(admin, redDisk)).await();

    domain.settle();
    assertThat(reads(admin, redDisk.port(1))).isTrue();
  }

  @Test
  void refusesPlansThatCannotBeCarriedOut() {
    build(options -> {}, options -> options.cannotSave(ZoneSetting.PHY_INFORMATION));
    SasDisk loose = domain.addSasDisk("loose");
    assertThatThrownBy(() -> admin.zone(zones -> zones.allow(red, loose)).await())
        .hasMessageContaining("loose is not attached behind a zoning expander");
    assertThatThrownBy(() -> admin.zone(Zones::save).await())
        .hasMessageEndingWith("far cannot save its zoning; no expander has changed");
    assertThatThrownBy(() -> domain.addInitiator("alone", 1).zone(zones -> {}).await())
        .hasMessageContaining("no expander that supports zoning is attached");
    assertUnlocked();
  }

  @Test
  void theLocksOfAManagerThatLosesPowerExpire() {
    build();
    Pending<ZoneAssignment> change = admin.zone(this::tenants);
    while (!general(blue, far).zoneLocked()) {
      assertThat(change.isDone()).isFalse();
    }
    admin.powerOff();
    assertThatThrownBy(change::await)
        .hasMessageEndingWith(
            "no expander has changed; near, far may stay locked until the inactivity timer expires");
    domain.runFor(Duration.ofSeconds(21));
    assertThat(List.of(general(blue, near), general(blue, far)))
        .noneMatch(each -> each.zoneLocked() || each.zoningEnabled());
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256})
  void aPlanForManyTenantsNeeds256Groups(int groups) {
    near = domain.addExpander("near", 255, options -> options.zoneGroups(groups));
    List<Initiator> hosts =
        IntStream.range(0, 8).mapToObj(each -> hostOn(near, "host" + each)).toList();
    // The bits of a disk's number say which hosts may reach it, so no two share a group.
    List<SasDisk> disks =
        IntStream.rangeClosed(1, 130).mapToObj(each -> diskOn(near, "disk" + each)).toList();
    bringUp(domain);
    Pending<ZoneAssignment> change =
        hosts
            .get(0)
            .zone(
                zones ->
                    IntStream.rangeClosed(1, 130)
                        .forEach(
                            number ->
                                BitSet.valueOf(new long[] {number}).stream()
                                    .forEach(
                                        bit ->
                                            zones.allow(hosts.get(bit), disks.get(number - 1)))));
    if (groups == 128) {
      assertThatThrownBy(change::await)
          .hasMessageContaining("needs 138 zone groups, and only 119 are free");
    } else {
      change.await();
      domain.settle();
      assertThat(disks).filteredOn(hosts.get(7)::sees).isEqualTo(disks.subList(127, 130));
      assertThat(List.of(reads(hosts.get(1), disks.get(129)), reads(hosts.get(0), disks.get(129))))
          .containsExactly(true, false);
    }
  }
}
