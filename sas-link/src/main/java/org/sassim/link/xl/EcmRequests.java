package org.sassim.link.xl;

import org.sassim.link.frame.OpenFrame;

/** What XL tells the ECM (tables 13 and 14). The ECM never answers before a call has returned. */
public interface EcmRequests {
  void requestPath(PathRequest request);

  void partialPathwayTimeoutTimerExpired();

  /** Stands for the repeated Phy Status responses: it is sent when the status changes. */
  void phyStatus(PhyStatus status);

  /** Withdraws the phy's request, or parts it from the phy that the ECR joins it to. */
  void releasePath();

  /** Whether an OPEN that has crossed a forwarded one may take that one's path backwards. */
  boolean mayReversePath(OpenFrame open);

  /** The initial value of this phy's Partial Pathway Timeout timer, in ticks. */
  long partialPathwayTimeout();
}
