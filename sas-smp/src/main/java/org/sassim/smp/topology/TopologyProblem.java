package org.sassim.smp.topology;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;

/** Something that a discover process found wrong with a domain. Immutable. */
public final class TopologyProblem {
  /** What is wrong. Later releases may add kinds. */
  public enum Kind {
    /** A link closes a loop of expanders (4.8.2). */
    LOOP("loop"),
    /** Two ports of one domain have the same SAS address (4.8.2). */
    DUPLICATE_ADDRESS("duplicate address"),
    /** Expanders are attached through phys whose routing attributes do not allow it (4.6.7.1). */
    ILLEGAL_ATTACHMENT("illegal attachment"),
    /** A route table has no room for an address that it needs. */
    ROUTE_TABLE_FULL("route table full"),
    /** An externally configurable expander cannot route beyond a table-to-table link (4.8.4). */
    BEYOND_TABLE_TO_TABLE("beyond table-to-table"),
    /** An expander could not be read or configured. */
    UNREACHABLE_EXPANDER("unreachable expander"),
    /** An expander kept its CONFIGURING bit set for longer than the process waits. */
    STILL_CONFIGURING("still configuring"),
    /** A SATA link is up, but the device never sent its first Register FIS. */
    SILENT_SATA_DEVICE("silent SATA device"),
    /** The phys of one expander port are in different zone groups (4.9.1). */
    PORT_IN_SEVERAL_ZONE_GROUPS("port in several zone groups");

    private final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  private final Kind kind;
  private final SasAddress device;
  private final ImmutableList<Integer> phys;
  private final @Nullable SasAddress other;
  private final String detail;
  private final ImmutableMap<SasAddress, String> names;

  private TopologyProblem(
      Kind kind,
      SasAddress device,
      ImmutableList<Integer> phys,
      @Nullable SasAddress other,
      String detail,
      ImmutableMap<SasAddress, String> names) {
    this.kind = kind;
    this.device = device;
    this.phys = phys;
    this.other = other;
    this.detail = detail;
    this.names = names;
  }

  /** A problem of a whole device. */
  public static TopologyProblem of(Kind kind, SasAddress device, String detail) {
    return new TopologyProblem(kind, device, ImmutableList.of(), null, detail, ImmutableMap.of());
  }

  /** A problem of some phys of a device. */
  public static TopologyProblem of(
      Kind kind, SasAddress device, Collection<Integer> phys, String detail) {
    return new TopologyProblem(
        kind, device, ImmutableList.sortedCopyOf(phys), null, detail, ImmutableMap.of());
  }

  /** A problem on the way from some phys of a device to another address. */
  public static TopologyProblem of(
      Kind kind, SasAddress device, Collection<Integer> phys, SasAddress other, String detail) {
    return new TopologyProblem(
        kind, device, ImmutableList.sortedCopyOf(phys), other, detail, ImmutableMap.of());
  }

  /** What is wrong. */
  public Kind kind() {
    return kind;
  }

  /** The device that has the problem. */
  public SasAddress device() {
    return device;
  }

  /** The phys of that device that are concerned, if any. */
  public List<Integer> phys() {
    return phys;
  }

  /** The address that those phys are attached to, or cannot route to. */
  public Optional<SasAddress> other() {
    return Optional.ofNullable(other);
  }

  TopologyProblem withNames(ImmutableMap<SasAddress, String> newNames) {
    return new TopologyProblem(kind, device, phys, other, detail, newNames);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof TopologyProblem problem
        && kind == problem.kind
        && device.equals(problem.device)
        && phys.equals(problem.phys)
        && Objects.equals(other, problem.other)
        && detail.equals(problem.detail);
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind.label, device, phys, other, detail);
  }

  /** One line, such as {@code loop: b phys 2-3 to c: disabled}. */
  @Override
  public String toString() {
    return kind.label
        + ": "
        + TopologyWording.name(device, names)
        + (phys.isEmpty() ? "" : " " + TopologyWording.phys(phys))
        + (other == null ? "" : " to " + TopologyWording.name(other, names))
        + ": "
        + detail;
  }
}
