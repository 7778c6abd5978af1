package org.sassim.testkit.check;

/** What the protocol checker demands of a phy. Later releases may add rules. */
public enum Rule {
  /** A link begins with an IDENTIFY address frame or a HARD_RESET, and has neither later. */
  IDENTIFICATION("7.9.1"),
  /** A primitive is sent only by the kind of phy, and in the kind of connection, that it is for. */
  PRIMITIVE_USE("7.2.2"),
  /** A primitive sequence has as many copies as its type demands. */
  PRIMITIVE_SEQUENCE("7.2.4"),
  /** A connection is requested when there is none, is accepted on request, and holds all frames. */
  CONNECTION_SEQUENCE("7.12.2"),
  /** A frame leaves its transmitter with a good CRC. */
  FRAME_CRC("7.5"),
  /** A frame has a length that its kind allows. */
  FRAME_LENGTH("7.8.1, 7.16.3, 7.18.5, 9.3"),
  /** An SSP frame needs credit, and none is granted after CREDIT_BLOCKED or beyond 255. */
  CREDIT("7.16.4"),
  /** Only DATA frames of one tag follow each other without acknowledgement. */
  INTERLOCK("7.16.5"),
  /** Each ACK or NAK answers one frame, and says truly whether its CRC was good. */
  ACK_BALANCE("7.16.3"),
  /** No frame follows a DONE, and a CLOSE follows both DONEs. */
  DONE_SEQUENCE("7.16.7"),
  /** An SMP connection carries one request and then one response. */
  SMP_SEQUENCE("7.18.1"),
  /** A FIS follows SATA_X_RDY and SATA_R_RDY, and an STP connection is closed between FISes. */
  STP_SEQUENCE("7.17.1, 7.17.6"),
  /** An OPEN is answered within 1 ms, and by an expander within 128 dwords. */
  OPEN_RESPONSE_TIME("7.12.2.1, 7.12.4.3"),
  /** A BREAK in a connection is answered within 1 ms. */
  BREAK_RESPONSE_TIME("7.12.8"),
  /** An SSP phy that accepts a connection grants credit within 1 ms. */
  CREDIT_TIME("7.16.1"),
  /** An SSP frame is acknowledged within 1 ms. */
  ACK_TIME("7.16.3"),
  /** An SMP request comes within 100 µs, and its response within 1,900 µs. */
  SMP_RESPONSE_TIME("7.18.1"),
  /** No connection request leaves a ZPSDS for a zone group to which its source has no access. */
  ZONE_LEAK("4.9.3");

  private final String clause;

  Rule(String clause) {
    this.clause = clause;
  }

  /** Where SAS-2 says so. */
  public String clause() {
    return clause;
  }
}
