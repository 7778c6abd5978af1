package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.decoding.Protocols;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;

/** The devices of a domain, with their names and addresses. It serves the user, never a device. */
final class Inventory {
  /** NAA 5h. Each device gets a block of addresses, with room for one for each phy. */
  private static final long FIRST_ADDRESS = 0x5000_0000_0000_0100L;

  private static final long ADDRESSES_PER_DEVICE = 0x100;

  /** With two addresses to a disk, no expander route table could hold more. */
  private static final int MOST_DEVICES = 32_768;

  private final Map<String, Device> devices = new LinkedHashMap<>();
  private final Map<SasAddress, String> names = new LinkedHashMap<>();
  private final Set<Long> blocksInUse = new LinkedHashSet<>();
  private ImmutableSet<Device> unlisted = ImmutableSet.of();

  /** Null since the last change. */
  private @Nullable ImmutableList<Device> listed;

  static void checkRoom(String name, int devices) {
    checkArgument(
        devices < MOST_DEVICES,
        "cannot add %s: a domain holds at most %s devices",
        name,
        MOST_DEVICES);
  }

  void checkNewName(String name) {
    checkArgument(!name.isBlank(), "a device needs a name, but \"%s\" is blank", name);
    checkArgument(
        !devices.containsKey(name),
        "this domain already has a device named %s; pick another name",
        name);
  }

  /** An address that no device has, whatever addresses the user chose. */
  SasAddress nextAddress() {
    long address = FIRST_ADDRESS + devices.size() * ADDRESSES_PER_DEVICE;
    while (blocksInUse.contains(address / ADDRESSES_PER_DEVICE)) {
      address += ADDRESSES_PER_DEVICE;
    }
    return SasAddress.of(address);
  }

  void add(Device device) {
    devices.put(device.name(), device);
    listed = null;
    for (Phy phy : device.phys()) {
      names.putIfAbsent(phy.sasAddress(), device.name());
      blocksInUse.add(phy.sasAddress().toLong() / ADDRESSES_PER_DEVICE);
    }
    if (device instanceof Expander expander) {
      expander
          .otherAddresses()
          .forEach(other -> blocksInUse.add(other.toLong() / ADDRESSES_PER_DEVICE));
    }
    enclosureOf(device)
        .ifPresent(enclosure -> names.putIfAbsent(enclosure.sasAddress(), enclosure.toString()));
  }

  /** The address of a bridge passes to each disk that is cabled to it. */
  void rename(SasAddress address, Device device) {
    String former = names.put(address, device.name());
    var trace = device.domain().simulation().trace();
    if (former != null
        && !former.equals(device.name())
        && trace.decoder() instanceof Protocols decoder) {
      trace.setDecoder(decoder.afterRenaming(address, former));
    }
  }

  Device named(String name) {
    Device device = devices.get(name);
    checkArgument(device != null, "this domain has no device named %s", name);
    return device;
  }

  int size() {
    return devices.size();
  }

  List<Device> devices() {
    if (listed == null) {
      listed =
          devices.values().stream()
              .filter(device -> !unlisted.contains(device))
              .collect(toImmutableList());
    }
    return listed;
  }

  void unlist(Set<Device> hidden) {
    unlisted = ImmutableSet.copyOf(hidden);
    listed = null;
  }

  /** The name of the device that has this address, or else the address. */
  String nameOf(SasAddress address) {
    return names.containsKey(address) ? names.get(address) : address.toString();
  }

  /** A view of the name of every address. */
  Map<SasAddress, String> names() {
    return Collections.unmodifiableMap(names);
  }

  Topology withNames(Topology topology) {
    return topology.withNames(names);
  }

  Topology topology() {
    Topology.Builder truth = Topology.builder();
    for (Device device : devices.values()) {
      for (Phy phy : device.phys()) {
        if (device.isPowered() && !(device instanceof Disk)) {
          truth.add(device.describe(phy.sasAddress()));
        }
        phy.addLinkTo(truth);
      }
      enclosureOf(device).ifPresent(enclosure -> enclosure.addLinkTo(truth));
    }
    return withNames(truth.build());
  }

  private static Optional<Enclosure> enclosureOf(Device device) {
    return device instanceof Expander expander && expander.hasEnclosure()
        ? Optional.of(expander.enclosure())
        : Optional.empty();
  }
}
