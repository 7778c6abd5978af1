package org.sassim.port.hardware;

import java.util.Optional;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;

/**
 * One of a device's own phys, as its firmware has it. Once the device has lost power, the controls
 * do nothing. Only the library implements this.
 */
public interface LocalPhy {
  /** The phy identifier. */
  int identifier();

  /** The address that it sends in its IDENTIFY address frame. */
  SasAddress sasAddress();

  /** What is at the other end, while the link is up and that has said what it is. */
  Optional<LinkPartner> partner();

  /** The physical link rate, or why there is none. */
  NegotiatedRate physicalRate();

  /** The rate of each logical link, which is half the physical rate if they are multiplexed. */
  NegotiatedRate logicalRate();

  /** Why it ran its last link reset sequence. */
  ResetReason resetReason();

  /** The value of a wrapping counter or a peak value detector. */
  long count(PhyEventSource source);

  /** Starts a link reset sequence, and enables the phy if it is disabled. */
  void linkReset();

  /** Starts a link reset sequence that hard resets the attached port. */
  void hardReset();

  /** Disables the phy until its next reset. */
  void disable();

  /**
   * Limits the link rate, from the next link reset sequence until power off.
   *
   * @throws IllegalArgumentException if the range is beyond the hardware, or holds no rate
   */
  void programRates(LinkRate min, LinkRate max);

  /**
   * Asks for logical links of this rate, from the next link reset sequence until power off (4.7.3).
   *
   * @throws IllegalStateException if the phy does not support multiplexing
   */
  void programLogicalRate(LinkRate rate);
}
