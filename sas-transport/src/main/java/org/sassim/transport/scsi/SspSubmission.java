package org.sassim.transport.scsi;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;

/**
 * A SCSI command or task management function that an SSP initiator port has taken. Only the library
 * implements this.
 *
 * @param <T> its {@link ScsiResult} or {@link TaskResponse}
 */
public interface SspSubmission<T extends @Nullable Object> extends Submission<T> {
  /**
   * Calls back whenever its COMMAND or TASK frame has had neither ACK nor NAK (9.2.4.2, 9.2.4.3).
   * The target may or may not have it, so the request goes on, and keeps its tag.
   */
  void onUnacknowledged(Consumer<Failure> callback);

  /**
   * Starts again with its COMMAND or TASK frame and the same tag, unless it has ended. A TASK frame
   * has RETRANSMIT set. A command that the target still has is then an overlapped command.
   */
  void resend();

  /** Keeps its further write DATA frames back, as before an abort (9.2.2.4), or lets them go. */
  void holdWriteData(boolean hold);
}
