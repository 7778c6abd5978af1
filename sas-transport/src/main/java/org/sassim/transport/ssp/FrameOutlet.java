package org.sassim.transport.ssp;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.FrameRequest;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;

/**
 * The one frame buffer of a transport server, and its account with the port layer. The port layer
 * hands the buffer back with Frame Transmitted, so one buffer keeps a link full.
 */
public final class FrameOutlet {
  /** How often an unacknowledged frame is sent again; 9.2.4 leaves the number to the vendor. */
  public static final int RETRIES = 3;

  /** How often a frame is offered to a port whose links are all down. */
  private static final long LINK_POLL = 5 * Ticks.MILLISECOND;

  private static final byte[] NO_FRAME = {};

  private final Site site;
  private final PortLayer port;
  private final Route route;
  private final FrameRequest request;

  /** It grows for DATA, which one end of a command never sends. */
  private byte[] frame = NO_FRAME;

  private FrameType type = FrameType.DATA;
  private int length;
  private boolean waiting;
  private int unacknowledged;
  private @Nullable Timer linkPoll;
  private long timeWithoutLink;

  public FrameOutlet(
      Site site, PortLayer port, Role role, Route route, FrameRequest.Sender sender) {
    this.route = route;
    this.site = site;
    this.port = port;
    this.request = new FrameRequest(Protocol.SSP, role, sender);
  }

  public byte[] frame() {
    return frame;
  }

  /** The type of the frame in the buffer. */
  public FrameType type() {
    return type;
  }

  /**
   * Writes a fresh header, which serves a whole run of DATA frames.
   *
   * @param unitLength how many bytes of information unit to clear
   */
  public void begin(FrameType type, SspPeer<?> peer, int tag, int unitLength) {
    this.type = type;
    int room =
        type == FrameType.DATA
            ? SspHeader.MAX_INFORMATION_UNIT
            : unitLength + SspHeader.fillBytesAfter(unitLength);
    if (frame.length < SspHeader.LENGTH + room) {
      frame = new byte[SspHeader.LENGTH + room];
    }
    Arrays.fill(frame, 0, SspHeader.LENGTH + unitLength, (byte) 0);
    SspHeader.FRAME_TYPE.set(frame, type.code());
    peer.addressFrame(frame);
    SspHeader.TAG.set(frame, tag);
    SspHeader.TRANSFER_TAG.set(frame, SspHeader.NO_TRANSFER_TAG);
    request.address(route, tag);
    request.setEndsBurst(false);
    request.setFence(false);
    setUnitLength(unitLength);
  }

  /** Sets what differs between the DATA frames of a run, but for the data. */
  public void nextData(int offset, int dataLength, boolean changingDataPointer) {
    SspHeader.DATA_OFFSET.set(frame, offset);
    SspHeader.CHANGING_DATA_POINTER.set(frame, changingDataPointer);
    setUnitLength(dataLength);
  }

  /** Says that no more data of this tag may follow the frame in its connection (10.2.7.2.4). */
  public void setEndsBurst(boolean endsBurst) {
    request.setEndsBurst(endsBurst);
  }

  /** Keeps the frame in order with all others of its I_T nexus, even on a wide port. */
  public void setFence(boolean fence) {
    request.setFence(fence);
  }

  /** Transmit Frame, for what the buffer holds. */
  public void transmit() {
    FrameText.trace(site, TraceEvent.Kind.TRANSMITTED, frame, length);
    waiting = true;
    request.setFrame(frame, length, type != FrameType.DATA);
    port.transmitFrame(request);
  }

  /** Books a Transmission Status. The server passes on every one before it acts. */
  public void book(TransmissionStatus status) {
    if (status == TransmissionStatus.FRAME_TRANSMITTED) {
      waiting = false;
      unacknowledged++;
      timeWithoutLink = 0;
    } else {
      unacknowledged--;
    }
  }

  /** Books a frame that the port layer could not transmit. */
  public void bookFailure() {
    waiting = false;
  }

  /** The last OPEN_REJECT that a waiting frame has met. */
  public Optional<Primitive> openReject() {
    return waiting ? request.openReject() : Optional.empty();
  }

  /**
   * Offers the frame again in a while, since a link reset ends no command. Returns false once the
   * port has been without a link for the I_T nexus loss time.
   */
  public boolean waitForALink() {
    if (timeWithoutLink >= port.nexusLossTime(Protocol.SSP, route)) {
      return false;
    }
    if (linkPoll == null) {
      linkPoll = site.timer("a link to transmit on", () -> port.transmitFrame(request));
    }
    waiting = true;
    timeWithoutLink += LINK_POLL;
    linkPoll.start(LINK_POLL);
    return true;
  }

  /** Whether every transmitted frame has had its acknowledgement. */
  public boolean isBalanced() {
    return unacknowledged == 0;
  }

  /** Whether the port layer owes no confirmation. */
  public boolean isIdle() {
    return !waiting && unacknowledged == 0;
  }

  /** Takes back a waiting frame, and waives every confirmation that is owed. */
  public void cancel() {
    if (linkPoll != null) {
      linkPoll.discard();
    }
    if (!isIdle()) {
      port.cancel(request.sender());
      waiting = false;
      unacknowledged = 0;
    }
  }

  private void setUnitLength(int unitLength) {
    int fill = SspHeader.fillBytesAfter(unitLength);
    SspHeader.FILL_BYTES.set(frame, fill);
    length = SspHeader.LENGTH + unitLength + fill;
    for (int i = length - fill; i < length; i++) {
      frame[i] = 0;
    }
  }
}
