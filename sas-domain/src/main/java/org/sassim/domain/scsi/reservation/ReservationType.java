package org.sassim.domain.scsi.reservation;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The types of a persistent reservation (SPC-4). */
enum ReservationType {
  WRITE_EXCLUSIVE(1),
  EXCLUSIVE_ACCESS(3),
  WRITE_EXCLUSIVE_REGISTRANTS_ONLY(5),
  EXCLUSIVE_ACCESS_REGISTRANTS_ONLY(6),
  WRITE_EXCLUSIVE_ALL_REGISTRANTS(7),
  EXCLUSIVE_ACCESS_ALL_REGISTRANTS(8);

  private static final ByCode<ReservationType> BY_CODE = new ByCode<>(values(), each -> each.code);

  final int code;

  ReservationType(int code) {
    this.code = code;
  }

  static Optional<ReservationType> ofCode(int code) {
    return BY_CODE.find(code);
  }

  boolean letsAnyoneRead() {
    return this == WRITE_EXCLUSIVE
        || this == WRITE_EXCLUSIVE_REGISTRANTS_ONLY
        || this == WRITE_EXCLUSIVE_ALL_REGISTRANTS;
  }

  /** Whether every registered I_T nexus has the access of the holder. */
  boolean admitsRegistrants() {
    return this != WRITE_EXCLUSIVE && this != EXCLUSIVE_ACCESS;
  }

  boolean isHeldByAllRegistrants() {
    return this == WRITE_EXCLUSIVE_ALL_REGISTRANTS || this == EXCLUSIVE_ACCESS_ALL_REGISTRANTS;
  }
}
