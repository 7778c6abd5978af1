package org.sassim.link.identify;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.link.dword.DwordListener;
import org.sassim.link.dword.DwordReceiver;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.Run;

/** One logical phy: its transmitter and receiver, its SL_IR machines, and its SL or XL. */
public final class LogicalPhy {
  private final Site site;
  private final PhyLayer phy;
  private final int index;
  private final SlIrIrc.Outcomes outcomes;
  private final DwordTransmitter transmitter;
  private final DwordReceiver receiver;
  private final SlIrTir transmit;
  private final SlIrRif receive;
  private final SlIrIrc control;
  private @Nullable LinkControl linkControl;
  private Occupancy.Use use = Occupancy.Use.IDLE;

  /** The link control while it is enabled. */
  private @Nullable LinkControl enabled;

  private @Nullable IdentifyFrame own;
  private @Nullable IdentifyFrame attached;

  LogicalPhy(Site site, PhyLayer phy, int index, long latency, SlIrIrc.Outcomes outcomes) {
    this.site = site;
    this.phy = phy;
    this.index = index;
    this.outcomes = outcomes;
    transmitter = new DwordTransmitter(site, phy, index, latency);
    receiver = new DwordReceiver(site, phy.events(), new Dispatcher());
    control = new SlIrIrc(site, phy, new Outcomes());
    transmit = new SlIrTir(site, transmitter, control);
    receive = new SlIrRif(site, control, receiver::addressFrameFailed);
  }

  public Site site() {
    return site;
  }

  public DwordTransmitter transmitter() {
    return transmitter;
  }

  public DwordReceiver receiver() {
    return receiver;
  }

  public PhyEvents events() {
    return phy.events();
  }

  /** Says that this phy is an end of an SSP connection, whose frames it takes only whole. */
  public void expectSspFrames() {
    receiver.expectFramesFrom(phy.calmInlet(index));
  }

  /** Tells observers what the link control is doing from now on. */
  public void setUse(Occupancy.Use next) {
    events().occupancy().change(use, next, site.now());
    use = next;
  }

  /** The logical link rate. */
  public LinkRate rate() {
    return phy.logicalRate();
  }

  /** The IDENTIFY address frame that this phy sent. For an enabled link control only. */
  public IdentifyFrame own() {
    return requireNonNull(own);
  }

  /** The IDENTIFY address frame that this phy received. For an enabled link control only. */
  public IdentifyFrame attached() {
    return requireNonNull(attached);
  }

  /** Whether BREAK is answered by BREAK_REPLY rather than by BREAK (7.12.5). */
  public boolean usesBreakReply() {
    return own().breakReplyCapable() && attached().breakReplyCapable();
  }

  /** Counts a Break Timeout and resets the link, as table 148 allows: the ends may disagree. */
  public void breakTimedOut() {
    events().count(PhyEventSource.BREAK_TIMEOUT);
    phy.restart(ResetReason.BREAK_TIMEOUT);
  }

  void setLinkControl(LinkControl linkControl) {
    this.linkControl = linkControl;
  }

  void startReceiver() {
    receive.startReceiver();
    control.startReceiver();
  }

  void transmitIdentify(IdentifyFrame identify) {
    own = identify;
    transmitter.reset();
    transmit.transmitIdentify(identify);
  }

  void withholdIdentify(IdentifyFrame identify) {
    own = identify;
    transmitter.reset();
    control.identifyTransmitted();
  }

  /** Gives the dwords of a SATA link, which has no identification sequence, to its link layer. */
  void enableSata(LinkControl sata) {
    enabled = sata;
    sata.enable();
  }

  void transmitHardReset() {
    transmitter.reset();
    transmit.transmitHardReset();
  }

  void expectSuccess() {
    control.expectSuccess();
  }

  void phyNotReady() {
    transmit.phyNotReady();
    receive.phyNotReady();
    control.phyNotReady();
    transmitter.abandonFrame();
    receiver.reset();
    LinkControl wasEnabled = enabled;
    enabled = null;
    if (wasEnabled != null) {
      wasEnabled.disable();
    }
  }

  /** Enables the link control, and passes every outcome on. */
  private final class Outcomes implements SlIrIrc.Outcomes {
    @Override
    public void identificationSequenceComplete(byte[] frame) {
      IdentifyFrame identify = IdentifyFrame.decode(frame);
      attached = identify;
      outcomes.identificationSequenceComplete(frame);
      enabled = requireNonNull(linkControl);
      enabled.enable();
    }

    @Override
    public void hardResetReceived() {
      outcomes.hardResetReceived();
    }

    @Override
    public void identifyTimeout() {
      outcomes.identifyTimeout();
    }
  }

  /** Gives dwords to SL_IR until the link is identified, and to the link control afterwards. */
  private final class Dispatcher implements DwordListener {
    @Override
    public boolean takesRun(Run run) {
      return enabled != null && enabled.takesRun(run);
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (enabled != null) {
        enabled.primitiveReceived(primitive);
      } else if (primitive == Primitive.SOAF) {
        receive.soafReceived();
      } else if (primitive == Primitive.HARD_RESET) {
        control.hardResetReceived();
      }
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      if (enabled != null) {
        enabled.addressFrameReceived(frame);
      } else {
        receive.addressFrameReceived(frame);
      }
    }

    @Override
    public void frameDamaged() {
      if (enabled != null) {
        enabled.frameDamaged();
      }
    }

    @Override
    public void frameReceived(byte[] frame, int dwords, boolean intact) {
      if (enabled != null) {
        enabled.frameReceived(frame, dwords, intact);
      }
    }
  }
}
