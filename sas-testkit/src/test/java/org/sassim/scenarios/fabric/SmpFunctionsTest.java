package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;
import static org.sassim.scenarios.fabric.Shelf.EMPTY_PHY;
import static org.sassim.scenarios.fabric.Shelf.bytes;

import com.google.common.primitives.Ints;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Expander;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.BitAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.scenarios.Checked;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.GpioRegisterType;
import org.sassim.smp.PhyEventDescriptor;
import org.sassim.smp.PhyFilter;
import org.sassim.smp.ReportPhyEventListResponse;
import org.sassim.smp.ReportPhyEventResponse;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;

/** The functions that report and configure, over the wire. */
@Checked
class SmpFunctionsTest {
  @Test
  void reportGeneralDescribesASelfConfiguringExpander() {
    Shelf shelf = new Shelf();

    byte[] response = shelf.raw("40 00 11 00");

    assertThat(response).hasSize(72).startsWith(bytes("41 00 00 11"));
    assertThat(Arrays.copyOfRange(response, 6, 12)).isEqualTo(bytes("0000 80 0C 8C 00"));
    assertThat(Arrays.copyOfRange(response, 30, 36)).isEqualTo(bytes("0000 0000 07D0"));
    assertThat(Arrays.copyOfRange(response, 56, 59)).isEqualTo(bytes("00 00 14"));
    assertThat(shelf.smp(Smp.reportGeneral()).expanderChangeCount())
        .isEqualTo(shelf.jbod.changeCount())
        .isPositive();
  }

  @Test
  void reportGeneralDescribesAnExternallyConfigurableExpander() {
    byte[] response =
        new Shelf(options -> options.externallyConfigurable(0x123)).raw("40 00 11 00");

    assertThat(Arrays.copyOfRange(response, 6, 12)).isEqualTo(bytes("0123 80 0C 01 00"));
    assertThat(Arrays.copyOfRange(response, 38, 40)).isEqualTo(bytes("0000"));
  }

  @ParameterizedTest
  @CsvSource({
    "40 00 00 00, 28, 41 00 00 00",
    "40 01 00 00, 60, 41 01 00 00",
    "40 10 00 00 00*8, 52, 41 10 00 00",
    "40 11 00 00 00*8, 28, 41 11 00 00",
    "40 91 00 00 00*36, 4, 41 91 00 00",
    "40 14 00 02 00*8, 4, 41 14 00",
    "40 00 02 00, 12, 41 00 00 11",
    "40 10 FF 02 00*8, 108, 41 10 00 1A",
    "40 10 03 00 00*8, 16, 41 10 00 1A"
  })
  void theLengthFieldsChooseTheSizeOfTheResponse(String request, int size, String header) {
    assertThat(new Shelf().raw(request)).hasSize(size).startsWith(bytes(header));
  }

  @Test
  void manufacturerInformationIsPaddedWithSpaces() {
    Shelf shelf = new Shelf(options -> options.identity("ACME", "Shelf 12", "7"));

    byte[] response = shelf.raw("40 01 0E 00");

    assertThat(response[8]).isEqualTo((byte) 1);
    assertThat(new String(response, 12, 36, StandardCharsets.US_ASCII))
        .isEqualTo("ACME    Shelf 12        7   ACME    ");
  }

  @Test
  void discoverOfADiskMatchesTable269() {
    byte[] response = new Shelf().raw("40 10 00 00 00*5 04 0000");

    assertThat(Arrays.copyOfRange(response, 6, 52))
        .isEqualTo(
            bytes(
                "000000 04 0000 11 0A 00 08 5000000000000E00 5000000000000D00 00 01 00*6 88 AA 01 07 02 00*7"));
  }

  @Test
  void discoverShowsInitiatorsEmptyPhysAndRoutingAttributes() {
    Shelf shelf = new Shelf(options -> options.subtractive(0).direct(EMPTY_PHY));

    DiscoverResponse host = shelf.discover(0);
    DiscoverResponse empty = shelf.discover(EMPTY_PHY);

    assertThat(host.attachedInitiatorProtocols()).containsExactlyInAnyOrder(Protocol.values());
    assertThat(host.routingAttribute()).isEqualTo(RoutingAttribute.SUBTRACTIVE);
    assertThat(empty.routingAttribute()).isEqualTo(RoutingAttribute.DIRECT);
    assertThat(empty.attachedDeviceType()).isEqualTo(DeviceType.NONE);
    assertThat(empty.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.UNKNOWN);
    assertThat(empty.phyChangeCount()).isZero();
  }

  @Test
  void aPulledDiskMovesBothChangeCountsAndLeavesNoAddress() {
    Shelf shelf = new Shelf();
    DiscoverResponse before = shelf.discover(DISK_PHY);

    shelf.diskCable.unplug();
    shelf.domain.settle();

    DiscoverResponse after = shelf.discover(DISK_PHY);
    assertThat(after.phyChangeCount()).isEqualTo(before.phyChangeCount() + 1);
    assertThat(after.expanderChangeCount()).isGreaterThan(before.expanderChangeCount());
    assertThat(after.attachedSasAddress()).isEqualTo(SasAddress.NONE);
  }

  @Test
  void aFaultyExpanderKeepsTheAddressOfAPulledDiskUntilItIsMended() {
    Shelf shelf = new Shelf();
    shelf.jbod.setStaleAttachedAddresses(true);
    shelf.diskCable.unplug();
    shelf.domain.settle();

    assertThat(shelf.discover(DISK_PHY).attachedDeviceType()).isEqualTo(DeviceType.NONE);
    assertThat(shelf.discover(DISK_PHY).attachedSasAddress()).isEqualTo(shelf.disk.sasAddress());
    assertThat(shelf.smp(Smp.discoverList(DISK_PHY)).descriptors().get(0).attachedSasAddress())
        .isEqualTo(shelf.disk.sasAddress());

    shelf.jbod.setStaleAttachedAddresses(false);
    assertThat(shelf.discover(DISK_PHY).attachedSasAddress()).isEqualTo(SasAddress.NONE);
  }

  @Test
  void aLongDescriptorIsTheDiscoverResponse() {
    Shelf shelf = new Shelf();

    List<DiscoverResponse> phys = shelf.smp(Smp.discoverList(1).longFormat()).descriptors();

    assertThat(phys)
        .containsExactlyElementsOf(IntStream.rangeClosed(1, 8).mapToObj(shelf::discover).toList());
  }

  @Test
  void aShortDescriptorMatchesTable293() {
    byte[] response = new Shelf().raw("40 20 FF 06 00*4 01 28 02 01 00*16");

    assertThat(Arrays.copyOfRange(response, 8, 13)).isEqualTo(bytes("04 01 02 01 06"));
    assertThat(Arrays.copyOfRange(response, 48, response.length))
        .isEqualTo(bytes("04 00 11 0A 00 08 02 1A 00 00 00 01 5000000000000D00 00*4"));
  }

  @Test
  void discoverListFiltersAndItsReaderTakesOnlyWholeDescriptors() {
    Shelf shelf = new Shelf(options -> options.vacant(2));
    shelf.domain.connect(shelf.jbod.phy(9), shelf.domain.addExpander("next", 2).phy(0));
    shelf.domain.settle();

    assertThat(phys(shelf, Smp.discoverList(0).filter(PhyFilter.ATTACHED)))
        .containsExactly(0, 4, 9);
    assertThat(phys(shelf, Smp.discoverList(0).filter(PhyFilter.EXPANDERS))).containsExactly(9);
    assertThat(phys(shelf, Smp.discoverList(10).filter(PhyFilter.ATTACHED))).isEmpty();
    assertThat(phys(shelf, Smp.discoverList(9).maximumDescriptors(2))).containsExactly(9, 10);
    assertThat(phys(shelf, Smp.discoverList(5).allocatedResponseLength(11 + 6 + 5)))
        .containsExactly(5);
    assertThat(shelf.smp(Smp.discoverList(2)).descriptors().get(0).result())
        .isEqualTo(SmpResult.PHY_VACANT);
  }

  /** Functions with a list, and the byte that counts their descriptors (10.4.3.2.4). */
  @ParameterizedTest
  @CsvSource({
    "04 FF 01 000000 0A, 15",
    "06 FF 01 00*4, 11",
    "14 FF 02 00*8, 15",
    "20 FF 06 00*4 00 28 00 00 00*16, 9",
    "20 FF 06 00*4 00 28 00 01 00*16, 9",
    "21 FF 01 0000 0001, 15",
    "22 FF 06 00*4 003E 00*18, 11"
  })
  void aShortAllocationCutsTheResponseAndChangesNoLengthOrCount(String function, int count) {
    Shelf shelf = new Shelf();
    Expander next = shelf.domain.addExpander("next", 4);
    shelf.domain.connect(shelf.jbod, next);
    shelf.domain.connect(next, shelf.domain.addSasDisk("far"));
    shelf.domain.settle();
    byte[] request = Shelf.bytes("40 " + function);
    // Each request adds phy events, until their list fills a frame.
    for (int i = 0; i < 40; i++) {
      shelf.raw("40 21 FF 01 0000 0001");
    }
    byte[] whole = shelf.host.smp(shelf.jbod, request).await();
    assertThat(whole[count]).isNotZero();
    for (int dwords : new int[] {4, 5, 7, 13, 20}) {
      request[2] = (byte) dwords;
      byte[] cut = shelf.host.smp(shelf.jbod, request).await();
      assertThat(cut).hasSize(Math.min(whole.length, 4 + 4 * dwords));
      assertThat(cut[3]).as("RESPONSE LENGTH").isEqualTo(whole[3]);
      assertThat(cut[count]).as("the count").isEqualTo(whole[count]);
    }
  }

  @Test
  void configureGeneralChangesOnlyWhatItUpdatesUntilPowerIsLost() {
    Shelf shelf = new Shelf();

    assertThat(shelf.raw("40 80 00 04 0000 0000 1F 00 0001 0002 0003 04 00 0005"))
        .isEqualTo(bytes("41 80 00 00"));
    shelf.raw("40 80 00 04 0000 0000 02 00 FFFF 0009 FFFF FF 00 FFFF");

    byte[] general = shelf.raw("40 00 11 00");
    assertThat(Arrays.copyOfRange(general, 30, 36)).isEqualTo(bytes("0001 0009 0003"));
    assertThat(new byte[] {general[58], general[68], general[69]}).isEqualTo(bytes("04 0005"));

    shelf.jbod.powerOff();
    shelf.jbod.powerOn();
    shelf.domain.settle();
    assertThat(Arrays.copyOfRange(shelf.raw("40 00 11 00"), 30, 36))
        .isEqualTo(bytes("0000 0000 07D0"));
  }

  @Test
  void aRouteEntryIsDisabledAtPowerOnAndKeepsWhatIsWritten() {
    Shelf shelf = new Shelf(options -> options.externallyConfigurable(8));
    assertThat(shelf.smp(Smp.reportRouteInformation(EMPTY_PHY, 7)).disabled()).isTrue();

    shelf.perform(Smp.configureRouteInformation(EMPTY_PHY, 7, SasAddress.of(0x5000000000001234L)));

    byte[] entry = shelf.raw("40 13 00 00 0000 0007 00 07 0000");
    assertThat(Arrays.copyOfRange(entry, 6, entry.length))
        .isEqualTo(bytes("0007 00 07 0000 00 000000 5000000000001234 00*16"));

    shelf.perform(Smp.disableRouteEntry(EMPTY_PHY, 7));
    assertThat(shelf.smp(Smp.reportRouteInformation(EMPTY_PHY, 7)).disabled()).isTrue();
  }

  @Test
  void gpioRegistersKeepWhatIsWritten() {
    Shelf shelf = new Shelf();

    shelf.perform(Smp.writeGpioRegister(GpioRegisterType.TRANSMIT, 1, 0x01020304));
    shelf.perform(Smp.writeGpioRegister(GpioRegisterType.CONFIGURATION, 0, -1));

    assertThat(shelf.raw("40 02 03 00 03 000000"))
        .isEqualTo(bytes("41 02 00 00 A0A0A0A0 01020304 A0A0A0A0"));
    // Enabled, with two configuration and two general purpose registers, for 12 drives.
    assertThat(shelf.smp(Smp.readGpioRegister(GpioRegisterType.CONFIGURATION, 0, 1)).registers())
        .containsExactly(0x0000A20C);
  }

  @Test
  void aDamagedRequestBreaksItsConnectionAndIsCountedOnItsPhy() {
    Shelf shelf = new Shelf();
    shelf.uplink.from(shelf.host).flip(BitAddress.inFrame(0).dword(1).bit(3));

    assertThatThrownBy(() -> shelf.discover(0))
        .isInstanceOf(OperationFailedException.class)
        .hasMessageContaining("without a response");

    ReportPhyEventResponse events = shelf.smp(Smp.reportPhyEvent(0));
    assertThat(events.value(PhyEventSource.RECEIVED_SMP_FRAME_ERROR)).isEqualTo(1);
    assertThat(events.value(PhyEventSource.TRANSMITTED_BREAK)).isEqualTo(1);
    assertThat(shelf.smp(Smp.reportPhyErrorLog(0)).invalidDwordCount()).isPositive();
  }

  @Test
  void aMonitorShowsTheSourceThatItWasGiven() {
    Shelf shelf = new Shelf();

    shelf.perform(
        Smp.configurePhyEvent(0)
            .monitor(PhyEventSource.RECEIVED_SMP_FRAME)
            .monitor(PhyEventSource.PEAK_CONNECTION_TIME, 0x1234));

    byte[] response = shelf.raw("40 14 FF 02 00*8");
    assertThat(Arrays.copyOfRange(response, 14, 20)).isEqualTo(bytes("03 21 000000 61"));
    assertThat(Ints.fromByteArray(Arrays.copyOfRange(response, 20, 24)))
        .isEqualTo(shelf.jbod.phy(0).count(PhyEventSource.RECEIVED_SMP_FRAME))
        .isPositive();
    assertThat(response[31]).isEqualTo((byte) 0x2E);
    assertThat(Arrays.copyOfRange(response, 36, 40)).isEqualTo(bytes("00001234"));
  }

  @Test
  void thePhyEventListGainsWhatHasMoved() {
    Shelf shelf = new Shelf();
    int last = shelf.smp(Smp.reportGeneral()).lastPhyEventListIndex();

    shelf.diskCable.unplug();
    shelf.domain.settle();

    ReportPhyEventListResponse list = shelf.smp(Smp.reportPhyEventList(last + 1));
    assertThat(list.startingIndex()).isEqualTo(last + 1);
    assertThat(list.lastIndex()).isEqualTo(last + list.descriptors().size());
    assertThat(list.descriptors())
        .extracting(
            PhyEventDescriptor::phyIdentifier,
            PhyEventDescriptor::sourceCode,
            PhyEventDescriptor::value)
        .contains(tuple(DISK_PHY, 0x03, 1L));
    assertThat(shelf.smp(Smp.reportPhyEventList(0)).descriptors()).isEmpty();
  }

  private static List<Integer> phys(Shelf shelf, SmpRequest<DiscoverListResponse> request) {
    return shelf.smp(request).descriptors().stream().map(DiscoverResponse::phyIdentifier).toList();
  }
}
