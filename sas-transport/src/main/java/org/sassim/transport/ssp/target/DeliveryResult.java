package org.sassim.transport.ssp.target;

import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** How a transfer ended: the argument of Data-In Delivered and Data-Out Received (table 184). */
public enum DeliveryResult {
  SUCCESSFUL(AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION),
  NAK_RECEIVED(AdditionalSense.NAK_RECEIVED),
  ACK_NAK_TIMEOUT(AdditionalSense.ACK_NAK_TIMEOUT),
  CONNECTION_FAILED(AdditionalSense.DATA_PHASE_ERROR),
  DATA_OFFSET_ERROR(AdditionalSense.DATA_OFFSET_ERROR),
  TOO_MUCH_WRITE_DATA(AdditionalSense.TOO_MUCH_WRITE_DATA),
  INFORMATION_UNIT_TOO_SHORT(AdditionalSense.INFORMATION_UNIT_TOO_SHORT),
  INITIATOR_RESPONSE_TIMEOUT(AdditionalSense.INITIATOR_RESPONSE_TIMEOUT);

  private final AdditionalSense additional;

  DeliveryResult(AdditionalSense additional) {
    this.additional = additional;
  }

  public boolean isSuccessful() {
    return this == SUCCESSFUL;
  }

  /** What goes with the CHECK CONDITION that the device server owes for a failure (table 211). */
  public Sense sense() {
    return isSuccessful() ? Sense.NONE : Sense.of(SenseKey.ABORTED_COMMAND, additional);
  }
}
