package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.reaches;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;

@Checked
class RandomTopologyTest {
  @Property(tries = 25, shrinking = ShrinkingMode.OFF)
  void everyHostKnowsAndReachesAllOfALegalDomain(@ForAll long seed) {
    RandomDomain random = new RandomDomain(seed);
    random.powerOnInAnyOrder();
    check(random);
    for (int round = 0; round < 3; round++) {
      random.disturb();
      check(random);
    }
  }

  private static void check(RandomDomain random) {
    random.domain.settle();
    for (Initiator host : random.hosts) {
      assertKnowsTheTruth(random.domain, host);
      for (SasDisk disk : random.disks) {
        if (host.sees(disk)) {
          assertThat(reaches(host, disk)).as("%s reaches %s", host, disk).isTrue();
        }
      }
    }
  }
}
