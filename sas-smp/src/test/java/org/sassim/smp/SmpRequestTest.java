package org.sassim.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.smp.Frames.hex;
import static org.sassim.smp.Frames.zeros;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.TestPattern;

class SmpRequestTest {
  private static void assertFrame(SmpRequest<?> request, String expected) {
    assertThat(request.bytes()).as("%s", request).isEqualTo(hex(expected));
  }

  @Test
  void generalInputFunctionsMatchTheirTables() {
    assertFrame(Smp.reportGeneral(), "4000FF00");
    assertFrame(Smp.reportManufacturerInformation(), "4001FF00");
    assertFrame(Smp.reportSelfConfigurationStatus(0x1234), "4003FF01 00001234");
    assertFrame(Smp.reportBroadcast(BroadcastType.ASYNCHRONOUS_EVENT), "4006FF01 05000000");
  }

  @Test
  void phyBasedInputFunctionsMatchTheirTables() {
    assertFrame(Smp.discover(0x21), "4010FF02 00000000 00210000");
    assertFrame(Smp.discover(3).ignoreZoneGroup(), "4010FF02 00000000 01030000");
    assertFrame(Smp.reportPhyErrorLog(7), "4011FF02 00000000 00070000");
    assertFrame(Smp.reportRouteInformation(7, 0x0102), "4013FF02 00000102 00070000");
    assertFrame(Smp.reportPhyEvent(7), "4014FF02 00000000 00070000");
    assertFrame(Smp.reportBroadcastCounts(7), "401FFF02 00000000 00070000");
    assertFrame(Smp.reportBroadcastCounts(7, SmpFunction.of(0x55)), "4055FF02 00000000 00070000");
  }

  @Test
  void listFunctionsMatchTheirTables() {
    assertFrame(Smp.discoverList(5), "4020FF06 00000000 05280001" + zeros(16));
    assertFrame(
        Smp.discoverList(5)
            .longFormat()
            .filter(PhyFilter.ATTACHED)
            .maximumDescriptors(8)
            .ignoreZoneGroup(),
        "4020FF06 00000000 05088200" + zeros(16));
    assertFrame(Smp.reportPhyEventList(0xFFFE), "4021FF01 0000FFFE");
    assertFrame(
        Smp.reportExpanderRouteTableList(0x0304).maximumDescriptors(0x0102).startingPhy(48),
        "4022FF06 00000000 01020304 00000000 00000030" + zeros(8));
  }

  @Test
  void configureGeneralSetsAnUpdateBitForEachValueGiven() {
    assertFrame(
        Smp.configureGeneral().stpBusInactivityTimeLimit(Duration.ofMillis(1)),
        "40800004 00000000 0100000A 00000000 00000000");
    assertFrame(
        Smp.configureGeneral().stpMaximumConnectTimeLimit(Duration.ofNanos(100_001)),
        "40800004 00000000 02000000 00020000 00000000");
    assertFrame(
        Smp.configureGeneral().stpSmpNexusLossTime(Duration.ofSeconds(2)),
        "40800004 00000000 04000000 000007D0 00000000");
    assertFrame(
        Smp.configureGeneral().initialTimeToReducedFunctionality(Duration.ofSeconds(2)),
        "40800004 00000000 08000000 00000000 14000000");
    assertFrame(
        Smp.configureGeneral()
            .stpRejectToOpenLimit(Duration.ofMillis(3))
            .expectedExpanderChangeCount(0x0A0B),
        "40800004 0A0B0000 10000000 00000000 0000012C");
  }

  @Test
  void phyBasedOutputFunctionsMatchTheirTables() {
    assertFrame(
        Smp.configureRouteInformation(4, 0x0102, SasAddress.of(0x5001020304050607L)),
        "40900009 00000102 00040000 00000000 5001020304050607" + zeros(16));
    assertFrame(Smp.disableRouteEntry(4, 1), "40900009 00000001 00040000 80000000" + zeros(24));
    assertFrame(
        Smp.phyControl(9, PhyOperation.HARD_RESET)
            .minimumRate(LinkRate.G1)
            .maximumRate(LinkRate.G2)
            .partialPathwayTimeout(Duration.ofNanos(12_000)),
        "40910009 00000000 00090201" + zeros(20) + "80900000 0C000000");
    assertFrame(
        Smp.phyControl(9, PhyOperation.SET_ATTACHED_DEVICE_NAME)
            .attachedDeviceName(0x5001020304050607L),
        "40910009 00000000 00090900" + zeros(12) + "5001020304050607" + zeros(8));
    assertFrame(
        Smp.configurePhyEvent(2)
            .clearPeaks()
            .monitor(PhyEventSource.CONNECTION)
            .monitor(PhyEventSource.PEAK_CONNECTION_TIME, 0x80000001L),
        "40930006 00000100 00020202 0000002A 00000000 0000002E 80000001");
  }

  @Test
  void phyTestFunctionMatchesTable336() {
    assertFrame(
        Smp.transmitTestPattern(5, TestPattern.CJTPAT, LinkRate.G3).centerSpreadingSsc(),
        "40920009 00000000 00050102 0000001A" + zeros(24));
    assertFrame(
        Smp.transmitTestPattern(5, TestPattern.twoDwords(0x80, 0xBC4A4A7B4A787E7EL), LinkRate.G1)
            .asSata()
            .downSpreadingSsc(),
        "40920009 00000000 00050140 00000068 00000080 BC4A4A7B 4A787E7E" + zeros(12));
    assertFrame(Smp.stopPhyTest(5), "40920009 00000000 00050000" + zeros(28));
  }

  @Test
  void gpioFunctionsHaveNoLengthFields() {
    assertFrame(Smp.readGpioRegister(GpioRegisterType.TRANSMIT, 1, 2), "40020301 02000000");
    assertFrame(
        Smp.writeGpioRegister(GpioRegisterType.TRANSMIT, 1, 0xA0A1A2A3, 4).legacy(),
        "40820301 02000000 A0A1A2A3 00000004");
  }

  @Test
  void aLegacyRequestHasZeroInBothLengthFields() {
    assertFrame(Smp.discover(3).legacy(), "40100000 00000000 00030000");
    assertThatThrownBy(() -> Smp.discoverList(0).legacy())
        .hasMessage("DISCOVER LIST has no legacy form: SAS-1.1 does not have it");
  }

  @Test
  void aValueThatDoesNotFitNamesItsField() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Smp.discover(256))
        .withMessage("PHY IDENTIFIER must be from 0 to 255, but is 256");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Smp.phyControl(0, PhyOperation.NOP).partialPathwayTimeout(Duration.ofMillis(1)))
        .withMessageContaining("PARTIAL PATHWAY TIMEOUT VALUE");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Smp.configurePhyEvent(0).monitor(PhyEventSource.CONNECTION, 5))
        .withMessageContaining("CONNECTION is a counter");
    assertThatThrownBy(() -> Smp.discover(0).expectedExpanderChangeCount(1))
        .hasMessage("DISCOVER has no EXPECTED EXPANDER CHANGE COUNT");
  }

  @Test
  void refiningARequestLeavesTheOriginalAlone() {
    DiscoverRequest request = Smp.discover(3);
    assertThat(request.ignoreZoneGroup()).isNotEqualTo(request);
    Arrays.fill(request.bytes(), (byte) 0);
    assertThat(request).isEqualTo(Smp.discover(3));
  }

  @Test
  void requestsPrintTheirFieldsByName() {
    assertThat(Smp.reportGeneral()).hasToString("REPORT GENERAL request");
    assertThat(Smp.request(hex("40100000 00000000 00030000")))
        .hasToString("DISCOVER request {IGNORE ZONE GROUP: 0, PHY IDENTIFIER: 3}");
    assertThat(Smp.request(hex("40C10000"))).hasToString("SMP function C1h request");
  }
}
