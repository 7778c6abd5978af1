package org.sassim.phy.layer;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.wire.DirectLine;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;
import org.sassim.phy.wire.RunReceiver;

/** The requests that the link layer and the management application layer make of one phy. */
public interface PhyLayer {
  /** The phy layer's confirmations. None is sent before a request has returned. */
  interface Client {
    /** Start SL_IR Receiver: the rates are settled, and runs may arrive from now on. */
    void startReceiver();

    /** Phy Layer Ready (SAS): runs may be transmitted. */
    void ready();

    /** Phy Layer Not Ready. It may come without a Ready before it. */
    void notReady();

    /** Phy Layer Ready (SATA). Only a phy that supports SATA sends it. */
    default void sataReady() {}

    /** SATA Spinup Hold. */
    default void sataSpinupHold() {}

    /** SATA Port Selector Change. */
    default void sataPortSelectorChanged() {}

    /**
     * The cable or its far end changed. No phy could know this: it only makes settling wait for
     * retries again.
     */
    default void surroundingsChanged() {}

    /** Where the runs of logical link 0 or 1 go. */
    RunReceiver receiver(int logicalLink);
  }

  /** Names the link layer, once, before power on. */
  void attach(Client client);

  void powerOn();

  void powerOff();

  /** Management Reset (6.8.1). It also enables a disabled phy. */
  void managementReset(ResetReason reason);

  /** Starts a phy reset sequence for another cause, such as a HARD_RESET or a timeout. */
  void restart(ResetReason reason);

  /** Disable Phy. */
  void disable();

  /** Stop SNTT. */
  void stopSntt();

  /**
   * Transmits a run that starts now or later, cutting a stretch that would still flow then. A phy
   * that is not ready drops it.
   */
  void transmit(int logicalLink, Run run);

  /** The runs on their way here, while the receiver takes them as they were sent. */
  default @Nullable RunQueue calmInlet(int logicalLink) {
    return null;
  }

  /**
   * What {@link #transmit} comes to, while the link is up and has no fault or jammer. Whatever ends
   * that state takes back the simulation's work ahead.
   */
  default @Nullable DirectLine directLine(int logicalLink) {
    return null;
  }

  /** Two if multiplexing was negotiated, else one. Valid from Start SL_IR Receiver on. */
  int logicalLinks();

  /** The rate of each logical link. Valid from Start SL_IR Receiver on. */
  LinkRate logicalRate();

  /** SP's ResetStatus, which is the physical link rate while the link is up. */
  NegotiatedRate resetStatus();

  /**
   * Whether a phy reset sequence is under way, whoever began it. The retries of a phy that gets no
   * answer, or whose last speed negotiation failed, do not count.
   */
  boolean isResetting();

  /** Why the current link reset sequence, or the last one, was run. */
  ResetReason resetReason();

  /** What happened on this phy, in any layer and on either logical link. */
  PhyEvents events();

  PhyManagement management();
}
