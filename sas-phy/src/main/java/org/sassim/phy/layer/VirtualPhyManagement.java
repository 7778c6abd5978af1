package org.sassim.phy.layer;

import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;
import org.sassim.phy.kernel.Site;

/** A virtual phy has one rate, and none of the optional functions. */
record VirtualPhyManagement(Site site, LinkRate rate) implements PhyManagement {
  @Override
  public LinkRate hardwareMinRate() {
    return rate;
  }

  @Override
  public LinkRate hardwareMaxRate() {
    return rate;
  }

  @Override
  public LinkRate programmedMinRate() {
    return rate;
  }

  @Override
  public LinkRate programmedMaxRate() {
    return rate;
  }

  @Override
  public boolean programRates(LinkRate min, LinkRate max) {
    return min == rate && max == rate;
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
    throw new IllegalStateException(site + " is virtual, and cannot transmit OOB signals");
  }

  @Override
  public boolean supportsTest(LinkRate testRate, boolean sata, int ssc) {
    return false;
  }

  @Override
  public void startTest(TestPattern pattern, LinkRate testRate) {
    throw new IllegalStateException(site + " is virtual, and cannot transmit a test pattern");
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
    throw new IllegalStateException("a virtual phy does not support multiplexing");
  }
}
