package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.testkit.EventPattern;

/** A host that can reach one target port from either of its addresses. */
@Checked
class TwoAddressesTest {
  private final Domain domain = CheckedDomains.create();

  @Test
  void aCommandIsRecoveredInItsOwnNexusAfterTheOtherAddressHasTakenOver() {
    Initiator host =
        domain.addInitiator("host", 2, options -> options.phyAddress(0x5000_0000_00AA_0000L, 1));
    Expander jbod = domain.addExpander("jbod", 4);
    SasDisk disk =
        domain.addSasDisk("disk", options -> options.mediaLatency(Duration.ofSeconds(1)));
    Cable first = domain.connect(host, jbod);
    domain.connect(host, jbod);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    Pending<byte[]> early = host.read(disk, 0, 1);
    domain.runFor(Duration.ofMillis(1));
    Trace otherPort = domain.trace(TraceFilter.WIRE.at(host.phy(1)));

    first.unplug();
    domain.runFor(Duration.ofMillis(500));

    // A QUERY TASK from there would be answered for another nexus, which has no such command.
    assertThat(otherPort).never(EventPattern.frame("TASK"));
    assertThat(early.await()).hasSize(512);
  }

  @Test
  void theAddressThatHasTheAffiliationGoesOnUsingTheDiskAndReleasesItsHold() {
    Initiator host =
        domain.addInitiator("host", 2, options -> options.phyAddress(0x5000_0000_00AA_0000L, 1));
    Expander jbod = domain.addExpander("jbod", 4, ExpanderOptions::spinUpHold);
    SataDisk disk = domain.addSataDisk("disk");
    Cable first = domain.connect(host, jbod);
    domain.connect(host, jbod);
    domain.connect(jbod, disk);
    first.unplug();
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();

    first.plug();
    domain.settle();
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);

    disk.dropOut(Duration.ofMillis(500));
    domain.settle();
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
  }
}
