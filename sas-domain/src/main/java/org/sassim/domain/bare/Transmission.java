package org.sassim.domain.bare;

import java.util.List;
import java.util.Optional;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.FrameRequest;
import org.sassim.port.Submitted;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.SspHeader;

/** The frames of one submission, from their turn to their last acknowledgement. */
final class Transmission extends Submitted<Void> implements FrameRequest.Sender {
  final int tag;

  private final FarPort peer;
  private final List<byte[]> frames;
  private final FrameRequest request;

  private int transmitted;
  private int acknowledged;

  Transmission(FarPort peer, Route route, int tag, List<byte[]> frames) {
    super(peer.own.site, () -> describe(peer, frames));
    this.peer = peer;
    this.tag = tag;
    this.frames = frames;
    request = new FrameRequest(peer.own.protocol, peer.own.part, this);
    request.address(route, tag);
  }

  void offerNextFrame() {
    byte[] frame = frames.get(transmitted);
    boolean isData = isSsp() && SspHeader.FRAME_TYPE.get(frame) == FrameType.DATA.code();
    request.setFrame(frame, frame.length, /* interlocked= */ !isData);
    peer.own.trace(TraceEvent.Kind.TRANSMITTED, peer.sasAddress(), frame, frame.length);
    peer.own.layer.transmitFrame(request);
  }

  void abort(Failure why) {
    fail(why);
    withdraw();
  }

  @Override
  public void transmissionStatus(TransmissionStatus status) {
    switch (status) {
      case FRAME_TRANSMITTED -> frameTransmitted();
      case ACK_RECEIVED -> frameDelivered();
      case NAK_RECEIVED -> abort(Failure.of(Failure.Kind.NAK, status.toString()));
      case ACK_NAK_TIMEOUT, CONNECTION_LOST_WITHOUT_ACK_NAK ->
          abort(Failure.of(Failure.Kind.UNACKNOWLEDGED, status.toString()));
    }
  }

  @Override
  public void transmissionFailed(Failure failure) {
    peer.failLine(tag, failure);
  }

  @Override
  public boolean wasTransmitted() {
    return transmitted > 0;
  }

  /** A submission that waits behind another with its tag reports that one's OPEN_REJECT. */
  @Override
  public Optional<Primitive> openReject() {
    return isDone() || transmitted == frames.size()
        ? Optional.empty()
        : peer.firstInLine(tag).flatMap(first -> first.request.openReject());
  }

  @Override
  protected void withdraw() {
    peer.own.layer.cancel(this);
    peer.ended(this);
  }

  private void frameTransmitted() {
    if (++transmitted < frames.size()) {
      offerNextFrame();
    } else if (isSsp()) {
      peer.leaveLine(this);
    } else {
      frameDelivered(); // SMP has no ACK.
    }
  }

  private void frameDelivered() {
    if (++acknowledged == frames.size()) {
      succeed(null);
      peer.ended(this);
    }
  }

  private boolean isSsp() {
    return request.protocol() == Protocol.SSP;
  }

  private static String describe(FarPort peer, List<byte[]> frames) {
    String what =
        peer.own.protocol == Protocol.SSP && frames.size() == 1
            ? "frame (" + SspFrame.of(frames.get(0)) + ")"
            : frames.size() == 1 ? "SMP frame" : frames.size() + " frames";
    return peer.own.site + "'s " + what + " to " + peer.sasAddress();
  }
}
