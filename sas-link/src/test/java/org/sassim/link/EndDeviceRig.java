package org.sassim.link;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.dword.DwordListener;
import org.sassim.link.dword.DwordReceiver;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.sl.SasLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.RunReceiver;

/**
 * An end device's link layer, between a port layer that takes notes and a phy that obeys a test.
 */
public final class EndDeviceRig {
  public static final SasAddress DEVICE = SasAddress.of(0x5000000000000020L);
  public static final SasAddress PEER = SasAddress.of(0x5000000000000010L);

  public final Simulation simulation;
  public final VirtualPhy devicePhy;
  public final VirtualPhy peerPhy;
  public final DwordTransmitter peer;
  public final PhyLink phyLink;
  public SasLink link;
  public LogicalPhy logicalPhy;
  public IdentifyFrame lastIdentify;
  public byte[] lastFrame;

  private final List<String> heardByPeer = new ArrayList<>();
  private final List<String> confirmations = new ArrayList<>();

  /** Powers both phys on, and stops before the peer identifies itself. */
  public EndDeviceRig() {
    this(new Simulation(1));
  }

  public EndDeviceRig(Simulation simulation) {
    this.simulation = simulation;
    simulation.setLimits(300 * Ticks.SECOND, 100_000); // A livelock then fails at once.
    devicePhy = new VirtualPhy(simulation.site("device"), LinkRate.G3);
    peerPhy = new VirtualPhy(simulation.site("peer"), LinkRate.G3);
    peer = new DwordTransmitter(simulation.site("peer"), peerPhy, 0, 0);
    VirtualPhy.join(devicePhy, peerPhy);
    // The link layer must take it for a phy with a cable, since a virtual one gets no NOTIFY.
    PhyLayer cabled =
        Reflection.newProxy(
            PhyLayer.class, (proxy, method, arguments) -> method.invoke(devicePhy, arguments));
    phyLink = new PhyLink(simulation.site("device"), cabled, 0, new Owner());
    peerPhy.attach(new PeerEnd());
    phyLink.powerOn();
    peerPhy.powerOn();
    runMicros(2);
  }

  public static EndDeviceRig identified(boolean breakReplyCapable) {
    EndDeviceRig rig = new EndDeviceRig();
    rig.peer.send(breakReplyCapable ? identity(PEER) : identity(PEER).asSas11(), () -> {});
    rig.peerHears("IDENTIFY");
    rig.portHears("linkUp", "phyEnabled");
    return rig;
  }

  public static IdentifyFrame identity(SasAddress address) {
    Set<Protocol> all = EnumSet.allOf(Protocol.class);
    return IdentifyFrame.of(DeviceType.END_DEVICE, all, all, address, address, 0);
  }

  public static OpenFrame toPeer(Protocol protocol) {
    return OpenFrame.of(true, protocol, LinkRate.G3, PEER, DEVICE);
  }

  public static OpenFrame toDevice(Protocol protocol) {
    return OpenFrame.of(true, protocol, LinkRate.G3, DEVICE, PEER);
  }

  /** Lets the device open a connection, and forgets what was said on the way. */
  public void connect(Protocol protocol) {
    link.openConnection(toPeer(protocol));
    peerHears("OPEN");
    peerSends(Primitive.OPEN_ACCEPT);
    heardByPeer.clear();
    portHears("connectionOpened true");
  }

  public void peerSends(Primitive... primitives) {
    Arrays.stream(primitives).forEach(peer::send);
    runMicros(1);
  }

  public void peerSends(OpenFrame open) {
    peer.send(open, () -> {});
    runMicros(1);
  }

  public void peerSendsFrame(int bytes, boolean goodCrc) {
    FrameBuffer frame = peer.prepare(new byte[bytes], bytes);
    frame.bytes()[0] ^= (byte) (goodCrc ? 0 : 1);
    peer.send(frame, () -> {});
    runMicros(3);
  }

  public void runMicros(long micros) {
    simulation.runFor(micros * Ticks.MICROSECOND);
  }

  /** Expects exactly this on the wire since the last call, and in the next 3 us. */
  public void peerHears(Object... expected) {
    expect(heardByPeer, expected);
  }

  /** Expects exactly these confirmations since the last call, and in the next 3 us. */
  public void portHears(Object... expected) {
    expect(confirmations, expected);
  }

  public long count(PhyEventSource source) {
    return devicePhy.events().value(source);
  }

  private void expect(List<String> heard, Object[] expected) {
    runMicros(3);
    assertThat(heard)
        .containsExactlyElementsOf(Arrays.stream(expected).map(Object::toString).toList());
    heard.clear();
  }

  /** Notes each call as its name and its plain arguments. */
  public <T> T recorder(Class<T> type) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          if (method.getName().equals("answerTo")) { // A question, and no confirmation.
            return Primitive.OPEN_ACCEPT;
          }
          StringBuilder call = new StringBuilder(method.getName());
          for (Object argument : arguments == null ? new Object[0] : arguments) {
            if (!(argument instanceof byte[] || argument instanceof OpenFrame)) {
              call.append(' ').append(argument);
            }
          }
          confirmations.add(call.toString());
          return null;
        });
  }

  private final class Owner implements PhyLink.Owner {
    @Override
    public IdentifyFrame identity(ResetReason reason) {
      return EndDeviceRig.identity(DEVICE).withReason(reason);
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      EndDeviceRig.this.logicalPhy = logicalPhy;
      link =
          new SasLink(
              logicalPhy,
              recorder(ConnectionConfirmations.class),
              recorder(FrameConfirmations.class));
      return link;
    }

    @Override
    public void linkUp() {
      confirmations.add("linkUp");
    }

    @Override
    public void linkDown() {
      confirmations.add("linkDown");
    }

    @Override
    public void hardResetReceived() {
      confirmations.add("hardResetReceived");
    }
  }

  private final class PeerEnd implements PhyLayer.Client, DwordListener {
    @Override
    public void startReceiver() {}

    @Override
    public void ready() {
      peer.reset();
    }

    @Override
    public void notReady() {}

    @Override
    public RunReceiver receiver(int logicalLink) {
      return new DwordReceiver(simulation.site("peer"), peerPhy.events(), this);
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (primitive != Primitive.SOAF) {
        heardByPeer.add(primitive.toString());
      }
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      heardByPeer.add(AddressFrames.isOpen(frame) ? "OPEN" : "IDENTIFY");
      if (AddressFrames.isIdentify(frame)) {
        lastIdentify = IdentifyFrame.decode(frame);
      }
    }

    @Override
    public void frameReceived(byte[] frame, int dwords, boolean intact) {
      heardByPeer.add(intact ? "frame" : "bad frame");
      lastFrame = Arrays.copyOf(frame, (dwords - 1) * 4);
    }
  }
}
