package org.sassim.transport.ssp.initiator;

/**
 * Why a request got no proper response: a Delivery Result of table 176 or 10.2.2.
 *
 * @param reason the same in words, with the port layer's detail
 */
public record DeliveryFailure(Cause cause, String reason) {
  /** The kinds of failure. */
  public enum Cause {
    /** The COMMAND or TASK frame had neither ACK nor NAK, so it may or may not have arrived. */
    ACK_NAK_TIMEOUT("ACK/NAK timeout"),
    NAK_RECEIVED("NAK received"),
    DATA_OUT_ACK_NAK_TIMEOUT("ACK/NAK timeout for write data"),
    DATA_OUT_NAK_RECEIVED("NAK received for write data"),
    /** The connection request was broken off, which need not happen again. */
    CONNECTION_BROKEN("connection failed with BREAK received"),
    CONNECTION_FAILED("connection failed:"),
    I_T_NEXUS_LOSS("I_T nexus loss: no connection to the target port could be opened"),
    TRANSPORT_RESET("the initiator port was hard reset"),
    XFER_RDY_WRONG_SIZE("the information unit of an XFER_RDY frame was not 12 bytes long"),
    XFER_RDY_INCORRECT_WRITE_DATA_LENGTH(
        "XFER_RDY incorrect write data length: the target asked for no data or for too much"),
    XFER_RDY_REQUESTED_OFFSET_ERROR("XFER_RDY requested offset error"),
    XFER_RDY_NOT_EXPECTED("XFER_RDY not expected: the command has no data out"),
    DATA_NOT_EXPECTED("DATA not expected: the command has no buffer for data in"),
    DATA_OFFSET_ERROR("DATA offset error: read data was lost or out of order"),
    DATA_TOO_MUCH_READ_DATA("too much read data for the command's buffer"),
    DATA_INFORMATION_UNIT_TOO_SHORT("a read DATA frame was empty"),
    MALFORMED_RESPONSE("the RESPONSE frame was malformed"),
    INVALID_FRAME("the target answered INVALID FRAME"),
    OVERLAPPED_TAG_ATTEMPTED("the target answered OVERLAPPED TAG ATTEMPTED");

    private final String words;

    Cause(String words) {
      this.words = words;
    }

    DeliveryFailure failure() {
      return new DeliveryFailure(this, words);
    }

    DeliveryFailure failure(String detail) {
      return new DeliveryFailure(this, words + " " + detail);
    }
  }

  /**
   * Whether the port still takes frames with the tag (9.2.4.2, 9.2.4.3). A second confirmation may
   * then follow, until the client cancels the exchange.
   */
  public boolean leavesTagInUse() {
    return cause == Cause.ACK_NAK_TIMEOUT;
  }

  /** Whether the target may still have the command, and can be told to abort it (10.2.2). */
  public boolean callsForAbort() {
    return switch (cause) {
      case CONNECTION_FAILED,
          I_T_NEXUS_LOSS,
          TRANSPORT_RESET,
          MALFORMED_RESPONSE,
          INVALID_FRAME,
          OVERLAPPED_TAG_ATTEMPTED ->
          false;
      default -> true;
    };
  }

  @Override
  public String toString() {
    return reason;
  }
}
