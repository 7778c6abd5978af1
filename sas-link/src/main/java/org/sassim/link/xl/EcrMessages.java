package org.sassim.link.xl;

import org.sassim.link.frame.OpenFrame;
import org.sassim.link.stp.SataChannel;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/**
 * What the two ends of a path tell each other (tables 16 and 17). XL sends these to the ECR as
 * requests and responses, and receives them from it as indications and confirmations.
 *
 * <p>A {@code transmission} is the {@link Run#transmission} that a message passes on.
 */
public interface EcrMessages {
  void forwardOpen(OpenFrame open, long transmission);

  void forwardClose(Primitive close, long transmission);

  void forwardBreak();

  /** Forward Dword, for a whole run. The run is valid only during the call. */
  void forwardDwords(Run run);

  /**
   * Offers this end of an STP connection to the other, in place of every Forward Dword. The two
   * channels then feed each other until their circuits close: the level of one's flow control
   * buffer is the backlog of the other's transmitter (7.17.2).
   */
  default void joinStp(SataChannel channel) {}

  /**
   * Offers this end of an SSP connection to the other. While both are in XL7, the connection's
   * traffic then passes without a Forward Dword for each run.
   */
  default void joinSsp(Circuit circuit) {}

  /** Arb Status, named by its AIP. */
  void arbStatus(Primitive aip, long transmission);

  void openAccept(long transmission);

  void openReject(Primitive openReject, long transmission);

  void backoffRetry();

  void backoffReversePath(OpenFrame open, long transmission);
}
