package org.sassim.smp;

import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.SmpFrame;

/** Who made a device (10.4.3.5). Texts come without their padding. */
public final class ReportManufacturerInformationResponse extends SmpResponse {
  ReportManufacturerInformationResponse(byte[] frame) {
    super(ReportManufacturerInformation.FORMAT, frame);
  }

  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** Whether the component fields are valid. */
  public boolean sas11Format() {
    return ReportManufacturerInformation.SAS_1_1_FORMAT.getOrZero(fields());
  }

  public String vendorIdentification() {
    return ReportManufacturerInformation.VENDOR_IDENTIFICATION.getOrEmpty(fields());
  }

  public String productIdentification() {
    return ReportManufacturerInformation.PRODUCT_IDENTIFICATION.getOrEmpty(fields());
  }

  public String productRevisionLevel() {
    return ReportManufacturerInformation.PRODUCT_REVISION_LEVEL.getOrEmpty(fields());
  }

  public String componentVendorIdentification() {
    return ReportManufacturerInformation.COMPONENT_VENDOR_IDENTIFICATION.getOrEmpty(fields());
  }

  public int componentId() {
    return ReportManufacturerInformation.COMPONENT_ID.getOrZero(fields());
  }

  public int componentRevisionLevel() {
    return ReportManufacturerInformation.COMPONENT_REVISION_LEVEL.getOrZero(fields());
  }
}
