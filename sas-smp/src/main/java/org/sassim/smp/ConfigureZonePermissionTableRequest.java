package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.BitSet;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.ZonePermissions;

/**
 * CONFIGURE ZONE PERMISSION TABLE (10.4.3.26). The expander writes each row into its column too, so
 * a later row overrides an earlier one where they cross.
 */
public final class ConfigureZonePermissionTableRequest extends ZoneConfigurationRequest {
  ConfigureZonePermissionTableRequest(byte[] frame) {
    super(ZonePermissions.CONFIGURE_FORMAT, ZonePermissions.SAVE, frame);
  }

  /**
   * Adds the row of the next source zone group, with access to these groups alone. A request holds
   * up to 63 rows of 128 groups, or 31 of 256.
   */
  public ConfigureZonePermissionTableRequest row(int... destinationGroups) {
    DescriptorList list = ZonePermissions.configuredRows(bytes()).orElseThrow();
    int width = list.descriptor().length() * Byte.SIZE;
    BitSet destinations = new BitSet(width);
    for (int group : destinationGroups) {
      checkArgument(
          group >= 0 && group < width, "a row of %s zone groups has no group %s", width, group);
      destinations.set(group);
    }
    return new ConfigureZonePermissionTableRequest(
        followedBy(list, ZonePermissions.encodeRow(list, destinations)));
  }
}
