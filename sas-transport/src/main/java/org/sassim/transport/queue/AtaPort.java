package org.sassim.transport.queue;

import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** What an {@link AtaQueue} sends its commands through, and tells of its waits. */
public interface AtaPort {
  Submission<AtaResult> send(AtaCommand command);

  Submission<AtaResult> sendSoftReset();

  /** Starts a link reset sequence on the device's link, if it can. */
  void resetLink();

  /** No connection could be opened, and it is tried again. */
  default void unreachable(Failure failure) {}

  /** Commands wait because of {@link AtaQueue#holdOlderThan}. */
  default void heldUp() {}

  /** The device owes the host nothing, and nothing may go out now. */
  default void drained() {}
}
