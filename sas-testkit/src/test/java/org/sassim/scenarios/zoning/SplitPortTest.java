package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.BURST;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.rest;
import static org.sassim.scenarios.zoning.Zoned.successesOfABurst;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SavedZoning;
import org.sassim.phy.NegotiatedRate;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.topology.TopologyProblem;

/** A wide port whose lanes are in different zone groups, against 4.9.1. */
@Checked
class SplitPortTest {
  private final Domain domain = CheckedDomains.create();

  private Expander zoned(String name, Consumer<SavedZoning> values) {
    return domain.addExpander(name, 8, options -> options.zoned(values));
  }

  private static void twoZones(SavedZoning saved) {
    saved.group(8, 0, 1).group(9, 2, 3).group(10, 4).group(11, 5).allow(8, 10).allow(9, 11);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHostWithOneAddressInTwoZonesIsTold(boolean seesItsOwnPhys) {
    Expander jbod =
        zoned("jbod", saved -> twoZones(seesItsOwnPhys ? saved.allow(8, 8).allow(9, 9) : saved));
    Initiator host = domain.addInitiator("host", 4);
    Cable cable = domain.connect(host, jbod, 4);
    SasDisk first = diskOn(jbod, "first");
    SasDisk second = diskOn(jbod, "second");
    bringUp(domain);

    assertThat(host.topology().problems())
        .singleElement()
        .hasToString(
            "port in several zone groups: jbod phys 0-3 to host: its phys are in zone groups 8, 8, 9, 9; give them one group, or an address for each group");
    assertThat(successesOfABurst(host, second)).isLessThan(BURST);
    assertThat(domain.reachability(host, first))
        .matches(way -> !way.isReachable() && way.sourceZoneGroup().orElseThrow() == 9)
        .asString()
        .startsWith("host cannot reach first by its phys 2, 3, though it can by the rest");
    assertThat(host.phys())
        .map(lane -> domain.reachability(lane, second).isReachable())
        .containsExactly(false, false, true, true);

    cable.lane(2).cut();
    cable.lane(3).cut();
    rest(domain);
    assertThat(host.topology().problems()).isEmpty();
    assertThat(domain.reachability(host, first).isReachable()).isTrue();
    assertThat(successesOfABurst(host, first)).isEqualTo(BURST);
    assertThat(domain.reachability(host.phy(2), second).isReachable()).isFalse();
  }

  @Test
  void anAddressForEachZoneMendsIt() {
    Expander jbod = zoned("jbod", SplitPortTest::twoZones);
    Initiator host =
        domain.addInitiator("host", 4, options -> options.phyAddress(0x5000_0000_0000_9900L, 2, 3));
    domain.connect(host, jbod, 4);
    List<SasDisk> disks = List.of(diskOn(jbod, "first"), diskOn(jbod, "second"));
    bringUp(domain);

    assertThat(host.topology().problems()).isEmpty();
    assertThat(disks)
        .allMatch(disk -> domain.reachability(host, disk).isReachable())
        .allMatch(disk -> successesOfABurst(host, disk) == BURST);
  }

  @Test
  void aWideDiskIsReportedToThoseWhoSeeIt() {
    Expander near = zoned("near", saved -> saved.inside(0).group(8, 1).group(9, 2).allow(8, 10));
    Expander far = zoned("far", saved -> saved.inside(0).group(10, 2).allow(8, 10));
    domain.connect(near, far);
    Initiator host = hostOn(near, "host");
    Initiator other = hostOn(near, "other");
    SasDisk disk =
        domain.addSasDisk(
            "disk", options -> options.portWidth(2).mediaLatency(Duration.ofNanos(10_000)));
    domain.connect(disk, far, 2);
    bringUp(domain);

    assertThat(host.topology().problems())
        .singleElement()
        .matches(problem -> problem.kind() == TopologyProblem.Kind.PORT_IN_SEVERAL_ZONE_GROUPS)
        .matches(problem -> problem.phys().equals(List.of(1, 2)));
    assertThat(other.topology().problems()).isEmpty();
    assertThat(domain.reachability(host, disk))
        .asString()
        .startsWith("host reaches disk, which cannot open a connection back through far phy 1:");
  }

  @Test
  void everyLaneBetweenTwoZpsdsesCounts() {
    Expander near = zoned("near", saved -> saved.group(9, 0, 1).group(8, 2).allow(8, 9));
    Expander far = zoned("far", saved -> saved.group(8, 0).group(10, 2).allow(8, 10));
    Cable trunk = domain.connect(near, far, 2);
    Initiator host = hostOn(near, "host");
    SasDisk disk = diskOn(far, "disk");
    bringUp(domain);

    assertThat(domain.reachability(host, disk).sourceZoneGroup()).hasValue(0);
    assertThat(host.topology().problems())
        .extracting(TopologyProblem::device)
        .contains(far.sasAddress());

    trunk.lane(1).cut();
    rest(domain);
    assertThat(domain.reachability(host, disk).isReachable()).isTrue();
    assertThat(successesOfABurst(host, disk)).isEqualTo(BURST);
  }

  @Test
  void theSearchForHiddenLanesSpinsUpNoHiddenDisk() {
    Expander jbod =
        domain.addExpander(
            "jbod",
            4,
            options -> options.spinUpHold().zoned(saved -> saved.group(8, 0).allow(8, 2)));
    Initiator host = hostOn(jbod, "host");
    SataDisk hidden = domain.addSataDisk("hidden");
    domain.connect(hidden, jbod);
    bringUp(domain);

    assertThat(host.sees(hidden)).isFalse();
    assertThat(jbod.phy(1).physicalRate()).isEqualTo(NegotiatedRate.SPINUP_HOLD);
  }
}
