package org.sassim.phy.layer;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.wire.Probe;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * One end of a link inside a device (4.1.2). It carries runs with their exact timing, but has no
 * OOB sequence and no speed negotiation, and cannot fail.
 */
public final class VirtualPhy implements PhyLayer {
  private static final long RESET_TIME = Ticks.MICROSECOND;

  private final Site site;
  private final LinkRate rate;
  private final PhyEvents events;
  private final Probe probe;
  private final Timer linkLost;
  private final Timer resetOver;
  private VirtualPhy peer = this;
  private @Nullable Client client;
  private @Nullable RunQueue incoming;
  private boolean powered;
  private NegotiatedRate status = NegotiatedRate.UNKNOWN;
  private ResetReason reason = ResetReason.POWER_ON;

  public VirtualPhy(Site site, LinkRate rate) {
    this.site = site;
    this.rate = rate;
    this.events = new PhyEvents(site);
    this.probe = new Probe(site);
    this.linkLost = site.timer("the start of a virtual phy's reset", () -> client().notReady());
    this.resetOver = site.timer("the end of a virtual phy's reset", this::bringLinkUp);
  }

  /** Joins two ends of the same rate for ever. */
  public static void join(VirtualPhy a, VirtualPhy b) {
    checkArgument(a.rate == b.rate, "%s and %s differ in rate", a.site, b.site);
    a.peer = b;
    b.peer = a;
  }

  @Override
  public void attach(Client client) {
    this.client = client;
    incoming = new RunQueue(site, client.receiver(0), probe, 0);
    incoming.setLatency(Ticks.perDword(rate));
  }

  @Override
  public void powerOn() {
    if (!powered) {
      powered = true;
      events.clearAll();
      reset(ResetReason.POWER_ON, NegotiatedRate.UNKNOWN);
    }
  }

  @Override
  public void powerOff() {
    powered = false;
    reset(ResetReason.POWER_ON, NegotiatedRate.UNKNOWN);
  }

  @Override
  public void managementReset(ResetReason reason) {
    boolean wasUp = isUp() || status == NegotiatedRate.RESET_IN_PROGRESS;
    reset(reason, wasUp ? NegotiatedRate.RESET_IN_PROGRESS : NegotiatedRate.UNKNOWN);
  }

  @Override
  public void restart(ResetReason reason) {
    if (status != NegotiatedRate.DISABLED) {
      reset(reason, NegotiatedRate.UNKNOWN);
    }
  }

  @Override
  public void disable() {
    reset(reason, NegotiatedRate.DISABLED);
  }

  @Override
  public void stopSntt() {
    // There is no speed negotiation window to shorten.
  }

  @Override
  public void transmit(int logicalLink, Run run) {
    if (isUp()) {
      probe.transmits(0, run);
      requireNonNull(peer.incoming).add(run);
    }
  }

  @Override
  public int logicalLinks() {
    return 1;
  }

  @Override
  public LinkRate logicalRate() {
    return rate;
  }

  @Override
  public boolean isResetting() {
    return peer != this && isEnabled() && peer.isEnabled() && !isUp();
  }

  @Override
  public NegotiatedRate resetStatus() {
    return status;
  }

  @Override
  public ResetReason resetReason() {
    return reason;
  }

  @Override
  public PhyEvents events() {
    return events;
  }

  @Override
  public PhyManagement management() {
    return new BasicPhyManagement(site, rate, rate);
  }

  private void reset(ResetReason newReason, NegotiatedRate newStatus) {
    if (peer.isUp()) {
      peer.goDown(ResetReason.LOSS_OF_DWORD_SYNC, NegotiatedRate.UNKNOWN);
    }
    goDown(newReason, newStatus);
    peer.resetOver.stop();
    resetOver.start(RESET_TIME);
  }

  private void goDown(ResetReason newReason, NegotiatedRate newStatus) {
    reason = newReason;
    status = newStatus;
    requireNonNull(incoming).clear();
    probe.linkDown();
    linkLost.trigger();
  }

  private void bringLinkUp() {
    if (peer != this && isEnabled() && peer.isEnabled()) {
      status = NegotiatedRate.of(rate);
      peer.status = status;
      probe.linkUp(rate, 1, /* sata= */ false);
      peer.probe.linkUp(rate, 1, /* sata= */ false);
      client().startReceiver();
      peer.client().startReceiver();
      client().ready();
      peer.client().ready();
    }
  }

  private boolean isEnabled() {
    return powered && status != NegotiatedRate.DISABLED;
  }

  private boolean isUp() {
    return status == NegotiatedRate.of(rate);
  }

  private Client client() {
    return requireNonNull(client, "no link layer is attached");
  }
}
