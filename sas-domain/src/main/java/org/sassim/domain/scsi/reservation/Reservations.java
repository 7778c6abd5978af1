package org.sassim.domain.scsi.reservation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.target.Fence;
import org.sassim.domain.scsi.target.Nexus;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;

/** Who has registered with one logical unit, who has reserved it, and whom that stops. */
public final class Reservations implements Fence {
  /**
   * A persistent reservation.
   *
   * @param maker its holder, unless all registrants hold it
   */
  record Reservation(ReservationType type, Nexus maker) {}

  /** The reservation key of each registered I_T nexus, which is never zero. */
  final Map<Nexus, Long> keys = new LinkedHashMap<>();

  @Nullable Reservation reservation;

  /** PRGENERATION, which wraps. */
  int generation;

  /** The APTPL bit of the latest registration. */
  boolean persists;

  /** The I_T nexus that holds the unit by a RESERVE command. */
  @Nullable Nexus owner;

  @Override
  public boolean stops(Nexus nexus, byte[] cdb) {
    int code = Cdb.OPERATION_CODE.get(cdb);
    if (code == Opcode.PERSISTENT_RESERVE_IN.code()
        || code == Opcode.PERSISTENT_RESERVE_OUT.code()) {
      return owner != null; // The two kinds of reservation do not mix, even for the owner.
    }
    if (owner != null) {
      return !owner.equals(nexus) && Privilege.neededBy(cdb) != Privilege.NONE;
    }
    if (reservation == null || admits(nexus)) {
      return false;
    }
    Privilege needed = Privilege.neededBy(cdb);
    return needed == Privilege.WRITE
        || (needed == Privilege.READ && !reservation.type.letsAnyoneRead());
  }

  @Override
  public void reset(boolean isPowerOn) {
    owner = null;
    if (isPowerOn) {
      generation = 0;
      if (!persists) {
        clear();
      }
    }
  }

  @Override
  public void nexusLost(Nexus nexus) {
    if (nexus.equals(owner)) {
      owner = null;
    }
  }

  /** Zero for a nexus that is not registered. */
  long keyOf(Nexus nexus) {
    return keys.getOrDefault(nexus, 0L);
  }

  /** The key that stands for a reservation: zero if all registrants hold it. */
  long keyOf(Reservation held) {
    return held.type.isHeldByAllRegistrants() ? 0 : keyOf(held.maker);
  }

  /** The type of the persistent reservation, if this nexus is a holder. */
  Optional<ReservationType> typeHeldBy(Nexus nexus) {
    return Optional.ofNullable(reservation)
        .filter(held -> held.type.isHeldByAllRegistrants() || held.maker.equals(nexus))
        .filter(held -> keys.containsKey(nexus))
        .map(Reservation::type);
  }

  /** Whether there is a persistent reservation that gives this nexus full access. */
  boolean admits(Nexus nexus) {
    return reservation != null
        && keys.containsKey(nexus)
        && (reservation.type.admitsRegistrants() || reservation.maker.equals(nexus));
  }

  /** Whether the persistent reservation has lost the registration of its last holder. */
  boolean isAbandoned() {
    return reservation != null
        && keys.keySet().stream().allMatch(nexus -> typeHeldBy(nexus).isEmpty());
  }

  void clear() {
    keys.clear();
    reservation = null;
  }
}
