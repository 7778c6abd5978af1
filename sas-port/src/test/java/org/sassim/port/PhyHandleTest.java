package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.EXPANDER;
import static org.sassim.port.PortBench.OWN;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.LocalPhy;

/** What firmware sees of its own phy, and does to it (4.4, 7.9). */
class PhyHandleTest {
  private final PortBench bench = PortBench.up(DISK, EXPANDER);
  private final FarPhy far = bench.far(1);
  private boolean powered = true;
  private final LocalPhy phy = new PhyHandle(bench.site, 1, OWN, far.near, () -> powered);

  @Test
  void aPhyKnowsItsPartnerFromItsIdentifyAddressFrame() {
    LinkPartner partner = phy.partner().orElseThrow();

    assertThat(partner.sasAddress()).isEqualTo(EXPANDER);
    assertThat(partner.deviceType()).isEqualTo(DeviceType.EXPANDER);
    assertThat(partner.phyIdentifier()).isEqualTo(9);
    assertThat(partner.initiators()).containsExactly(Protocol.SMP);
    assertThat(partner.targets()).containsOnly(Protocol.values());
    assertThat(partner.isSata()).isFalse();
    assertThat(partner.frame()).as("table 132").hasSize(28).startsWith(0x20, 0x00, 0x02, 0x0E);
    assertThat(List.of(phy.physicalRate(), phy.logicalRate())).containsOnly(NegotiatedRate.G3);
    assertThat(List.of(phy.identifier(), phy.sasAddress())).containsExactly(1, OWN);
  }

  @Test
  void aLinkResetGivesItsReasonToTheOtherPhy() {
    phy.linkReset();

    bench.reports("link down", "link up");
    assertThat(phy.resetReason()).isEqualTo(ResetReason.LINK_RESET);
    assertThat(far.link.attached().orElseThrow().reason()).isEqualTo(ResetReason.LINK_RESET);
  }

  @Test
  void aHardResetReachesTheOtherPhy() {
    phy.hardReset();

    far.hears("HARD_RESET");
  }

  @Test
  void aDisabledPhyHasNoPartnerAndKeepsItsCounters() {
    far.opens(Protocol.SSP);

    phy.disable();
    bench.reports("link down");

    assertThat(phy.partner()).isEmpty();
    assertThat(phy.physicalRate()).isEqualTo(NegotiatedRate.DISABLED);
    assertThat(phy.count(PhyEventSource.CONNECTION)).isOne();
  }

  @Test
  void ratesThatTheHardwareLacksAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> phy.programRates(LinkRate.G1, LinkRate.G2))
        .withMessageContainingAll("device phy 1", "6 Gbps");
  }

  @Test
  void firmwareThatHasLostItsPowerControlsNothing() {
    powered = false;

    phy.disable();

    bench.reports();
  }
}
