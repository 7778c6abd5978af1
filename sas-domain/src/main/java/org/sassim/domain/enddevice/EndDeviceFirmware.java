package org.sassim.domain.enddevice;

import java.util.List;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.BroadcastType;
import org.sassim.transport.frame.SspFrame;

/**
 * The transport layer of an end device, and all above it. It hears what its {@link
 * EndDeviceHardware} reports, and ignores what it does not override:
 *
 * <pre>{@code
 * domain.addEndDevice("always good", 1, Set.of(PortRole.SSP_TARGET), hardware -> new EndDeviceFirmware() {
 *   public void sspFrameReceived(PortPeer host, SspFrame frame) {
 *     host.send(SspFrame.response(frame.tag(), ScsiStatus.GOOD, Sense.NONE));
 *   }
 * });
 * }</pre>
 *
 * <p>Firmware lasts from power on to power off. Its methods must not block: blocking code goes into
 * {@link Scheduler#start}.
 */
public abstract class EndDeviceFirmware {
  /** For subclasses. */
  protected EndDeviceFirmware() {}

  /** The power is on, and no link is up yet. */
  public void start() {}

  /** A phy has received an IDENTIFY address frame. */
  public void linkUp(int phy, LinkPartner partner) {}

  /** A phy has lost the link of which {@link #linkUp} told. */
  public void linkDown(int phy) {}

  /** A phy has received a Broadcast. */
  public void broadcastReceived(int phy, BroadcastType type) {}

  /**
   * An SSP frame has arrived with a good CRC, and has been acknowledged. Nothing in it has been
   * checked, not even its hashed addresses.
   */
  public void sspFrameReceived(PortPeer peer, SspFrame frame) {}

  /**
   * An SMP request or response has arrived with a good CRC, which is not included. A target's port
   * breaks a connection that has had no response after 2 ms; an initiator's waits for ever.
   */
  public void smpFrameReceived(PortPeer peer, byte[] frame) {}

  /** An SMP connection has ended, in order or not. A damaged frame ends its connection. */
  public void smpConnectionClosed(PortPeer peer) {}

  /**
   * A phy has received HARD_RESET (4.4.2). The frames that waited at its port have failed.
   *
   * @param peers those with which that port dealt
   */
  public void hardResetReceived(int phy, List<PortPeer> peers) {}

  /**
   * An SSP target has received NOTIFY (POWER LOSS EXPECTED), which comes at least three times
   * (7.2.5.3.3). The frames that waited at that port fail.
   */
  public void powerLossExpected() {}
}
