package org.sassim.domain.scsi.reservation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Nexus;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.PersistentReserveOut;
import org.sassim.transport.scsi.server.Senses;

/** One PERSISTENT RESERVE OUT command (SPC-4). It takes effect at once when its list is there. */
public final class ReserveOutCommand {
  /**
   * A longer parameter list is refused unread. This is enough to fetch one with TransportIDs, so
   * that the sense data can name the field that is not supported.
   */
  private static final int LONGEST_LIST = 8192;

  private final ScsiTask task;
  private final Unit unit;
  private final Reservations state;
  private final Nexus nexus;
  private final byte[] cdb;
  private final byte[] list;

  private ReserveOutCommand(ScsiTask task, Unit unit, Reservations state, byte[] list) {
    this.task = task;
    this.unit = unit;
    this.state = state;
    this.nexus = Nexus.of(task);
    this.cdb = task.cdb();
    this.list = list;
  }

  public static void execute(ScsiTask task, Unit unit, Reservations state) {
    long length = PersistentReserveOut.LIST_LENGTH.getLong(task.cdb());
    if (length < PersistentReserveOut.LIST.length() || length > LONGEST_LIST) {
      task.fail(Senses.illegalRequest(AdditionalSense.PARAMETER_LIST_LENGTH_ERROR));
    } else {
      TaskServices.withLastData(
          task, (int) length, list -> new ReserveOutCommand(task, unit, state, list).execute());
    }
  }

  private void execute() {
    Opcode action = Opcode.of(cdb).orElseThrow();
    if (PersistentReserveOut.NAMES_INITIATORS.get(list)) {
      task.fail(Senses.inList(PersistentReserveOut.NAMES_INITIATORS, 0));
    } else if (list.length != PersistentReserveOut.LIST.length()) {
      task.fail(Senses.illegalRequest(AdditionalSense.PARAMETER_LIST_LENGTH_ERROR));
    } else if (state.owner != null || !hasRightKey(action)) {
      task.complete(ScsiStatus.RESERVATION_CONFLICT);
    } else {
      switch (action) {
        case REGISTER, REGISTER_AND_IGNORE -> register();
        case RESERVE -> withType(this::reserve);
        case RELEASE -> release();
        case CLEAR -> clear();
        case PREEMPT, PREEMPT_AND_ABORT -> preempt(action == Opcode.PREEMPT_AND_ABORT);
        default -> throw new AssertionError(action);
      }
    }
  }

  private boolean hasRightKey(Opcode action) {
    long key = PersistentReserveOut.KEY.getLong(list);
    return action == Opcode.REGISTER_AND_IGNORE
        || (key == state.keyOf(nexus) && (key != 0 || action == Opcode.REGISTER));
  }

  /** Sets or changes the key, or with a key of zero removes it. */
  private void register() {
    long key = PersistentReserveOut.ACTION_KEY.getLong(list);
    List<Nexus> nexuses =
        PersistentReserveOut.ALL_PORTS.get(list)
            ? IntStream.range(0, unit.target().ports().size())
                .mapToObj(port -> new Nexus(nexus.initiator(), port))
                .toList()
            : List.of(nexus);
    if (key != 0 || nexuses.stream().anyMatch(state.keys::containsKey)) {
      state.generation++;
      state.persists = PersistentReserveOut.PERSIST.get(list);
    }
    if (key != 0) {
      nexuses.forEach(each -> state.keys.put(each, key));
    } else {
      unregister(nexuses);
    }
    task.complete();
  }

  private void reserve(ReservationType type) {
    if (state.reservation == null) {
      state.reservation = new Reservations.Reservation(type, nexus);
    }
    boolean holds = state.typeHeldBy(nexus).equals(Optional.of(type));
    task.complete(holds ? ScsiStatus.GOOD : ScsiStatus.RESERVATION_CONFLICT);
  }

  /** To release what one does not hold is no error, and changes nothing. */
  private void release() {
    Optional<ReservationType> held = state.typeHeldBy(nexus);
    if (held.isEmpty()) {
      task.complete();
    } else if (held.get().code != PersistentReserveOut.TYPE.get(cdb)
        || PersistentReserveOut.SCOPE.get(cdb) != 0) {
      task.fail(Senses.illegalRequest(AdditionalSense.INVALID_RELEASE_OF_PERSISTENT_RESERVATION));
    } else {
      endReservation();
      task.complete();
    }
  }

  private void clear() {
    tellOthers(state.keys.keySet(), AdditionalSense.RESERVATIONS_PREEMPTED);
    state.clear();
    state.generation++;
    task.complete();
  }

  /** Removes the registrations with a key, and takes over the reservation if that has the key. */
  private void preempt(boolean aborts) {
    long key = PersistentReserveOut.ACTION_KEY.getLong(list);
    Reservations.Reservation old = state.reservation;
    List<Nexus> victims =
        state.keys.keySet().stream().filter(each -> key == 0 || state.keyOf(each) == key).toList();
    if (old != null && state.keyOf(old) == key) {
      withType(
          type -> {
            state.reservation = new Reservations.Reservation(type, nexus);
            unregister(others(victims));
            if (type != old.type()) {
              tellOthers(state.keys.keySet(), AdditionalSense.RESERVATIONS_RELEASED);
            }
            // A key of zero stands for all the other registrants, and never for the sender.
            endPreemption(key == 0 ? others(victims) : victims, aborts);
          });
    } else if (key == 0) {
      task.fail(Senses.inList(PersistentReserveOut.ACTION_KEY, 0));
    } else if (victims.isEmpty()) {
      task.complete(ScsiStatus.RESERVATION_CONFLICT);
    } else {
      unregister(victims);
      endPreemption(victims, aborts);
    }
  }

  private void endPreemption(List<Nexus> victims, boolean aborts) {
    state.generation++;
    tellOthers(victims, AdditionalSense.REGISTRATIONS_PREEMPTED);
    if (aborts) {
      unit.abortCommandsOf(victims, task);
    }
    task.complete();
  }

  private void unregister(List<Nexus> nexuses) {
    nexuses.forEach(state.keys::remove);
    if (state.isAbandoned()) {
      endReservation();
    }
  }

  /** Only registrants that had access through the reservation hear of its end. */
  private void endReservation() {
    tellOthers(
        state.keys.keySet().stream().filter(state::admits).toList(),
        AdditionalSense.RESERVATIONS_RELEASED);
    state.reservation = null;
  }

  /** Goes on if the CDB names a type of reservation of the whole logical unit. */
  private void withType(Consumer<ReservationType> action) {
    if (PersistentReserveOut.SCOPE.get(cdb) != 0) {
      task.fail(Senses.inCdb(PersistentReserveOut.SCOPE));
    } else {
      ReservationType.ofCode(PersistentReserveOut.TYPE.get(cdb))
          .ifPresentOrElse(action, () -> task.fail(Senses.inCdb(PersistentReserveOut.TYPE)));
    }
  }

  private void tellOthers(Collection<Nexus> nexuses, AdditionalSense change) {
    unit.tell(others(nexuses), change);
  }

  private List<Nexus> others(Collection<Nexus> nexuses) {
    return nexuses.stream().filter(each -> !each.equals(nexus)).toList();
  }
}
