package org.sassim.domain.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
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

  /** A disk has no SMP target port, so this reject comes from the disk itself. */
  static boolean reaches(Initiator host, SasDisk disk) {
    Throwable failure = catchThrowable(() -> host.smp(disk, Smp.reportGeneral()).await());
    return failure.getMessage().contains("PROTOCOL NOT SUPPORTED");
  }

  static List<String> problemsOf(Initiator host) {
    return host.topology().problems().stream().map(TopologyProblem::toString).toList();
  }
}
