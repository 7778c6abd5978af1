package org.sassim.phy.signal;

import com.google.common.collect.ImmutableList;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Scrambler;
import org.sassim.phy.wire.Run;

/** The dwords of a link that is up, wherever the link layer puts no run (7.3, 7.4). */
public enum LinkDwords implements DwordPattern {
  /** Idle dwords, with an ALIGN in every 128. */
  SAS("idle dwords"),
  /** Two such streams, dword by dword, in which some ALIGNs give way to MUX (6.10). */
  MULTIPLEXED("idle dwords on two logical links"),
  /** SATA_SYNC, with two ALIGNs in every 256. */
  SATA("SATA_SYNC");

  /** One clock tolerance ALIGN in this many is a MUX: every 218 us on a 1.5 Gbps logical link. */
  private static final int MUX_CYCLE = 64;

  private static final int SATA_ALIGN_CYCLE = 256;

  private static final ImmutableList<Primitive> ROTATION =
      ImmutableList.of(Primitive.ALIGN_0, Primitive.ALIGN_1, Primitive.ALIGN_2, Primitive.ALIGN_3);

  private final String label;

  LinkDwords(String label) {
    this.label = label;
  }

  public int logicalLinks() {
    return this == MULTIPLEXED ? 2 : 1;
  }

  @Override
  public int dword(long index) {
    if (this == SATA) {
      boolean align = index % SATA_ALIGN_CYCLE >= SATA_ALIGN_CYCLE - 2;
      return (align ? Primitive.ALIGN_0 : Primitive.SATA_SYNC).code();
    }
    // The content of an idle dword is the vendor's choice, so the scrambler may start anywhere.
    return isControl(index) ? deletable(index).code() : Scrambler.scramble(0, index);
  }

  @Override
  public boolean isControl(long index) {
    return this == SATA || index / logicalLinks() % Run.ALIGN_CYCLE == Run.ALIGN_CYCLE - 1;
  }

  /** The primitive that is sent if clock tolerance or rate matching claims this dword. */
  public Primitive deletable(long index) {
    long cycle = index / logicalLinks() / Run.ALIGN_CYCLE;
    if (this == MULTIPLEXED && cycle % MUX_CYCLE == 0) {
      return index % 2 == 0 ? Primitive.MUX_LOGICAL_LINK_0 : Primitive.MUX_LOGICAL_LINK_1;
    }
    return this == SATA ? Primitive.ALIGN_0 : ROTATION.get((int) (cycle % ROTATION.size()));
  }

  @Override
  public String toString() {
    return label;
  }
}
