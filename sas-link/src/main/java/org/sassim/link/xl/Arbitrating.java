package org.sassim.link.xl;

import org.sassim.phy.Primitive;

/** The Arbitrating confirmations (table 15), with the AIP and the status that each leads to. */
public enum Arbitrating {
  NORMAL(Primitive.AIP_NORMAL, PhyStatus.PARTIAL_PATHWAY),
  WAITING_ON_PARTIAL(Primitive.AIP_WAITING_ON_PARTIAL, PhyStatus.PARTIAL_PATHWAY),
  BLOCKED_ON_PARTIAL(Primitive.AIP_WAITING_ON_PARTIAL, PhyStatus.BLOCKED_PARTIAL_PATHWAY),
  WAITING_ON_CONNECTION(Primitive.AIP_WAITING_ON_CONNECTION, PhyStatus.CONNECTION);

  private final Primitive aip;
  private final PhyStatus phyStatus;

  Arbitrating(Primitive aip, PhyStatus phyStatus) {
    this.aip = aip;
    this.phyStatus = phyStatus;
  }

  Primitive aip() {
    return aip;
  }

  /** The status of a phy that has received this confirmation (7.15.4.1). */
  public PhyStatus phyStatus() {
    return phyStatus;
  }
}
