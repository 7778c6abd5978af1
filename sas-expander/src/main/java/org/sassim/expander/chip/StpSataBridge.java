package org.sassim.expander.chip;

import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.smp.ReportPhySataResponse;

/** The STP/SATA bridge of one {@link ChipPhy}. Only the library implements this interface. */
public interface StpSataBridge {
  /**
   * The bridge as REPORT PHY SATA reports it to an initiator. Nothing is sent.
   *
   * @param context the affiliation context, counted from that of the requester (table 158)
   */
  ReportPhySataResponse describe(SasAddress requester, int context);

  /** The STP initiator ports that have an affiliation (7.17.4). */
  Set<SasAddress> affiliations();

  /** Ends the affiliation of an initiator, if it has one. */
  void clearAffiliation(SasAddress initiator);

  /** Clears the STP I_T NEXUS LOSS OCCURRED bits. */
  void clearNexusLoss();

  /** Sets the ATTACHED DEVICE NAME of DISCOVER, until the SATA link goes down. */
  void setAttachedDeviceName(SasAddress name);

  /** Whether the phy supports SATA port selectors (6.6.4). */
  boolean supportsPortSelector();

  /**
   * Makes this phy the active one of an attached port selector.
   *
   * @throws IllegalStateException if the phy does not support port selectors
   */
  void transmitPortSelectionSignal();
}
