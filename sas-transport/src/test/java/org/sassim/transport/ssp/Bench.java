package org.sassim.transport.ssp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.model.Failure;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;

/** Two ports on one link. Either may get a transport layer, and the other is then scripted. */
final class Bench {
  static final SasAddress HOST = SasAddress.of(0x500107534F0CFC88L);
  static final SasAddress DISK = SasAddress.of(0x50010B92B3CBF639L);

  /** The hashes of these two addresses, from annex E. */
  private static final String HOST_HASH = "D0B992";

  private static final String DISK_HASH = "B5DF59";
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  final Simulation simulation = new Simulation(1);
  final Site hostSite = simulation.site("host");
  final Site diskSite = simulation.site("disk");
  final SasPorts host = new SasPorts(hostSite, HOST, new SasPorts.Listener() {});
  final SasPorts disk = new SasPorts(diskSite, DISK, new SasPorts.Listener() {});
  final PhyLink hostPhy;
  final PhyLink diskPhy;

  private final Role scripted;
  private final List<String> heard = new ArrayList<>();

  /** The test speaks for the port in this role. */
  Bench(Role scripted) {
    this.scripted = scripted;
    VirtualPhy one = new VirtualPhy(hostSite.phy(0), LinkRate.G3);
    VirtualPhy other = new VirtualPhy(diskSite.phy(0), LinkRate.G3);
    VirtualPhy.join(one, other);
    hostPhy = host.addPhy(hostSite.phy(0), one, identity(HOST));
    diskPhy = disk.addPhy(diskSite.phy(0), other, identity(DISK));
    script()
        .attach(
            Protocol.SSP,
            scripted,
            (source, frame, length, balanced) -> heard.add(HEX.formatHex(frame, 0, length)));
    host.powerOn();
    disk.powerOn();
    simulation.settle();
  }

  /** A frame of the scripted port, in hex, as table 163 lays it out. Byte 10 holds the flags. */
  String mine(int type, int flags, int tag, int transferTag, int offset, String unit) {
    return frame(scripted == Role.INITIATOR, type, flags, tag, transferTag, offset, unit);
  }

  /** The same for a frame of the port under test. */
  String theirs(int type, int flags, int tag, int transferTag, int offset, String unit) {
    return frame(scripted == Role.TARGET, type, flags, tag, transferTag, offset, unit);
  }

  static byte[] bytes(String hex) {
    return HEX.parseHex(hex.replace(" ", ""));
  }

  static String zeros(int bytes) {
    return "00".repeat(bytes);
  }

  void send(String frame) {
    FrameRequest request =
        new FrameRequest(
            Protocol.SSP,
            scripted,
            new FrameRequest.Sender() {
              @Override
              public void transmissionStatus(TransmissionStatus status) {}

              @Override
              public void transmissionFailed(Failure failure) {}
            });
    byte[] bytes = bytes(frame);
    request.address(Route.to(scripted == Role.INITIATOR ? DISK : HOST), 0);
    request.setFrame(bytes, bytes.length, true);
    script().transmitFrame(request);
    run();
  }

  /** Expects exactly these frames since the last call. */
  void expect(String... frames) {
    run();
    assertThat(heard).containsExactly(frames);
    heard.clear();
  }

  void forget() {
    run();
    heard.clear();
  }

  void run() {
    simulation.runFor(100 * Ticks.MICROSECOND);
  }

  private SasPorts script() {
    return scripted == Role.INITIATOR ? host : disk;
  }

  private static String frame(
      boolean fromHost, int type, int flags, int tag, int transferTag, int offset, String unit) {
    int fill = -bytes(unit).length & 3;
    return String.format(
        "%02X%s00%s0000%02X%02X00000000%04X%04X%08X%s%s",
        type,
        fromHost ? DISK_HASH : HOST_HASH,
        fromHost ? HOST_HASH : DISK_HASH,
        flags,
        fill,
        tag,
        transferTag,
        offset,
        unit.replace(" ", ""),
        zeros(fill));
  }

  private static IdentifyFrame identity(SasAddress address) {
    Set<Protocol> ssp = Set.of(Protocol.SSP);
    return IdentifyFrame.of(DeviceType.END_DEVICE, ssp, ssp, address, address, 0);
  }
}
