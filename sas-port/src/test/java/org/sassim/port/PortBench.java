package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;

/** A port layer between transport layers that take notes and far phys that obey a test. */
final class PortBench implements SasPorts.Listener {
  static final SasAddress OWN = SasAddress.of(0x10);
  static final SasAddress DISK = SasAddress.of(0x20);
  static final SasAddress OTHER = SasAddress.of(0x30);
  static final SasAddress EXPANDER = SasAddress.of(0xE0);
  private static final Set<Protocol> ALL = EnumSet.allOf(Protocol.class);

  final Simulation simulation = new Simulation(1);
  final Site site = simulation.site("device");
  final SasPorts ports = new SasPorts(site, OWN, this);
  final List<FarPhy> far = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  Primitive answerOfTransport = Primitive.OPEN_ACCEPT;
  Predicate<SasAddress> isBehindResetPort;

  /** A device with one phy for each attached address, still without power. */
  PortBench(SasAddress... attached) {
    simulation.setLimits(300 * Ticks.SECOND, 100_000); // A livelock then fails at once.
    for (SasAddress address : attached) {
      far.add(new FarPhy(address));
    }
    for (Role role : Role.values()) {
      Transport transport = new Transport(role == Role.TARGET ? "target" : "initiator");
      ports.attach(Protocol.SSP, role, transport);
      ports.attach(Protocol.SMP, role, transport);
    }
  }

  static PortBench up(SasAddress... attached) {
    return new PortBench(attached).powerOn();
  }

  PortBench powerOn() {
    ports.powerOn();
    simulation.settle();
    notes.clear();
    return this;
  }

  FarPhy far(int phy) {
    return far.get(phy);
  }

  /** An interlocked SSP frame of an initiator for {@link #DISK}. Its name is one letter. */
  Frame command(char name, int tag) {
    return new Frame(Protocol.SSP, Role.INITIATOR, name, tag);
  }

  /** An interlocked SSP frame of a target. */
  Frame response(char name, int tag) {
    return new Frame(Protocol.SSP, Role.TARGET, name, tag);
  }

  Frame frame(Protocol protocol, Role role, char name) {
    return new Frame(protocol, role, name, 0);
  }

  void runMicros(long micros) {
    simulation.runFor(micros * Ticks.MICROSECOND);
  }

  /** Expects exactly these confirmations since the last call, and in the next 2 us. */
  void reports(String... expected) {
    runMicros(2);
    assertThat(notes).containsExactly(expected);
    notes.clear();
  }

  void forgetReports() {
    notes.clear();
  }

  @Override
  public void linkChanged(PhyLink phy) {
    notes.add(phy.attached().isPresent() ? "link up" : "link down");
  }

  @Override
  public void broadcastReceived(PhyLink phy, Primitive broadcast) {
    notes.add(broadcast + " from " + phy.lastAttachedAddress().toLong());
  }

  @Override
  public void enableSpinup() {
    notes.add("spin up");
  }

  @Override
  public void hardResetReceived(PhyLink phy, Predicate<SasAddress> isBehindPort) {
    isBehindResetPort = isBehindPort;
    notes.add("management: hard reset");
  }

  /** A Transmit Frame request. */
  final class Frame implements FrameRequest.Sender {
    final FrameRequest request;
    private final char name;

    private Frame(Protocol protocol, Role role, char name, int tag) {
      this.name = name;
      request = new FrameRequest(protocol, role, this);
      request.address(Route.to(DISK), tag);
      request.setFrame(bytesOf(name), 24, /* interlocked= */ true);
    }

    Frame by(Route route) {
      request.address(route, request.tag());
      return this;
    }

    Frame asData() {
      request.setFrame(bytesOf(name), 24, /* interlocked= */ false);
      return this;
    }

    Frame fenced() {
      request.setFence(true);
      return this;
    }

    Frame endingBurst() {
      request.setEndsBurst(true);
      return this;
    }

    Frame send() {
      ports.transmitFrame(request);
      return this;
    }

    void cancel() {
      ports.cancel(this);
    }

    @Override
    public void transmissionStatus(TransmissionStatus status) {
      if (status != TransmissionStatus.FRAME_TRANSMITTED) {
        notes.add(name + ": " + status);
      }
    }

    @Override
    public void transmissionFailed(Failure failure) {
      notes.add(name + ": " + failure.kind().name());
    }
  }

  private static byte[] bytesOf(char name) {
    byte[] bytes = new byte[24];
    bytes[0] = (byte) name;
    return bytes;
  }

  private final class Transport implements TransportLayer {
    private final String role;

    Transport(String role) {
      this.role = role;
    }

    @Override
    public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
      notes.add(role + ": " + (char) frame[0] + " on phy " + ports.receivingPhy());
    }

    @Override
    public Primitive answerTo(SasAddress source) {
      return answerOfTransport;
    }

    @Override
    public void smpConnectionClosed(SasAddress peer) {
      notes.add(role + ": closed");
    }

    @Override
    public void hardResetReceived(Predicate<SasAddress> isBehindPort) {
      notes.add(role + ": hard reset");
    }

    @Override
    public void powerLossExpected() {
      notes.add(role + ": power loss");
    }
  }

  /** The far end of one link. By itself it only identifies itself, and answers BREAK and CLOSE. */
  final class FarPhy implements PhyLink.Owner, LinkControl {
    final PhyLink near;
    final PhyLink link;
    OpenFrame lastOpen;
    int credit;
    private final SasAddress address;
    private final List<String> heard = new ArrayList<>();

    private FarPhy(SasAddress address) {
      this.address = address;
      Site nearSite = site.phy(far.size());
      Site farSite = simulation.site("far").phy(far.size());
      VirtualPhy nearPhy = new VirtualPhy(nearSite, LinkRate.G3);
      VirtualPhy farPhy = new VirtualPhy(farSite, LinkRate.G3);
      VirtualPhy.join(nearPhy, farPhy);
      near =
          ports.addPhy(
              nearSite,
              nearPhy,
              IdentifyFrame.of(DeviceType.END_DEVICE, ALL, ALL, OWN, OWN, far.size()));
      link = new PhyLink(farSite, farPhy, 0, this);
      link.powerOn();
    }

    /** Expects exactly this, beside RRDY, since the last call and in the next 2 us. */
    void hears(Object... expected) {
      runMicros(2);
      assertThat(heard).isEqualTo(Stream.of(expected).map(Object::toString).toList());
      heard.clear();
    }

    void sends(Primitive... primitives) {
      Stream.of(primitives).forEach(link.transmitter()::send);
      runMicros(1);
    }

    void sendsFrame(char name) {
      link.transmitter().send(link.transmitter().prepare(bytesOf(name), 24), () -> {});
      runMicros(1);
    }

    void sends(OpenFrame open) {
      link.transmitter().send(open, () -> {});
    }

    /** Expects an OPEN, accepts it, and grants credit for so many frames. */
    void accepts(int frames) {
      hears("OPEN");
      sends(Primitive.OPEN_ACCEPT);
      grants(frames);
    }

    void rejects(Primitive reject) {
      simulation.runUntil(() -> !heard.isEmpty(), "an OPEN");
      hears("OPEN");
      sends(reject);
    }

    void grants(int frames) {
      sends(Collections.nCopies(frames, Primitive.RRDY_NORMAL).toArray(Primitive[]::new));
    }

    /** Opens a connection from the initiator port {@link #DISK}. */
    void opens(Protocol protocol) {
      sends(OpenFrame.of(true, protocol, LinkRate.G3, OWN, DISK));
      hears(Primitive.OPEN_ACCEPT);
    }

    /** Expects DONE (NORMAL), and helps to close the connection. */
    void seesTheEnd() {
      hears(Primitive.DONE_NORMAL);
      sends(Primitive.DONE_NORMAL);
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      switch (primitive.family()) {
        case SOAF -> {}
        case RRDY -> credit++;
        case CLOSE -> link.transmitter().send(Primitive.CLOSE_NORMAL);
        case BREAK -> {
          heard.add("BREAK");
          link.transmitter().send(Primitive.BREAK_REPLY);
        }
        default -> heard.add(primitive.toString());
      }
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      lastOpen = OpenFrame.decode(frame);
      heard.add("OPEN");
    }

    @Override
    public void frameReceived(byte[] frame, int dwords, boolean intact) {
      heard.add(String.valueOf((char) frame[0]));
    }

    @Override
    public IdentifyFrame identity(ResetReason reason) {
      DeviceType type = address.equals(EXPANDER) ? DeviceType.EXPANDER : DeviceType.END_DEVICE;
      return IdentifyFrame.of(type, Set.of(Protocol.SMP), ALL, address, address, 9);
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      return this;
    }

    @Override
    public void linkUp() {}

    @Override
    public void linkDown() {}

    @Override
    public void hardResetReceived() {
      heard.add("HARD_RESET");
    }

    @Override
    public void enable() {}

    @Override
    public void disable() {}
  }
}
