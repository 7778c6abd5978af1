package org.sassim.smp;

/** The settings of a zoning expander, each of which it may or may not be able to save (4.9.1). */
public enum ZoneSetting {
  ZONING_ENABLED,
  PERMISSION_TABLE,
  PHY_INFORMATION,
  MANAGER_PASSWORD
}
