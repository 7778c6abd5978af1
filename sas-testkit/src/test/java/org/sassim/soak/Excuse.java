package org.sassim.soak;

/** What looks like a failure, but is true to SAS. The judge tolerates nothing else. */
enum Excuse {
  /**
   * Nothing acknowledges a Broadcast (7.11), and a link survives errors for 1 ms (6.8.4.9). Given
   * only where the wire shows that a Broadcast (Change) was sent and did not arrive. Its sender
   * then broadcasts again, after which the topology must be true.
   */
  SWALLOWED_BROADCAST,

  /**
   * An affiliation outlasts its owner's access to the disk (7.17.4). Given only where REPORT PHY
   * SATA names such an owner. A HARD RESET then ends it, after which the disk must work.
   */
  ABANDONED_AFFILIATION,

  /**
   * Zone groups belong to phys, and unsaved ones end with the power (4.9.1, 4.9.3.1). So nobody can
   * say who should see whom after a moved shelf, a loss of unsaved zoning or a disturbed zone
   * manager. Once the domain is whole, the manager runs again, and must succeed.
   */
  OUTDATED_ZONING
}
