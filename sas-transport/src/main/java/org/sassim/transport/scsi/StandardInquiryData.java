package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Locale;
import org.sassim.transport.scsi.layout.Inquiry;

/** What INQUIRY returns when it asks for no page (SPC-4). A text that was cut off is empty. */
public final class StandardInquiryData {
  private final byte[] bytes;

  private StandardInquiryData(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads a copy of at least one byte. */
  public static StandardInquiryData of(byte[] data) {
    checkArgument(data.length > 0, "there is no INQUIRY data; look at the command's status");
    return new StandardInquiryData(data.clone());
  }

  /** Whether there is a logical unit at the LUN: the PERIPHERAL QUALIFIER is zero. */
  public boolean isPresent() {
    return Inquiry.QUALIFIER.get(bytes) == 0;
  }

  /** The PERIPHERAL DEVICE TYPE: 00h for a disk, and 0Dh for an enclosure. */
  public int peripheralDeviceType() {
    return Inquiry.DEVICE_TYPE.get(bytes);
  }

  /** The vendor, without its padding; {@code ATA} for a SATA disk. */
  public String vendor() {
    return Inquiry.VENDOR.getOrEmpty(bytes);
  }

  /** The product, without its padding. */
  public String product() {
    return Inquiry.PRODUCT.getOrEmpty(bytes);
  }

  /** The product revision level, without its padding. */
  public String revision() {
    return Inquiry.REVISION.getOrEmpty(bytes);
  }

  @Override
  public String toString() {
    return isPresent()
        ? String.format(
            Locale.ROOT,
            "%s %s %s, device type %02Xh",
            vendor(),
            product(),
            revision(),
            peripheralDeviceType())
        : "no logical unit";
  }
}
