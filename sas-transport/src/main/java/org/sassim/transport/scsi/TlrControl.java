package org.sassim.transport.scsi;

/** The TLR CONTROL field of a COMMAND frame (9.2.1): whether frames may be sent again. */
public enum TlrControl {
  /** The target's mode page decides. Initiators older than SAS-2 send nothing else. */
  MODE_PAGE(0),
  /** The target may use transport layer retries. The library's targets then do. */
  ENABLE(1),
  /** The target must not use them. */
  DISABLE(2);

  private final int code;

  TlrControl(int code) {
    this.code = code;
  }

  /** The codes 00b and 11b mean the same. */
  public static TlrControl ofCode(int code) {
    return code == ENABLE.code ? ENABLE : code == DISABLE.code ? DISABLE : MODE_PAGE;
  }

  /** The value of the field. */
  public int code() {
    return code;
  }
}
