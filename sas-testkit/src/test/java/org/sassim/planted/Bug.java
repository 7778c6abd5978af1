package org.sassim.planted;

/**
 * The planted bugs: what each is, and where its kind comes from. Field faults have the numbers of
 * docs/field-faults.md, and clauses are those of SAS-2. A bug stays as it is when it is missed.
 */
enum Bug {
  /** A Broadcast (Change) that comes during a scan starts no other. Field fault 4. */
  BROADCAST_DURING_SCAN_DROPPED(Role.DRIVER),

  /**
   * The change count is stored after the phys were read, so a change in between is never read.
   * Field fault 2.
   */
  CHANGE_COUNT_SWALLOWED(Role.DRIVER),

  /**
   * An equal change count is trusted although the expander has rebooted. Field fault 2, with a
   * count that starts anew.
   */
  CHANGE_COUNT_TRUSTED_AFTER_REBOOT(Role.DRIVER),

  /**
   * One failed SMP request costs all that is beyond an expander, until the next change. A missing
   * retry; 4.7.1.
   */
  FAILED_SCAN_NOT_REPEATED(Role.DRIVER),

  /** PHY VACANT ends the scan of an expander. Field fault 8; Linux had it in sas_find_bcast_phy. */
  SCAN_STOPS_AT_VACANT_PHY(Role.DRIVER),

  /** An empty phy that still shows the old address keeps its device. Field fault 9. */
  STALE_ADDRESS_BELIEVED(Role.DRIVER),

  /**
   * A SATA link whose first FIS never comes is not reset. Field fault 5; Linux had it in libsas and
   * hisi_sas.
   */
  SILENT_SATA_LINK_LEFT(Role.DRIVER),

  /** Reads and writes fail at once while a reset hides their disk from a scan. Field fault 1. */
  DISK_DROPPED_DURING_RESET(Role.DRIVER),

  /** Each retry takes the port of the first try. Field fault 15. */
  RETRY_ON_DEAD_PATH(Role.DRIVER),

  /** Timeouts do not count against the retries. Field fault 7, in the form that stays. */
  DEAD_DISK_RETRIED_FOR_EVER(Role.DRIVER),

  /**
   * Any status but CHECK CONDITION counts as success, TASK SET FULL too. A status that is tested by
   * one bit.
   */
  ONLY_CHECK_CONDITION_FAILS(Role.DRIVER),

  /**
   * GOOD status with too little data counts as success. An ignored residual; Linux had it for
   * medium errors.
   */
  UNDERRUN_IGNORED(Role.DRIVER),

  /**
   * A full task set lowers the queue depth to what is outstanding, even to none. A ramp-down
   * without a floor.
   */
  QUEUE_DEPTH_FALLS_TO_ZERO(Role.DRIVER),

  /**
   * The lowest free tag is taken, so a repeated RESPONSE frame ends the next command. A breach of
   * 10.2.2.
   */
  TAG_REUSED_AT_ONCE(Role.DRIVER),

  /**
   * A timeout frees the tag without an abort. The race of timeout and completion, which libsas had.
   */
  TAG_REUSED_AFTER_TIMEOUT(Role.DRIVER),

  /**
   * A command that has moved data is waited for without end. Field fault 1, where a reset drops it
   * silently.
   */
  ANSWERED_COMMAND_NEVER_TIMES_OUT(Role.DRIVER),

  /** A COMMAND frame without ACK is sent again without QUERY TASK. A breach of 9.2.4.2. */
  COMMAND_RESENT_WITHOUT_QUERY(Role.DRIVER),

  /**
   * The other commands that a reset aborts are dropped, and never end. Linux had it in the error
   * handler of libsas.
   */
  RESET_LOSES_COMMANDS(Role.DRIVER),

  /** Recovery stops short of a hard reset. Field fault 7. */
  NO_HARD_RESET(Role.DRIVER),

  /**
   * A disk that has moved is reset by the phy where it was first found. A stale reference to a phy.
   */
  RESET_GOES_TO_OLD_BAY(Role.DRIVER),

  /** A SATA disk that returns with the same address is not identified again. Field fault 3. */
  SATA_SWAP_TAKEN_FOR_FLUTTER(Role.DRIVER),

  /**
   * After an NCQ error the commands are retried, and log 10h is not read. Commands to a disk in its
   * error state, which libata sent.
   */
  NCQ_LOG_NOT_READ(Role.DRIVER),

  /**
   * Every queued command gets the error that the log gives for one. Collateral failures, as in
   * field fault 7.
   */
  NCQ_ERROR_FAILS_ALL(Role.DRIVER),

  /** An ATA timeout frees the tag without a reset. The race of timeout and completion, for SATA. */
  NCQ_TAG_FREED_WITHOUT_RESET(Role.DRIVER),

  /**
   * IDENTIFY DEVICE goes out while queued commands are outstanding. An internal command that
   * bypasses the queue.
   */
  IDENTIFY_AMID_NCQ(Role.DRIVER),

  /**
   * A write gets GOOD status while its data is only in a volatile buffer. A write cache that is not
   * declared.
   */
  GOOD_BEFORE_THE_MEDIUM(Role.TARGET),

  /** A read gets GOOD status although a DATA frame may yet fail. A breach of 9.2.4.5.3. */
  GOOD_BEFORE_DATA_IS_ACKNOWLEDGED(Role.TARGET),

  /**
   * Write data is stored at any later offset, so a lost frame leaves a hole. A breach of 9.2.5.3.
   */
  GAP_IN_WRITE_DATA_ACCEPTED(Role.TARGET),

  /** A status that gets no ACK is not sent again. A breach of 9.2.4.6. */
  RESPONSE_NOT_RETRANSMITTED(Role.TARGET),

  /**
   * An aborted command still sends its data and status. An abort that races with the back end, as
   * in FreeBSD's isp.
   */
  ABORTED_COMMAND_GOES_ON(Role.TARGET),

  /**
   * An aborted command keeps its slot in the task set. A leak on an error path, as in FreeBSD's
   * isp.
   */
  ABORT_LEAKS_SLOT(Role.TARGET),

  /** Equal tags of two hosts name one command. Firmware that was tried with one host. */
  TASKS_KEYED_BY_TAG_ALONE(Role.TARGET),

  /**
   * LOGICAL UNIT RESET sets a unit attention only for its sender. Firmware that was tried with one
   * host.
   */
  RESET_HIDDEN_FROM_OTHER_HOSTS(Role.TARGET),

  /**
   * A disk that returns to its bay gets no NOTIFY (ENABLE SPINUP). Field faults 3 and 6, in a
   * shelf.
   */
  RETURNING_DISK_NOT_SPUN_UP(Role.EXPANDER),

  /** The Broadcasts of a flapping phy are dropped, not put off. Field fault 4. */
  DAMPED_BROADCAST_DROPPED(Role.EXPANDER),

  /**
   * Self-configuration follows Broadcasts from subtractive ports, not table-routed ones. A breach
   * of 4.7.2.
   */
  LISTENS_TO_WRONG_PORTS(Role.EXPANDER),

  /** Each pass begins with an empty route table. A breach of 4.7.2. */
  ROUTES_FLUSHED_FOR_EACH_PASS(Role.EXPANDER),

  /** An address that has a route keeps it, although its phys have changed. A breach of 4.7.2. */
  ROUTE_NOT_MOVED(Role.EXPANDER),

  /**
   * A failed SMP request ends self-configuration, with SELF CONFIGURING left as it is. An early
   * return on an error path.
   */
  GIVES_UP_WHILE_CONFIGURING(Role.EXPANDER),

  /**
   * A cached DISCOVER response serves any requester and any length. A breach of 10.4.3.2.4 and
   * 4.9.3.
   */
  DISCOVER_CACHED_BY_PHY_ALONE(Role.EXPANDER);

  final Role role;

  Bug(Role role) {
    this.role = role;
  }
}
