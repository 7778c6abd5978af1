package org.sassim.port;

/** What became of a frame that was transmitted (8.2.3.4.1). An SSP frame gets two of these. */
public enum TransmissionStatus {
  FRAME_TRANSMITTED("frame transmitted"),
  ACK_RECEIVED("ACK received"),
  NAK_RECEIVED("NAK received"),
  ACK_NAK_TIMEOUT("ACK/NAK timeout"),
  CONNECTION_LOST_WITHOUT_ACK_NAK("connection lost without ACK/NAK");

  private final String label;

  TransmissionStatus(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
