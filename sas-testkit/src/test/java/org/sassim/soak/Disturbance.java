package org.sassim.soak;

/** What may be done to a running domain. Each seed turns on some of these. */
enum Disturbance {
  UNPLUG,
  CUT_LANE,
  BIT_ERRORS,
  LINK_RESET,
  HARD_RESET,
  POWER_LOSS,
  REPLACE_DISK,
  MOVE_DISK,
  MOVE_CABLE,
  SWAP_CABLES,
  CLOSE_LOOP,
  REZONE,
  /** By chance, a cut lane of a wide port and a new zoning would seldom meet. */
  REZONE_WITH_LANE_DOWN,
  TASK_MANAGEMENT,
  HUNG_DISK,
  POWER_CONDITION,
  POWER_LOSS_EXPECTED
}
