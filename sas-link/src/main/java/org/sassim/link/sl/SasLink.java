package org.sassim.link.sl;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.connection.LinkLayer;
import org.sassim.link.connection.ProtocolLink;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.smp.SmpIp;
import org.sassim.link.smp.SmpTp;
import org.sassim.link.ssp.ReceiveBuffers;
import org.sassim.link.ssp.SspLink;
import org.sassim.link.stp.StpConnection;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.wire.Run;

/** The whole link layer of one identified SAS logical phy: SL, with SSP, SMP and STP behind it. */
public final class SasLink implements LinkControl, LinkLayer {

  private final LogicalPhy phy;
  private final ConnectionConfirmations connections;
  private final SlCc connectionControl;
  private final SlRa openReceiver;
  private final SspLink ssp;
  private final SmpIp smpInitiator;
  private final SmpTp smpTarget;
  private final Timer breakRequest;
  private @Nullable ProtocolLink active;
  private @Nullable StpConnection stp;

  /** The same as {@link #stp}, while it is enabled. */
  private @Nullable StpConnection activeStp;

  public SasLink(LogicalPhy phy, ConnectionConfirmations connections, FrameConfirmations frames) {
    this.phy = phy;
    this.connections = connections;
    connectionControl = new SlCc(phy, connections, new Protocols());
    openReceiver = new SlRa(connectionControl);
    ssp = new SspLink(phy, connectionControl, frames);
    smpInitiator = new SmpIp(phy, connectionControl, frames);
    smpTarget = new SmpTp(phy, connectionControl, frames);
    breakRequest = phy.site().timer("its turn to transmit BREAK", connectionControl::requestBreak);
  }

  /** Grants SSP credit from these buffers. */
  public void use(ReceiveBuffers buffers) {
    ssp.use(buffers);
  }

  /** Gives the phy an STP link layer, for the connections of this port. */
  public void attach(StpPort port) {
    stp = new StpConnection(phy, connectionControl, port);
  }

  @Override
  public void enable() {
    connectionControl.enable();
  }

  @Override
  public boolean takesRun(Run run) {
    return activeStp != null && activeStp.channel().receive(run);
  }

  @Override
  public void disable() {
    connectionControl.disable();
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    switch (primitive.family()) {
      case AIP -> connectionControl.aipReceived(primitive);
      case OPEN_ACCEPT -> connectionControl.openAcceptReceived();
      case OPEN_REJECT -> connectionControl.openRejectReceived(primitive);
      case CLOSE -> closeReceived(primitive);
      case BREAK -> connectionControl.breakReceived();
      case BREAK_REPLY -> connectionControl.breakReplyReceived();
      case BROADCAST -> connectionControl.broadcastReceived(primitive);
      default -> {
        if (primitive == Primitive.NOTIFY_POWER_LOSS_EXPECTED) {
          connectionControl.powerLossExpected();
        } else if (primitive == Primitive.NOTIFY_ENABLE_SPINUP) {
          connections.enableSpinup();
        } else if (active != null) {
          active.primitiveReceived(primitive);
        }
      }
    }
  }

  @Override
  public void addressFrameReceived(byte[] frame) {
    openReceiver.addressFrameReceived(frame);
  }

  @Override
  public void frameDamaged() {
    if (active != null) {
      active.frameDamaged();
    }
  }

  @Override
  public void frameReceived(byte[] frame, int dwords, boolean intact) {
    if (active != null) {
      active.frameReceived(frame, dwords, intact);
    }
  }

  @Override
  public LinkRate rate() {
    return phy.rate();
  }

  @Override
  public void openConnection(OpenFrame open) {
    connectionControl.openConnection(open);
  }

  @Override
  public void stopArb() {
    connectionControl.stopArb();
  }

  @Override
  public void txFrame(byte[] frame, int length, boolean balanceRequired) {
    if (active != null) {
      active.txFrame(frame, length, balanceRequired);
    }
  }

  @Override
  public void closeConnection() {
    if (active == ssp) {
      ssp.closeConnection();
    }
  }

  @Override
  public void smpTransmitBreak() {
    if (active == smpInitiator || active == smpTarget) {
      breakRequest.trigger();
    }
  }

  @Override
  public void acceptOpens(Protocol protocol, boolean accept) {
    connectionControl.acceptOpens(protocol, accept);
  }

  @Override
  public void transmitBroadcast(Primitive broadcast) {
    connectionControl.transmitBroadcast(broadcast);
  }

  private void closeReceived(Primitive close) {
    if (stp != null && connectionControl.awaitsStpClose()) {
      stp.port().closeReceived(stp.peer(), close);
    }
    connectionControl.closeReceived();
  }

  private final class Protocols implements SlCc.ProtocolLinks {
    @Override
    public Primitive answerToStp(OpenFrame open) {
      return stp == null ? Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED : stp.port().answerTo(open);
    }

    @Override
    public Primitive close() {
      return activeStp == null ? Primitive.CLOSE_NORMAL : activeStp.closePrimitive();
    }

    @Override
    public boolean isBusy(Protocol protocol) {
      return protocol == Protocol.SSP && !ssp.canGrantCredit();
    }

    @Override
    public void enable(Protocol protocol, boolean initiator) {
      if (protocol == Protocol.STP) {
        activeStp = requireNonNull(stp, "the phy has no STP port");
        activeStp.enable(connectionControl.open());
        return;
      }
      active = protocol == Protocol.SSP ? ssp : initiator ? smpInitiator : smpTarget;
      active.enable();
    }

    @Override
    public boolean disable() {
      StpConnection ended = activeStp;
      if (ended != null) {
        activeStp = null;
        ended.disable();
        return true;
      }
      ProtocolLink wasActive = active;
      if (wasActive == null) {
        return false;
      }
      active = null;
      breakRequest.stop();
      wasActive.disable();
      return true;
    }
  }
}
