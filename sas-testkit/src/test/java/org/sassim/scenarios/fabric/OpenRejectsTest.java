package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.ReportSelfConfigurationStatusResponse;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.Smp;

/** What a requester comes to hear when its connection cannot be had (4.5, 7.12.4.2.5). */
@Checked
class OpenRejectsTest {
  private static final Target NOBODY = Target.at(SasAddress.of(0x5000000000009999L));

  private final Shelf shelf = new Shelf();

  @Test
  void aRequestForTheRequestersOwnPortIsABadDestination() {
    assertThatThrownBy(() -> shelf.host.smp(shelf.host, Smp.reportGeneral()).await())
        .hasMessageContaining("BAD DESTINATION");
    assertThat(shelf.jbod.phy(0).count(PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT))
        .isEqualTo(1);
  }

  @Test
  void aDisksRejectIsForwardedButNotCountedByTheExpander() {
    assertThatThrownBy(() -> shelf.host.smp(shelf.disk, Smp.reportGeneral()).await())
        .hasMessageContaining("PROTOCOL NOT SUPPORTED");
    assertThat(shelf.jbod.phy(0).count(PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT))
        .isZero();
    assertThat(shelf.host.phy(0).count(PhyEventSource.RECEIVED_ABANDON_CLASS_OPEN_REJECT))
        .isEqualTo(1);
  }

  @Test
  void anEndDeviceRejectsARequestForAnother() {
    Initiator direct = shelf.domain.addInitiator("direct", 1);
    shelf.domain.connect(direct, shelf.disk);
    shelf.domain.settle();

    assertThatThrownBy(() -> direct.smp(NOBODY, Smp.reportGeneral()).await())
        .hasMessageContaining("WRONG DESTINATION");
  }

  @Test
  void anAddressWithoutARouteIsLostAfterTwoSecondsAndHoldsUpNoOther() {
    Duration start = shelf.domain.now();
    Pending<?> lost = shelf.host.smp(NOBODY, Smp.reportGeneral());

    assertThat(shelf.host.read(shelf.disk, 0, 1).await()).hasSize(512);
    assertThat(shelf.domain.now().minus(start)).isLessThan(Duration.ofMillis(1));

    assertThatThrownBy(lost::await).hasMessageContaining("I_T nexus loss");
    assertThat(shelf.domain.now().minus(start))
        .isBetween(Duration.ofMillis(2000), Duration.ofMillis(2001));
  }

  @Test
  void aRequestOutlastsALinkResetOfItsDestination() {
    shelf.smp(Smp.phyControl(Shelf.DISK_PHY, PhyOperation.LINK_RESET)).checkAccepted();
    Trace rejects = shelf.arrivals(shelf.host, "OPEN_REJECT (NO DESTINATION)");

    assertThat(shelf.host.read(shelf.disk, 0, 1).await()).hasSize(512);
    assertThat(rejects.events()).isNotEmpty();
  }

  @Test
  void aPortFindsTheRateOfALinkThatHasSlowedDown() {
    shelf.host.read(shelf.disk, 0, 1).await();

    shelf
        .smp(Smp.phyControl(Shelf.DISK_PHY, PhyOperation.LINK_RESET).maximumRate(LinkRate.G1))
        .checkAccepted();

    assertThat(shelf.host.read(shelf.disk, 0, 1).await()).hasSize(512);
    assertThat(shelf.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G1);
  }

  @Test
  void anAddressThatAFullTableCannotRouteIsReported() {
    Shelf full = new Shelf(options -> options.maxRoutedAddresses(0));
    Expander next = full.domain.addExpander("next", 2);
    SasDisk beyond = full.domain.addSasDisk("beyond");
    full.domain.connect(full.jbod.phy(9), next.phy(0));
    full.domain.connect(next, beyond);
    full.domain.settle();

    ReportSelfConfigurationStatusResponse statuses = full.smp(Smp.reportSelfConfigurationStatus(1));

    assertThat(statuses.descriptors())
        .extracting(
            SelfConfigurationStatus::type,
            SelfConfigurationStatus::phyIdentifier,
            SelfConfigurationStatus::sasAddress)
        .contains(tuple(0x03, 9, beyond.sasAddress()));
    assertThat(statuses.lastIndex())
        .isEqualTo(statuses.descriptors().size())
        .isEqualTo(full.smp(Smp.reportGeneral()).lastSelfConfigurationStatusIndex());
    assertThat(full.raw("40 03 04 01 0000 0001"))
        .as("cut before its first descriptor, with the same length and count")
        .isEqualTo(Arrays.copyOf(full.raw("40 03 FF 01 0000 0001"), 20));
    assertThat(full.discover(9).selfConfigurationStatus()).isEqualTo(0x03);
    assertThatThrownBy(() -> full.host.smp(beyond, Smp.reportGeneral()).await())
        .hasMessageContaining("I_T nexus loss");
  }
}
