package org.sassim.link.stp;

import org.sassim.link.identify.LinkControl;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.Run;

/** Either end of a SATA link, with the channel that it has while the link is ready. */
public final class SataPhy implements LinkControl {
  /** The SATA host port or SATA device port. */
  public interface Port {
    /** Phy Layer Ready (SATA). The channel has been started. */
    void linkUp(SataChannel channel, LinkRate rate);

    /** Phy Layer Not Ready. The channel stops next. */
    void linkDown();
  }

  private final PhyLayer phy;
  private final Port port;
  private final SataChannel channel;

  public SataPhy(Site site, PhyLayer phy, Port port) {
    this.phy = phy;
    this.port = port;
    this.channel = SataChannel.onSataLink(site, phy.events(), run -> phy.transmit(0, run));
  }

  @Override
  public void enable() {
    LinkRate rate = phy.resetStatus().linkRate().orElseThrow();
    channel.start(rate);
    port.linkUp(channel, rate);
  }

  @Override
  public void disable() {
    port.linkDown();
    channel.stop();
  }

  @Override
  public boolean takesRun(Run run) {
    channel.receive(run);
    return true;
  }

  @Override
  public void primitiveReceived(Primitive primitive) {}

  @Override
  public void addressFrameReceived(byte[] frame) {}
}
