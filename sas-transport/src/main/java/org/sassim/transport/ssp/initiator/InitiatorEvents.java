package org.sassim.transport.ssp.initiator;

import org.sassim.link.SasAddress;

/** The event notifications of an initiator port (10.2.5). What they end has failed before. */
public interface InitiatorEvents {
  void nexusLoss(SasAddress target);

  void transportReset();
}
