package org.sassim.smp;

import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.SmpFrame;

/** Who made a device (10.4.3.5). Texts come without their padding. */
public final class ReportManufacturerInformationResponse extends SmpResponse {
  ReportManufacturerInformationResponse(byte[] frame) {
    super(ReportManufacturerInformation.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** Whether the component fields are valid. */
  public boolean sas11Format() {
    return ReportManufacturerInformation.SAS_1_1_FORMAT.getOrZero(fields());
  }

  /** The vendor of the board or enclosure, without padding. */
  public String vendorIdentification() {
    return ReportManufacturerInformation.VENDOR_IDENTIFICATION.getOrEmpty(fields());
  }

  /** The model of the board or enclosure, without padding. */
  public String productIdentification() {
    return ReportManufacturerInformation.PRODUCT_IDENTIFICATION.getOrEmpty(fields());
  }

  /** The revision of the board or enclosure, without padding. */
  public String productRevisionLevel() {
    return ReportManufacturerInformation.PRODUCT_REVISION_LEVEL.getOrEmpty(fields());
  }

  /** The vendor of the expander chip, without padding. */
  public String componentVendorIdentification() {
    return ReportManufacturerInformation.COMPONENT_VENDOR_IDENTIFICATION.getOrEmpty(fields());
  }

  /** The model of the expander chip. */
  public int componentId() {
    return ReportManufacturerInformation.COMPONENT_ID.getOrZero(fields());
  }

  /** The revision of the expander chip. */
  public int componentRevisionLevel() {
    return ReportManufacturerInformation.COMPONENT_REVISION_LEVEL.getOrZero(fields());
  }
}
