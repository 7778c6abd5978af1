package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.testkit.SasAssertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.topology.TopologyProblem;

/**
 * A stray cable closes a loop in a ZPSDS. Its phys are in group 0, yet requests are routed there.
 */
@Checked
class ZonedLoopTest {
  private final Domain domain = CheckedDomains.create();
  private final Expander near = domain.addExpander("near", 4);
  private final Expander middle =
      domain.addExpander("middle", 4, options -> options.subtractive(0));
  private final Expander far = domain.addExpander("far", 4);
  private final Initiator admin = hostOn(near, "admin");
  private final SasDisk disk = diskOn(far, "disk");
  private final Cable stray;

  ZonedLoopTest() {
    domain.connect(near, middle);
    domain.connect(middle, far);
    bringUp(domain);
    zone();
    stray = domain.connect(near, far);
    domain.settle();
    admin.rediscover();
    domain.settle();
  }

  @Test
  void zoningAgainShowsTheLoopToTheHostWhichBreaksIt() {
    assertThat(admin).doesNotSee(disk);

    zone();

    assertThat(admin).reaches(disk);
    assertThat(admin.topology()).hasProblem(TopologyProblem.Kind.LOOP);
  }

  @Test
  void theHostHearsOfTheRoutesThatReturnWhenTheCableGoes() {
    assertThat(admin).doesNotSee(disk);

    stray.remove();
    domain.settle();

    assertThat(admin).sees(disk).reaches(disk);
  }

  @Test
  void aManagerWithTwoAddressesTriesTheOtherWhereOneIsBarred() {
    Initiator dual =
        domain.addInitiator("dual", 2, options -> options.phyAddress(0x5000_0000_00AA_0000L, 1));
    domain.connect(near, dual);
    domain.connect(far, dual);
    domain.settle();

    dual.zone(zones -> zones.allow(dual, disk)).await();
    domain.settle();

    assertThat(dual).reaches(disk);
  }

  private void zone() {
    admin.zone(zones -> zones.allow(admin, disk)).await();
    domain.settle();
  }
}
