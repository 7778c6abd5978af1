package org.sassim.expander.chip;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.smp.BroadcastType;

/**
 * The backplane of an expander's enclosure, and the port of its enclosure services target. Only the
 * library implements this interface.
 */
public interface EnclosureHardware {
  /** The ENCLOSURE LOGICAL IDENTIFIER, which all expanders in a chassis share. */
  SasAddress logicalIdentifier();

  /** The parts of one kind, by number. */
  List<EnclosurePart> parts(EnclosurePart.Kind kind);

  /** The slot or the connector to which a phy of this expander is wired. */
  Optional<EnclosurePart> partAt(int phy);

  /** Which lane of that part the phy has. In a slot that is the expander's side, 0 or 1. */
  int laneAt(int phy);

  /** How many expanders in the chassis have an enclosure services target. */
  int targets();

  /** This expander's place among those, from 0, unless it has no such target. */
  OptionalInt targetNumber();

  /** Transmits a Broadcast from the target's port, if any, as is done with Broadcast (SES). */
  void broadcast(BroadcastType type);
}
