package org.sassim.transport.layout;

/** The registers of the SMART command (ATA8-ACS). */
public final class SmartCodes {
  // The subcommands, in FEATURES.
  public static final int READ_DATA = 0xD0;
  public static final int READ_THRESHOLDS = 0xD1;
  public static final int SET_AUTOSAVE = 0xD2;
  public static final int SAVE_ATTRIBUTES = 0xD3;
  public static final int EXECUTE = 0xD4;
  public static final int READ_LOG = 0xD5;
  public static final int ENABLE = 0xD8;
  public static final int DISABLE = 0xD9;
  public static final int RETURN_STATUS = 0xDA;

  /** Bits 23 to 8 of LBA in every command, and in the answer of a healthy disk. */
  public static final long KEY = 0xC2_4F00;

  /** The same bits of an answer that tells of a failure, predicted or in a self-test. */
  public static final long FAILING = 0x2C_F400;

  // What EXECUTE OFF-LINE IMMEDIATE is to do, in the low byte of LBA.
  public static final int COLLECT_DATA = 0x00;
  public static final int SHORT_TEST = 0x01;
  public static final int EXTENDED_TEST = 0x02;
  public static final int ABORT_TEST = 0x7F;

  /** Added to a test, whose end the command then awaits. */
  public static final int CAPTIVE = 0x80;

  private SmartCodes() {}
}
