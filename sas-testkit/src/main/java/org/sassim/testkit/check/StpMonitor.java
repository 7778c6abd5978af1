package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** One end of an STP connection: SATA's primitives alone, and its handshake around each FIS. */
final class StpMonitor implements ConnectionMonitor {
  /** K28.3, with which every SATA primitive begins. */
  private static final int SATA_FIRST_CHARACTER = 0x7C;

  private final Ledger ledger;
  private final ConnectionMonitor ata;
  private boolean offeredFis;

  /** The SATA_R_RDYs that no FIS has used. One may come before the FIS before it has ended. */
  private int readies;

  private boolean inExchange;
  private boolean closeReceived;

  StpMonitor(Ledger ledger, ConnectionMonitor ata) {
    this.ledger = ledger;
    this.ata = ata;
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
  public void transmitted(WireEvent event, Primitive primitive) {
    ata.transmitted(event, primitive);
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
  public void transmitted(WireEvent event, WireFrame frame, boolean valid) {
    if (!offeredFis) {
      ledger.report(Rule.STP_SEQUENCE, event, "without SATA_X_RDY");
    } else if (readies == 0) {
      ledger.report(Rule.STP_SEQUENCE, event, "before it had SATA_R_RDY");
    }
    offeredFis = false;
    readies = Math.max(0, readies - 1);
    ata.transmitted(event, frame, valid);
  }

  @Override
  public void received(WireEvent event, Primitive primitive) {
    readies += primitive == Primitive.SATA_R_RDY ? 1 : 0;
    closeReceived |= primitive.family() == Primitive.Family.CLOSE;
    ata.received(event, primitive);
  }

  @Override
  public void unseenFrameReceived() {
    ata.unseenFrameReceived();
  }

  @Override
  public void received(WireEvent event, WireFrame frame) {
    ata.received(event, frame);
  }
}
