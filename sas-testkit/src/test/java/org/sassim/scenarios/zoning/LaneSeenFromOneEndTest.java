package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;

@Checked
class LaneSeenFromOneEndTest {
  /** The far shelf's new phys are in zone group 0, so only the near end shows the moved cable. */
  @Test
  void aLaneBetweenExpandersThatIsDownDuringZoningComesUpInsideTheZpsds() {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 4);
    Expander far = domain.addExpander("far", 8);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host.phy(0), near.phy(0));
    domain.connect(far.phy(0), disk.phy(0));
    Cable first = domain.connect(near.phy(1), far.phy(1));
    Cable second = domain.connect(near.phy(2), far.phy(2));
    domain.powerOn();
    domain.settle();
    host.zone(zones -> zones.allow(host, disk)).await();
    first.remove();
    second.remove();
    domain.settle();
    domain.connect(near.phy(1), far.phy(6));
    Cable lane = domain.connect(near.phy(2), far.phy(7));
    domain.settle();
    near.setSmpResponseTime(Duration.ofNanos(200_000));

    // The link outlasts the cut by 1 ms, in which the manager sees it, but only from the near end.
    lane.cut();
    host.zone(zones -> zones.allow(host, disk)).await();
    domain.settle();
    lane.heal();
    domain.settle();

    assertThat(host.smp(near, Smp.discover(2).ignoreZoneGroup()).await().insideZpsds()).isTrue();
    assertThat(host.topology().problems()).isEmpty();
  }
}
