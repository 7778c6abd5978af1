package org.sassim.expander.zoning;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.sassim.smp.layout.ZoneGroups;

/**
 * A zone permission table (table 31). Immutable; only the rows and columns of configurable groups
 * are stored.
 */
public final class ZonePermissionTable {
  /** Table 32: group 1 has access to all, and nothing else is permitted. */
  public static final ZonePermissionTable MINIMAL = new ZonePermissionTable(new BitSet());

  private static final int MOST_GROUPS = 256;

  private final BitSet bits;

  private ZonePermissionTable(BitSet bits) {
    this.bits = bits;
  }

  /** ZP[source, destination]. */
  public boolean permits(int source, int destination) {
    return source == ZoneGroups.ALL_ACCESS
        || destination == ZoneGroups.ALL_ACCESS
        || bits.get(index(source, destination));
  }

  /** This table with access between two configurable groups, both ways. */
  public ZonePermissionTable allowing(int one, int other) {
    ZoneGroups.checkConfigurable(one);
    ZoneGroups.checkConfigurable(other);
    BitSet changed = (BitSet) bits.clone();
    changed.set(index(one, other));
    changed.set(index(other, one));
    return new ZonePermissionTable(changed);
  }

  /** The destinations that a source has access to, among so many groups. */
  BitSet row(int source, int groups) {
    BitSet row = new BitSet(groups);
    IntStream.range(0, groups)
        .filter(destination -> permits(source, destination))
        .forEach(row::set);
    return row;
  }

  /**
   * This table after a configuration descriptor (table 328), which says nothing of groups beyond
   * its width.
   *
   * @param mirrored whether the column is written too, as the standard demands
   */
  ZonePermissionTable withRow(int source, BitSet row, int width, boolean mirrored) {
    if (!ZoneGroups.isConfigurable(source)) {
      return this;
    }
    BitSet changed = (BitSet) bits.clone();
    for (int destination = 0; destination < width; destination++) {
      if (ZoneGroups.isConfigurable(destination)) {
        changed.set(index(source, destination), row.get(destination));
        if (mirrored) {
          changed.set(index(destination, source), row.get(destination));
        }
      }
    }
    return new ZonePermissionTable(changed);
  }

  /** Whether the same groups have access to this one in both tables. */
  boolean agreesOn(int destination, ZonePermissionTable other) {
    return IntStream.range(0, MOST_GROUPS)
        .allMatch(source -> permits(source, destination) == other.permits(source, destination));
  }

  /** The highest group that has access to any but group 1; zero if none has. */
  int highestGroupInUse() {
    return Math.max(0, bits.length() - 1) / MOST_GROUPS;
  }

  private static int index(int source, int destination) {
    return source * MOST_GROUPS + destination;
  }
}
