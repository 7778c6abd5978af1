package org.sassim.domain.scsi.mode;

import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.layer.PhyManagement;

/** One phy of a SCSI target device. */
public record TargetPhy(int identifier, SasAddress sasAddress, PhyLink link) {
  public PhyManagement management() {
    return link.phy().management();
  }
}
