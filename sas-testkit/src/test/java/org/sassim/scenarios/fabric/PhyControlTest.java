package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;
import static org.sassim.scenarios.fabric.Shelf.EMPTY_PHY;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Trace;
import org.sassim.link.DeviceType;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** Table 333 on phys with SAS devices, and PHY TEST FUNCTION. */
@Checked
class PhyControlTest {
  private final Shelf shelf = new Shelf();

  @ParameterizedTest
  @EnumSource(
      names = {"NOP", "CLEAR_ERROR_LOG", "CLEAR_STP_I_T_NEXUS_LOSS", "SET_ATTACHED_DEVICE_NAME"})
  void anOperationThatIsNoResetLeavesASasLinkAsItIs(PhyOperation operation) {
    DiscoverResponse before = shelf.discover(DISK_PHY);

    shelf.perform(Smp.phyControl(DISK_PHY, operation).attachedDeviceName(0x5000000000000777L));

    assertThat(shelf.discover(DISK_PHY)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"LINK_RESET, LINK_RESET, false", "HARD_RESET, HARD_RESET, true"})
  void aResetShowsAsInProgressUntilTheDiskIsBack(
      PhyOperation operation, ResetReason reason, boolean resetsTheDisk) {
    int changes = shelf.discover(DISK_PHY).phyChangeCount();
    Trace broadcasts = shelf.arrivals(shelf.host, "BROADCAST (CHANGE)");

    shelf.smp(Smp.phyControl(DISK_PHY, operation)).checkAccepted();

    DiscoverResponse phy = shelf.discover(DISK_PHY);
    assertThat(phy.attachedDeviceType()).isEqualTo(DeviceType.NONE);
    for (int polls = 0; phy.attachedDeviceType() == DeviceType.NONE; polls++) {
      assertThat(polls).isLessThan(10_000);
      assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
      assertThat(phy.negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
      phy = shelf.discover(DISK_PHY);
    }
    shelf.domain.settle();

    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(phy.reason()).isEqualTo(reason);
    assertThat(phy.attachedReason() == ResetReason.HARD_RESET).isEqualTo(resetsTheDisk);
    assertThat(phy.phyChangeCount()).isGreaterThanOrEqualTo(changes + 2);
    assertThat(broadcasts.events()).hasSizeGreaterThanOrEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"LINK_RESET", "HARD_RESET"})
  void aResetOfAnEmptyPhyIsNotInProgress(PhyOperation operation) {
    shelf.smp(Smp.phyControl(EMPTY_PHY, operation)).checkAccepted();

    assertThat(shelf.discover(EMPTY_PHY).negotiatedPhysicalLinkRate())
        .isEqualTo(NegotiatedRate.UNKNOWN);
  }

  @ParameterizedTest
  @EnumSource(names = {"LINK_RESET", "HARD_RESET"})
  void aResetThatFindsNoDiskEnds(PhyOperation operation) {
    shelf.smp(Smp.phyControl(DISK_PHY, operation)).checkAccepted();
    shelf.diskCable.unplug();

    shelf.domain.runFor(Duration.ofSeconds(1));

    assertThat(shelf.discover(DISK_PHY).negotiatedPhysicalLinkRate())
        .isEqualTo(NegotiatedRate.UNKNOWN);
  }

  @ParameterizedTest
  @EnumSource(names = {"LINK_RESET", "HARD_RESET"})
  void aDisabledPhyStaysDownUntilItIsReset(PhyOperation reset) {
    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.DISABLE));
    shelf.domain.runFor(Duration.ofSeconds(1));

    assertThat(shelf.discover(DISK_PHY).negotiatedLogicalLinkRate())
        .isEqualTo(NegotiatedRate.DISABLED);
    assertThat(shelf.discover(DISK_PHY).attachedDeviceType()).isEqualTo(DeviceType.NONE);

    shelf.perform(Smp.phyControl(DISK_PHY, reset));
    assertThat(shelf.discover(DISK_PHY).attachedSasAddress()).isEqualTo(shelf.disk.sasAddress());
  }

  @ParameterizedTest
  @EnumSource(names = {"LINK_RESET", "HARD_RESET", "DISABLE"})
  void thePhyThatCarriesTheRequestIsNotTakenDown(PhyOperation operation) {
    DiscoverResponse before = shelf.discover(0);

    SmpResponse response = shelf.smp(Smp.phyControl(0, operation).maximumRate(LinkRate.G1));
    shelf.domain.settle();

    assertThat(response.result()).isEqualTo(SmpResult.SMP_FUNCTION_FAILED);
    assertThat(shelf.discover(0)).isEqualTo(before);
  }

  @Test
  void aProgrammedRateHoldsFromTheNextReset() {
    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.NOP).maximumRate(LinkRate.G2));
    assertThat(shelf.discover(DISK_PHY).programmedMaximumRate()).contains(LinkRate.G2);
    assertThat(shelf.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G3);

    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.LINK_RESET));
    assertThat(shelf.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G2);

    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.HARD_RESET).maximumRate(LinkRate.G1));
    assertThat(shelf.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A0 90", "70 00", "00 B0"})
  void badRatesChangeNothingAndResetNothing(String rates) {
    DiscoverResponse before = shelf.discover(DISK_PHY);

    byte[] response = shelf.raw("40 91 00 09 00*5 04 01 01 00*20 " + rates + " 0000 0F 000000");
    shelf.domain.settle();

    assertThat(response).isEqualTo(Shelf.bytes("41 91 02 00"));
    assertThat(shelf.discover(DISK_PHY)).isEqualTo(before);
  }

  @Test
  void thePartialPathwayTimeoutChangesOnlyWithItsUpdateBit() {
    shelf.perform(
        Smp.phyControl(DISK_PHY, PhyOperation.NOP).partialPathwayTimeout(Duration.ofNanos(15_000)));
    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.NOP));

    assertThat(shelf.discover(DISK_PHY).partialPathwayTimeout())
        .isEqualTo(Duration.ofNanos(15_000));
  }

  @Test
  void clearErrorLogLeavesThePhyEventCounters() {
    shelf.diskCable.burst(Duration.ofMillis(2));
    shelf.domain.runFor(Duration.ofSeconds(1));
    assertThat(shelf.smp(Smp.reportPhyErrorLog(DISK_PHY)).lossOfDwordSynchronizationCount())
        .isEqualTo(1);

    shelf.perform(Smp.phyControl(DISK_PHY, PhyOperation.CLEAR_ERROR_LOG));

    assertThat(shelf.raw("40 11 00 00 00*5 04 0000")).endsWith(new byte[16]);
    assertThat(shelf.smp(Smp.reportPhyEvent(DISK_PHY)).value(PhyEventSource.LOSS_OF_DWORD_SYNC))
        .isEqualTo(1);
  }

  @Test
  void sataOperationsAreRefusedWhereASasDiskIsAttached() {
    assertThat(shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.CLEAR_AFFILIATION)).result())
        .isEqualTo(SmpResult.AFFILIATION_VIOLATION);
    assertThat(
            shelf
                .smp(Smp.phyControl(DISK_PHY, PhyOperation.TRANSMIT_SATA_PORT_SELECTION_SIGNAL))
                .result())
        .isIn(SmpResult.SMP_FUNCTION_FAILED, SmpResult.PHY_DOES_NOT_SUPPORT_SATA);
  }

  @Test
  void aTestPatternRunsUntilItIsStopped() {
    SmpRequest<SmpResponse> start =
        Smp.transmitTestPattern(EMPTY_PHY, TestPattern.CJTPAT, LinkRate.G2);
    shelf.perform(start);
    assertThat(shelf.smp(start).result()).isEqualTo(SmpResult.PHY_TEST_FUNCTION_IN_PROGRESS);

    shelf.perform(Smp.stopPhyTest(EMPTY_PHY));

    assertThat(shelf.smp(start).result()).isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
  }

  @Test
  void stopDoesNothingToAPhyThatIsNotBeingTested() {
    DiscoverResponse before = shelf.discover(DISK_PHY);

    shelf.perform(Smp.stopPhyTest(DISK_PHY));

    assertThat(shelf.discover(DISK_PHY)).isEqualTo(before);
  }

  @Test
  void aTestWhoseResponseIsNeverSentDoesNotStart() {
    Shelf slow = new Shelf();
    slow.jbod.setSmpResponseTime(Duration.ofMillis(1));
    Pending<?> request =
        slow.host.smp(
            slow.jbod, Smp.transmitTestPattern(Shelf.EMPTY_PHY, TestPattern.CJTPAT, LinkRate.G3));
    slow.domain.runFor(Duration.ofNanos(100_000));
    slow.host.phy(0).linkReset();
    assertThatThrownBy(request::await).hasMessageContaining("without a response");
    slow.domain.runFor(Duration.ofMillis(5));
    assertThat(slow.jbod.phy(Shelf.EMPTY_PHY).isTesting()).isFalse();
  }
}
