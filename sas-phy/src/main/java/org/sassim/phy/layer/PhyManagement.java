package org.sassim.phy.layer;

import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;

/** What DISCOVER shows of a phy, and what PHY CONTROL and PHY TEST FUNCTION ask of it (10.4.3). */
public interface PhyManagement {
  LinkRate hardwareMinRate();

  LinkRate hardwareMaxRate();

  LinkRate programmedMinRate();

  LinkRate programmedMaxRate();

  /**
   * Limits the rates from the next speed negotiation until power off.
   *
   * @return false, with nothing changed, if the range is beyond the hardware or holds no rate
   */
  boolean programRates(LinkRate min, LinkRate max);

  /** The SNW-3 bits that the next link reset sequence will send; zero without SNW-3. */
  int programmedCapabilities();

  /** The SNW-3 bits that the last link reset sequence sent; zero if it sent none. */
  int currentCapabilities();

  /** The SNW-3 bits that the last link reset sequence received; zero if it received none. */
  int attachedCapabilities();

  /** Whether the link is up with spread spectrum clocking. */
  boolean negotiatedSsc();

  boolean supportsMultiplexing();

  /** Sets the REQUESTED LOGICAL LINK RATE until power off. Only if multiplexing is supported. */
  void programLogicalRate(LinkRate rate);

  boolean supportsSata();

  boolean supportsPortSelector();

  /** The ATTACHED SATA DEVICE bit. */
  boolean isSataDeviceAttached();

  /** A number that has moved if a hot-plug timeout has occurred (6.7.5). */
  int hotPlugTimeouts();

  /** The ATTACHED SATA PORT SELECTOR bit. */
  boolean isPortSelectorAttached();

  /** Transmit SATA Port Selection Signal. Only for a phy that supports port selectors. */
  void transmitPortSelectionSignal();

  /**
   * Whether the phy can transmit test patterns in this way.
   *
   * @param sata the PHY TEST PATTERN SATA bit
   * @param ssc the PHY TEST PATTERN SSC field (table 232)
   */
  boolean supportsTest(LinkRate rate, boolean sata, int ssc);

  /** Takes the link down and transmits a pattern, until a stop, a COMINIT or power off (4.10). */
  void startTest(TestPattern pattern, LinkRate rate);

  /** Ends a phy test function, if one runs, with a link reset sequence. */
  void stopTest();

  boolean isTesting();
}
