package org.sassim.link.identify;

import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.ResetReason;

/** The owner of a SATA device's phy. Its SATA link layer hears all that it needs. */
final class SataOnlyOwner implements PhyLink.Owner {
  @Override
  public IdentifyFrame identity(ResetReason reason) {
    throw new IllegalStateException("a SATA device has no identification sequence");
  }

  @Override
  public LinkControl newLinkControl(LogicalPhy logicalPhy) {
    throw new IllegalStateException("a SATA device has no SAS link layer");
  }

  @Override
  public void linkUp() {}

  @Override
  public void linkDown() {}

  @Override
  public void hardResetReceived() {}
}
