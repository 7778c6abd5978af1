package org.sassim.link.ssp;

import org.sassim.link.connection.ConnectionControl;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.connection.ProtocolLink;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyEvents;

/** The SSP link layer of one logical phy: wires its machines, and hands each its messages. */
public final class SspLink implements ProtocolLink {
  /** The ACK/NAK, DONE and Credit Timeout alike (table 155). */
  static final long TIMEOUT = Ticks.MILLISECOND;

  private final LogicalPhy phy;
  private final PhyEvents events;
  private final SspTim transmitInterlocks;
  private final SspTcm transmitCredit = new SspTcm();
  private final SspD doneControl;
  private final SspTf transmitFrames;
  private final SspRf receiveFrames;
  private final SspRcm receiveCredit;

  public SspLink(LogicalPhy phy, ConnectionControl connection, FrameConfirmations port) {
    this.phy = phy;
    events = phy.events();
    phy.receiver().setCreditCounter(transmitCredit);
    doneControl = new SspD(phy.site(), connection, port);
    transmitInterlocks = new SspTim(phy, port, this::transmitStatusChanged);
    transmitFrames = new SspTf(phy, port, transmitInterlocks, transmitCredit, doneControl);
    receiveCredit = new SspRcm(phy.site(), new SspTc(phy), doneControl);
    SspRim receiveInterlocks = new SspRim(phy.site());
    SspTan acknowledger = new SspTan(phy, receiveInterlocks);
    receiveFrames =
        new SspRf(phy, port, receiveCredit, receiveInterlocks, acknowledger, doneControl);
  }

  @Override
  public void enable() {
    phy.expectSspFrames();
    receiveCredit.enable();
  }

  @Override
  public void disable() {
    transmitInterlocks.reset();
    transmitCredit.reset();
    receiveCredit.reset();
    doneControl.reset();
    transmitFrames.reset();
  }

  @Override
  public void txFrame(byte[] frame, int length, boolean balanceRequired) {
    transmitFrames.txFrame(frame, length, balanceRequired);
  }

  /** Shares a port's buffers, in place of this phy's own. */
  public void use(ReceiveBuffers buffers) {
    receiveCredit.use(buffers);
  }

  /** A phy that cannot must not accept a connection (7.16.1). */
  public boolean canGrantCredit() {
    return !receiveCredit.isStalled();
  }

  /** Close Connection: transmits DONE once every frame is acknowledged. */
  public void closeConnection() {
    transmitFrames.closeConnection();
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    switch (primitive.family()) {
      case ACK -> transmitInterlocks.acknowledgementReceived(true);
      case NAK -> transmitInterlocks.acknowledgementReceived(false);
      case RRDY -> {
        transmitCredit.rrdyReceived();
        transmitStatusChanged();
      }
      case CREDIT_BLOCKED -> {
        events.count(PhyEventSource.RECEIVED_CREDIT_BLOCKED);
        transmitCredit.creditBlockedReceived();
        transmitStatusChanged();
      }
      case DONE -> doneControl.doneReceived(primitive);
      default -> {}
    }
  }

  @Override
  public void frameReceived(byte[] frame, int dwords, boolean intact) {
    receiveFrames.frameReceived(frame, dwords, intact);
  }

  private void transmitStatusChanged() {
    transmitFrames.statusChanged();
  }
}
