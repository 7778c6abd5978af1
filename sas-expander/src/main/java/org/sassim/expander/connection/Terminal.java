package org.sassim.expander.connection;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.xl.BppRequests;
import org.sassim.link.xl.EcmRequests;
import org.sassim.link.xl.PathRequest;
import org.sassim.link.xl.PhyStatus;
import org.sassim.link.xl.Xl;
import org.sassim.phy.LinkRate;

/** One logical phy as the ECM sees it: a resource to assign, and a source of requests. */
final class Terminal implements EcmRequests {
  final int phy;
  final Crosspoint crosspoint;
  final Xl xl;
  private final Ecm ecm;
  private final LogicalPhy logicalPhy;
  private final LongSupplier partialPathwayTimeout;
  private PhyStatus reported = PhyStatus.DISABLED;

  /** The request that has no final confirmation yet. */
  @Nullable EcmRequest request;

  Terminal(
      Ecm ecm,
      int phy,
      LogicalPhy logicalPhy,
      BppRequests bpp,
      LongSupplier partialPathwayTimeout) {
    this.ecm = ecm;
    this.phy = phy;
    this.logicalPhy = logicalPhy;
    this.partialPathwayTimeout = partialPathwayTimeout;
    this.crosspoint = new Crosspoint(phy, ecm.router());
    this.xl = new Xl(logicalPhy, this, crosspoint, bpp);
    crosspoint.attach(xl);
  }

  boolean isEnabled() {
    return reported != PhyStatus.DISABLED;
  }

  boolean supports(LinkRate connectionRate) {
    return isEnabled() && !connectionRate.isFasterThan(logicalPhy.rate());
  }

  /** The request, once the ECM has taken it up. */
  @Nullable EcmRequest queuedRequest() {
    return request != null && request.queue != null ? request : null;
  }

  /**
   * The status that decides arbitration. For a phy with a queued request, that is what it waits on
   * now, of which its own Phy Status is only a late echo.
   */
  PhyStatus status() {
    return request != null && request.queue != null ? request.queue.statusOfRequesters() : reported;
  }

  /** The OPEN that gives this phy its pathway recovery priority (7.12.4.5). */
  OpenFrame open() {
    return request != null ? request.arguments.open() : crosspoint.lastOpen();
  }

  @Override
  public void requestPath(PathRequest arguments) {
    request = new EcmRequest(this, arguments);
    ecm.receive(request);
  }

  @Override
  public void partialPathwayTimeoutTimerExpired() {
    if (request != null) {
      request.timedOut = true;
      ecm.reconsider();
    }
  }

  @Override
  public void phyStatus(PhyStatus status) {
    boolean linkChanged = status == PhyStatus.DISABLED || reported == PhyStatus.DISABLED;
    reported = status;
    if (linkChanged) {
      ecm.routesChanged();
    } else if (queuedRequest() == null) {
      ecm.reconsider();
    }
  }

  @Override
  public void releasePath() {
    crosspoint.part();
    if (request != null) {
      ecm.withdraw(request);
      ecm.reconsider();
    }
  }

  @Override
  public boolean mayReversePath(OpenFrame open) {
    return ecm.router().mayReverse(phy, crosspoint.lastPartnerPhy().orElse(phy), open);
  }

  @Override
  public long partialPathwayTimeout() {
    return partialPathwayTimeout.getAsLong();
  }
}
