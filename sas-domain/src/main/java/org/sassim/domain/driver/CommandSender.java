package org.sassim.domain.driver;

import java.util.function.Consumer;
import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** What takes the SCSI commands of an initiator port to its targets. */
public interface CommandSender {
  /** Sends a command once. It ends exactly once, and not before this returns. */
  void send(
      SasAddress target,
      ScsiRequest request,
      Consumer<ScsiResult> onResult,
      Consumer<Failure> onFailure);
}
