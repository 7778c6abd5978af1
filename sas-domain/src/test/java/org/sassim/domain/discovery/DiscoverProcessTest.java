package org.sassim.domain.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.domain.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.domain.discovery.Domains.bringUp;
import static org.sassim.domain.discovery.Domains.cableOf;
import static org.sassim.domain.discovery.Domains.diskOn;
import static org.sassim.domain.discovery.Domains.reaches;

import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;

class DiscoverProcessTest {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 4);

  @Test
  void aHostFindsADiskThatIsCabledToIt() {
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, disk);
    assertThat(host.sees(disk)).isFalse();
    bringUp(domain);

    assertThat(host.sees(disk.port(0))).isTrue();
    assertThat(host.sees(disk.port(1))).isFalse();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aHostReachesADiskThroughACascade() {
    SasDisk disk = diskOn(domain, cascade(5), "disk");
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void aPulledDiskGoesAndAPluggedOneReturns() {
    SasDisk disk = diskOn(domain, cascade(3), "disk");
    bringUp(domain);

    cableOf(disk).unplug();
    domain.settle();
    assertThat(host.sees(disk)).isFalse();
    assertKnowsTheTruth(domain, host);

    cableOf(disk).plug();
    domain.settle();
    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  /** Expanders named e0, e1 and so on, table-to-table. Returns the last. */
  private Expander cascade(int length) {
    Expander last = domain.addExpander("e0", 12);
    domain.connect(host, last, 4);
    for (int i = 1; i < length; i++) {
      Expander next = domain.addExpander("e" + i, 12);
      domain.connect(last, next, 2);
      last = next;
    }
    return last;
  }
}
