package org.sassim.port;

import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.Route;

/**
 * What the transport layers request of the ports that share one SAS address. No request calls back
 * before it returns.
 */
public interface PortLayer {
  /** The source address of every frame. */
  SasAddress sasAddress();

  /** Names the transport layer for a protocol, in the initiator or the target role. */
  void attach(Protocol protocol, Role role, TransportLayer transport);

  /**
   * Transmit Frame. The port layer opens a connection at a rate that works, retries as clause 8
   * says, and keeps the order of frames to one destination with one tag.
   *
   * <p>It owns the request until it reports a failure, or a status other than an acknowledgement.
   * An SSP frame gets {@code FRAME_TRANSMITTED} and later exactly one acknowledgement, or else one
   * failure. An SMP frame gets no acknowledgement.
   */
  void transmitFrame(FrameRequest request);

  /** How long a frame on this route waits for an unreachable destination, in ticks. */
  long nexusLossTime(Protocol protocol, Route route);

  /**
   * Cancel (8.2.2.3.7). Drops the sender's waiting frames and returns their requests at once. The
   * sender hears no more of any frame that it has requested so far.
   */
  void cancel(FrameRequest.Sender sender);

  /** SMP Transmit Break, for the SMP connection with this address, if there is one. */
  void smpTransmitBreak(Role role, SasAddress peer);

  /** Accept_Reject Opens. While rejected, a connection request gets OPEN_REJECT (RETRY). */
  void acceptOpens(Protocol protocol, boolean accept);
}
