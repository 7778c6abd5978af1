package org.sassim.domain.sat;

import java.util.Collection;
import java.util.Optional;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** The slot of a SATA disk, as the translation needs it. */
public interface AtaDisk {
  /** The address of its bridge, or of the host's own phy. */
  SasAddress address();

  Pending<AtaResult> ata(AtaCommand command);

  Pending<AtaResult> softReset();

  /** Fails those of these commands that have not gone out yet. */
  void withdraw(Collection<Pending<AtaResult>> commands);

  /** A number for the present, which grows with every sign that a disk may have been swapped. */
  long mark();

  /** Whether there has been such a sign for this slot since a mark. */
  boolean mayHaveChangedSince(long mark);

  /** Why a command from that time must not go out: another disk is in the slot now. */
  Optional<Failure> replacementSince(long mark);

  /** Tells what IDENTIFY DEVICE has just returned. */
  void identified(AtaResult result);
}
