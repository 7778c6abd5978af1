package org.sassim.phy.layer;

import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;
import org.sassim.phy.kernel.Site;

/** A virtual phy or a SATA device phy: its rates are fixed, and it has no optional function. */
public record BasicPhyManagement(Site site, LinkRate minRate, LinkRate maxRate)
    implements PhyManagement {
  @Override
  public LinkRate hardwareMinRate() {
    return minRate;
  }

  @Override
  public LinkRate hardwareMaxRate() {
    return maxRate;
  }

  @Override
  public LinkRate programmedMinRate() {
    return minRate;
  }

  @Override
  public LinkRate programmedMaxRate() {
    return maxRate;
  }

  @Override
  public boolean programRates(LinkRate min, LinkRate max) {
    return min == minRate && max == maxRate;
  }

  @Override
  public int programmedCapabilities() {
    return 0;
  }

  @Override
  public int currentCapabilities() {
    return 0;
  }

  @Override
  public int attachedCapabilities() {
    return 0;
  }

  @Override
  public boolean negotiatedSsc() {
    return false;
  }

  @Override
  public boolean supportsMultiplexing() {
    return false;
  }

  @Override
  public boolean supportsSata() {
    return false;
  }

  @Override
  public boolean supportsPortSelector() {
    return false;
  }

  @Override
  public boolean isSataDeviceAttached() {
    return false;
  }

  @Override
  public int hotPlugTimeouts() {
    return 0;
  }

  @Override
  public boolean isPortSelectorAttached() {
    return false;
  }

  @Override
  public void transmitPortSelectionSignal() {
    throw new IllegalStateException(site + " cannot transmit a port selection signal");
  }

  @Override
  public boolean supportsTest(LinkRate testRate, boolean sata, int ssc) {
    return false;
  }

  @Override
  public void startTest(TestPattern pattern, LinkRate testRate) {
    throw new IllegalStateException(site + " cannot transmit a test pattern");
  }

  @Override
  public void stopTest() {
    // No test can be running.
  }

  @Override
  public boolean isTesting() {
    return false;
  }

  @Override
  public void programLogicalRate(LinkRate rate) {
    throw new IllegalStateException(site + " does not support multiplexing");
  }
}
