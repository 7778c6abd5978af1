package org.sassim.domain.scsi.reservation;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Nexus;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.layout.ReserveUnit;
import org.sassim.transport.scsi.server.Senses;

/** RESERVE and RELEASE (SPC-2), with the compatible handling of SPC-4 beside registrations. */
public final class ReserveCommands {
  private ReserveCommands() {}

  public static void reserve(ScsiTask task, Reservations state) {
    Nexus nexus = Nexus.of(task);
    if (endsEarly(task, state)) {
      return;
    }
    if (state.owner == null || state.owner.equals(nexus)) {
      state.owner = nexus;
      task.complete();
    } else {
      task.complete(ScsiStatus.RESERVATION_CONFLICT);
    }
  }

  /** To release what one does not hold is no error, and changes nothing. */
  public static void release(ScsiTask task, Reservations state) {
    if (endsEarly(task, state)) {
      return;
    }
    if (Nexus.of(task).equals(state.owner)) {
      state.owner = null;
    }
    task.complete();
  }

  /** While anyone is registered, both commands change nothing. */
  private static boolean endsEarly(ScsiTask task, Reservations state) {
    if (ReserveUnit.VARIANT.get(task.cdb()) != 0) {
      task.fail(Senses.inCdb(ReserveUnit.VARIANT));
    } else if (!state.keys.isEmpty()) {
      task.complete(
          state.admits(Nexus.of(task)) ? ScsiStatus.GOOD : ScsiStatus.RESERVATION_CONFLICT);
    }
    return task.hasEnded();
  }
}
