package org.sassim.port;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;

/** The frames that one phy has taken from its port, until each is acknowledged or given back. */
final class FramesInFlight {
  /** Stands in for a sender that has cancelled its frames. */
  static final FrameRequest.Sender NOBODY =
      new FrameRequest.Sender() {
        @Override
        public void transmissionStatus(TransmissionStatus status) {}

        @Override
        public void transmissionFailed(Failure failure) {}
      };

  /** The senders of the transmitted SSP frames that await ACK or NAK, oldest first. */
  private final List<FrameRequest.Sender> unacknowledged = new ArrayList<>();

  /** Those frames share one tag, since another tag waits for the ACK/NAK balance (7.16.5). */
  private int unacknowledgedTag;

  /** Whether the link layer has a frame that it has yet to finish transmitting. */
  private boolean linkHasFrame;

  /** The request of that frame, unless it was cancelled. */
  private @Nullable FrameRequest request;

  // The newest frame. Its request cannot tell, since the sender refills it for the next.
  private int newestTag;
  private boolean newestIsData;
  private boolean newestIsFence;
  private boolean newestContinuesStream;

  boolean linkHasFrame() {
    return linkHasFrame;
  }

  boolean isBalanced() {
    return unacknowledged.isEmpty();
  }

  boolean isEmpty() {
    return !linkHasFrame && isBalanced();
  }

  boolean hasTag(int tag) {
    return (linkHasFrame && tag == newestTag) || (!isBalanced() && tag == unacknowledgedTag);
  }

  boolean hasFence() {
    return newestIsFence && !isEmpty();
  }

  int newestTag() {
    return newestTag;
  }

  /** Whether a frame is DATA that follows unacknowledged DATA of its tag (8.2.2.3.6). */
  boolean continuesStream(FrameRequest frame) {
    return newestIsData && !frame.isInterlocked() && frame.tag() == newestTag && !isBalanced();
  }

  /** Whether the link layer has a further DATA frame of the tag that is being acknowledged. */
  boolean isStreaming() {
    return linkHasFrame && newestContinuesStream;
  }

  /** A frame goes to the link layer. */
  void add(FrameRequest frame) {
    newestContinuesStream = continuesStream(frame);
    newestTag = frame.tag();
    newestIsData = !frame.isInterlocked();
    newestIsFence = frame.isFence();
    linkHasFrame = true;
    request = frame;
  }

  /** The link layer is done with its frame, which is of the returned sender. */
  FrameRequest.Sender transmitted(boolean awaitsAcknowledgement) {
    FrameRequest frame = takeBackFromLink();
    FrameRequest.Sender sender = frame == null ? NOBODY : frame.sender();
    if (awaitsAcknowledgement) {
      unacknowledged.add(sender);
      unacknowledgedTag = newestTag;
    }
    return sender;
  }

  /** Forgets the oldest unacknowledged frame, and returns its sender. */
  FrameRequest.Sender acknowledged() {
    return unacknowledged.remove(0);
  }

  /** The link layer will not transmit its frame. Returns the request, if anyone still wants it. */
  @Nullable FrameRequest takeBackFromLink() {
    linkHasFrame = false;
    return disown();
  }

  /** Leaves the link layer its frame, but returns the request, of which nothing more is heard. */
  @Nullable FrameRequest disown() {
    FrameRequest disowned = request;
    request = null;
    return disowned;
  }

  void cancel(FrameRequest.Sender sender) {
    if (request != null && request.sender().equals(sender)) {
      request = null;
    }
    unacknowledged.replaceAll(other -> other.equals(sender) ? NOBODY : other);
  }
}
