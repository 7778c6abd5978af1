package org.sassim.smp.topology;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

/**
 * Devices and the links between their phys. Immutable. Two topologies are equal if they have the
 * same devices and links; the root, the names and the problems take no part in that.
 */
public final class Topology {
  /**
   * What one SAS address stands for: an expander, or a port of an end device.
   *
   * @param initiators the protocols for which it is an initiator
   * @param targets the protocols for which it is a target; none for a SATA device
   * @param sata whether it is a SATA device, which has the address of its STP/SATA bridge
   */
  public record Device(
      SasAddress sasAddress,
      DeviceType type,
      Set<Protocol> initiators,
      Set<Protocol> targets,
      boolean sata) {
    /** Copies the sets. */
    public Device {
      checkArgument(type != DeviceType.NONE, "the device %s needs a type", sasAddress);
      initiators = Sets.immutableEnumSet(initiators);
      targets = Sets.immutableEnumSet(targets);
    }

    @Override
    public String toString() {
      return sasAddress + " " + TopologyTree.role(this);
    }
  }

  /** One phy of a device. A SATA device has only phy 0. */
  public record Phy(SasAddress sasAddress, int identifier) implements Comparable<Phy> {
    @Override
    public int compareTo(Phy other) {
      int byAddress = sasAddress.compareTo(other.sasAddress);
      return byAddress != 0 ? byAddress : Integer.compare(identifier, other.identifier);
    }

    @Override
    public String toString() {
      return sasAddress + " phy " + identifier;
    }
  }

  /**
   * A physical link. It has no direction: {@code first} is always the lower of its ends.
   *
   * @param rate the physical link rate
   */
  public record Link(Phy first, Phy second, LinkRate rate) {
    /** Takes the ends in either order. */
    public Link {
      if (first.compareTo(second) > 0) {
        Phy lower = second;
        second = first;
        first = lower;
      }
    }

    @Override
    public String toString() {
      return first + " to " + second + " at " + rate;
    }
  }

  private final @Nullable SasAddress root;
  private final ImmutableSortedMap<SasAddress, Device> devices;
  private final ImmutableList<Link> links;
  private final ImmutableList<TopologyProblem> problems;
  private final ImmutableMap<SasAddress, String> names;

  private Topology(
      @Nullable SasAddress root,
      ImmutableSortedMap<SasAddress, Device> devices,
      ImmutableList<Link> links,
      ImmutableList<TopologyProblem> problems,
      ImmutableMap<SasAddress, String> names) {
    this.root = root;
    this.devices = devices;
    this.links = links;
    this.problems = problems;
    this.names = names;
  }

  /** Starts with no devices. The first one added is the root, from which the tree is printed. */
  public static Builder builder() {
    return new Builder();
  }

  /** Whether a device has this address. */
  public boolean contains(SasAddress address) {
    return devices.containsKey(address);
  }

  /** The device with this address. */
  public Optional<Device> device(SasAddress address) {
    return Optional.ofNullable(devices.get(address));
  }

  /** The devices, in the order of their addresses. */
  public List<Device> devices() {
    return devices.values().asList();
  }

  /** The physical links, in the order of their ends. A wide link has one for each pair of phys. */
  public List<Link> links() {
    return links;
  }

  /** What the discover process found wrong. */
  public List<TopologyProblem> problems() {
    return problems;
  }

  /** This topology with names to print. The names of addresses that it lacks are ignored. */
  public Topology withNames(Map<SasAddress, String> names) {
    ImmutableMap<SasAddress, String> all =
        ImmutableMap.<SasAddress, String>builder()
            .putAll(this.names)
            .putAll(names)
            .buildKeepingLast();
    return new Topology(
        root,
        devices,
        links,
        problems.stream().map(problem -> problem.withNames(all)).collect(toImmutableList()),
        all);
  }

  /**
   * The part that a discover process at this address could find: all that is linked to it directly
   * or through expanders.
   *
   * @throws IllegalArgumentException if no device has the address
   */
  public Topology seenFrom(SasAddress address) {
    Device start = devices.get(address);
    if (start == null) {
      throw new IllegalArgumentException("no device of this topology has the address " + address);
    }
    Neighbours neighbours = new Neighbours(links);
    Builder part = builder().add(start);
    Deque<SasAddress> queue = new ArrayDeque<>(List.of(address));
    while (!queue.isEmpty()) {
      for (Neighbours.Lane lane : neighbours.of(queue.removeFirst())) {
        Device far = requireNonNull(devices.get(lane.far().sasAddress()));
        if (far.type().isExpander() && !part.devices.containsKey(far.sasAddress())) {
          queue.addLast(far.sasAddress());
        }
        part.add(far).link(lane.near(), lane.far(), lane.rate());
      }
    }
    return part.build().withNames(names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Topology topology
        && devices.equals(topology.devices)
        && links.equals(topology.links);
  }

  @Override
  public int hashCode() {
    // An enum's own hash code differs from run to run, so only addresses and phys are used.
    return 31 * devices.keySet().hashCode() + links.stream().map(Link::first).toList().hashCode();
  }

  /** A tree with a line for each device, and then a line for each problem. */
  @Override
  public String toString() {
    return new TopologyTree(this, names).print(root);
  }

  /** Collects devices and links in any order. */
  public static final class Builder {
    private final SortedMap<SasAddress, Device> devices = new TreeMap<>();
    private final Set<Link> links =
        new TreeSet<>(Comparator.comparing(Link::first).thenComparing(Link::second));
    private final Set<TopologyProblem> problems = new LinkedHashSet<>();
    private @Nullable SasAddress root;

    private Builder() {}

    /** Adds a device, unless one with its address was added before. */
    @CanIgnoreReturnValue
    public Builder add(Device device) {
      devices.putIfAbsent(device.sasAddress(), device);
      if (root == null) {
        root = device.sasAddress();
      }
      return this;
    }

    /** Adds what is attached to a phy of a device, and the link to it. */
    @CanIgnoreReturnValue
    public Builder attach(SasAddress device, int phy, Attachment far) {
      return add(far.device())
          .link(new Phy(device, phy), new Phy(far.sasAddress(), far.phy()), far.physicalRate());
    }

    /** Adds a problem. */
    @CanIgnoreReturnValue
    public Builder add(TopologyProblem problem) {
      problems.add(problem);
      return this;
    }

    /** Adds the devices, links and problems of a topology. */
    @CanIgnoreReturnValue
    public Builder addAll(Topology topology) {
      Optional.ofNullable(topology.root).flatMap(topology::device).ifPresent(this::add);
      topology.devices().forEach(this::add);
      links.addAll(topology.links);
      problems.addAll(topology.problems);
      return this;
    }

    /** Adds a physical link, unless one between these phys was added before. */
    @CanIgnoreReturnValue
    public Builder link(Phy one, Phy other, LinkRate rate) {
      links.add(new Link(one, other, rate));
      return this;
    }

    /**
     * The topology so far.
     *
     * @throws IllegalStateException if a link ends at a device that was not added
     */
    public Topology build() {
      for (Link link : links) {
        for (Phy end : List.of(link.first(), link.second())) {
          checkState(
              devices.containsKey(end.sasAddress()),
              "a link ends at %s, but no device has that address",
              end);
        }
      }
      return new Topology(
          root,
          ImmutableSortedMap.copyOfSorted(devices),
          ImmutableList.copyOf(links),
          ImmutableList.copyOf(problems),
          ImmutableMap.of());
    }
  }
}
