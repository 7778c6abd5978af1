package org.sassim.port;

/** What became of a frame (8.2.2.3.4, 8.2.3.4.1). */
public enum TransmissionStatus {
  FRAME_TRANSMITTED("frame transmitted"),

  // Acknowledgements: exactly one follows each transmitted SSP frame.
  ACK_RECEIVED("ACK received"),
  NAK_RECEIVED("NAK received"),
  ACK_NAK_TIMEOUT("ACK/NAK timeout"),
  CONNECTION_LOST_WITHOUT_ACK_NAK("connection lost without ACK/NAK"),

  // Failures: the frame was not transmitted.
  NO_PHYS_IN_PORT("no phy of the port has a link"),
  I_T_NEXUS_LOSS("I_T nexus loss"),
  NO_DESTINATION("OPEN_REJECT (NO DESTINATION)"),
  OPEN_TIMEOUT_OCCURRED("open timeout"),
  BREAK_RECEIVED("BREAK received"),
  BAD_DESTINATION("OPEN_REJECT (BAD DESTINATION)"),
  CONNECTION_RATE_NOT_SUPPORTED("OPEN_REJECT (CONNECTION RATE NOT SUPPORTED)"),
  PROTOCOL_NOT_SUPPORTED("OPEN_REJECT (PROTOCOL NOT SUPPORTED)"),
  RESERVED_ABANDON("OPEN_REJECT (RESERVED ABANDON)"),
  STP_RESOURCES_BUSY("OPEN_REJECT (STP RESOURCES BUSY)"),
  WRONG_DESTINATION("OPEN_REJECT (WRONG DESTINATION)"),
  ZONE_VIOLATION("OPEN_REJECT (ZONE VIOLATION)"),
  HARD_RESET_RECEIVED("the port was hard reset"),
  POWER_LOSS_EXPECTED("NOTIFY (POWER LOSS EXPECTED)"),
  /** An SMP response was ready only after its connection had ended. */
  CONNECTION_CLOSED("the SMP connection ended");

  private final String label;

  TransmissionStatus(String label) {
    this.label = label;
  }

  /** Whether the nexus loss timer expired, or an abandon-class OPEN_REJECT came (4.5). */
  public boolean isNexusLoss() {
    return switch (this) {
      case I_T_NEXUS_LOSS,
          BAD_DESTINATION,
          CONNECTION_RATE_NOT_SUPPORTED,
          PROTOCOL_NOT_SUPPORTED,
          RESERVED_ABANDON,
          STP_RESOURCES_BUSY,
          WRONG_DESTINATION,
          ZONE_VIOLATION ->
          true;
      default -> false;
    };
  }

  @Override
  public String toString() {
    return label;
  }
}
