package org.sassim.transport.scsi;

/** The sense keys of SPC-4, in the order of their codes. */
public enum SenseKey {
  NO_SENSE,
  RECOVERED_ERROR,
  NOT_READY,
  MEDIUM_ERROR,
  HARDWARE_ERROR,
  ILLEGAL_REQUEST,
  UNIT_ATTENTION,
  DATA_PROTECT,
  BLANK_CHECK,
  VENDOR_SPECIFIC,
  COPY_ABORTED,
  ABORTED_COMMAND,
  /** Obsolete since SCSI-2. */
  EQUAL,
  VOLUME_OVERFLOW,
  MISCOMPARE,
  COMPLETED;

  /** The value of the SENSE KEY field. */
  @SuppressWarnings("EnumOrdinal") // The constants fill the four bits.
  public int code() {
    return ordinal();
  }

  @Override
  public String toString() {
    return name().replace('_', ' ');
  }
}
