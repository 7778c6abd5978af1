package org.sassim.transport.ssp.initiator;

import org.sassim.phy.model.Failure;

/** Why a request gets no proper response: the Delivery Results of table 176 and 10.2.2. */
final class DeliveryResults {
  static final Failure DATA_OUT_ACK_NAK_TIMEOUT =
      Failure.of(Failure.Kind.UNACKNOWLEDGED, "ACK/NAK timeout for write data");
  static final Failure DATA_OUT_NAK_RECEIVED =
      Failure.of(Failure.Kind.NAK, "NAK received for write data");
  static final Failure XFER_RDY_WRONG_SIZE =
      malformed("the information unit of an XFER_RDY frame was not 12 bytes long");
  static final Failure XFER_RDY_FOR_NO_DATA =
      malformed("XFER_RDY incorrect write data length: the target asked for no data");
  static final Failure XFER_RDY_FOR_TOO_MUCH =
      overrun("XFER_RDY incorrect write data length: the target asked for too much");
  static final Failure XFER_RDY_REQUESTED_OFFSET_ERROR =
      malformed("XFER_RDY requested offset error");
  static final Failure XFER_RDY_NOT_EXPECTED =
      overrun("XFER_RDY not expected: the command has no data out");
  static final Failure DATA_NOT_EXPECTED =
      overrun("DATA not expected: the command has no buffer for data in");
  static final Failure DATA_OFFSET_ERROR =
      malformed("DATA offset error: read data was lost or out of order");
  static final Failure DATA_TOO_MUCH_READ_DATA =
      overrun("too much read data for the command's buffer");
  static final Failure DATA_INFORMATION_UNIT_TOO_SHORT = malformed("a read DATA frame was empty");
  static final Failure MALFORMED_RESPONSE =
      Failure.of(Failure.Kind.BAD_RESPONSE, "the RESPONSE frame was malformed");
  static final Failure INVALID_FRAME =
      Failure.of(Failure.Kind.INVALID_FRAME, "the target answered INVALID FRAME");
  static final Failure OVERLAPPED_TAG_ATTEMPTED =
      Failure.of(Failure.Kind.OVERLAPPED_TAG, "the target answered OVERLAPPED TAG ATTEMPTED");

  private DeliveryResults() {}

  private static Failure malformed(String reason) {
    return Failure.of(Failure.Kind.PROTOCOL_ERROR, reason);
  }

  private static Failure overrun(String reason) {
    return Failure.of(Failure.Kind.OVERRUN, reason);
  }
}
