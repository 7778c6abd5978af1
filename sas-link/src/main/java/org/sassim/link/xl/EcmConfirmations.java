package org.sassim.link.xl;

import org.sassim.phy.Primitive;

/** The ECM's answers to a Request Path request (table 15). */
public interface EcmConfirmations {
  void arbitrating(Arbitrating confirmation);

  void arbWon();

  void arbLost();

  /** Arb Reject, named by the OPEN_REJECT that it leads to. */
  void arbReject(Primitive openReject);
}
