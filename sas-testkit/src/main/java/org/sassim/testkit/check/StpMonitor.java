package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** One end of an STP connection: SATA's primitives alone, and its handshake around each FIS. */
final class StpMonitor implements ConnectionMonitor {
  /** K28.3, with which every SATA primitive begins. */
  private static final int SATA_FIRST_CHARACTER = 0x7C;

  private final Ledger ledger;
  private boolean offeredFis;
  private boolean peerWasReady;
  private boolean inExchange;
  private boolean closeReceived;

  StpMonitor(Ledger ledger) {
    this.ledger = ledger;
  }

  static boolean isSata(Primitive primitive) {
    return primitive.code() >>> 24 == SATA_FIRST_CHARACTER;
  }

  /** STP has no interface power management (7.10). */
  @Override
  public boolean allows(Primitive primitive) {
    return isSata(primitive)
        && primitive != Primitive.SATA_PMREQ_P
        && primitive != Primitive.SATA_PMREQ_S
        && primitive != Primitive.SATA_PMACK;
  }

  @Override
  public void transmitted(TraceEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case SATA_X_RDY, SATA_R_RDY, SATA_SYNC -> {
        offeredFis = primitive == Primitive.SATA_X_RDY;
        inExchange = primitive != Primitive.SATA_SYNC;
      }
      case CLOSE -> {
        if (inExchange && !closeReceived) {
          ledger.report(Rule.STP_SEQUENCE, event, "before the SATA_SYNC that ends its exchange");
        }
      }
      default -> {}
    }
  }

  @Override
  public void transmitted(TraceEvent event, WireFrame frame) {
    if (!offeredFis) {
      ledger.report(Rule.STP_SEQUENCE, event, "without SATA_X_RDY");
    } else if (!peerWasReady) {
      ledger.report(Rule.STP_SEQUENCE, event, "before it had SATA_R_RDY");
    }
    offeredFis = false;
    peerWasReady = false;
  }

  @Override
  public void received(TraceEvent event, Primitive primitive) {
    peerWasReady |= primitive == Primitive.SATA_R_RDY;
    closeReceived |= primitive.family() == Primitive.Family.CLOSE;
  }
}
