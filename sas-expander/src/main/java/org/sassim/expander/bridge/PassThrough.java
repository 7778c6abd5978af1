package org.sassim.expander.bridge;

import org.sassim.link.SasAddress;
import org.sassim.link.stp.DwordSink;
import org.sassim.link.stp.SataChannel;
import org.sassim.phy.Primitive;

/**
 * The relay of a bridge with a single affiliation. During a connection, dwords cross it unchanged
 * (7.17.7). Between connections it sends SATA_SYNC, and leaves the device's SATA_X_RDY unanswered.
 */
final class PassThrough implements Relay, DwordSink {
  private final SataChannel device;
  private final Runnable whenFisWaits;

  PassThrough(SataChannel device, Runnable whenFisWaits) {
    this.device = device;
    this.whenFisWaits = whenFisWaits;
    disconnect();
  }

  @Override
  public void connect(SasAddress initiator, SataChannel connection) {
    SataChannel.join(connection, device);
  }

  /** If the connection broke inside a frame, SATA_SYNC makes the device give that up. */
  @Override
  public void disconnect() {
    device.attach(this);
    device.transmit(Primitive.SATA_SYNC);
  }

  @Override
  public boolean hasFisFor(SasAddress initiator) {
    return device.received() == Primitive.SATA_X_RDY;
  }

  @Override
  public void stop() {
    // The channel stops, and nothing else holds any state.
  }

  @Override
  public void primitive(Primitive primitive) {
    boolean asksToSleep =
        primitive == Primitive.SATA_PMREQ_P || primitive == Primitive.SATA_PMREQ_S;
    if (asksToSleep) {
      device.transmit(Primitive.SATA_PMNAK); // 7.10
    } else if (!device.isIdle()) {
      device.transmit(Primitive.SATA_SYNC);
    }
    if (primitive == Primitive.SATA_X_RDY) {
      whenFisWaits.run();
    }
  }
}
