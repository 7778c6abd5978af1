package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The vital product data that INQUIRY returns (SPC-4). */
public final class VpdPages {
  public static final int SUPPORTED_PAGES = 0x00;
  public static final int SERIAL_NUMBER = 0x80;
  public static final int IDENTIFICATION = 0x83;
  public static final int ATA_INFORMATION = 0x89;
  public static final int UNIT_INFORMATION = 0x90;

  public static final Layout HEADER = new Layout("VPD page", 4);
  private static final Field PERIPHERAL = HEADER.add(Inquiry.PERIPHERAL);
  private static final Field PAGE_CODE = HEADER.oneByte("PAGE CODE", 1);
  private static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);

  private static final Layout DESIGNATION = new Layout("designation descriptor", 4);
  private static final Field PROTOCOL = DESIGNATION.bits("PROTOCOL IDENTIFIER", 0, 7, 4);
  private static final Field CODE_SET = DESIGNATION.bits("CODE SET", 0, 3, 0);
  private static final Flag PROTOCOL_VALID = DESIGNATION.bit("PIV", 1, 7);
  private static final Field ASSOCIATION = DESIGNATION.bits("ASSOCIATION", 1, 5, 4);
  private static final Field TYPE = DESIGNATION.bits("DESIGNATOR TYPE", 1, 3, 0);
  private static final Field LENGTH = DESIGNATION.oneByte("DESIGNATOR LENGTH", 3);

  // The values of CODE SET.
  private static final int BINARY = 1;
  private static final int ASCII = 2;

  // The values of ASSOCIATION.
  public static final int OF_UNIT = 0;
  public static final int OF_PORT = 1;
  public static final int OF_DEVICE = 2;

  // The values of DESIGNATOR TYPE.
  public static final int T10_VENDOR = 1;
  public static final int NAA = 3;
  public static final int RELATIVE_PORT = 4;

  private static final Layout PORT =
      new Layout("logical unit information descriptor (table 240)", 12);
  private static final Field PORT_IDENTIFIER = PORT.bytes("RELATIVE PORT IDENTIFIER", 0, 1);
  private static final Field PORT_PROTOCOL = PORT.bits("PROTOCOL IDENTIFIER", 2, 3, 0);
  private static final Field PORT_LENGTH = PORT.bytes("DESCRIPTOR LENGTH", 6, 7);
  private static final Flag TLR_CONTROL = PORT.bit("TLR CONTROL SUPPORTED", 8, 0);

  private VpdPages() {}

  /** A page of these parts, behind a header that is yet to be set. */
  public static byte[] of(byte[]... parts) {
    return Bytes.concat(HEADER.allocate(), Bytes.concat(parts));
  }

  public static void setHeader(byte[] page, int peripheral, int code) {
    PERIPHERAL.set(page, peripheral);
    PAGE_CODE.set(page, code);
    PAGE_LENGTH.set(page, page.length - HEADER.length());
  }

  /** A descriptor of page 83h. That of a port or a device names SAS as its protocol. */
  public static byte[] designation(int association, int type, byte[] designator) {
    byte[] descriptor = Bytes.concat(DESIGNATION.allocate(), designator);
    PROTOCOL.set(descriptor, association == OF_UNIT ? 0 : PageFormat.SAS);
    CODE_SET.set(descriptor, type == T10_VENDOR ? ASCII : BINARY);
    PROTOCOL_VALID.set(descriptor, association != OF_UNIT);
    ASSOCIATION.set(descriptor, association);
    TYPE.set(descriptor, type);
    LENGTH.set(descriptor, designator.length);
    return descriptor;
  }

  /** A descriptor of page 90h, for a SAS port that obeys the TLR CONTROL field. */
  public static byte[] unitInformation(int relativePort) {
    byte[] descriptor = PORT.allocate();
    PORT_IDENTIFIER.set(descriptor, relativePort);
    PORT_PROTOCOL.set(descriptor, PageFormat.SAS);
    PORT_LENGTH.set(descriptor, descriptor.length - PORT_LENGTH.end());
    TLR_CONTROL.set(descriptor, true);
    return descriptor;
  }
}
