package org.sassim.domain.scsi.mode;

import org.sassim.link.identify.PhyLink;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.layout.PageFormat;

/**
 * The fields that a SAS phy mode descriptor and a SAS phy log descriptor share (tables 219, 226).
 */
public final class PhySummary {
  public static final Layout LAYOUT = new Layout("SAS phy descriptor", 25);
  private static final Field PHY = LAYOUT.oneByte("PHY IDENTIFIER", 1);
  private static final Field ATTACHED_TYPE = LAYOUT.bits("ATTACHED DEVICE TYPE", 4, 6, 4);
  private static final Field ATTACHED_REASON = LAYOUT.bits("ATTACHED REASON", 4, 3, 0);
  private static final Field REASON = LAYOUT.bits("REASON", 5, 7, 4);
  private static final Field RATE = LAYOUT.bits("NEGOTIATED LOGICAL LINK RATE", 5, 3, 0);
  private static final Field INITIATORS =
      LAYOUT.bits("ATTACHED SSP, STP AND SMP INITIATOR PORT", 6, 3, 1);
  private static final Field TARGETS =
      LAYOUT.bits("ATTACHED SSP, STP AND SMP TARGET PORT", 7, 3, 1);
  private static final Field ADDRESS = LAYOUT.address("SAS ADDRESS", 8);
  private static final Field ATTACHED_ADDRESS = LAYOUT.address("ATTACHED SAS ADDRESS", 16);
  private static final Field ATTACHED_PHY = LAYOUT.oneByte("ATTACHED PHY IDENTIFIER", 24);

  public static void fill(byte[] descriptor, TargetPhy phy) {
    PhyLink link = phy.link();
    PHY.set(descriptor, phy.identifier());
    REASON.set(descriptor, link.reason().code());
    RATE.set(descriptor, link.negotiatedLogicalRate().code());
    ADDRESS.set(descriptor, phy.sasAddress().toLong());
    link.attached()
        .ifPresent(
            attached -> {
              ATTACHED_TYPE.set(descriptor, attached.deviceTypeCode());
              ATTACHED_REASON.set(descriptor, attached.reasonCode());
              INITIATORS.set(descriptor, PageFormat.bitsOf(attached.initiators()));
              TARGETS.set(descriptor, PageFormat.bitsOf(attached.targets()));
              ATTACHED_ADDRESS.set(descriptor, attached.sasAddress().toLong());
              ATTACHED_PHY.set(descriptor, attached.phyIdentifier());
            });
  }

  private PhySummary() {}
}
