package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;

@Checked
class DetourTest {
  /** Once the near expanders have the new zoning, requests for e5 are routed through e0. */
  @Test
  void zoningSucceedsThoughALoopLeadsRequestsThroughAnExpanderWithOldZoning() {
    Domain domain = CheckedDomains.create();
    List<Expander> chain =
        IntStream.range(0, 6)
            .mapToObj(
                number ->
                    number == 5
                        ? domain.addExpander("e5", 8)
                        : domain.addExpander("e" + number, 8, options -> options.subtractive(0)))
            .toList();
    for (int number = 1; number < chain.size(); number++) {
      domain.connect(chain.get(number).phy(0), chain.get(number - 1).phy(3));
    }
    Initiator host = domain.addInitiator("host", 1);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host.phy(0), chain.get(3).phy(4));
    domain.connect(disk.phy(0), chain.get(5).phy(4));
    domain.powerOn();
    domain.settle();
    host.zone(zones -> zones.allow(host, disk).save()).await();
    domain.connect(chain.get(5).phy(6), chain.get(0).phy(2));
    domain.connect(chain.get(3).phy(1), chain.get(0).phy(6));
    domain.settle();

    assertThat(host.zone(zones -> zones.allow(host, disk)).await().unreachedExpanders()).isEmpty();
    domain.settle();

    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
  }
}
