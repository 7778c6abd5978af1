package org.sassim.domain.enddevice;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.frame.SspFrame;

/**
 * A port of another device, as one address of this device deals with it in one role: for SSP, an
 * I_T nexus. Until power off there is one object for each, so it can be the key of a map. Only the
 * library implements this interface.
 *
 * <p>Frames with one tag go out in order, and others may overtake them. A submission succeeds when
 * all its frames have their ACK or, for SMP, have been transmitted. The first frame that fails
 * stops those of its submission that have yet to go, and no frame is sent twice.
 *
 * <ul>
 *   <li>{@link Failure.Kind#NAK}, and {@link Failure.Kind#UNACKNOWLEDGED} after an ACK/NAK timeout
 *       or a lost connection, fail that submission alone.
 *   <li>If a frame cannot be transmitted, the submissions that wait behind it with its tag fail
 *       too: as {@link Failure.Kind#REJECTED}, {@link Failure.Kind#NEXUS_LOSS}, {@link
 *       Failure.Kind#OPEN_TIMEOUT}, {@link Failure.Kind#NO_LINK} or {@link Failure.Kind#BROKEN}, or
 *       as {@link Failure.Kind#ABORTED} by a hard reset or NOTIFY (POWER LOSS EXPECTED).
 * </ul>
 */
public interface PortPeer {
  /** The other port's address. */
  SasAddress sasAddress();

  /** The address of this device's port. */
  SasAddress ownAddress();

  /** The role of this device, not of the other. */
  PortRole ownRole();

  /** Sends an SSP frame. If both its hashed addresses are zero, it gets the right ones. */
  @CanIgnoreReturnValue
  Submission<Void> send(SspFrame frame);

  /**
   * Like {@link #send(SspFrame)}, for any number of frames with one tag. An ACK does not name its
   * frame, so only the success of a whole run of DATA frames shows that any of them arrived
   * (7.16.3).
   */
  @CanIgnoreReturnValue
  Submission<Void> send(List<SspFrame> frames);

  /**
   * Sends a frame exactly as it is, with a CRC added. An SMP request gets a connection of its own.
   * An SMP response takes that of its request, and fails as {@link Failure.Kind#BROKEN} if there is
   * none.
   */
  @CanIgnoreReturnValue
  Submission<Void> send(byte[] frame);

  /** Breaks the SMP connection that waits for a response, if there is one. */
  void breakSmpConnection();

  /** Like {@link EndDeviceHardware#rejectOpens}, for this peer alone, and ahead of that. */
  void rejectOpens(Primitive reject);

  /** Ends {@link #rejectOpens}. */
  void acceptOpens();
}
