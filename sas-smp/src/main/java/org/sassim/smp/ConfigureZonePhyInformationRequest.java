package org.sassim.smp;

import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.ZoneManagement;

/** CONFIGURE ZONE PHY INFORMATION (10.4.3.25). */
public final class ConfigureZonePhyInformationRequest extends ZoneConfigurationRequest {
  ConfigureZonePhyInformationRequest(byte[] frame) {
    super(ConfigureZonePhyInformation.FORMAT, ZoneManagement.SAVE, frame);
  }

  /** Adds the descriptor of a phy. A request holds up to 254. */
  public ConfigureZonePhyInformationRequest phy(int phy, ZonePhyInformation information) {
    byte[] descriptor = ConfigureZonePhyInformation.DESCRIPTOR.allocate();
    ConfigureZonePhyInformation.PHY_IDENTIFIER.set(descriptor, phy);
    ConfigureZonePhyInformation.INSIDE_ZPSDS_PERSISTENT.set(
        descriptor, information.insideZpsdsPersistent());
    ConfigureZonePhyInformation.REQUESTED_INSIDE_ZPSDS.set(
        descriptor, information.requestedInsideZpsds());
    ConfigureZonePhyInformation.ZONE_GROUP_PERSISTENT.set(
        descriptor, information.zoneGroupPersistent());
    ConfigureZonePhyInformation.ZONE_GROUP.set(descriptor, information.zoneGroup());
    return new ConfigureZonePhyInformationRequest(
        followedBy(ConfigureZonePhyInformation.LIST, descriptor));
  }
}
