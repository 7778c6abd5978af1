package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.ExpanderBench.with;
import static org.sassim.testkit.conformance.ZoneFrames.CURRENT;
import static org.sassim.testkit.conformance.ZoneFrames.DISABLE;
import static org.sassim.testkit.conformance.ZoneFrames.DISABLED;
import static org.sassim.testkit.conformance.ZoneFrames.ENABLE;
import static org.sassim.testkit.conformance.ZoneFrames.SECRET;
import static org.sassim.testkit.conformance.ZoneFrames.SHADOW;
import static org.sassim.testkit.conformance.ZoneFrames.WRONG;
import static org.sassim.testkit.conformance.ZoneFrames.ZERO;
import static org.sassim.testkit.conformance.ZoneFrames.activate;
import static org.sassim.testkit.conformance.ZoneFrames.configurePassword;
import static org.sassim.testkit.conformance.ZoneFrames.configurePhy;
import static org.sassim.testkit.conformance.ZoneFrames.configureRows;
import static org.sassim.testkit.conformance.ZoneFrames.lock;
import static org.sassim.testkit.conformance.ZoneFrames.reportGeneral;
import static org.sassim.testkit.conformance.ZoneFrames.reportPassword;
import static org.sassim.testkit.conformance.ZoneFrames.reportRows;
import static org.sassim.testkit.conformance.ZoneFrames.row;
import static org.sassim.testkit.conformance.ZoneFrames.unlock;
import static org.sassim.testkit.conformance.ZoneFrames.unlockIfActivated;
import static org.sassim.testkit.conformance.ZoneFrames.zonedBroadcast;
import static org.sassim.testkit.conformance.ZoneFrames.zoning;
import static org.sassim.testkit.conformance.ZoningBench.BLUE;
import static org.sassim.testkit.conformance.ZoningBench.BLUE_DISK;
import static org.sassim.testkit.conformance.ZoningBench.BLUE_PHY;
import static org.sassim.testkit.conformance.ZoningBench.RED;
import static org.sassim.testkit.conformance.ZoningBench.RED_DISK;
import static org.sassim.testkit.conformance.ZoningBench.SPARE;
import static org.sassim.testkit.conformance.ZoningBench.ZONE_LOCKED;
import static org.sassim.testkit.conformance.ZoningBench.ZONING;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sassim.phy.Primitive;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;

/** The four steps that change an expander's zoning (4.9.6), and their SMP functions. */
final class ZoneConfigurationCases {
  // Bytes of REPORT GENERAL, and their bits
  private static final int CONFIGURATION = 10;
  private static final int ZONE_CONFIGURING = 0x40;
  private static final int SAVING = 37;
  private static final int ACTIVE_ZONE_MANAGER = 40;

  private ZoneConfigurationCases() {}

  static void addTo(Cases<ZoningBench> cases) {
    cases
        .add(
            "10.4.3.21",
            "is locked by one manager at a time, and names it",
            ZoneConfigurationCases::oneManager)
        .add(
            "10.4.3.21",
            "is locked only with the password or access to zone group 2",
            ZoneConfigurationCases::rights)
        .add(
            "10.4.3.21",
            "is locked by anyone with physical presence",
            ZoneConfigurationCases::presence)
        .add(
            "4.9.6.1",
            "changes nothing while it is unlocked",
            bench -> refusesAll(bench, bench.manager))
        .add(
            "4.9.6.1",
            "changes nothing for another than the active zone manager",
            bench -> {
              bench.manager.run(lock(ZERO, 0));
              refusesAll(bench, bench.red);
              bench.manager.run(activate(), unlock());
              bench.expectPlan();
            })
        .add(
            "4.9.6.3",
            "loads shadow values alone, and sets ZONE CONFIGURING",
            ZoneConfigurationCases::load)
        .add(
            "4.9.6.4",
            "activates at ZONE ACTIVATE",
            bench -> activates(bench, () -> bench.manager.run(activate())))
        .add(
            "4.9.6.4",
            "activates at Broadcast (Zone Activate)",
            bench ->
                activates(
                    bench,
                    () -> {
                      bench.manager.run(
                          zonedBroadcast(ZoneFrames.ZONE_ACTIVATE, ZoningBench.MANAGER));
                      bench.domain.runFor(Duration.ofMillis(100));
                    }))
        .add("4.9.6.5", "tells of a change as it unlocks", ZoneConfigurationCases::announces)
        .add("4.9.6.5", "drops what was loaded and not activated", ZoneConfigurationCases::drops)
        .add(
            "4.9.6.6",
            "unlocks at the inactivity time limit, and activates nothing",
            ZoneConfigurationCases::expires)
        .add("4.9.6.6", "starts that time anew at each request", ZoneConfigurationCases::restarts)
        .add(
            "4.9.1",
            "has its saved zoning after a power cycle, and no other",
            ZoneConfigurationCases::saves)
        .add(
            "10.4.3.3.4",
            "acts only on the expected change count",
            ZoneConfigurationCases::changeCount)
        .add(
            "10.4.3.3.4",
            "refuses a list that is shorter than its number of descriptors",
            ZoneConfigurationCases::shortLists)
        .add(
            "10.4.3.3.4",
            "refuses a phy, a zone group or a value that it lacks",
            ZoneConfigurationCases::outOfRange)
        .add(
            "10.4.3.8",
            "reports the password only with access to zone group 2",
            ZoneConfigurationCases::reportsPassword)
        .add(
            "10.4.3.24",
            "changes the password only for one who has it",
            ZoneConfigurationCases::changesPassword)
        .add(
            "10.4.3.24",
            "disables it only with physical presence, and then takes none",
            ZoneConfigurationCases::disablesPassword)
        .add(
            "10.4.3.26",
            "writes a column with each row, in order",
            ZoneConfigurationCases::symmetry)
        .add(
            "10.4.3.26",
            "keeps the fixed and reserved entries of the table",
            ZoneConfigurationCases::fixedEntries);
  }

  private static void oneManager(ZoningBench bench) {
    long address = bench.manager.device.sasAddress().toLong();
    byte[] granted = bench.manager.run(lock(ZERO, 0), lock(ZERO, 0));
    bench.red.expect(lock(ZERO, 0), SmpResult.ZONE_LOCK_VIOLATION);
    expectLocked(bench, true);
    assertThat(ByteBuffer.wrap(granted).getLong(8))
        .as("the active zone manager in the response")
        .isEqualTo(address);
    assertThat(ByteBuffer.wrap(bench.red.run(reportGeneral())).getLong(ACTIVE_ZONE_MANAGER))
        .as("that in REPORT GENERAL")
        .isEqualTo(address);
    bench.manager.run(unlock());
    expectLocked(bench, false);
    bench.red.run(lock(ZERO, 0));
  }

  private static void rights(ZoningBench bench) {
    setPassword(bench);
    bench.red.expect(lock(WRONG, 0), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
    bench.red.run(lock(SECRET, 0), unlock());
    bench.manager.run(lock(WRONG, 0), zoning(DISABLE), activate(), unlock());
    // Without zoning there is no zone group 2.
    bench.manager.expect(lock(WRONG, 0), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
  }

  private static void presence(ZoningBench bench) {
    bench.assumePhysicalPresence();
    setPassword(bench);
    bench.expander.setPhysicalPresence(true);
    bench.red.run(lock(WRONG, 0));
  }

  private static List<byte[]> loads(ZoningBench bench) {
    return List.of(bench.giveRedDiskToBlue(), configurePhy(BLUE_PHY, 0, RED), zoning(DISABLE));
  }

  private static void refusesAll(ZoningBench bench, ZoneHost host) {
    for (byte[] request : Iterables.concat(loads(bench), List.of(activate(), unlock()))) {
      host.expect(request, SmpResult.ZONE_LOCK_VIOLATION);
    }
  }

  private static void load(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    loads(bench).forEach(bench.manager::run);
    assertThat(bench.general(CONFIGURATION, ZONE_CONFIGURING)).as("ZONE CONFIGURING").isTrue();
    assertThat(bench.rowOf(SHADOW, RED_DISK)).as("the shadow row").containsExactly(1, BLUE);
    assertThat(bench.rowOf(CURRENT, RED_DISK)).as("the current row").containsExactly(1, RED);
    bench.red.expectAccess(bench.redDisk);
    bench.blue.expectAnswer(bench.redDisk, Primitive.OPEN_REJECT_RETRY);
  }

  private static void activates(ZoningBench bench, Runnable activation) {
    bench.manager.run(lock(ZERO, 0), bench.giveRedDiskToBlue());
    bench.manager.expect(unlockIfActivated(), SmpResult.NOT_ACTIVATED);
    activation.run();
    bench.manager.run(unlockIfActivated());
    bench.calm();
    bench.blue.expectAccess(bench.redDisk);
    bench.red.expectNoAccess(bench.redDisk);
  }

  /** The rows of both tenants change, so both must hear of it. */
  private static void announces(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0), bench.giveRedDiskToBlue(), activate());
    bench.calm();
    bench.manager.run(unlock());
    bench.expectHeard(BroadcastType.CHANGE, bench.red, bench.blue);
    assertThat(bench.general(CONFIGURATION, ZONE_CONFIGURING)).as("ZONE CONFIGURING").isFalse();
  }

  private static void drops(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    loads(bench).forEach(bench.manager::run);
    bench.manager.run(unlock());
    bench.configure();
    bench.expectPlan();
  }

  private static void expires(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 5), bench.giveRedDiskToBlue());
    bench.domain.runFor(Duration.ofMillis(390));
    expectLocked(bench, true);
    bench.domain.runFor(Duration.ofMillis(220));
    expectLocked(bench, false);
    bench.expectHeard(BroadcastType.CHANGE, bench.red, bench.blue);
    bench.expectPlan();
  }

  private static void restarts(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 5));
    for (byte[] request :
        List.of(bench.giveRedDiskToBlue(), zoning(ENABLE), activate(), unlock())) {
      bench.domain.runFor(Duration.ofMillis(390));
      bench.manager.run(request);
    }
  }

  private static void saves(ZoningBench bench) {
    assumeTrue(
        IntStream.of(1, 2, 4).allMatch(bit -> bench.general(SAVING, bit)),
        "the expander does not save all of its zoning");
    bench.configure(bench.plan().stream().map(ZoneFrames::saved).toArray(byte[][]::new));
    bench.configure(loads(bench).toArray(byte[][]::new));
    bench.domain.runFor(Duration.ofSeconds(1));
    bench.expander.powerOff();
    bench.calm();
    bench.bringUp();
    bench.expectPlan();
  }

  private static void changeCount(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    int wrong = bench.manager.run(reportGeneral())[4] ^ 0x40;
    for (byte[] request : Iterables.concat(loads(bench), List.of(lock(ZERO, 0), activate()))) {
      bench.manager.expect(with(request, 4, wrong), SmpResult.INVALID_EXPANDER_CHANGE_COUNT);
    }
    bench.configure();
    bench.expectPlan();
  }

  private static void shortLists(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    for (byte[] request :
        List.of(
            bench.giveRedDiskToBlue(),
            configurePhy(BLUE_PHY, 0, RED),
            zonedBroadcast(ZoneFrames.SES, RED))) {
      bench.manager.expect(with(request, 7, 5), SmpResult.INCOMPLETE_DESCRIPTOR_LIST);
    }
  }

  private static void outOfRange(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    bench.manager.expect(configurePhy(ExpanderBench.PHYS, 0, RED), SmpResult.PHY_DOES_NOT_EXIST);
    bench.manager.expect(zoning(3), SmpResult.UNKNOWN_ENABLE_DISABLE_ZONING_VALUE);
    if (bench.groups == 128) {
      bench.manager.expect(configurePhy(BLUE_PHY, 0, 128), SmpResult.ZONE_GROUP_OUT_OF_RANGE);
      bench.manager.expect(
          configureRows(256, RED, List.of(row())), SmpResult.ZONE_GROUP_OUT_OF_RANGE);
      bench.manager.expect(reportRows(CURRENT, 128, 1), SmpResult.SOURCE_ZONE_GROUP_DOES_NOT_EXIST);
    }
  }

  private static void reportsPassword(ZoningBench bench) {
    setPassword(bench);
    assertThat(bench.red.expect(reportPassword(), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS))
        .as("the refusal")
        .doesNotContain(SECRET);
    assertThat(Arrays.copyOfRange(bench.manager.run(reportPassword()), 8, 40))
        .as("the password")
        .containsOnly(SECRET);
  }

  private static void changesPassword(ZoningBench bench) {
    setPassword(bench);
    bench.red.expect(configurePassword(WRONG, ZERO), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
    bench.red.expect(lock(ZERO, 0), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
    bench.red.run(configurePassword(SECRET, ZERO), lock(ZERO, 0));
  }

  private static void disablesPassword(ZoningBench bench) {
    bench.assumePhysicalPresence();
    setPassword(bench);
    bench.red.expect(configurePassword(SECRET, DISABLED), SmpResult.NO_PHYSICAL_PRESENCE);
    bench.expander.setPhysicalPresence(true);
    bench.red.run(configurePassword(WRONG, DISABLED));
    bench.expander.setPhysicalPresence(false);
    bench.red.expect(lock(DISABLED, 0), SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS);
  }

  /** The second row takes back what the first gave. */
  private static void symmetry(ZoningBench bench) {
    bench.configure(configureRows(bench.groups, BLUE_DISK, List.of(row(RED, SPARE), row(RED))));
    assertThat(bench.rowOf(CURRENT, RED))
        .as("the row of zone group %s", RED)
        .containsExactly(1, RED, RED_DISK, BLUE_DISK, SPARE);
    assertThat(bench.rowOf(CURRENT, BLUE_DISK))
        .as("the row of zone group %s", BLUE_DISK)
        .containsExactly(1, RED);
  }

  private static void fixedEntries(ZoningBench bench) {
    bench.configure(
        configureRows(bench.groups, 0, List.of(row(0, RED), row())),
        configureRows(bench.groups, 4, List.of(row(RED))),
        configureRows(bench.groups, SPARE, List.of(row(0, 4, 7))));
    for (int group : new int[] {0, 4, SPARE}) {
      assertThat(bench.rowOf(CURRENT, group))
          .as("the row of zone group %s", group)
          .containsExactly(1);
    }
    assertThat(bench.rowOf(CURRENT, 1)).as("the row of zone group 1").hasSize(bench.groups);
  }

  /** The password is optional. */
  private static void setPassword(ZoningBench bench) {
    byte[] response =
        bench.manager.expect(
            configurePassword(ZERO, SECRET),
            SmpResult.SMP_FUNCTION_ACCEPTED,
            SmpResult.UNKNOWN_SMP_FUNCTION);
    assumeTrue(
        ZoneHost.resultOf(response) == SmpResult.SMP_FUNCTION_ACCEPTED,
        "the expander has no password");
  }

  private static void expectLocked(ZoningBench bench, boolean locked) {
    assertThat(bench.general(ZONING, ZONE_LOCKED)).as("ZONE LOCKED").isEqualTo(locked);
  }
}
