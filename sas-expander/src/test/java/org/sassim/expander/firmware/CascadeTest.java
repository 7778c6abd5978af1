package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.discoverList;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_EXPANDER;
import static org.sassim.phy.Primitive.BROADCAST_SES;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.phy.Primitive.OPEN_REJECT_ZONE_VIOLATION;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.connection.Router;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.expander.path.PathWalk;
import org.sassim.expander.path.Plug;
import org.sassim.expander.zoning.ZoningSettings;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.ZonePhyInformation;

/** Two expanders: their route tables (4.7, 4.8), and the ZPSDS that they form (4.9). */
class CascadeTest {
  private final Board near = new Board();
  private final Board far = new Board(near.simulation, 1);
  private final ScriptedPhy host = near.attach(0, 0x0A);
  private final ScriptedPhy stranger = near.attach(1, 0x0B);
  private final ScriptedPhy disk = far.attach(2, 0x20);

  @BeforeEach
  void cable() {
    far.settings.routing(RoutingAttribute.SUBTRACTIVE, 6, 7);
    near.connect(6, far, 6);
    near.connect(7, far, 7);
  }

  @Test
  void aSelfConfiguringExpanderLearnsAndForgetsTheDevicesBeyondItsTablePhys() {
    powerOn();
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    assertThat(near.answerTo(disk, host)).isEqualTo(OPEN_ACCEPT);
    Frame table =
        near.accepts(host, routeTable())
            .has(11, "01 0000 0000")
            .has(32, disk.address)
            .has(40, "0000000000C0");
    near.accepts(host, discover(6)).has(12, "21 0A 02 02").has(32, "06").has(64, "00 01");

    disk.link.disable();
    near.simulation.settle();

    assertThat(near.heardBy(host)).contains(BROADCAST_CHANGE);
    assertThat(near.accepts(host, routeTable()).has(11, "00").word(6)).isEqualTo(table.word(6) + 1);
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void theRouteTableIsReportedInPages() {
    far.attach(3, 0x21);
    far.attach(4, 0x22);
    powerOn();

    near.accepts(host, routeTable().with(8, "0001 0001")).has(11, "01 0001 0001");
    near.accepts(host, routeTable().with(10, "0001")).has(11, "02 0001 0002");
    near.refuses(host, routeTable().with(19, 1), 0x02);
    near.refuses(host, routeTable().with(19, 48), 0x02);
  }

  /** Table 255. */
  @Test
  void anAddressThatFindsNoRoomIsLogged() {
    near.settings.maxRoutedAddresses(1);
    ScriptedPhy second = far.attach(3, 0x21);
    powerOn();
    ScriptedPhy leftOut = near.answerTo(host, disk) == OPEN_ACCEPT ? second : disk;
    assertThat(near.answerTo(host, leftOut)).isEqualTo(OPEN_REJECT_NO_DESTINATION);

    Frame statuses =
        near.accepts(host, request(0x03, 1).with(7, 1))
            .has(6, "0001")
            .has(20, "03")
            .has(23, "06")
            .has(28, leftOut.address);

    assertThat(statuses.word(8))
        .isEqualTo(statuses.word(10))
        .isEqualTo(statuses.at(19))
        .isEqualTo(near.accepts(host, reportGeneral()).word(60));
    near.accepts(host, discover(6)).has(64, "03").has(68, leftOut.address);
    near.accepts(host, request(0x03, 1)).has(19, "00");
  }

  @Test
  void anExternallyConfigurableExpanderRoutesOnlyByTheEntriesThatItIsGiven() {
    near.settings.externallyConfigurable(4).routing(RoutingAttribute.DIRECT, 0);
    far.firmware.configuresOthers = false;
    powerOn();
    near.accepts(host, routeEntry(0x13, 2, 6, 3))
        .has(6, "0003 00 06")
        .has(12, "80")
        .has(16, SasAddress.NONE);
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_REJECT_NO_DESTINATION);

    near.accepts(host, routeEntry(0x90, 9, 6, 3).with(16, disk.address));
    near.accepts(host, routeEntry(0x13, 2, 6, 3)).has(12, "00").has(16, disk.address);
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);

    near.accepts(host, routeEntry(0x90, 9, 6, 3).with(12, 0x80).with(16, disk.address));
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_REJECT_NO_DESTINATION);
    near.refuses(host, routeEntry(0x13, 2, 6, 4), 0x11);
    near.refuses(host, routeEntry(0x90, 9, 0, 0), 0x11);
    near.refuses(host, routeTable(), 0x01);
    near.accepts(host, discoverList(0)).has(16, "01");
  }

  @Test
  void insideAZpsdsARequestCarriesItsSourceGroup() {
    zone(/* persistent= */ true);

    near.accepts(host, discover(6)).has(33, "07").has(60, "33 0000 01");
    near.accepts(host, routeTable()).has(8, "01").has(32, disk.address).has(46, "80 09");
    assertThat(near.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    assertThat(near.answerTo(disk, host)).isEqualTo(OPEN_ACCEPT);
    assertThat(near.answerTo(stranger, disk)).isEqualTo(OPEN_REJECT_ZONE_VIOLATION);
    assertThat(near.answerTo(disk, stranger)).isEqualTo(OPEN_REJECT_ZONE_VIOLATION);
    far.accepts(host, discover(2));
    far.refuses(stranger, discover(2), 0x16);
    assertThat(
            Stream.of(host.address, disk.address, Board.address(0x99))
                .map(near.chip.zones()::zoneGroupOf))
        .containsExactly(8, 9, 0);
  }

  @Test
  void insideAZpsdsABroadcastKeepsItsSourceGroup() {
    zone(/* persistent= */ true);

    disk.send(BROADCAST_SES);
    disk.send(BROADCAST_EXPANDER);
    near.run(Duration.ofMillis(1));

    assertThat(host.heard()).containsExactly(BROADCAST_SES, BROADCAST_EXPANDER);
    assertThat(stranger.heard()).isEmpty();
  }

  /** Table 35. */
  @Test
  void withoutThePersistentBitsANewNeighbourStaysOutside() {
    zone(/* persistent= */ false);

    near.accepts(host, discover(6).with(8, 0x01)).has(60, "41 0000 00");
    assertThat(near.answerTo(host, disk))
        .isIn(OPEN_REJECT_ZONE_VIOLATION, OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void aWalkAlongThePathSaysWhatARequestWouldMeet() {
    zone(/* persistent= */ true);

    assertThat(walk(host, 0, disk.address).text()).isEqualTo("it can reach that");
    assertThat(walk(stranger, 1, disk.address).text())
        .isEqualTo(
            "it cannot reach that: at expander0 phy 6, zone group 0 has no access to zone group 9, so it answers OPEN_REJECT (ZONE VIOLATION)");
    assertThat(walk(host, 0, Board.address(0x99)).text())
        .contains("has no route onward", "(NO DESTINATION)");
    assertThat(
            new PathWalk("it", "that", Set.of(far.address), Protocol.SMP)
                .fromSmpPortOf(new BoardHub(this, near))
                .isReachable())
        .isTrue();

    far.chip.reject(OPEN_REJECT_RETRY, "a test").from(disk.address);

    assertThat(walk(host, 0, disk.address).text())
        .isEqualTo(
            "it reaches that, which cannot open a connection back: expander1 refuses it because of a test, so it answers OPEN_REJECT (RETRY)");
    assertThat(near.answerTo(disk, host)).isEqualTo(OPEN_REJECT_RETRY);
  }

  private void powerOn() {
    far.switchOn();
    near.powerOn();
    far.forgetHeard();
  }

  /** The host is in group 8 and the disk in group 9, which have access to each other. */
  private void zone(boolean persistent) {
    ZonePhyInformation inside = new ZonePhyInformation(0, false, true, persistent);
    ZoneConfiguration both =
        ZoneConfiguration.DEFAULT
            .withEnabled(true)
            .allowing(8, 9)
            .withPhy(6, inside)
            .withPhy(7, inside);
    near.settings.zoning(
        new ZoningSettings(128, both.withPhy(0, ZonePhyInformation.group(8)), true));
    far.settings.zoning(
        new ZoningSettings(128, both.withPhy(2, ZonePhyInformation.group(9)), true));
    powerOn();
  }

  private static Frame routeTable() {
    return request(0x22, 6).with(8, "00FF");
  }

  private static Frame routeEntry(int function, int dwords, int phy, int index) {
    return request(function, dwords).with(7, index).with(9, phy);
  }

  private PathWalk.Outcome walk(ScriptedPhy source, int phy, SasAddress destination) {
    return new PathWalk("it", "that", Set.of(destination), Protocol.SSP)
        .fromLanes(
            List.of(new EndPlug(source.address, new HubPlug(new BoardHub(this, near), phy))));
  }

  private record BoardHub(CascadeTest test, Board board) implements Plug.Hub {
    @Override
    public SasAddress sasAddress() {
      return board.address;
    }

    @Override
    public Router router() {
      return board.device.expander().router();
    }

    @Override
    public List<Plug> phys() {
      return IntStream.range(0, Board.PHYS).<Plug>mapToObj(phy -> new HubPlug(this, phy)).toList();
    }

    @Override
    public String toString() {
      return board.device.toString();
    }
  }

  private record HubPlug(BoardHub owner, int identifier) implements Plug {
    @Override
    public SasAddress sasAddress() {
      return owner.sasAddress();
    }

    @Override
    public Optional<SasAddress> attachedAddress() {
      return owner.board.chip.phy(identifier).partner().map(LinkPartner::sasAddress);
    }

    @Override
    public Optional<Plug> peer() {
      Board other = owner.board == owner.test.near ? owner.test.far : owner.test.near;
      return attachedAddress()
          .map(
              address ->
                  address.equals(other.address)
                      ? new HubPlug(new BoardHub(owner.test, other), identifier)
                      : new EndPlug(address, this));
    }

    @Override
    public Optional<Plug.Hub> hub() {
      return Optional.of(owner);
    }

    @Override
    public String toString() {
      return owner + " phy " + identifier;
    }
  }

  private record EndPlug(SasAddress sasAddress, HubPlug other) implements Plug {
    @Override
    public int identifier() {
      return 0;
    }

    @Override
    public Optional<SasAddress> attachedAddress() {
      return Optional.of(other.sasAddress());
    }

    @Override
    public Optional<Plug> peer() {
      return Optional.of(other);
    }

    @Override
    public Optional<Plug.Hub> hub() {
      return Optional.empty();
    }
  }
}
