package org.sassim.domain.scsi.diagnostic;

import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.server.Senses;

/** A diagnostic page that can be received, sent or both. Its bytes include its header. */
public interface DiagnosticPage {
  int code();

  /** The page for RECEIVE DIAGNOSTIC RESULTS, unless it can only be sent. */
  default Optional<byte[]> receive(ScsiTask task) {
    return Optional.empty();
  }

  /** Acts on a page from SEND DIAGNOSTIC. Returns why not, or {@link Sense#NONE}. */
  default Sense send(ScsiTask task, byte[] page) {
    return Senses.inList(Diagnostics.PAGE_CODE, 0);
  }
}
