package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.ExpanderBench.DISK_PHY;
import static org.sassim.testkit.conformance.ExpanderBench.SLOW_DISK_PHY;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;

/** What an expander owes the rest of the domain: routes, Broadcasts and zoning. */
final class FabricCases {
  private static final int LEFT_PHY = 7;
  private static final int RIGHT_PHY = 8;
  private static final int EDGE_PHYS = 4;
  private static final Duration SLOW_SMP = Duration.ofNanos(1_500_000);

  private FabricCases() {}

  static List<Case> all(Consumer<ExpanderOptions> firmware) {
    return ExpanderBench.cases(firmware)
        .add(
            "4.7.2",
            "routes to devices several levels away, and ends configuring",
            FabricCases::cascade)
        .add("4.7.2", "routes to a disk that is added far away", FabricCases::farHotPlug)
        .add("4.7.2", "follows a disk that moves to another of its ports", FabricCases::move)
        .add("4.7.2", "keeps unaffected routes while it configures", FabricCases::keepsRoutes)
        .add("4.7.2", "has its routes again after a power cycle", FabricCases::powerCycle)
        .add("4.9.3", "shows a zoned-out phy as vacant", FabricCases::zonedView)
        .add(
            "4.9.3",
            "lets no host control a phy without access to zone group 2 or 3",
            FabricCases::zonedControl)
        .list();
  }

  private static void cascade(ExpanderBench bench) {
    Expander second = edge(bench, bench.expander, LEFT_PHY, "second");
    SasDisk far = diskOn(bench, edge(bench, second, 1, "third"), "far-disk");
    bench.bringUp();
    SasAssertions.assertThat(bench.host).hasTrueTopology().reaches(far);
    assertThat(bench.send(Smp.reportGeneral()).configuring()).as("CONFIGURING").isFalse();
  }

  private static void farHotPlug(ExpanderBench bench) {
    Expander third = edge(bench, edge(bench, bench.expander, LEFT_PHY, "second"), 1, "third");
    bench.bringUp();
    SasDisk late = diskOn(bench, third, "late-disk");
    bench.bringUp();
    SasAssertions.assertThat(bench.host).hasTrueTopology().reaches(late);
  }

  private static void move(ExpanderBench bench) {
    Expander left = edge(bench, bench.expander, LEFT_PHY, "left");
    Expander right = edge(bench, bench.expander, RIGHT_PHY, "right");
    SasDisk moving = diskOn(bench, left, "moving-disk");
    bench.bringUp();
    for (Expander next : List.of(right, left)) {
      moving.phy(0).cable().orElseThrow().remove();
      bench.domain.connect(next, moving);
      bench.domain.settle();
      SasAssertions.assertThat(bench.host).hasTrueTopology().reaches(moving);
    }
  }

  private static void keepsRoutes(ExpanderBench bench) {
    Expander second = edge(bench, bench.expander, LEFT_PHY, "second");
    SasDisk steady = diskOn(bench, second, "steady-disk");
    bench.bringUp();
    Trace rejects =
        bench.domain.trace(
            EventPattern.primitive(Primitive.Family.OPEN_REJECT).receivedBy(bench.host));
    diskOn(bench, second, "late-disk").powerOn();
    Duration end = bench.domain.now().plusMillis(30);
    while (bench.domain.now().compareTo(end) < 0) {
      bench.host.read(steady, 0, 1).await();
      bench.domain.runFor(Duration.ofNanos(20_000));
    }
    SasAssertions.assertThat(rejects)
        .never(EventPattern.primitive(Primitive.OPEN_REJECT_NO_DESTINATION));
  }

  private static void powerCycle(ExpanderBench bench) {
    SasDisk far = diskOn(bench, edge(bench, bench.expander, LEFT_PHY, "second"), "far-disk");
    bench.bringUp();
    bench.expander.powerOff();
    bench.domain.runFor(Duration.ofMillis(10));
    bench.bringUp();
    SasAssertions.assertThat(bench.host).hasTrueTopology().reaches(far, bench.disk);
  }

  private static void zonedView(ExpanderBench bench) {
    Initiator tenant = tenantOfTheDisk(bench);
    assertThat(tenant.smp(bench.expander, Smp.discover(SLOW_DISK_PHY)).await().result())
        .as("DISCOVER of another zone's phy")
        .isEqualTo(SmpResult.PHY_VACANT);
    SasAssertions.assertThat(tenant).sees(bench.disk).doesNotSee(bench.slowDisk);
    tenant.smp(bench.expander, Smp.discover(DISK_PHY)).await().checkAccepted();
  }

  private static void zonedControl(ExpanderBench bench) {
    Initiator tenant = tenantOfTheDisk(bench);
    assertThat(
            tenant
                .smp(bench.expander, Smp.phyControl(SLOW_DISK_PHY, PhyOperation.DISABLE))
                .await()
                .result())
        .as("PHY CONTROL of another zone's phy")
        .isIn(SmpResult.PHY_VACANT, SmpResult.SMP_ZONE_VIOLATION);
    bench.domain.settle();
    SasAssertions.assertThat(bench.slowDisk.phy(0)).isUpAt(LinkRate.G1);
  }

  private static Initiator tenantOfTheDisk(ExpanderBench bench) {
    assumeTrue(bench.general.zoningSupported(), "the expander does not support zoning");
    Initiator tenant = bench.domain.addInitiator("tenant", 1);
    bench.domain.connect(tenant, bench.expander);
    bench.bringUp();
    bench.host.zone(zones -> zones.allow(tenant, bench.disk)).await();
    bench.domain.settle();
    return tenant;
  }

  /** An expander that answers SMP slowly, so that a change can fall into a discover process. */
  private static Expander edge(ExpanderBench bench, Expander parent, int phy, String name) {
    Expander edge = bench.domain.addExpander(name, EDGE_PHYS, options -> options.subtractive(0));
    edge.setSmpResponseTime(SLOW_SMP);
    bench.domain.connect(parent.phy(phy), edge.phy(0));
    return edge;
  }

  private static SasDisk diskOn(ExpanderBench bench, Expander expander, String name) {
    SasDisk disk = bench.domain.addSasDisk(name);
    bench.domain.connect(expander, disk);
    return disk;
  }
}
