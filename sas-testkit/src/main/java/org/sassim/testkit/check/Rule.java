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
  ZONE_LEAK("4.9.3"),
  /** An OPEN names its true source, sets nothing reserved, and claims no priority that it lacks. */
  OPEN_FIELDS("7.8.3, 7.12.3"),
  /** A request that got an OPEN_REJECT of the abandon class is not tried again. */
  ABANDONED_REQUEST("7.2.6.10, 4.5"),
  /** Another dword parts two AIP sequences, and an expander that arbitrates keeps sending them. */
  AIP_SPACING("7.12.4.3"),
  /** Three other dwords follow three copies of a NOTIFY. */
  NOTIFY_SPACING("7.2.5.3.1"),
  /** A connection is no faster than its logical link, and its dwords no faster than itself. */
  RATE_MATCHING("7.13"),
  /**
   * BREAK_REPLY answers each BREAK if both phys are capable of it, and is sent at no other time.
   */
  BREAK_REPLY("7.12.5"),
  /** An SSP frame has the hashed addresses of its connection. */
  HASHED_ADDRESS("9.2.1, 4.2.3"),
  /** An SSP frame is of a type that its sender's role in the connection may send. */
  FRAME_DIRECTION("9.2.1, 7.8.3"),
  /**
   * The header and the information unit of an SSP frame have the lengths and values of its type.
   */
  SSP_FIELDS("9.2.1, 9.2.2"),
  /** An initiator reuses a tag only once it has reason to think that the target is done with it. */
  TAG_REUSE("9.2.1, 10.2.2"),
  /** DATA, XFER_RDY and RESPONSE frames belong to a request that has not ended or been aborted. */
  COMMAND_SEQUENCE("9.2.3, 9.2.4.6"),
  /** Write data is a first burst, or what an XFER_RDY frame asked for. */
  WRITE_DATA("9.2.2.4"),
  /** Data moves, and is asked for, without gaps, and goes back only in a transport layer retry. */
  DATA_OFFSET("9.2.2.3, 9.2.2.4, 9.2.4.5"),
  /** An SMP response is for the function asked for, has the length it states, and fits its room. */
  SMP_RESPONSE("10.4.3.2.4, 10.4.3.3"),
  /** A host uses only NCQ tags that are free, and a device only those that are outstanding. */
  NCQ_TAG("9.3.3"),
  /** Other commands wait for queued ones, and queued ones for the log read after an NCQ error. */
  NCQ_SEQUENCE("9.3.3");

  private final String clause;

  Rule(String clause) {
    this.clause = clause;
  }

  /** Where SAS-2 says so, or leaves it to SATA. */
  public String clause() {
    return clause;
  }
}
