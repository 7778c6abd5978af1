package org.sassim.link.xl;

import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.stp.SataChannel;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.wire.Run;

/** The dwords of a connection on their way through one expander logical phy (7.15.10.1). */
public final class Circuit {
  private final LogicalPhy phy;
  private final Site site;
  private final PhyEvents events;
  private final DwordTransmitter transmitter;
  private final EcrMessages ecr;
  private final Run filler = new Run();

  private @Nullable SataChannel sataChannel;

  /** The same as {@link #sataChannel}, during an STP connection. */
  private @Nullable SataChannel stp;

  /** The other end of an SSP connection, while short cuts between the two may be open. */
  private @Nullable Circuit joined;

  private boolean open;
  private boolean ssp;
  private long openedAt;
  private PhyEventSource framesReceived = PhyEventSource.RECEIVED_SSP_FRAME;
  private PhyEventSource framesTransmitted = PhyEventSource.TRANSMITTED_SSP_FRAME;

  Circuit(LogicalPhy phy, EcrMessages ecr) {
    this.phy = phy;
    this.site = phy.site();
    this.events = phy.events();
    this.transmitter = phy.transmitter();
    this.ecr = ecr;
  }

  void open(OpenFrame request) {
    boolean smp = request.protocolCode() == Protocol.SMP.code();
    framesReceived = smp ? PhyEventSource.RECEIVED_SMP_FRAME : PhyEventSource.RECEIVED_SSP_FRAME;
    framesTransmitted =
        smp ? PhyEventSource.TRANSMITTED_SMP_FRAME : PhyEventSource.TRANSMITTED_SSP_FRAME;
    open = true;
    ssp = request.protocolCode() == Protocol.SSP.code();
    openedAt = site.now();
    events.count(PhyEventSource.CONNECTION);
    if (request.protocolCode() == Protocol.STP.code()) {
      sataChannel = sataChannel == null ? SataChannel.onSasLink(phy) : sataChannel;
      stp = sataChannel;
      stp.start(request.connectionRate().orElseThrow());
      ecr.joinStp(stp);
    }
  }

  /** Joins the two ends of an STP connection, when the second of them has opened. */
  void join(SataChannel far) {
    if (stp != null) {
      SataChannel.join(stp, far);
    }
  }

  /** Asks the other end for short cuts, which a fault or a watcher may have ended before. */
  void offerShortCuts() {
    if (ssp) {
      ecr.joinSsp(this);
    }
  }

  void openShortCuts(Circuit far) {
    if (joined == null) {
      joined = far;
      far.joined = this;
    }
    transmitter.openShortCutFrom(far.transmitter);
    far.transmitter.openShortCutFrom(transmitter);
  }

  /** Ends the short cuts of both directions, since XL no longer only forwards. */
  void endShortCuts() {
    Circuit far = joined;
    if (far != null) {
      transmitter.endShortCut();
      far.transmitter.endShortCut();
      far.joined = null;
      joined = null;
    }
  }

  /** A CLOSE is about to be transmitted, and nothing may follow it. */
  void stopTransmitting() {
    if (stp != null) {
      stp.stopTransmitting();
    }
  }

  /** Ends the connection, if there is one. */
  void close() {
    if (stp != null) {
      stp.stop();
      stp = null;
    }
    if (open) {
      open = false;
      transmitter.stopRateMatching();
      events.observe(
          PhyEventSource.PEAK_CONNECTION_TIME, (site.now() - openedAt) / Ticks.MICROSECOND);
    }
  }

  /** Sends a received run to the ECR, unless it is for this phy alone. */
  boolean forwardReceived(Run run) {
    if (stp != null) {
      return stp.receive(run);
    }
    if (run.kind() == Run.Kind.PRIMITIVES && endsAtThisPhy(run.primitive())) {
      if (run.primitive().isDeletable()
          || run.dwords() < run.primitive().sequence().detectedAfter()) {
        forwardUnderflow(run);
      }
      return false;
    }
    count(run, framesReceived, PhyEventSource.RECEIVED_CREDIT_BLOCKED);
    ecr.forwardDwords(run);
    return true;
  }

  /** Transmits a run that came through the ECR. */
  void transmit(Run run) {
    count(run, framesTransmitted, PhyEventSource.TRANSMITTED_CREDIT_BLOCKED);
    transmitter.forward(run);
  }

  private static boolean endsAtThisPhy(Primitive primitive) {
    return primitive == Primitive.BREAK
        || primitive.family() == Primitive.Family.CLOSE
        || primitive.isDeletable();
  }

  /** A deleted run may have cut a frame, which must pause on the other link too (7.13). */
  private void forwardUnderflow(Run deleted) {
    filler.copyFrom(deleted);
    filler.setPrimitives(Primitive.ALIGN_0, deleted.dwords());
    ecr.forwardDwords(filler);
  }

  private void count(Run run, PhyEventSource frames, PhyEventSource creditBlocked) {
    if (run.kind() == Run.Kind.STRETCH) {
      if (run.firstDword() == 0 && run.frame().opening() == Primitive.SOF) {
        events.count(frames);
      }
    } else if (run.kind() == Run.Kind.PRIMITIVES && run.primitive() == Primitive.CREDIT_BLOCKED) {
      events.count(creditBlocked);
    }
  }
}
