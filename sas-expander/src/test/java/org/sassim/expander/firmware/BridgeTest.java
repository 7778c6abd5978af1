package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.HARD_RESET;
import static org.sassim.expander.firmware.Requests.LINK_RESET;
import static org.sassim.expander.firmware.Requests.configureGeneral;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.phyControl;
import static org.sassim.phy.Primitive.CLOSE_CLEAR_AFFILIATION;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_STP_RESOURCES_BUSY;
import static org.sassim.phy.Primitive.SATA_CONT;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_X_RDY;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataLink;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.sata.SataDeviceLayer;
import org.sassim.phy.sata.SataDevicePhy;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.stp.DeviceTransport;

/** An STP/SATA bridge, its affiliations and its connections (7.17.4 to 7.17.6, 10.4.3.12). */
class BridgeTest {
  private static final int PHY = 3;
  private static final SasAddress BRIDGE = Board.address(0x50);

  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy rival = board.attach(1, 0x0B);
  private final Drive drive = new Drive();

  @BeforeEach
  void chooseAddress() {
    board.settings.bridges().addresses.put(PHY, BRIDGE);
  }

  @Test
  void theDeviceShowsWithItsFirstFisAndTheBridgesAddress() {
    board.powerOn();

    board.accepts(host, discover(PHY)).has(12, "10 09 00 01").has(24, BRIDGE);
    board
        .accepts(host, reportSata(0))
        .has(9, "03 00 02")
        .has(16, BRIDGE)
        .has(24, "34 00 50 01 01 00 00")
        .has(65, "00 00 01");
    assertThat(drive.commands).as("IDENTIFY DEVICE").containsExactly(0xEC);
    board.refuses(host, request(0x12, 2).with(9, 7), 0x12);
  }

  @Test
  void untilItsFirstFisTheDeviceHasNoTypeAndTakesNoConnections() {
    drive.sendsSignature = false;
    board.powerOn();

    board.accepts(host, discover(PHY)).has(12, "00 09 00 01").has(24, BRIDGE);
    assertThat(open(host)).containsExactly(OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void aDeviceThatHangsInIdentifyIsResetAndThenShownWithoutAName() {
    drive.answers = false;
    board.powerOn();

    board.accepts(host, discover(PHY)).has(12, "10").has(52, SasAddress.NONE);
    board.accepts(host, phyControl(PHY, 0x09).with(24, Board.address(0x77)));

    board.accepts(host, discover(PHY)).has(52, Board.address(0x77));
  }

  @Test
  void aConnectionFasterThanTheSataLinkIsRejected() {
    board.powerOn();

    host.send(OpenFrame.of(true, Protocol.STP, LinkRate.G3, BRIDGE, host.address));

    assertThat(board.heardBy(host))
        .containsExactly(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
  }

  @Test
  void dwordsPassBetweenTheConnectionAndTheDevice() {
    board.powerOn();
    assertThat(open(host)).containsExactly(OPEN_ACCEPT, SATA_SYNC, SATA_CONT);

    host.send(SATA_X_RDY);

    assertThat(board.heardBy(host)).containsExactly(Primitive.SATA_R_RDY, SATA_CONT);
    host.send(Primitive.BREAK);
    board.heardBy(host);
    assertThat(drive.link.state()).isEqualTo(SataLink.State.IDLE);
  }

  @Test
  void anAffiliationOutlastsItsConnectionAndKeepsOthersOut() {
    board.powerOn();

    visit(host, CLOSE_NORMAL);

    assertThat(open(rival)).containsExactly(OPEN_REJECT_STP_RESOURCES_BUSY);
    board.accepts(rival, reportSata(0)).has(11, "03").has(48, host.address).has(66, "01");
    board.refuses(rival, phyControl(PHY, 0x06), 0x1A);
    board.refuses(rival, phyControl(PHY, LINK_RESET), 0x1A);
    board.accepts(host, phyControl(PHY, LINK_RESET));
    board.settle();
    assertThat(open(rival)).containsExactly(OPEN_REJECT_STP_RESOURCES_BUSY);
    assertThat(open(host)).startsWith(OPEN_ACCEPT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"CLOSE", "CLEAR AFFILIATION", "HARD RESET", "power"})
  void anAffiliationEnds(String cause) {
    board.powerOn();
    visit(host, cause.equals("CLOSE") ? CLOSE_CLEAR_AFFILIATION : CLOSE_NORMAL);

    switch (cause) {
      case "CLEAR AFFILIATION" -> board.accepts(host, phyControl(PHY, 0x06));
      case "HARD RESET" -> board.accepts(rival, phyControl(PHY, HARD_RESET));
      case "power" -> board.powerCycle();
      default -> {}
    }
    board.settle();

    board.accepts(rival, reportSata(0)).has(11, "02").has(66, "00");
    assertThat(open(rival)).startsWith(OPEN_ACCEPT);
  }

  /** Table 158. */
  @Test
  void contextsAreCountedFromThatOfTheRequester() {
    board.settings.bridges().affiliations = 2;
    ScriptedPhy third = board.attach(2, 0x0C);
    board.powerOn();

    visit(host, CLOSE_NORMAL);
    visit(rival, CLOSE_NORMAL);

    assertThat(open(third)).containsExactly(OPEN_REJECT_STP_RESOURCES_BUSY);
    board.accepts(rival, reportSata(0)).has(48, rival.address).has(65, "00 02 02");
    board.accepts(rival, reportSata(1)).has(48, host.address).has(65, "01");
    board.accepts(third, reportSata(0)).has(48, host.address);
    board.accepts(third, reportSata(2)).has(11, "00").has(48, SasAddress.NONE);
  }

  @Test
  void aBridgeWithoutAffiliationsTakesEveryone() {
    board.settings.bridges().affiliations = BridgeSettings.NO_AFFILIATIONS;
    board.powerOn();

    visit(host, CLOSE_NORMAL);
    visit(rival, CLOSE_NORMAL);

    board.accepts(host, reportSata(0)).has(11, "00").has(66, "00 00");
  }

  @Test
  void theBridgeOpensAConnectionForAFisOfItsDevice() {
    board.powerOn();
    visit(host, CLOSE_NORMAL);

    drive.transport.sendSignature();

    assertThat(board.heardBy(host)).containsExactly(ScriptedPhy.open(BRIDGE, host.address));
    host.send(OPEN_ACCEPT);
    assertThat(board.heardBy(host)).containsExactly(SATA_X_RDY, SATA_CONT);
  }

  @Test
  void anInitiatorThatStaysUnreachableLosesItsAffiliation() {
    board.powerOn();
    board.accepts(host, configureGeneral(0x04).with(14, "0014"));
    visit(host, CLOSE_NORMAL);
    host.link.disable();
    board.settle();

    drive.transport.sendSignature();
    board.run(Duration.ofMillis(15));
    board.accepts(rival, reportSata(0)).has(11, "03");
    board.run(Duration.ofMillis(10));

    board.accepts(rival, reportSata(0)).has(11, "06").has(56, host.address);
    board.settle();
    board.accepts(rival, discover(PHY)).has(94, "69");
    board.accepts(rival, phyControl(PHY, 0x08));
    board.accepts(rival, reportSata(0)).has(11, "02");
  }

  /** Both limits are 200 us here. */
  @ParameterizedTest
  @ValueSource(ints = {0x01, 0x02})
  void aTimeLimitClosesAConnectionOnlyWhileSyncGoesBothWays(int limit) {
    board.powerOn();
    board.accepts(host, configureGeneral(limit).with(10, "0002 0002"));
    open(host);
    host.send(SATA_SYNC);
    host.send(SATA_X_RDY);
    board.run(Duration.ofMillis(1));
    assertThat(host.heard()).doesNotContain(CLOSE_NORMAL);

    host.send(SATA_SYNC);

    assertThat(board.heardBy(host).contains(CLOSE_NORMAL)).isEqualTo(limit == 0x02);
    board.run(Duration.ofNanos(200_000));
    assertThat(host.heard().contains(CLOSE_NORMAL)).isEqualTo(limit == 0x01);
  }

  @Test
  void theLossOfTheSataLinkBreaksTheConnection() {
    board.powerOn();
    open(host);

    drive.phy.powerOff();
    board.run(Duration.ofMillis(2));

    assertThat(host.heard()).contains(Primitive.BREAK);
  }

  /** 7.10. */
  @Test
  void theBridgeDeniesItsDeviceAnySleep() {
    board.powerOn();

    drive.link.requestPartial();
    assertThat(drive.link.isIdle()).isFalse();

    assertThat(board.heardBy(host)).isEmpty();
    assertThat(drive.link.isIdle()).isTrue();
  }

  private List<Object> open(ScriptedPhy initiator) {
    initiator.heard();
    initiator.send(OpenFrame.of(true, Protocol.STP, LinkRate.G2, BRIDGE, initiator.address));
    return board.heardBy(initiator);
  }

  private void visit(ScriptedPhy initiator, Primitive close) {
    assertThat(open(initiator)).startsWith(OPEN_ACCEPT, SATA_SYNC);
    initiator.send(SATA_SYNC);
    initiator.send(close);
    assertThat(board.heardBy(initiator)).endsWith(CLOSE_NORMAL);
  }

  private static Frame reportSata(int context) {
    return request(0x12, 2).with(9, PHY).with(10, context);
  }

  /** A SATA device of 3 Gbps that aborts every command. */
  private final class Drive implements SataPhy.Port, DeviceTransport.Device {
    final Site site = board.simulation.site("drive");
    final DeviceTransport transport = new DeviceTransport(site, this);
    final SataLink link = new SataLink(site, SataLink.End.DEVICE, transport);
    final List<Integer> commands = new ArrayList<>();
    final PhyLink phy;
    boolean sendsSignature = true;
    boolean answers = true;

    Drive() {
      SataDevicePhy devicePhy = new SataDevicePhy(site, LinkRate.G2);
      PhyLayer layer = new SataDeviceLayer(site, devicePhy, LinkRate.G2);
      phy = PhyLink.ofSataDevice(site, layer, new SataPhy(site, layer, this));
      board.cables.put(PHY, new PhysicalLink(board.phys.get(PHY), devicePhy));
      phy.powerOn();
    }

    @Override
    public void linkUp(SataChannel channel, LinkRate rate) {
      link.connect(channel);
      if (sendsSignature) {
        site.timer("its self-test", transport::sendSignature).start(100 * Ticks.MICROSECOND);
      }
    }

    @Override
    public void linkDown() {
      link.disconnect();
      transport.reset();
    }

    @Override
    public int dataOutLength(AtaCommand command) {
      return 0;
    }

    @Override
    public void execute(AtaCommand command, Consumer<AtaResult> done) {
      commands.add(command.code());
      if (answers) {
        done.accept(AtaResult.failed(AtaResult.ABORTED));
      }
    }

    @Override
    public void abortAll() {}

    @Override
    public void wake() {
      link.wake();
    }
  }
}
