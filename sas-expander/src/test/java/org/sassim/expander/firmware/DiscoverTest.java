package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.LINK_RESET;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.discoverList;
import static org.sassim.expander.firmware.Requests.phyControl;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SmpResult;

/** 10.4.3.10 and 10.4.3.15. */
class DiscoverTest {
  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);

  @BeforeEach
  void configure() {
    board
        .settings
        .routing(RoutingAttribute.SUBTRACTIVE, 4)
        .routing(RoutingAttribute.DIRECT, 0)
        .vacantPhy(5);
  }

  @Test
  void aPhyWithADeviceIsDescribedAsTable269Says() {
    board.powerOn();

    board
        .accepts(host, discover(2))
        .has(3, "1A")
        .has(9, "02")
        .has(12, "10 09 08 08")
        .has(16, board.address)
        .has(24, disk.address)
        .has(32, "00 01")
        .has(40, "88 AA 01 07 02")
        .has(52, disk.address)
        .has(60, "00 0000 00")
        .has(94, "19");
  }

  /** Table 96: START is the first bit, and each setting has a bit in byte 1. */
  @Test
  void theCapabilitiesAreThoseOfSnw3() {
    board.powerOn();

    Frame fast = board.accepts(host, discover(0)).has(13, "0A").has(44, "00");

    fast.has(76, "C0 FC").has(80, "C0 FC").has(84, "80 FC").has(95, "02");
    board.accepts(host, discover(2)).has(84, "80 F0");
  }

  @Test
  void anEmptyPhyHasNoAttachedFieldsAndOthersAreRefused() {
    board.powerOn();

    board
        .accepts(host, discover(4))
        .has(12, "00 00 00 00")
        .has(24, SasAddress.NONE)
        .has(42, "00 07 01");
    board.refuses(host, discover(5), 0x16);
    board.refuses(host, discover(Board.PHYS), 0x10);
  }

  @Test
  void aListOfShortDescriptorsHasEveryPhyFromTheFirstThatIsAskedFor() {
    board.powerOn();

    board
        .accepts(host, discoverList(2))
        .has(8, "02 06 00 01 06")
        .has(16, "80")
        .has(48, "02 00 10 09 08 08 02")
        .has(60, disk.address)
        .has(48 + 24, "03 00 00")
        .has(48 + 3 * 24, "05 16");
    board.accepts(host, discoverList(1).with(9, 2)).has(8, "01 02");
  }

  @Test
  void aLongDescriptorIsTheDiscoverResponse() {
    board.powerOn();

    Frame list =
        board.accepts(host, discoverList(2).with(9, 1).with(11, 0)).has(8, "02 01 00 00 1B");

    assertThat(list.bytes).endsWith(board.accepts(host, discover(2)).bytes);
  }

  @Test
  void aFilterLeavesOutTheOtherPhys() {
    Board neighbour = new Board(board.simulation, 1);
    board.connect(6, neighbour, 0);
    neighbour.switchOn();
    board.powerOn();

    board.accepts(host, discoverList(0).with(10, 1)).has(8, "06 01 01").has(48, "06 00 21");
    board.accepts(host, discoverList(1).with(10, 2)).has(8, "02 02 02").has(48, "02").has(72, "06");
    board.accepts(host, discoverList(7).with(10, 2)).has(9, "00");
    board.refuses(host, discoverList(0).with(10, 0xE), 0x19);
    board.refuses(host, discoverList(0).with(11, 0xE), 0x18);
  }

  @Test
  void bothBitsOfSelfConfigurationShowWhileItLasts() {
    board.powerOn();

    board.chip.routes().setSelfConfiguring(true);

    board.accepts(host, discoverList(0)).has(16, "8A");
    board.accepts(host, reportGeneral()).has(10, "AE");
    board.accepts(host, request(0x22, 6)).has(8, "0A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void duringALinkResetTheDeviceIsGoneUnlessTheFirmwareKeepsIt(boolean keeps) {
    board.firmware.keepsAttachedDuringReset = keeps;
    board.powerOn();

    board.accepts(host, phyControl(2, LINK_RESET));

    board
        .accepts(host, discover(2))
        .has(13, "05")
        .has(24, keeps ? disk.address : SasAddress.NONE)
        .has(94, "15");
    board.settle();
    board.accepts(host, discover(2)).has(13, "09").has(42, "03").has(94, "39");
  }

  @Test
  void aKeptDeviceThatDoesNotReturnIsReportedByAnotherChange() {
    board.firmware.keepsAttachedDuringReset = true;
    board.powerOn();
    board.accepts(host, phyControl(2, LINK_RESET));

    disk.link.disable();
    board.run(Duration.ofSeconds(2));

    assertThat(host.heard()).containsExactly(BROADCAST_CHANGE);
    board.accepts(host, discover(2)).has(12, "00").has(24, SasAddress.NONE);
  }

  @Test
  void thePhyBusyProposalRefusesToDescribeAnyPhyDuringAReset() {
    board.firmware.phyBusy =
        new FirmwareSettings.PhyBusy(SmpResult.of(0x70), Duration.ofMillis(100));
    board.powerOn();
    board.accepts(host, discover(0));

    board.accepts(host, phyControl(2, LINK_RESET));

    board.refuses(host, discover(0), 0x70);
    board.refuses(host, discoverList(0), 0x70);
  }
}
