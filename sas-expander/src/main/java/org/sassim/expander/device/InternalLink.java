package org.sassim.expander.device;

import org.sassim.expander.bridge.HiddenLink;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.xl.BppRequests;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;

/**
 * The hidden link between the ECR and one of the expander's own SMP ports, or the STP target port
 * of a bridge. It is no phy of the expander: SMP does not report it, and it neither causes nor
 * carries a Broadcast.
 */
final class InternalLink implements HiddenLink, PhyLink.Owner, BppRequests {
  private final ExpanderCore expander;
  private final int number;
  private final Runnable whenUp;
  private final PhyLink link;
  private final VirtualPhy portEnd;

  /** The number is the identifier of a bridge's phy, or else stands in for one inside the ECM. */
  InternalLink(ExpanderCore expander, int number, String name, Runnable whenUp) {
    this.whenUp = whenUp;
    this.expander = expander;
    this.number = number;
    LinkRate rate = expander.settings().maxRate();
    Site site = expander.site().part(name + " link");
    VirtualPhy expanderEnd = new VirtualPhy(site, rate);
    this.portEnd = new VirtualPhy(expander.site().part(name), rate);
    VirtualPhy.join(expanderEnd, portEnd);
    this.link = new PhyLink(site, expanderEnd, ExpanderCore.LATENCY, this);
  }

  int number() {
    return number;
  }

  @Override
  public PhyLink link() {
    return link;
  }

  @Override
  public PhyLayer portEnd() {
    return portEnd;
  }

  @Override
  public IdentifyFrame identity(ResetReason reason) {
    return expander.identity(0, reason);
  }

  @Override
  public LinkControl newLinkControl(LogicalPhy logicalPhy) {
    return expander
        .ecm()
        .newXl(number, logicalPhy, this, () -> partialPathwayTimeout() * Ticks.MICROSECOND);
  }

  private int partialPathwayTimeout() {
    return number < expander.phys().size()
        ? expander.phy(number).partialPathwayTimeout()
        : ExpanderPhy.DEFAULT_PARTIAL_PATHWAY_TIMEOUT;
  }

  @Override
  public void linkUp() {
    whenUp.run();
  }

  @Override
  public void linkDown() {}

  @Override
  public void hardResetReceived() {}

  @Override
  public void broadcastReceived(Primitive broadcast) {}

  @Override
  public void becameIdle() {
    // The phy that was used to access the SMP target port counts its bad frames (table 37).
    PhyEventSource badFrame = PhyEventSource.RECEIVED_SMP_FRAME_ERROR;
    if (portEnd.events().value(badFrame) > 0) {
      portEnd.events().clear(badFrame);
      expander
          .phyConnectedToSmpTarget()
          .ifPresent(phy -> expander.phy(phy).layer().events().count(badFrame));
    }
  }
}
