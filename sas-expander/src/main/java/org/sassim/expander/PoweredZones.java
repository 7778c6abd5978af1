package org.sassim.expander;

import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.SasAddress;
import org.sassim.smp.ZoneValues;

/** The zoning values of a chip. */
record PoweredZones(PoweredChip chip) implements ZoneTables {
  @Override
  public int zoneGroups() {
    return zoning().settings().zoneGroups();
  }

  @Override
  public ZoneConfiguration values(ZoneValues copy) {
    return zoning().values(copy);
  }

  @Override
  public void set(ZoneValues copy, ZoneConfiguration values) {
    chip.control(() -> zoning().set(copy, values));
  }

  @Override
  public int zoneGroupOf(int phy) {
    return zoning().groupOf(chip.phy(phy).identifier());
  }

  @Override
  public int zoneGroupOf(SasAddress port) {
    return zoning().groupOf(port);
  }

  @Override
  public boolean permits(int source, int destination) {
    return zoning().permits(source, destination);
  }

  @Override
  public void setLocked(boolean locked) {
    chip.control(() -> zoning().setLocked(locked));
  }

  @Override
  public void setConfiguring(boolean configuring) {
    chip.control(() -> zoning().setConfiguring(configuring));
  }

  @Override
  public void setTrustsRoutedZoneGroups(boolean trusts) {
    chip.control(() -> zoning().setTrustsRoutedGroups(trusts));
  }

  @Override
  public boolean supportsPhysicalPresence() {
    return zoning().settings().physicalPresenceSupported();
  }

  @Override
  public boolean isPhysicalPresenceAsserted() {
    return zoning().hasPhysicalPresence();
  }

  @Override
  public String toString() {
    return chip.name() + " has " + values(ZoneValues.CURRENT);
  }

  private Zoning zoning() {
    return chip.expander.zoning();
  }
}
