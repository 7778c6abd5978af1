package org.sassim.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.sassim.smp.Frames.hex;
import static org.sassim.smp.Frames.zeros;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Bytes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;

class SmpResponseTest {
  private static final String DISCOVER =
      """
      4110001A 01020000 00070000 23090A02 5001020304050607 5011121314151617
      21000000 00000000 98AAFE0C 01200304 00000000 5021222324252627
      0000000B 44020000 5031323334353637 80FC0001 80A80000 C0540001
      00000000 00004A00 00000000 00000000 00000000""";

  /** Each flag is true if its own bit is set, and false if all others are. */
  private static <R extends SmpResponse> void assertFlags(
      SmpRequest<R> request, byte[] frame, Map<String, Predicate<R>> flags) {
    flags.forEach(
        (position, flag) -> {
          int inByte = Integer.parseInt(position.substring(0, position.indexOf('.')));
          int mask = 1 << (position.charAt(position.length() - 1) - '0');
          byte[] alone = frame.clone();
          alone[inByte] = (byte) mask;
          assertThat(flag.test(request.readResponse(alone))).as(position).isTrue();
          alone[inByte] = (byte) ~mask;
          assertThat(flag.test(request.readResponse(alone))).as(position).isFalse();
        });
  }

  @Test
  void reportGeneralMatchesTable248() {
    ReportGeneralResponse general =
        Smp.reportGeneral()
            .readResponse(
                hex(
                    """
        41000011 01020304 00240000 5001020304050607 00000000 00000000 0000000A 001407D0
        40000506 5011121314151617 00030000 00081800 0005143C 07080100 090A0200 00640000"""));
    assertThat(general.expanderChangeCount()).isEqualTo(0x0102);
    assertThat(general.expanderRouteIndexes()).isEqualTo(0x0304);
    assertThat(general.numberOfPhys()).isEqualTo(36);
    assertThat(general.enclosureLogicalIdentifier()).isEqualTo(0x5001020304050607L);
    assertThat(general.stpBusInactivityTimeLimit()).hasMillis(1);
    assertThat(general.stpMaximumConnectTimeLimit()).hasMillis(2);
    assertThat(general.stpSmpNexusLossTime()).hasSeconds(2);
    assertThat(general.numberOfZoneGroups()).isEqualTo(256);
    assertThat(general.maximumNumberOfRoutedSasAddresses()).isEqualTo(0x0506);
    assertThat(general.activeZoneManagerSasAddress()).hasToString("5011121314151617");
    assertThat(general.zoneLockInactivityTimeLimit()).hasMillis(300);
    assertThat(general.firstEnclosureConnectorElementIndex()).isEqualTo(8);
    assertThat(general.numberOfEnclosureConnectorElementIndexes()).isEqualTo(24);
    assertThat(general.timeToReducedFunctionality()).hasMillis(500);
    assertThat(general.initialTimeToReducedFunctionality()).hasSeconds(2);
    assertThat(general.maximumReducedFunctionalityTime()).hasMinutes(1);
    assertThat(general.lastSelfConfigurationStatusIndex()).isEqualTo(0x0708);
    assertThat(general.maximumStoredSelfConfigurationStatuses()).isEqualTo(256);
    assertThat(general.lastPhyEventListIndex()).isEqualTo(0x090A);
    assertThat(general.maximumStoredPhyEvents()).isEqualTo(512);
    assertThat(general.stpRejectToOpenLimit()).hasMillis(1);
    assertFlags(
        Smp.reportGeneral(),
        general.bytes(),
        ImmutableMap.<String, Predicate<ReportGeneralResponse>>builder()
            .put("8.7", ReportGeneralResponse::longResponse)
            .put("10.7", ReportGeneralResponse::tableToTableSupported)
            .put("10.6", ReportGeneralResponse::zoneConfiguring)
            .put("10.5", ReportGeneralResponse::selfConfiguring)
            .put("10.4", ReportGeneralResponse::stpContinueAwt)
            .put("10.3", ReportGeneralResponse::openRejectRetrySupported)
            .put("10.2", ReportGeneralResponse::configuresOthers)
            .put("10.1", ReportGeneralResponse::configuring)
            .put("10.0", ReportGeneralResponse::externallyConfigurableRouteTable)
            .put("36.4", ReportGeneralResponse::zoneLocked)
            .put("36.3", ReportGeneralResponse::physicalPresenceSupported)
            .put("36.2", ReportGeneralResponse::physicalPresenceAsserted)
            .put("36.1", ReportGeneralResponse::zoningSupported)
            .put("36.0", ReportGeneralResponse::zoningEnabled)
            .put("37.4", ReportGeneralResponse::saving)
            .put("37.3", ReportGeneralResponse::savingZoneManagerPasswordSupported)
            .put("37.2", ReportGeneralResponse::savingZonePhyInformationSupported)
            .put("37.1", ReportGeneralResponse::savingZonePermissionTableSupported)
            .put("37.0", ReportGeneralResponse::savingZoningEnabledSupported)
            .put("56.7", ReportGeneralResponse::reducedFunctionality)
            .buildOrThrow());
  }

  @Test
  void reportManufacturerInformationMatchesTable251() {
    ReportManufacturerInformationResponse made =
        Smp.reportManufacturerInformation()
            .readResponse(
                hex(
                    """
        4101000E 00010000 01000000 41434D4520202020 4A424F44203234202020202020202020
        30313032 4348495053202020 02210500 0000000000000000"""));
    assertThat(made.sas11Format()).isTrue();
    assertThat(made.vendorIdentification()).isEqualTo("ACME");
    assertThat(made.productIdentification()).isEqualTo("JBOD 24");
    assertThat(made.productRevisionLevel()).isEqualTo("0102");
    assertThat(made.componentVendorIdentification()).isEqualTo("CHIPS");
    assertThat(made.componentId()).isEqualTo(0x0221);
    assertThat(made.componentRevisionLevel()).isEqualTo(5);
  }

  @Test
  void discoverMatchesTable269() {
    DiscoverResponse phy = Smp.discover(7).readResponse(hex(DISCOVER));
    assertThat(phy.expanderChangeCount()).isEqualTo(0x0102);
    assertThat(phy.phyIdentifier()).isEqualTo(7);
    assertThat(phy.attachedDeviceType()).isEqualTo(DeviceType.EXPANDER);
    assertThat(phy.attachedReason()).isEqualTo(ResetReason.LINK_RESET);
    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.G2);
    assertThat(phy.attachedInitiatorProtocols()).containsExactly(Protocol.SMP, Protocol.SSP);
    assertThat(phy.attachedTargetProtocols()).containsExactly(Protocol.SMP);
    assertThat(phy.sasAddress()).hasToString("5001020304050607");
    assertThat(phy.attachedSasAddress()).hasToString("5011121314151617");
    assertThat(phy.attachedPhyIdentifier()).isEqualTo(0x21);
    assertThat(phy.programmedMinimumRate()).contains(LinkRate.G2);
    assertThat(phy.hardwareMinimumRate()).contains(LinkRate.G1);
    assertThat(phy.programmedMaximumRate()).contains(LinkRate.G3);
    assertThat(phy.hardwareMaximumRate()).contains(LinkRate.G3);
    assertThat(phy.phyChangeCount()).isEqualTo(0xFE);
    assertThat(phy.partialPathwayTimeout()).hasNanos(12_000);
    assertThat(phy.routingAttribute()).isEqualTo(RoutingAttribute.SUBTRACTIVE);
    assertThat(
            List.of(phy.connectorType(), phy.connectorElementIndex(), phy.connectorPhysicalLink()))
        .containsExactly(0x20, 3, 4);
    assertThat(phy.attachedDeviceName()).isEqualTo(0x5021222324252627L);
    assertThat(phy.zoneGroup()).isEqualTo(11);
    assertThat(phy.selfConfigurationStatus()).isEqualTo(0x44);
    assertThat(phy.selfConfigurationLevelsCompleted()).isEqualTo(2);
    assertThat(phy.selfConfigurationSasAddress()).hasToString("5031323334353637");
    assertThat(phy.programmedPhyCapabilities()).isEqualTo(0x80FC0001);
    assertThat(phy.currentPhyCapabilities()).isEqualTo(0x80A80000);
    assertThat(phy.attachedPhyCapabilities()).isEqualTo(0xC0540001);
    assertThat(phy.reason()).isEqualTo(ResetReason.LOSS_OF_DWORD_SYNC);
    assertThat(phy.negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.G3);
    assertFlags(
        Smp.discover(7),
        phy.bytes(),
        ImmutableMap.<String, Predicate<DiscoverResponse>>builder()
            .put("14.3", r -> r.attachedInitiatorProtocols().contains(Protocol.SSP))
            .put("14.2", r -> r.attachedInitiatorProtocols().contains(Protocol.STP))
            .put("14.1", r -> r.attachedInitiatorProtocols().contains(Protocol.SMP))
            .put("14.0", DiscoverResponse::attachedSataHost)
            .put("15.7", DiscoverResponse::attachedSataPortSelector)
            .put("15.3", r -> r.attachedTargetProtocols().contains(Protocol.SSP))
            .put("15.2", r -> r.attachedTargetProtocols().contains(Protocol.STP))
            .put("15.1", r -> r.attachedTargetProtocols().contains(Protocol.SMP))
            .put("15.0", DiscoverResponse::attachedSataDevice)
            .put("33.2", DiscoverResponse::attachedInsideZpsdsPersistent)
            .put("33.1", DiscoverResponse::attachedRequestedInsideZpsds)
            .put("33.0", DiscoverResponse::attachedBreakReplyCapable)
            .put("43.7", DiscoverResponse::virtualPhy)
            .put("60.6", DiscoverResponse::requestedInsideZpsdsChangedByExpander)
            .put("60.5", DiscoverResponse::insideZpsdsPersistent)
            .put("60.4", DiscoverResponse::requestedInsideZpsds)
            .put("60.2", DiscoverResponse::zoneGroupPersistent)
            .put("60.1", DiscoverResponse::insideZpsds)
            .put("60.0", DiscoverResponse::zoningEnabled)
            .put("95.1", DiscoverResponse::negotiatedSsc)
            .put("95.0", DiscoverResponse::hardwareMuxingSupported)
            .buildOrThrow());
  }

  @Test
  void theOtherZoneValuesOfDiscoverPrintByName() {
    byte[] frame = hex(DISCOVER);
    System.arraycopy(hex("21000008 10000009 0500000A"), 0, frame, 96, 12);
    assertThat(Smp.discover(7).readResponse(frame).toString())
        .contains(
            "DEFAULT INSIDE ZPSDS PERSISTENT: 1",
            "DEFAULT REQUESTED INSIDE ZPSDS: 0",
            "DEFAULT ZONING ENABLED: 1",
            "DEFAULT ZONE GROUP: 8",
            "SAVED REQUESTED INSIDE ZPSDS: 1",
            "SAVED ZONING ENABLED: 0",
            "SAVED ZONE GROUP: 9",
            "SHADOW ZONE GROUP PERSISTENT: 1",
            "SHADOW ZONING ENABLED: 1",
            "SHADOW ZONE GROUP: 10");
  }

  @Test
  void discoverListReadsShortDescriptorsAndVacantPhys() {
    DiscoverListResponse list =
        Smp.discoverList(4)
            .readResponse(
                hex(
                    "41200017 01020000 04020001 06000000 00000304 0506"
                        + zeros(26)
                        + "04001209 0409823A 0B2221FE 5011121314151617 00000000"
                        + "0516"
                        + zeros(22)));
    assertThat(list.startingPhyIdentifier()).isEqualTo(4);
    assertThat(list.lastSelfConfigurationStatusIndex()).isEqualTo(0x0304);
    assertThat(list.lastPhyEventListIndex()).isEqualTo(0x0506);
    assertThat(list.descriptors())
        .extracting(DiscoverResponse::phyIdentifier, DiscoverResponse::result)
        .containsExactly(tuple(4, SmpResult.SMP_FUNCTION_ACCEPTED), tuple(5, SmpResult.PHY_VACANT));
    assertThat(list.descriptors().get(0).bytes())
        .isEqualTo(
            hex(
                "4110001A 01020000 00040000 12090409"
                    + zeros(8)
                    + "5011121314151617 21000000 00000000 0000FE80 02000000"
                    + zeros(12)
                    + "2200000B"
                    + zeros(28)
                    + "00003A00"
                    + zeros(12)));
    assertFlags(
        Smp.discoverList(4),
        list.bytes(),
        Map.of(
            "16.7",
            DiscoverListResponse::zoningSupported,
            "16.6",
            DiscoverListResponse::zoningEnabled,
            "16.3",
            DiscoverListResponse::selfConfiguring,
            "16.2",
            DiscoverListResponse::zoneConfiguring,
            "16.1",
            DiscoverListResponse::configuring,
            "16.0",
            DiscoverListResponse::externallyConfigurableRouteTable));
  }

  @Test
  void discoverListStepsByTheDeclaredLengthOfALaterStandard() {
    String longer = DISCOVER + "FFFF0000 00000000";
    DiscoverListResponse list =
        Smp.discoverList(7)
            .longFormat()
            .readResponse(hex("41200045 01020000 07020000 1D000000" + zeros(32) + longer + longer));
    assertThat(list.descriptors())
        .hasSize(2)
        .allSatisfy(phy -> assertThat(phy.attachedSasAddress()).hasToString("5011121314151617"));
  }

  @Test
  void reportPhyErrorLogPrintsItsUnsignedCounters() {
    ReportPhyErrorLogResponse log =
        Smp.reportPhyErrorLog(3)
            .readResponse(hex("41110006 00050000 00030000 FFFFFFFF 00000002 00000003 00000004"));
    assertThat(
            List.of(
                log.invalidDwordCount(),
                log.runningDisparityErrorCount(),
                log.lossOfDwordSynchronizationCount(),
                log.phyResetProblemCount()))
        .containsExactly(0xFFFFFFFFL, 2L, 3L, 4L);
    assertThat(log)
        .hasToString(
            """
        REPORT PHY ERROR LOG response: SMP FUNCTION ACCEPTED (00h)
          EXPANDER CHANGE COUNT: 5
          PHY IDENTIFIER: 3
          INVALID DWORD COUNT: 4294967295
          RUNNING DISPARITY ERROR COUNT: 2
          LOSS OF DWORD SYNCHRONIZATION COUNT: 3
          PHY RESET PROBLEM COUNT: 4""");
  }

  @Test
  void reportRouteInformationMatchesTable285() {
    ReportRouteInformationResponse route =
        Smp.reportRouteInformation(3, 0x0102)
            .readResponse(hex("41130009 00050102 00030000 80000000 5001020304050607" + zeros(16)));
    assertThat(route.expanderRouteIndex()).isEqualTo(0x0102);
    assertThat(route.phyIdentifier()).isEqualTo(3);
    assertThat(route.disabled()).isTrue();
    assertThat(route.routedSasAddress()).hasToString("5001020304050607");
  }

  @Test
  void reportSelfConfigurationStatusMatchesTables253And254() {
    ReportSelfConfigurationStatusResponse status =
        Smp.reportSelfConfigurationStatus(2)
            .readResponse(
                hex(
                    "41030008 00050002 00030004 04000000 00000001 44010009 00000000 5001020304050607"));
    assertThat(
            List.of(status.startingIndex(), status.totalNumberOfDescriptors(), status.lastIndex()))
        .containsExactly(2, 3, 4);
    assertThat(status.descriptors())
        .containsExactly(
            new SelfConfigurationStatus(0x44, true, 9, SasAddress.of(0x5001020304050607L)));
  }

  @Test
  void reportBroadcastHasItsListFromByte12() {
    ReportBroadcastResponse counts =
        Smp.reportBroadcast(BroadcastType.EXPANDER)
            .readResponse(hex("41060006 00050400 00000202 04FF0300 01020000 04070F00 00010000"));
    assertThat(counts.descriptors())
        .extracting(d -> tuple(d.phyIdentifier(), d.reason(), d.received(), d.count()))
        .containsExactly(
            tuple(OptionalInt.empty(), 3, false, 0x0102), tuple(OptionalInt.of(7), 15, true, 1));
  }

  @Test
  void reportBroadcastCountsGivesOnlyValidCounts() {
    ReportBroadcastCountsResponse counts =
        Smp.reportBroadcastCounts(2)
            .readResponse(hex("411F0007 00000000 00020000 7D000000 01020304 05060700" + zeros(8)));
    assertThat(Arrays.stream(BroadcastType.values()).map(type -> counts.count(type).orElse(-1)))
        .containsExactly(-1, 1, -1, 3, 5, 4, 6, 7, -1);
  }

  @Test
  void phyEventsMatchTables287And295() {
    ReportPhyEventResponse events =
        Smp.reportPhyEvent(6)
            .readResponse(
                hex(
                    "41140009 00050000 00060000 00000302 0000002E 80000001 00000064 000000D0 00000002 00000000"));
    assertThat(events.descriptors())
        .extracting(
            d -> tuple(d.phyIdentifier(), d.source(), d.sourceCode(), d.value(), d.threshold()))
        .containsExactly(
            tuple(6, Optional.of(PhyEventSource.PEAK_CONNECTION_TIME), 0x2E, 0x80000001L, 100L),
            tuple(6, Optional.empty(), 0xD0, 2L, 0L));
    assertThat(events.value(PhyEventSource.PEAK_CONNECTION_TIME)).isEqualTo(0x80000001L);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> events.value(PhyEventSource.CONNECTION))
        .withMessageContaining("phy 6 does not report CONNECTION");

    ReportPhyEventListResponse list =
        Smp.reportPhyEventList(1)
            .readResponse(hex("41210006 00050102 03040300 00000001 00000901 00000007 00000000"));
    assertThat(List.of(list.startingIndex(), list.lastIndex())).containsExactly(0x0102, 0x0304);
    assertThat(list.descriptors())
        .extracting(d -> tuple(d.phyIdentifier(), d.sourceCode(), d.value()))
        .containsExactly(tuple(9, 1, 7L));
  }

  @Test
  void theRouteTableListMapsItsStartingPhyToBitZeroOfByte13() {
    ReportExpanderRouteTableListResponse table =
        Smp.reportExpanderRouteTableList(7)
            .readResponse(
                hex(
                    "4122000B 00050102 00000401 00070008 00000030"
                        + zeros(12)
                        + "5001020304050607 800000000003 8009"));
    assertThat(
            List.of(table.expanderRouteTableChangeCount(), table.firstIndex(), table.lastIndex()))
        .containsExactly(0x0102, 7, 8);
    assertThat(table.descriptors())
        .extracting(d -> tuple(d.routedSasAddress().toLong(), d.phys(), d.zoneGroup()))
        .containsExactly(tuple(0x5001020304050607L, List.of(48, 49, 95), OptionalInt.of(9)));
    assertFlags(
        Smp.reportExpanderRouteTableList(7),
        table.bytes(),
        Map.of(
            "8.3",
            ReportExpanderRouteTableListResponse::selfConfiguring,
            "8.2",
            ReportExpanderRouteTableListResponse::zoneConfiguring,
            "8.1",
            ReportExpanderRouteTableListResponse::configuring,
            "8.0",
            ReportExpanderRouteTableListResponse::zoningEnabled));
  }

  @Test
  void gpioRegistersFollowTheHeader() {
    assertThat(
            Smp.readGpioRegister(GpioRegisterType.TRANSMIT, 0, 2)
                .readResponse(hex("41020000 A0A1A2A3 00000004"))
                .registers())
        .containsExactly(0xA0A1A2A3, 4);
  }

  @Test
  void whatALegacyResponseLacksReadsAsZero() {
    byte[] frame = Arrays.copyOf(hex(DISCOVER), 52);
    frame[3] = 0;
    DiscoverResponse phy = Smp.discover(7).readResponse(frame);
    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.G2);
    assertThat(phy.negotiatedPhysicalLinkRate()).isEqualTo(NegotiatedRate.UNKNOWN);
    assertThat(phy.attachedDeviceName()).isZero();
    assertThat(phy.toString())
        .contains("ROUTING ATTRIBUTE: SUBTRACTIVE")
        .doesNotContain("DEVICE NAME");
  }

  @Test
  void unknownCodesSurvive() {
    byte[] frame = hex(DISCOVER);
    frame[13] = 0x0B;
    assertThat(Smp.discover(7).readResponse(frame).toString())
        .contains("NEGOTIATED LOGICAL LINK RATE: 0Bh");
    assertThat(Smp.discover(7).readResponse(hex("4110EE00")).result())
        .isSameAs(SmpResult.of(0xEE))
        .hasToString("reserved result (EEh)");
  }

  @Test
  void theFieldsOfARefusalCannotBeRead() {
    DiscoverResponse refusal = Smp.discover(40).readResponse(hex("41101000"));
    assertThat(refusal.isAccepted()).isFalse();
    assertThat(refusal).hasToString("DISCOVER response: PHY DOES NOT EXIST (10h)");
    assertThatThrownBy(refusal::attachedSasAddress)
        .hasMessage("DISCOVER was refused with PHY DOES NOT EXIST (10h)")
        .isInstanceOfSatisfying(
            SmpException.class, e -> assertThat(e.result()).contains(SmpResult.PHY_DOES_NOT_EXIST));
  }

  @Test
  void phyBusyCarriesItsRetryDelay() {
    assertThat(Smp.discover(1).readResponse(hex("41101B01 00050003")).retryDelay())
        .contains(Duration.ofMillis(300));
    assertThat(Smp.discoverList(1).readResponse(hex("41201B01 0005FFFE")).retryDelay()).isEmpty();
    assertThat(Smp.discover(1).readResponse(hex("41101B01 0005FFF0")).retryDelay())
        .contains(Duration.ZERO);
  }

  @ParameterizedTest
  @CsvSource({
    "4110, shorter than a header",
    "40100000, SMP FRAME TYPE is not 41h",
    "41110000, answers REPORT PHY ERROR LOG",
    "41100000, has 4 bytes of 52",
    "4110001A00000000, has 8 bytes of 108"
  })
  void aMalformedResponseSaysWhatIsWrong(String frame, String why) {
    assertThatThrownBy(() -> Smp.discover(0).readResponse(hex(frame)))
        .isInstanceOf(SmpException.class)
        .hasMessageContainingAll("DISCOVER response is malformed", why);
  }

  @Test
  void aListIsMalformedIfItIsCutShortOfWhatWasAllocated() {
    byte[] cut = hex("41140009 00050000 00060000 00000302 00000001 00000001 00000000 00000002");
    assertThatThrownBy(() -> Smp.reportPhyEvent(6).readResponse(cut))
        .hasMessageContaining("has 32 bytes of 40");
    assertThat(Smp.reportPhyEvent(6).allocatedResponseLength(7).readResponse(cut).descriptors())
        .hasSize(1);
  }

  @Property
  void anyBytesPrintOrAreCalledMalformed(
      @ForAll @IntRange(max = 0x22) int function,
      @ForAll @Size(min = 4, max = 200) byte[] body,
      @ForAll @IntRange(max = 49) int allocated) {
    byte[] frame = Bytes.concat(new byte[] {0x41, (byte) function, 0, 0}, body);
    SmpRequest<SmpResponse> request =
        Smp.request(new byte[] {0x40, (byte) function, (byte) allocated, 0});
    String text;
    try {
      text = request.readResponse(frame).toString();
    } catch (SmpException e) {
      text = e.getMessage();
    }
    assertThat(text).containsAnyOf("response: SMP FUNCTION ACCEPTED", "response is malformed");
  }

  @Test
  void anAcceptedResponseHasNoRetryDelay() {
    assertThatThrownBy(() -> Smp.discover(1).readResponse(hex("41100001 00050003")).retryDelay())
        .hasMessageContaining("only PHY BUSY has a retry delay");
  }
}
