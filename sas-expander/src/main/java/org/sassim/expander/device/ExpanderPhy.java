package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.bridge.Bridge;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.xl.BppRequests;
import org.sassim.link.xl.Xl;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.RoutingAttribute;

/** One phy of an expander, physical or virtual, with its link layer. */
public final class ExpanderPhy {
  /** The value that 10.4.3.10 recommends, in microseconds. */
  static final int DEFAULT_PARTIAL_PATHWAY_TIMEOUT = 7;

  private static final int LONGEST_PARTIAL_PATHWAY_TIMEOUT = 15;
  private static final int CHANGE_COUNT_MASK = 0xFF;

  private final ExpanderCore expander;
  private final int identifier;
  private final PhyLink link;
  private final List<Xl> logicalPhys = new ArrayList<>(1);
  private @Nullable ExpanderPort port;
  private @Nullable Bridge bridge;
  private int changeCount;
  private int partialPathwayTimeout = DEFAULT_PARTIAL_PATHWAY_TIMEOUT;

  /** Whether firmware has reset a working link, which has not been identified since. */
  private boolean unidentified;

  ExpanderPhy(ExpanderCore expander, int identifier, PhyLayer layer) {
    this.expander = expander;
    this.identifier = identifier;
    this.link =
        new PhyLink(expander.site().phy(identifier), layer, ExpanderCore.LATENCY, new Owner());
    link.setSataLinkLayer(() -> bridge().linkControl());
  }

  public int identifier() {
    return identifier;
  }

  public PhyLink link() {
    return link;
  }

  public PhyLayer layer() {
    return link.phy();
  }

  /** The STP/SATA bridge, which is made when it is first needed: most phys never see SATA. */
  public Bridge bridge() {
    if (bridge == null) {
      bridge =
          new Bridge(
              expander.site(),
              expander.sasAddress(),
              identifier,
              link,
              expander.settings().bridges(),
              whenUp -> new InternalLink(expander, identifier, "bridge " + identifier, whenUp));
    }
    return bridge;
  }

  /** The bridge, unless it was never needed. */
  public Optional<Bridge> bridgeInUse() {
    return Optional.ofNullable(bridge);
  }

  /** The ATTACHED SATA DEVICE bit. */
  public boolean hasSataDevice() {
    return layer().management().isSataDeviceAttached();
  }

  public RoutingAttribute routingAttribute() {
    return expander.settings().routingAttributes().get(identifier);
  }

  public boolean isVirtual() {
    return expander.settings().virtualPhys().contains(identifier);
  }

  public boolean isVacant() {
    return expander.settings().vacantPhys().contains(identifier);
  }

  /** The port that the phy belongs to while its link is up. */
  public Optional<ExpanderPort> port() {
    return Optional.ofNullable(port);
  }

  /** PHY CHANGE COUNT: the Broadcast (Change)s that this phy has caused, modulo 256. */
  public int changeCount() {
    return changeCount;
  }

  /** PARTIAL PATHWAY TIMEOUT VALUE, in microseconds. */
  public int partialPathwayTimeout() {
    return partialPathwayTimeout;
  }

  public void setPartialPathwayTimeout(int microseconds) {
    checkArgument(
        microseconds >= 0 && microseconds <= LONGEST_PARTIAL_PATHWAY_TIMEOUT,
        "%s: a partial pathway timeout is 0 to %s us, not %s",
        this,
        LONGEST_PARTIAL_PATHWAY_TIMEOUT,
        microseconds);
    partialPathwayTimeout = microseconds;
  }

  /** Notes that firmware is about to reset the link, which DISCOVER is then to show. */
  public void expectReset() {
    unidentified = link.attached().isPresent() || isResetInProgress();
  }

  /**
   * SP has its rate a moment before the identification sequence ends. A link reset lasts until
   * then, or a DISCOVER in that moment would find a working link with nothing attached.
   */
  public boolean isResetInProgress() {
    NegotiatedRate rate = link.negotiatedPhysicalRate();
    return rate == NegotiatedRate.RESET_IN_PROGRESS
        || (unidentified
            && rate.linkRate().isPresent()
            && layer().resetReason() == ResetReason.LINK_RESET);
  }

  /** Whether requests for addresses beyond an attached expander leave by this method (table 20). */
  boolean routesBy(RoutingAttribute method) {
    return port != null && port.attachedToExpander() && routingAttribute() == method;
  }

  /** Moves the PHY CHANGE COUNT. */
  public void countChange() {
    changeCount = (changeCount + 1) & CHANGE_COUNT_MASK;
  }

  /** A SATA link has no Broadcasts, so one that is meant for it ends here. */
  boolean transmitBroadcast(Primitive broadcast) {
    return hasSataDevice() || logicalPhys.stream().anyMatch(xl -> xl.transmitBroadcast(broadcast));
  }

  void powerOn() {
    changeCount = 0;
    partialPathwayTimeout = DEFAULT_PARTIAL_PATHWAY_TIMEOUT;
    unidentified = false;
    if (!isVacant()) {
      link.powerOn();
    }
  }

  void powerOff() {
    leavePort();
    link.powerOff();
    bridgeInUse().ifPresent(Bridge::powerOff);
  }

  private void leavePort() {
    if (port != null) {
      expander.leave(port, this);
      port = null;
    }
  }

  @Override
  public String toString() {
    return expander.site().phy(identifier).toString();
  }

  private final class Owner implements PhyLink.Owner, BppRequests {
    /** The power cycle in which the phy last became ready. */
    private int readyInPowerCycle;

    @Override
    public IdentifyFrame identity(ResetReason reason) {
      readyInPowerCycle = expander.powerCycle();
      return expander.zoning().boundaries().identify(expander.identity(identifier, reason));
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      Xl xl =
          expander
              .ecm()
              .newXl(identifier, logicalPhy, this, () -> partialPathwayTimeout * Ticks.MICROSECOND);
      logicalPhys.add(xl);
      return xl;
    }

    @Override
    public void linkUp() {
      IdentifyFrame attached = link.attached().orElseThrow();
      unidentified = false;
      expander.zoning().boundaries().linkUp(identifier, layer().management(), attached);
      port = expander.join(attached, ExpanderPhy.this);
      expander.linkChanged(ExpanderPhy.this, port);
    }

    @Override
    public void linkDown() {
      ExpanderPort former = port;
      leavePort();
      // A link that went down with the power is no event of the present power cycle.
      // Nor is the second fall in the hard reset of a virtual phy, which has two changes (7.11).
      if (readyInPowerCycle == expander.powerCycle() && (former != null || !isVirtual())) {
        expander.linkChanged(ExpanderPhy.this, former);
      }
    }

    @Override
    public void sataChanged() {
      // A SATA link that waits for its first FIS shows its rate (G.5).
      unidentified &= !(hasSataDevice() && layer().resetStatus().linkRate().isPresent());
      readyInPowerCycle = expander.powerCycle();
      expander.linkChanged(ExpanderPhy.this, null);
    }

    @Override
    public void hardResetReceived() {
      expander
          .portAttachedTo(link.lastAttachedAddress())
          .ifPresent(
              rest -> ImmutableList.copyOf(rest.phys()).forEach(phy -> phy.link.resetWithPort()));
    }

    @Override
    public void broadcastReceived(Primitive broadcast) {
      if (port != null) {
        expander.bpp().received(BroadcastType.of(broadcast).orElseThrow(), ExpanderPhy.this, port);
      }
    }

    @Override
    public void becameIdle() {
      if (port != null) {
        expander.bpp().phyBecameIdle(port);
      }
    }
  }
}
