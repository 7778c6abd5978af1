package org.sassim.transport.scsi;

/** What came back for a command: Command Complete Received (10.2.1.5). */
public final class ScsiResult {
  private final ScsiStatus status;
  private final int statusQualifier;
  private final Sense sense;
  private final byte[] data;
  private final int bytesWritten;

  /** A result that keeps {@code data} itself, since read data can be large. */
  public ScsiResult(
      ScsiStatus status, int statusQualifier, Sense sense, byte[] data, int bytesWritten) {
    this.status = status;
    this.statusQualifier = statusQualifier;
    this.sense = sense;
    this.data = data;
    this.bytesWritten = bytesWritten;
  }

  /** The status. */
  public ScsiStatus status() {
    return status;
  }

  /** Whether the status is GOOD. */
  public boolean isGood() {
    return status == ScsiStatus.GOOD;
  }

  /** The STATUS QUALIFIER field, which may suggest a delay after BUSY or TASK SET FULL. */
  public int statusQualifier() {
    return statusQualifier;
  }

  /** The sense data, or {@link Sense#NONE}. */
  public Sense sense() {
    return sense;
  }

  /** The read data that arrived, which may be less than there was room for. It is not a copy. */
  public byte[] data() {
    return data;
  }

  /** How much write data the initiator port transmitted. */
  public int bytesWritten() {
    return bytesWritten;
  }

  @Override
  public String toString() {
    return status
        + (sense.isEmpty() ? "" : ", " + sense)
        + (data.length == 0 ? "" : ", " + data.length + " bytes of data");
  }
}
