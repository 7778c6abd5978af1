package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.ByteString;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.Text;

/** The ATA Information VPD page, and the vendor's designator of a SATA disk (SAT-2). */
public final class AtaInformation {
  public static final Layout PAGE =
      new Layout("ATA Information VPD page", 572).including(VpdPages.HEADER);
  public static final Text VENDOR = PAGE.text("SAT VENDOR IDENTIFICATION", 8, 15);
  public static final Text PRODUCT = PAGE.text("SAT PRODUCT IDENTIFICATION", 16, 31);
  public static final Text REVISION = PAGE.text("SAT PRODUCT REVISION LEVEL", 32, 35);
  public static final ByteString SIGNATURE = PAGE.byteString("DEVICE SIGNATURE", 36, 55);
  public static final Field COMMAND = PAGE.oneByte("COMMAND CODE", 56);
  public static final ByteString IDENTIFY_DATA = PAGE.byteString("IDENTIFY DEVICE DATA", 60, 571);

  public static final Layout DESIGNATOR = new Layout("T10 vendor identification designator", 68);
  public static final Text DISK_VENDOR = DESIGNATOR.text("VENDOR IDENTIFICATION", 0, 7);
  public static final Text MODEL = DESIGNATOR.text("MODEL NUMBER", 8, 47);
  public static final Text SERIAL_NUMBER = DESIGNATOR.text("SERIAL NUMBER", 48, 67);

  private AtaInformation() {}
}
