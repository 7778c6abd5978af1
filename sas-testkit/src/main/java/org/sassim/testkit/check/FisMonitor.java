package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Tells an {@link AtaMonitor} of each FIS on a SATA link or in an STP connection, and of its fate.
 */
final class FisMonitor implements ConnectionMonitor {
  private final Ledger ledger;
  private final AtaMonitor ata;
  private @Nullable WireFrame sent;
  private @Nullable WireFrame arrived;

  /** Whether the other end has broken off the exchange since its SATA_R_RDY. */
  private boolean brokenOff;

  private boolean delivered;

  FisMonitor(Ledger ledger, AtaMonitor ata) {
    this.ledger = ledger;
    this.ata = ata;
  }

  @Override
  public void transmitted(WireEvent event, WireFrame frame, boolean valid) {
    sent = null;
    if (valid && frame.kind() == WireFrame.Kind.FIS) {
      sent = event.keptFrame();
      delivered = false;
      ata.transmitted(ledger, event, frame);
    }
  }

  @Override
  public void transmitted(WireEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case SATA_R_OK -> {
        if (arrived != null) {
          ata.taken(arrived);
        }
        arrived = null;
      }
      case SATA_R_ERR, SATA_R_RDY -> arrived = null;
      // Only by going on does a sender show that the SATA_R_OK reached it in time.
      case SATA_SYNC -> {
        if (sent != null && delivered) {
          ata.delivered(sent);
        }
        sent = null;
      }
      default -> noteClose(primitive);
    }
  }

  @Override
  public void received(WireEvent event, WireFrame frame) {
    if (frame.kind() == WireFrame.Kind.FIS && frame.isWhole()) {
      arrived = event.keptFrame();
      ata.received(frame);
    }
  }

  @Override
  public void received(WireEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case SATA_R_RDY -> brokenOff = false;
      case SATA_R_ERR, SATA_SYNC, SATA_X_RDY -> brokenOff = true;
      case SATA_R_OK -> delivered |= sent != null && !brokenOff;
      default -> noteClose(primitive);
    }
  }

  @Override
  public void unseenFrameReceived() {
    ata.forget();
  }

  private void noteClose(Primitive primitive) {
    if (primitive == Primitive.CLOSE_CLEAR_AFFILIATION) {
      ata.forget(); // Other hosts may use the device now.
    }
  }
}
