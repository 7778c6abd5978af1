package org.sassim.testkit.zoning;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.domain.Expander;
import org.sassim.domain.access.DomainAccess;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.zoning.Zoning;
import org.sassim.phy.kernel.Ticks;
import org.sassim.smp.ZoneValues;

/** The current zoning values in an expander's hardware, as they were when this was made. */
public final class ZoneRegisters implements ZoneRules {
  private final Zoning hardware;
  private final ZoneConfiguration values;
  private final Map<Integer, BitSet> rows = new LinkedHashMap<>();

  public ZoneRegisters(Expander expander) {
    hardware = DomainAccess.get().zoning(expander);
    values = hardware.values(ZoneValues.CURRENT);
  }

  /** Whether they are still the current values. */
  @SuppressWarnings("ReferenceEquality")
  public boolean areCurrent() {
    return hardware.values(ZoneValues.CURRENT) == values;
  }

  /** Whether firmware has written values at or after a time, if only to put these back. */
  public boolean wereWrittenSince(long nanos) {
    return hardware.wasWrittenSince(nanos * Ticks.NANOSECOND);
  }

  @Override
  public boolean isEnabled() {
    return values.isEnabled();
  }

  /** This one bit follows the links, and is read anew. */
  @Override
  public boolean isInside(int phy) {
    return hardware.isInside(phy);
  }

  @Override
  public int givenGroup(int phy) {
    return values.phy(phy).zoneGroup();
  }

  @Override
  public boolean tableBit(int source, int destination) {
    return rows.computeIfAbsent(source, values::row).get(destination);
  }
}
