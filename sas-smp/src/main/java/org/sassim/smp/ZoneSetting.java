package org.sassim.smp;

/** The settings of a zoning expander, each of which it may or may not be able to save (4.9.1). */
public enum ZoneSetting {
  /** Whether zoning is on. */
  ZONING_ENABLED,
  /** Which zone groups may reach which. */
  PERMISSION_TABLE,
  /** The zone group and ZPSDS bits of each phy. */
  PHY_INFORMATION,
  /** The password that ZONE LOCK asks for. */
  MANAGER_PASSWORD
}
