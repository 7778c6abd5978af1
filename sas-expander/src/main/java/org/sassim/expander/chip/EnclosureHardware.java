package org.sassim.expander.chip;

import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.smp.BroadcastType;

/**
 * The slots of an expander's enclosure, and the port of its enclosure services target. Only the
 * library implements this interface.
 */
public interface EnclosureHardware {
  /** The ENCLOSURE LOGICAL IDENTIFIER, which is also the name of the target device. */
  SasAddress logicalIdentifier();

  /** The expander phy of each slot, by slot number. */
  List<Integer> slotPhys();

  /** Whether a fault is sensed in a slot. That lights its fault indicator by itself. */
  boolean isFaultSensed(int slot);

  /** Whether firmware has switched a slot's locate indicator on. */
  boolean isLocateIndicatorOn(int slot);

  /** Whether firmware has switched a slot's fault indicator on. */
  boolean isFaultIndicatorOn(int slot);

  /** Switches a slot's locate indicator, which is off at first. */
  void setLocateIndicator(int slot, boolean on);

  /** Switches a slot's fault indicator, which is off at first. */
  void setFaultIndicator(int slot, boolean on);

  /** Transmits a Broadcast from the target's port, as an enclosure does with Broadcast (SES). */
  void broadcast(BroadcastType type);
}
