package org.sassim.transport.scsi;

/** The sense keys of SPC-4, in the order of their codes. */
public enum SenseKey {
  /** 0h: nothing to report. */
  NO_SENSE,
  /** 1h: the command succeeded after some recovery. */
  RECOVERED_ERROR,
  /** 2h: the logical unit cannot be accessed now. */
  NOT_READY,
  /** 3h: a flaw in the medium or its data. */
  MEDIUM_ERROR,
  /** 4h: a failure of the device. */
  HARDWARE_ERROR,
  /** 5h: a bad command or parameter. */
  ILLEGAL_REQUEST,
  /** 6h: a reset or a change that the initiator must hear of. */
  UNIT_ATTENTION,
  /** 7h: the block is protected. */
  DATA_PROTECT,
  /** 8h: a blank medium, where data was expected, or the reverse. */
  BLANK_CHECK,
  /** 9h: the meaning is up to the vendor. */
  VENDOR_SPECIFIC,
  /** Ah: a copy command was aborted. */
  COPY_ABORTED,
  /** Bh: the target gave up; another try may succeed. */
  ABORTED_COMMAND,
  /** Obsolete since SCSI-2. */
  EQUAL,
  /** Dh: the medium ended before the data did. */
  VOLUME_OVERFLOW,
  /** Eh: the data differs from that on the medium. */
  MISCOMPARE,
  /** Fh: a report on a command that has ended. */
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
