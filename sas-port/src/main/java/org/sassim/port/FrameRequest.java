package org.sassim.port;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;

/** The arguments of a Transmit Frame request. Its sender fills and reuses it, frame after frame. */
public final class FrameRequest {
  /** Hears what became of frames. */
  public interface Sender {
    /** Acknowledgements come in the order of their frames. A new frame may be requested here. */
    void transmissionStatus(TransmissionStatus status);

    /** The frame was not transmitted, and will not be. */
    void transmissionFailed(Failure failure);
  }

  private final Protocol protocol;
  private final Role role;
  private final Sender sender;
  private static final Route NOWHERE = Route.to(SasAddress.NONE);

  private Route route = NOWHERE;
  private @Nullable Primitive openReject;
  private int tag;
  private boolean interlocked = true;
  private byte[] frame = new byte[0];
  private int length;
  private boolean endsBurst;
  private boolean fence;

  /** The role is that of the sender. */
  public FrameRequest(Protocol protocol, Role role, Sender sender) {
    this.protocol = protocol;
    this.role = role;
    this.sender = sender;
  }

  /** Sets where frames go, and for SSP their initiator port transfer tag. */
  public void address(Route route, int tag) {
    this.route = route;
    this.tag = tag;
  }

  /**
   * Sets the frame, whose bytes must stay as they are while the port layer owns this request.
   *
   * @param length without the CRC; a multiple of four
   * @param interlocked false only for an SSP DATA frame
   */
  public void setFrame(byte[] frame, int length, boolean interlocked) {
    checkArgument(length % Integer.BYTES == 0, "a frame of %s bytes is not whole dwords", length);
    this.frame = frame;
    this.length = length;
    this.interlocked = interlocked;
  }

  /** Says that the connection is to close after this frame, which ends a maximum burst. */
  public void setEndsBurst(boolean endsBurst) {
    this.endsBurst = endsBurst;
  }

  /**
   * Request Fence or Response Fence, for the whole I_T nexus: the frame waits until the earlier
   * ones are acknowledged, and the later ones wait until it is.
   */
  public void setFence(boolean fence) {
    this.fence = fence;
  }

  public boolean isFence() {
    return fence;
  }

  public boolean endsBurst() {
    return endsBurst;
  }

  public Protocol protocol() {
    return protocol;
  }

  public Role role() {
    return role;
  }

  public Sender sender() {
    return sender;
  }

  public SasAddress destination() {
    return route.destination();
  }

  public Route route() {
    return route;
  }

  /** The last OPEN_REJECT that the frame met, while it waits for a connection. */
  public Optional<Primitive> openReject() {
    return Optional.ofNullable(openReject);
  }

  void setOpenReject(@Nullable Primitive reject) {
    openReject = reject;
  }

  public int tag() {
    return tag;
  }

  public boolean isInterlocked() {
    return interlocked;
  }

  public byte[] frame() {
    return frame;
  }

  public int length() {
    return length;
  }
}
