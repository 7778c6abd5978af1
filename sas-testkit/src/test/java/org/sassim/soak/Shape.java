package org.sassim.soak;

/** What a seed's domain may have, beyond hosts, SAS disks and a small tree of expanders. */
enum Shape {
  WIDE_PORTS,
  /** Hosts and SAS disks with two ports, in one fabric or in two. */
  DUAL_PATH,
  MULTIPLEXING,
  MIXED_RATES,
  SATA,
  /** Several hosts use each SATA disk, under any policy of affiliations. */
  SHARED_SATA,
  /** Disks on a host's own phys. */
  DIRECT_ATTACHMENT,
  /** Expanders of SAS-1.1, and externally configurable ones. */
  OLDER_EXPANDERS,
  LOOPS,
  DEEP_CASCADE,
  /** Disks that take time to spin up, and expanders that make them wait. */
  SLOW_SPIN_UP,
  ZONES
}
