package org.sassim.domain.bare;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransportLayer;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.smp.SmpFrames;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.SspPeers;

/**
 * Stands where the transport layer of one address and role would, and hands what the port layer
 * confirms to the firmware. That of the next power cycle takes its place.
 */
final class RolePort implements TransportLayer {
  final Site site;
  final PoweredPorts hardware;
  final SasPorts layer;
  final PortRole role;
  final Protocol protocol;
  final Role part;

  private final Map<SasAddress, FarPort> peers = new LinkedHashMap<>();
  private Primitive answer = Primitive.OPEN_ACCEPT;

  private RolePort(Site site, PoweredPorts hardware, SasPorts layer, PortRole role) {
    this.site = site;
    this.hardware = hardware;
    this.layer = layer;
    this.role = role;
    protocol = BarePorts.protocolOf(role);
    part = BarePorts.partOf(role);
  }

  static RolePort attach(Site site, PoweredPorts hardware, SasPorts layer, PortRole role) {
    RolePort port = new RolePort(site, hardware, layer, role);
    layer.attach(port.protocol, port.part, port);
    return port;
  }

  static Primitive checkReject(Primitive reject) {
    checkArgument(reject.family() == Primitive.Family.OPEN_REJECT, "%s is no OPEN_REJECT", reject);
    return reject;
  }

  FarPort peer(SasAddress address) {
    return peers.computeIfAbsent(address, unused -> new FarPort(this, address));
  }

  Collection<FarPort> peers() {
    return peers.values();
  }

  void setAnswer(Primitive newAnswer) {
    answer = newAnswer;
  }

  void trace(TraceEvent.Kind kind, SasAddress peer, byte[] frame, int length) {
    if (protocol == Protocol.SMP) {
      SmpFrames.trace(site, kind, peer, frame, length);
    } else if (site.isTracing(Layer.TRANSPORT, kind)) {
      FrameText.trace(site, kind, frame, length);
    }
  }

  @Override
  public Primitive answerTo(SasAddress source) {
    FarPort peer = peers.get(source);
    return peer == null ? answer : peer.reject().orElse(answer);
  }

  @Override
  public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
    trace(TraceEvent.Kind.RECEIVED, source, frame, length);
    FarPort peer = peer(source);
    byte[] copy = Arrays.copyOf(frame, length);
    if (protocol == Protocol.SMP) {
      hardware.tell(firmware -> firmware.smpFrameReceived(peer, copy));
      return;
    }
    SspFrame received = SspFrame.of(copy);
    if (balanced || received.type() == SspFrame.Type.DATA) {
      hardware.tell(firmware -> firmware.sspFrameReceived(peer, received));
    } else {
      // Only the hardware knows that an earlier ACK has yet to go out (9.2.6.2.2.3, 9.2.6.3.2.2).
      site.trace(Layer.TRANSPORT, TraceEvent.Kind.NOTE, "frame discarded: " + SspPeers.UNBALANCED);
    }
  }

  @Override
  public void smpConnectionClosed(SasAddress address) {
    FarPort peer = peer(address);
    hardware.tell(firmware -> firmware.smpConnectionClosed(peer));
  }

  @Override
  public void powerLossExpected() {
    if (role == PortRole.SSP_TARGET) {
      hardware.tell(EndDeviceFirmware::powerLossExpected);
    }
  }
}
