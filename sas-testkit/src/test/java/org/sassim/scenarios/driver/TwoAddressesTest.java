package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.NegotiatedRate;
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

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theOwnerReleasesAHoldThatBeganWhileItsCableWasOut(int owner) {
    Initiator host =
        domain.addInitiator("host", 2, options -> options.phyAddress(0x5000_0000_00AA_0000L, 1));
    Expander near = domain.addExpander("near", 4);
    // Its change count does not move with the host's cable, so discovery reads it only once.
    Expander far = domain.addExpander("far", 4, ExpanderOptions::spinUpHold);
    SataDisk disk = domain.addSataDisk("disk");
    List<Cable> cables = List.of(domain.connect(host, near), domain.connect(host, near));
    domain.connect(near, far);
    domain.connect(far, disk);
    cables.get(1 - owner).unplug();
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    cables.get(1 - owner).plug();
    domain.settle();

    cables.get(owner).unplug();
    disk.dropOut(Duration.ofMillis(500));
    domain.settle();
    cables.get(owner).plug();
    domain.settle();

    assertThat(disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G3);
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
