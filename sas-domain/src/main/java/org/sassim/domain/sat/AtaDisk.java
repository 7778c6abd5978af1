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

  /**
   * A count of the signs so far that a disk may have been swapped. A command notes it as its mark.
   */
  long mark();

  /** Whether there has been such a sign for this slot since a mark. */
  boolean mayHaveChangedSince(long mark);

  /** The failure for a command with this mark, if another disk has taken the slot since. */
  Optional<Failure> replacementSince(long mark);

  /** Tells what IDENTIFY DEVICE has just returned. */
  void identified(AtaResult result);
}
