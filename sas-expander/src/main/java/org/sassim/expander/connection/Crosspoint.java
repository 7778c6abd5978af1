package org.sassim.expander.connection;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.xl.Circuit;
import org.sassim.link.xl.EcrMessages;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/**
 * One logical phy's place in the ECR (4.6.4): it hands each message to the phy that it is joined
 * to.
 */
final class Crosspoint implements EcrMessages {
  private final int phy;
  private final Router router;
  private @Nullable EcrMessages own;
  private @Nullable Crosspoint partner;

  /** The partner's XL, kept here to save the path of every run a step. */
  private @Nullable EcrMessages far;

  private @Nullable OpenFrame open;
  private @Nullable Crosspoint lastPartner;

  Crosspoint(int phy, Router router) {
    this.phy = phy;
    this.router = router;
  }

  /** Names the receiver of this phy's indications and confirmations. */
  void attach(EcrMessages xl) {
    own = xl;
  }

  void join(Crosspoint other) {
    partner = other;
    far = other.own;
    other.partner = this;
    other.far = own;
    lastPartner = other;
    other.lastPartner = this;
  }

  /** Parts both ends, so that nothing late from one reaches the next path of the other. */
  void part() {
    if (partner != null) {
      partner.partner = null;
      partner.far = null;
      partner = null;
      far = null;
    }
  }

  OptionalInt lastPartnerPhy() {
    return lastPartner == null ? OptionalInt.empty() : OptionalInt.of(lastPartner.phy);
  }

  /** The OPEN that last crossed here, in either direction, as the expander received it. */
  OpenFrame lastOpen() {
    return requireNonNull(open);
  }

  @Override
  public void forwardOpen(OpenFrame frame, long transmission) {
    open = frame;
    if (partner != null && far != null) {
      partner.open = frame;
      far.forwardOpen(router.forwarded(phy, partner.phy, frame), transmission);
    }
  }

  @Override
  public void forwardClose(Primitive close, long transmission) {
    if (far != null) {
      far.forwardClose(close, transmission);
    }
  }

  @Override
  public void forwardBreak() {
    if (far != null) {
      far.forwardBreak();
    }
  }

  @Override
  public void forwardDwords(Run run) {
    if (far != null) {
      far.forwardDwords(run);
    }
  }

  @Override
  public void joinStp(SataChannel channel) {
    if (far != null) {
      far.joinStp(channel);
    }
  }

  @Override
  public void joinSsp(Circuit circuit) {
    if (far != null) {
      far.joinSsp(circuit);
    }
  }

  @Override
  public void arbStatus(Primitive aip, long transmission) {
    if (far != null) {
      far.arbStatus(aip, transmission);
    }
  }

  @Override
  public void openAccept(long transmission) {
    if (far != null) {
      far.openAccept(transmission);
    }
  }

  @Override
  public void openReject(Primitive openReject, long transmission) {
    if (far != null) {
      far.openReject(openReject, transmission);
    }
  }

  @Override
  public void backoffRetry() {
    if (far != null) {
      far.backoffRetry();
    }
  }

  @Override
  public void backoffReversePath(OpenFrame frame, long transmission) {
    if (partner != null && far != null) {
      far.backoffReversePath(router.forwarded(phy, partner.phy, frame), transmission);
    }
  }
}
