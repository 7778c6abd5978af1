package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.Smp;
import org.sassim.smp.topology.TopologyProblem;

/** Wiring and checks that the tests of discovery share. */
final class Domains {
  private Domains() {}

  static void bringUp(Domain domain) {
    domain.powerOn();
    domain.settle();
  }

  static SasDisk diskOn(Domain domain, Expander expander, String name) {
    SasDisk disk = domain.addSasDisk(name);
    domain.connect(expander, disk);
    return disk;
  }

  static Cable cableOf(Device device) {
    return device.phy(0).cable().orElseThrow();
  }

  static void assertKnowsTheTruth(Domain domain, Initiator host) {
    assertThat(host.topology()).isEqualTo(domain.topology().seenFrom(host.sasAddress()));
    assertThat(host.topology().problems()).isEmpty();
  }

  /** Whether a read succeeds, which takes connections in both directions. */
  static boolean reaches(Initiator host, SasDisk disk) {
    try {
      return host.read(disk, 0, 1).await().length == 512;
    } catch (OperationFailedException unreachable) {
      return false;
    }
  }

  static List<String> problemsOf(Initiator host) {
    return host.topology().problems().stream().map(TopologyProblem::toString).toList();
  }

  /** An expander-based route table, as SMP reports it. */
  static Map<SasAddress, List<Integer>> routesOf(Initiator host, Expander expander) {
    Map<SasAddress, List<Integer>> routes = new LinkedHashMap<>();
    host.smp(expander, Smp.reportExpanderRouteTableList(0))
        .await()
        .descriptors()
        .forEach(route -> routes.put(route.routedSasAddress(), route.phys()));
    return routes;
  }

  /** The first entries of a phy-based route table, with zero for a disabled one. */
  static List<SasAddress> entriesOf(Initiator host, Expander expander, int phy, int count) {
    return IntStream.range(0, count)
        .mapToObj(index -> host.smp(expander, Smp.reportRouteInformation(phy, index)).await())
        .map(entry -> entry.disabled() ? SasAddress.NONE : entry.routedSasAddress())
        .toList();
  }

  static List<SelfConfigurationStatus> statusesOf(Initiator host, Expander expander) {
    return host.smp(expander, Smp.reportSelfConfigurationStatus(1)).await().descriptors();
  }
}
