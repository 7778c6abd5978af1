package org.sassim.expander.zoning;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSortedMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSetting;

/**
 * One copy of an expander's four zoning settings (4.9.1).
 *
 * @param phys the phys whose information is not the default
 */
public record ZoneConfiguration(
    boolean enabled,
    ZonePermissionTable permissions,
    ImmutableSortedMap<Integer, ZonePhyInformation> phys,
    ZonePassword password) {
  public static final ZoneConfiguration DEFAULT =
      new ZoneConfiguration(
          false, ZonePermissionTable.MINIMAL, ImmutableSortedMap.of(), ZonePassword.ZERO);

  public ZonePhyInformation phy(int identifier) {
    return requireNonNullElse(phys.get(identifier), ZonePhyInformation.DEFAULT);
  }

  public ZoneConfiguration withEnabled(boolean zoned) {
    return new ZoneConfiguration(zoned, permissions, phys, password);
  }

  public ZoneConfiguration withPermissions(ZonePermissionTable table) {
    return new ZoneConfiguration(enabled, table, phys, password);
  }

  public ZoneConfiguration withPhy(int identifier, ZonePhyInformation information) {
    SortedMap<Integer, ZonePhyInformation> changed = new TreeMap<>(phys);
    changed.put(identifier, information);
    changed.remove(identifier, ZonePhyInformation.DEFAULT);
    return new ZoneConfiguration(
        enabled, permissions, ImmutableSortedMap.copyOfSorted(changed), password);
  }

  public ZoneConfiguration withPassword(ZonePassword replacement) {
    return new ZoneConfiguration(enabled, permissions, phys, replacement);
  }

  /** These values of some settings, and the defaults of the others. */
  ZoneConfiguration only(Set<ZoneSetting> settings) {
    return new ZoneConfiguration(
        (settings.contains(ZoneSetting.ZONING_ENABLED) ? this : DEFAULT).enabled,
        (settings.contains(ZoneSetting.PERMISSION_TABLE) ? this : DEFAULT).permissions,
        (settings.contains(ZoneSetting.PHY_INFORMATION) ? this : DEFAULT).phys,
        (settings.contains(ZoneSetting.MANAGER_PASSWORD) ? this : DEFAULT).password);
  }

  /** The highest zone group that a phy or a permission names. */
  int highestGroup() {
    return phys.values().stream()
        .mapToInt(ZonePhyInformation::zoneGroup)
        .reduce(permissions.highestGroupInUse(), Math::max);
  }
}
