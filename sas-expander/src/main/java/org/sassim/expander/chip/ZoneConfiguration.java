package org.sassim.expander.chip;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import java.util.BitSet;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.layout.ZoneGroups;

/**
 * One copy of an expander's four zoning settings (4.9.1). It is immutable; each change returns a
 * copy. Group 1 always has access to all, and groups 0 and 4 to 7 to group 1 alone (table 31).
 *
 * <pre>{@code
 * ZoneConfiguration.DEFAULT.withEnabled(true)
 *     .withPhy(0, ZonePhyInformation.group(8)).withPhy(4, ZonePhyInformation.group(9)).allowing(8, 9);
 * }</pre>
 */
public final class ZoneConfiguration {
  /** Zoning is disabled, every phy is in group 0, and the permissions and the password are zero. */
  public static final ZoneConfiguration DEFAULT =
      new ZoneConfiguration(false, new BitSet(), ImmutableSortedMap.of(), ZonePassword.ZERO);

  private static final int MOST_GROUPS = 256;

  private final boolean enabled;

  /** Row by row; only the bits of configurable groups are ever set. */
  private final BitSet permissions;

  /** The phys whose information is not the default. */
  private final ImmutableSortedMap<Integer, ZonePhyInformation> phys;

  private final ZonePassword password;

  private ZoneConfiguration(
      boolean enabled,
      BitSet permissions,
      ImmutableSortedMap<Integer, ZonePhyInformation> phys,
      ZonePassword password) {
    this.enabled = enabled;
    this.permissions = permissions;
    this.phys = phys;
    this.password = password;
  }

  /** The ZONING ENABLED bit. */
  public boolean isEnabled() {
    return enabled;
  }

  /** The zone phy information of a phy. */
  public ZonePhyInformation phy(int identifier) {
    return requireNonNullElse(phys.get(identifier), ZonePhyInformation.DEFAULT);
  }

  /** ZP[source, destination] of the zone permission table, whether or not zoning is enabled. */
  public boolean permits(int source, int destination) {
    return permissions.get(index(source, destination))
        || source == ZoneGroups.ALL_ACCESS
        || destination == ZoneGroups.ALL_ACCESS;
  }

  /** A copy of one row as it is stored: the configurable groups to which a group has access. */
  public BitSet row(int source) {
    return permissions.get(index(source, 0), index(source, 0) + MOST_GROUPS);
  }

  /** The zone manager password. */
  public ZonePassword password() {
    return password;
  }

  /** The highest zone group that a phy or a permission names. */
  public int highestZoneGroup() {
    return IntStream.concat(
            phys.values().stream().mapToInt(ZonePhyInformation::zoneGroup),
            permissions.stream().map(bit -> Math.max(bit / MOST_GROUPS, bit % MOST_GROUPS)))
        .reduce(0, Math::max);
  }

  /** With zoning enabled or disabled. */
  public ZoneConfiguration withEnabled(boolean zoned) {
    return new ZoneConfiguration(zoned, permissions, phys, password);
  }

  /** With other information for a phy. */
  public ZoneConfiguration withPhy(int identifier, ZonePhyInformation information) {
    SortedMap<Integer, ZonePhyInformation> changed = new TreeMap<>(phys);
    changed.put(identifier, requireNonNull(information));
    changed.remove(identifier, ZonePhyInformation.DEFAULT);
    return new ZoneConfiguration(
        enabled, permissions, ImmutableSortedMap.copyOfSorted(changed), password);
  }

  /** With another password. */
  public ZoneConfiguration withPassword(ZonePassword replacement) {
    return new ZoneConfiguration(enabled, permissions, phys, requireNonNull(replacement));
  }

  /** With access between two configurable groups, both ways. */
  public ZoneConfiguration allowing(int one, int other) {
    return withAccess(one, other, /* permitted= */ true);
  }

  /** Without access between two configurable groups, either way. */
  public ZoneConfiguration denying(int one, int other) {
    return withAccess(one, other, /* permitted= */ false);
  }

  /**
   * With one row of the table replaced, where its bits are configurable. The standard wants the
   * same bits in the group's {@link #withColumn column}.
   */
  public ZoneConfiguration withRow(int source, IntPredicate permitsDestination) {
    return withLine(source, destination -> index(source, destination), permitsDestination);
  }

  /** With one column of the table replaced, where its bits are configurable. */
  public ZoneConfiguration withColumn(int destination, IntPredicate permitsSource) {
    return withLine(destination, source -> index(source, destination), permitsSource);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof ZoneConfiguration that
            && enabled == that.enabled
            && phys.equals(that.phys)
            && password.equals(that.password)
            && permissions.equals(that.permissions));
  }

  @Override
  public int hashCode() {
    return Objects.hash(enabled, permissions, phys, password);
  }

  /** All but the password. */
  @Override
  public String toString() {
    return "zoning %s, with the phys' groups %s and access %s"
        .formatted(
            enabled ? "enabled" : "disabled",
            Maps.transformValues(phys, ZonePhyInformation::zoneGroup),
            permissions.stream()
                .mapToObj(bit -> bit / MOST_GROUPS + " to " + bit % MOST_GROUPS)
                .toList());
  }

  private ZoneConfiguration withAccess(int one, int other, boolean permitted) {
    ZoneGroups.checkConfigurable(one);
    ZoneGroups.checkConfigurable(other);
    BitSet changed = (BitSet) permissions.clone();
    changed.set(index(one, other), permitted);
    changed.set(index(other, one), permitted);
    return new ZoneConfiguration(enabled, changed, phys, password);
  }

  private ZoneConfiguration withLine(int group, IntUnaryOperator bitFor, IntPredicate permits) {
    BitSet changed = (BitSet) permissions.clone();
    for (int other = 0; other < MOST_GROUPS; other++) {
      int bit = bitFor.applyAsInt(other);
      if (ZoneGroups.isConfigurable(group) && ZoneGroups.isConfigurable(other)) {
        changed.set(bit, permits.test(other));
      }
    }
    return new ZoneConfiguration(enabled, changed, phys, password);
  }

  private static int index(int source, int destination) {
    checkArgument(
        source >= 0 && source < MOST_GROUPS && destination >= 0 && destination < MOST_GROUPS,
        "zone groups are 0 to 255, not %s and %s",
        source,
        destination);
    return source * MOST_GROUPS + destination;
  }
}
