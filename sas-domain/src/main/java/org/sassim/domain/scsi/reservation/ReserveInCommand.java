package org.sassim.domain.scsi.reservation;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Nexus;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.PersistentReserveIn;

/** The service actions of PERSISTENT RESERVE IN (SPC-4). */
public final class ReserveInCommand {
  private ReserveInCommand() {}

  public static void readKeys(ScsiTask task, Reservations state) {
    reply(task, state, state.keys.values().stream().map(Longs::toByteArray));
  }

  public static void readReservation(ScsiTask task, Reservations state) {
    reply(
        task,
        state,
        Optional.ofNullable(state.reservation).stream()
            .map(held -> PersistentReserveIn.reservation(state.keyOf(held), held.type().code)));
  }

  public static void reportCapabilities(ScsiTask task, Reservations state) {
    IntStream types = Arrays.stream(ReservationType.values()).mapToInt(type -> type.code);
    reply(task, PersistentReserveIn.capabilities(types, state.persists));
  }

  /** A registration with ALL_TG_PT is listed once for each port. */
  public static void readFullStatus(ScsiTask task, Reservations state) {
    reply(task, state, state.keys.keySet().stream().map(nexus -> status(state, nexus)));
  }

  private static byte[] status(Reservations state, Nexus nexus) {
    int type = state.typeHeldBy(nexus).map(held -> held.code).orElse(PersistentReserveIn.NO_TYPE);
    return PersistentReserveIn.status(
        state.keyOf(nexus), type, nexus.port() + 1, nexus.initiator());
  }

  private static void reply(ScsiTask task, Reservations state, Stream<byte[]> descriptors) {
    reply(task, PersistentReserveIn.data(state.generation, descriptors.toArray(byte[][]::new)));
  }

  private static void reply(ScsiTask task, byte[] data) {
    task.reply(Cdb.allocated(data, task.cdb(), PersistentReserveIn.ALLOCATION));
  }
}
