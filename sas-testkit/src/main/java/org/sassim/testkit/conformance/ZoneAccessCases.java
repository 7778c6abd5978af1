package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.conformance.ZoneFrames.DISABLE;
import static org.sassim.testkit.conformance.ZoneFrames.ENABLE;
import static org.sassim.testkit.conformance.ZoneFrames.GROUP_PERSISTENT;
import static org.sassim.testkit.conformance.ZoneFrames.INSIDE_PERSISTENT;
import static org.sassim.testkit.conformance.ZoneFrames.REQUESTED_INSIDE;
import static org.sassim.testkit.conformance.ZoneFrames.ZERO;
import static org.sassim.testkit.conformance.ZoneFrames.configureGeneral;
import static org.sassim.testkit.conformance.ZoneFrames.configurePhy;
import static org.sassim.testkit.conformance.ZoneFrames.discover;
import static org.sassim.testkit.conformance.ZoneFrames.discoverAnyZone;
import static org.sassim.testkit.conformance.ZoneFrames.linkReset;
import static org.sassim.testkit.conformance.ZoneFrames.lock;
import static org.sassim.testkit.conformance.ZoneFrames.reportGeneral;
import static org.sassim.testkit.conformance.ZoneFrames.zonedBroadcast;
import static org.sassim.testkit.conformance.ZoneFrames.zoning;
import static org.sassim.testkit.conformance.ZoningBench.BLUE;
import static org.sassim.testkit.conformance.ZoningBench.BLUE_DISK;
import static org.sassim.testkit.conformance.ZoningBench.BLUE_DISK_PHY;
import static org.sassim.testkit.conformance.ZoningBench.BLUE_PHY;
import static org.sassim.testkit.conformance.ZoningBench.EDGE_PHY;
import static org.sassim.testkit.conformance.ZoningBench.RED;
import static org.sassim.testkit.conformance.ZoningBench.RED_DISK;
import static org.sassim.testkit.conformance.ZoningBench.RED_DISK_PHY;
import static org.sassim.testkit.conformance.ZoningBench.SPARE;

import org.sassim.domain.Expander;
import org.sassim.domain.SasDisk;
import org.sassim.phy.Primitive;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;

/** What zoning lets a host reach, see, control and hear (4.9.3 to 4.9.5). */
final class ZoneAccessCases {
  /** The byte of DISCOVER that has INSIDE ZPSDS. */
  private static final int ZONE_FLAGS = 60;

  private static final int INSIDE_ZPSDS = 0x02;

  private ZoneAccessCases() {}

  static void addTo(Cases<ZoningBench> cases) {
    cases
        .add(
            "4.9.3.5",
            "connects zone groups that have access, and no others",
            ZoningBench::expectPlan)
        .add(
            "4.9.3.5",
            "refuses with OPEN_REJECT (RETRY) while it is locked",
            ZoneAccessCases::locked)
        .add(
            "4.9.3.5",
            "keeps zones apart across a link inside the ZPSDS",
            ZoneAccessCases::acrossALink)
        .add(
            "4.9.3.2",
            "gives zone group 0 access to zone group 1 alone",
            ZoneAccessCases::fixedGroups)
        .add(
            "4.9.3.2",
            "takes CONFIGURE GENERAL only with access to zone group 2",
            bench -> {
              bench.red.expect(configureGeneral(), SmpResult.SMP_ZONE_VIOLATION);
              bench.manager.run(configureGeneral());
            })
        .add(
            "4.9.3.2",
            "takes PHY CONTROL with access to that phy or to zone group 2",
            ZoneAccessCases::phyControl)
        .add(
            "4.9.3.3",
            "gives a zone group no access to itself unless the table says so",
            bench -> {
              bench.configure(configurePhy(BLUE_PHY, GROUP_PERSISTENT, BLUE_DISK));
              bench.blue.expectNoAccess(bench.blueDisk);
            })
        .add(
            "4.9.3.3",
            "opens all while zoning is disabled, and keeps the zones for later",
            ZoneAccessCases::disabled)
        .add(
            "10.4.3.10",
            "shows a phy of another zone only with IGNORE ZONE GROUP",
            ZoneAccessCases::view)
        .add(
            "4.9.4",
            "keeps a phy's zone group when the same device comes back",
            ZoneAccessCases::sameDevice)
        .add(
            "4.9.4",
            "resets it when another device comes",
            bench -> assertThat(groupAfterASwap(bench, 0)).as("ZONE GROUP").isNotEqualTo(SPARE))
        .add(
            "4.9.4",
            "keeps it even then with ZONE GROUP PERSISTENT",
            bench ->
                assertThat(groupAfterASwap(bench, GROUP_PERSISTENT))
                    .as("ZONE GROUP")
                    .isEqualTo(SPARE))
        .add(
            "4.9.4",
            "takes a link inside the ZPSDS at its reset, if both ends ask",
            ZoneAccessCases::inside)
        .add(
            "4.9.5",
            "tells of a change only those with access to the phy",
            bench -> {
              bench.redDisk.powerOff();
              bench.expectHeard(BroadcastType.CHANGE, bench.red);
            })
        .add(
            "4.9.5",
            "keeps the zone group of a Broadcast from inside the ZPSDS",
            ZoneAccessCases::farBroadcast)
        .add(
            "10.4.3.20",
            "forwards a ZONED BROADCAST by its source zone group",
            bench -> {
              bench.manager.run(zonedBroadcast(ZoneFrames.SES, BLUE_DISK));
              bench.expectHeard(BroadcastType.SES, bench.blue);
            })
        .add(
            "10.4.3.20",
            "takes it only with access to zone group 3",
            bench -> {
              bench.red.expect(
                  zonedBroadcast(ZoneFrames.SES, BLUE_DISK), SmpResult.SMP_ZONE_VIOLATION);
              bench.expectHeard(BroadcastType.SES);
            });
  }

  private static void locked(ZoningBench bench) {
    bench.manager.run(lock(ZERO, 0));
    bench.red.expectAnswer(bench.blueDisk, Primitive.OPEN_REJECT_RETRY);
    bench.red.expectAccess(bench.redDisk);
  }

  private static void fixedGroups(ZoningBench bench) {
    bench.configure(
        configurePhy(BLUE_PHY, GROUP_PERSISTENT, 0),
        configurePhy(BLUE_DISK_PHY, GROUP_PERSISTENT, 0),
        configurePhy(RED_DISK_PHY, GROUP_PERSISTENT, 1));
    bench.blue.expectNoAccess(bench.blueDisk);
    bench.blue.expectAccess(bench.redDisk);
    bench.blue.run(reportGeneral());
  }

  private static void phyControl(ZoningBench bench) {
    bench.red.expect(linkReset(BLUE_DISK_PHY), SmpResult.SMP_ZONE_VIOLATION, SmpResult.PHY_VACANT);
    bench.expectHeard(BroadcastType.CHANGE);
    bench.red.run(linkReset(RED_DISK_PHY));
    bench.manager.run(linkReset(BLUE_DISK_PHY));
  }

  private static void disabled(ZoningBench bench) {
    bench.configure(zoning(DISABLE));
    bench.red.expectAccess(bench.blueDisk);
    bench.red.run(discover(BLUE_DISK_PHY));
    bench.configure(zoning(ENABLE));
    bench.expectPlan();
  }

  private static void view(ZoningBench bench) {
    bench.red.expect(discover(BLUE_DISK_PHY), SmpResult.PHY_VACANT);
    bench.red.run(discover(RED_DISK_PHY), discoverAnyZone(BLUE_DISK_PHY));
    assertThat(bench.groupOf(BLUE_DISK_PHY)).as("ZONE GROUP").isEqualTo(BLUE_DISK);
  }

  private static void sameDevice(ZoningBench bench) {
    bench.configure(configurePhy(RED_DISK_PHY, 0, SPARE));
    bench.redDisk.phy(0).linkReset();
    bench.calm();
    assertThat(bench.groupOf(RED_DISK_PHY)).as("ZONE GROUP").isEqualTo(SPARE);
  }

  private static int groupAfterASwap(ZoningBench bench, int flags) {
    bench.configure(configurePhy(RED_DISK_PHY, flags, SPARE));
    bench.redDisk.phy(0).cable().orElseThrow().remove();
    bench.addDisk("next-disk", bench.expander.phy(RED_DISK_PHY));
    bench.bringUp();
    return bench.groupOf(RED_DISK_PHY);
  }

  private static void inside(ZoningBench bench) {
    bench.configure(configurePhy(EDGE_PHY, 0, 0));
    Expander edge = addEdge(bench);
    bench.configure(
        configurePhy(EDGE_PHY, REQUESTED_INSIDE, 0),
        configurePhy(RED_DISK_PHY, REQUESTED_INSIDE, RED_DISK));
    assertThat(isInside(bench, EDGE_PHY)).as("INSIDE ZPSDS before the link reset").isFalse();
    edge.phy(0).linkReset();
    bench.redDisk.phy(0).linkReset();
    bench.calm();
    assertThat(isInside(bench, EDGE_PHY)).as("INSIDE ZPSDS after it").isTrue();
    assertThat(bench.groupOf(EDGE_PHY)).as("ZONE GROUP").isOne();
    assertThat(isInside(bench, RED_DISK_PHY)).as("INSIDE ZPSDS of a disk's phy").isFalse();
  }

  private static void acrossALink(ZoningBench bench) {
    SasDisk far = bench.addDisk("far-disk", addEdgeInside(bench).phy(1));
    bench.bringUp();
    bench.red.expectAccess(far);
    bench.blue.expectNoAccess(far);
  }

  private static void farBroadcast(ZoningBench bench) {
    ZoneHost sender = new ZoneHost("far-red", addEdgeInside(bench), 2);
    bench.bringUp();
    sender.device.broadcast(BroadcastType.SES);
    bench.expectHeard(BroadcastType.SES, bench.red);
  }

  private static Expander addEdgeInside(ZoningBench bench) {
    bench.configure(configurePhy(EDGE_PHY, REQUESTED_INSIDE | INSIDE_PERSISTENT, 0));
    return addEdge(bench);
  }

  /** An expander of the library's with the same zones. It asks to be inside the ZPSDS. */
  private static Expander addEdge(ZoningBench bench) {
    Expander edge =
        bench.domain.addExpander(
            "edge",
            3,
            options ->
                options
                    .subtractive(0)
                    .zoneGroups(bench.groups)
                    .zoned(
                        saved ->
                            saved
                                .inside(0)
                                .group(RED_DISK, 1)
                                .group(RED, 2)
                                .allow(RED, RED, RED_DISK)
                                .allow(BLUE, BLUE, BLUE_DISK)));
    bench.domain.connect(bench.expander.phy(EDGE_PHY), edge.phy(0));
    bench.bringUp();
    return edge;
  }

  private static boolean isInside(ZoningBench bench, int phy) {
    return (bench.manager.run(discoverAnyZone(phy))[ZONE_FLAGS] & INSIDE_ZPSDS) != 0;
  }
}
