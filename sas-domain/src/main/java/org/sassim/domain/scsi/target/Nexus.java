package org.sassim.domain.scsi.target;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.SasAddress;

/** An I_T nexus: an initiator port, and the index of a target port. */
public record Nexus(SasAddress initiator, int port) {
  /** The I_T nexus by which a command came. */
  public static Nexus of(ScsiTask task) {
    return new Nexus(task.initiator(), task.port());
  }
}
