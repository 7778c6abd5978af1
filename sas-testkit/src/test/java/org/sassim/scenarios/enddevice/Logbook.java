package org.sassim.scenarios.enddevice;

import java.util.ArrayList;
import java.util.List;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.BroadcastType;
import org.sassim.transport.frame.SspFrame;

/** Firmware that only writes down what it hears, and leaves the rest to the test. */
final class Logbook extends EndDeviceFirmware {
  final EndDeviceHardware hardware;
  final List<String> events = new ArrayList<>();
  final List<SspFrame> sspFrames = new ArrayList<>();
  final List<byte[]> smpFrames = new ArrayList<>();
  final List<PortPeer> peers = new ArrayList<>();

  Logbook(EndDeviceHardware hardware) {
    this.hardware = hardware;
  }

  @Override
  public void start() {
    events.add("start");
  }

  @Override
  public void linkUp(int phy, LinkPartner partner) {
    events.add("up " + phy + " " + partner.deviceType());
  }

  @Override
  public void linkDown(int phy) {
    events.add("down " + phy);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    events.add("broadcast " + phy + " " + type.name());
  }

  @Override
  public void sspFrameReceived(PortPeer peer, SspFrame frame) {
    peers.add(peer);
    sspFrames.add(frame);
  }

  @Override
  public void smpFrameReceived(PortPeer peer, byte[] frame) {
    peers.add(peer);
    smpFrames.add(frame);
  }

  @Override
  public void smpConnectionClosed(PortPeer peer) {
    events.add("closed as " + peer.ownRole());
  }

  @Override
  public void hardResetReceived(int phy, List<PortPeer> affected) {
    events.add("hard reset " + phy + " " + affected.stream().map(PortPeer::sasAddress).toList());
  }

  @Override
  public void powerLossExpected() {
    events.add("power loss");
  }
}
