package org.sassim.scenarios.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.phy.ResetReason.HARD_RESET;
import static org.sassim.phy.ResetReason.LINK_RESET;
import static org.sassim.phy.ResetReason.LOSS_OF_DWORD_SYNC;
import static org.sassim.phy.ResetReason.MUX_MIXUP;
import static org.sassim.phy.ResetReason.PHY_TEST_STOPPED;
import static org.sassim.phy.ResetReason.POWER_ON;
import static org.sassim.phy.ResetReason.REDUCED_FUNCTIONALITY;
import static org.sassim.phy.ResetReason.UNKNOWN;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.link.DeviceType;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;

/** The host watches the link between two expanders, whose ends both answer DISCOVER. */
@Checked
class ResetReasonsTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 2);
  private final Expander near =
      domain.addExpander("near", 4, options -> options.multiplexing(LinkRate.G2));
  private final Expander far =
      domain.addExpander("far", 4, options -> options.multiplexing(LinkRate.G2).subtractive(1, 2));
  private final Cable cable = domain.connect(near.phy(1), far.phy(1));

  @BeforeEach
  void powerOn() {
    domain.connect(host.phy(0), near.phy(0));
    domain.connect(host.phy(1), far.phy(0));
    domain.powerOn();
    domain.settle();
  }

  @Test
  void powerOnAtBothEnds() {
    assertReasons(POWER_ON, POWER_ON);
  }

  @Test
  void aPowerCycleIsALossOfSyncToTheOtherEnd() {
    far.powerOff();
    far.powerOn();

    assertReasons(LOSS_OF_DWORD_SYNC, POWER_ON);
  }

  @Test
  void aLinkResetIsInProgressAtTheEndThatWasAsked() {
    host.smp(near, Smp.phyControl(1, PhyOperation.LINK_RESET)).await();
    domain.runFor(Duration.ofMillis(1));
    assertThat(discover(near).negotiatedPhysicalLinkRate())
        .isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
    assertThat(discover(far).negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.UNKNOWN);

    assertReasons(LINK_RESET, LOSS_OF_DWORD_SYNC);
  }

  @Test
  void aHardResetIsInProgressThroughTwoPhyResetSequences() {
    Trace comsas =
        domain.trace(
            event ->
                event.device().equals("near")
                    && event.kind() == TraceEvent.Kind.TRANSMITTED
                    && event.text().equals("COMSAS"));
    host.smp(near, Smp.phyControl(1, PhyOperation.HARD_RESET)).await();
    Duration began = domain.now();

    DiscoverResponse phy;
    do {
      domain.runFor(Duration.ofNanos(5_000));
      phy = discover(near);
    } while (phy.negotiatedPhysicalLinkRate() == NegotiatedRate.RESET_IN_PROGRESS);

    assertThat(comsas.events()).hasSize(2);
    assertThat(domain.now().minus(began)).isBetween(Duration.ofMillis(4), Duration.ofMillis(6));
    assertThat(phy.attachedSasAddress()).isEqualTo(far.sasAddress());
    assertReasons(HARD_RESET, HARD_RESET);
  }

  @Test
  void aHardResetTakesEveryPhyOfTheAttachedPort() {
    domain.connect(near.phy(2), far.phy(2));
    domain.settle();
    near.phy(2).hardReset();

    assertReasons(LOSS_OF_DWORD_SYNC, HARD_RESET);
    assertThat(far.phy(0).resetReason()).isEqualTo(POWER_ON);
  }

  @Test
  void aPulledCableIsALossOfSync() {
    cable.unplug();
    domain.settle();
    cable.plug();

    assertReasons(LOSS_OF_DWORD_SYNC, LOSS_OF_DWORD_SYNC);
    assertThat(host.smp(near, Smp.reportPhyErrorLog(1)).await().lossOfDwordSynchronizationCount())
        .isOne();
  }

  @Test
  void aMuxInTheWrongLogicalLink() {
    cable.from(near).slipDword();

    assertReasons(LOSS_OF_DWORD_SYNC, MUX_MIXUP);
  }

  @Test
  void aReceiveIdentifyTimeoutHasNoReasonOfItsOwn() {
    cable.from(far).flip(BitAddress.inAddressFrame(0).dword(3));
    cable.from(far).flip(BitAddress.inAddressFrame(1).dword(3));
    far.phy(1).linkReset();

    assertReasons(UNKNOWN, LOSS_OF_DWORD_SYNC);
    // Both IDENTIFY address frames, and then the OPEN of the end that thinks itself identified.
    assertThat(near.phy(1).count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR)).isEqualTo(3);
  }

  @Test
  void aStoppedPhyTest() {
    near.phy(1).startTest(TestPattern.CJTPAT, LinkRate.G3);
    domain.runFor(Duration.ofSeconds(1));
    assertThat(near.phy(1).isTesting()).isTrue();
    assertThat(discover(near).attachedDeviceType()).isEqualTo(DeviceType.NONE);
    near.phy(1).stopTest();

    assertReasons(PHY_TEST_STOPPED, LOSS_OF_DWORD_SYNC);
  }

  @Test
  void theEndOfReducedFunctionality() {
    far.setResetsLinksAfterReducedFunctionality(true);
    far.reduceFunctionality(Duration.ofSeconds(1));
    domain.runFor(Duration.ofSeconds(4));

    assertReasons(LOSS_OF_DWORD_SYNC, REDUCED_FUNCTIONALITY);
  }

  @Test
  void programmedRatesHoldFromTheNextReset() {
    far.phy(1).programRates(LinkRate.G1, LinkRate.G2);
    far.phy(1).linkReset();
    domain.settle();

    assertThat(discover(near).negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.G2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> far.phy(1).programRates(LinkRate.G3, LinkRate.G1))
        .withMessageStartingWith("far phy 1 runs at 1.5 Gbps to 6 Gbps");
  }

  private void assertReasons(ResetReason atNear, ResetReason atFar) {
    domain.settle();
    assertThat(List.of(discover(near).reason(), discover(near).attachedReason()))
        .containsExactly(atNear, atFar);
    assertThat(List.of(discover(far).reason(), discover(far).attachedReason()))
        .containsExactly(atFar, atNear);
    assertThat(discover(far).negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.G3);
  }

  private DiscoverResponse discover(Expander expander) {
    return host.smp(expander, Smp.discover(1)).await();
  }
}
