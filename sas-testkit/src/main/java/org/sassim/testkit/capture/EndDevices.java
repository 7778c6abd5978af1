package org.sassim.testkit.capture;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/** Gathers the ports that the expanders see into hosts and disks. */
final class EndDevices {
  enum Kind {
    HOST("host"),
    /** A target that no disk can stand for, so that an adapter in target mode has to. */
    OTHER("device"),
    SAS_DISK("disk"),
    SATA_DISK("disk");

    final String prefix;

    Kind(String prefix) {
      this.prefix = prefix;
    }
  }

  /** A phy of an expander, with an end device attached. */
  record Lane(Dump expander, PhyEntry entry) {}

  /** One device. */
  static final class Found {
    final Kind kind;
    final List<Lane> lanes = new ArrayList<>();
    String name = "";

    /** Of a SAS disk: the address of its first port, and the phys in each port. */
    long address;

    int portWidth;

    Found(Kind kind, Collection<Lane> lanes) {
      this.kind = kind;
      this.lanes.addAll(lanes);
    }

    PhyEntry first() {
      return lanes.get(0).entry;
    }
  }

  private static final int WIDEST_DISK_PORT = 4;

  /** Adapters that give each port an address count up from one base, by less than their phys. */
  private static final int ADAPTER_PHYS = 8;

  private final List<Found> found = new ArrayList<>();
  private final List<Found> hosts = new ArrayList<>();
  private final Map<Long, Found> disks = new HashMap<>();
  private final ListMultimap<Long, Lane> ports =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();

  private EndDevices() {}

  /** The devices in the order of their appearance, with their names. */
  static List<Found> of(Fabric fabric, Notes notes) {
    EndDevices devices = new EndDevices();
    Map<Long, Dump> expanders = Maps.uniqueIndex(fabric.expanders, dump -> dump.address);
    List<Lane> lanes =
        fabric.expanders.stream()
            .flatMap(
                dump ->
                    dump.phys(entry -> entry.isSasEndDevice() || hasSataDisk(entry))
                        .map(entry -> new Lane(dump, entry)))
            .sorted(
                Comparator.<Lane, Boolean>comparing(lane -> lane.entry.guessed)
                    .thenComparingLong(lane -> lane.entry.place.order()))
            .toList();
    for (Lane lane : lanes) {
      Dump same = expanders.get(lane.entry.address);
      if (same != null && lane.entry.isSasEndDevice()) {
        throw lane.entry.place.contradicts(
            same.place,
            Addresses.text(same.address) + " is an end device here, and an expander there");
      }
      devices.addToPort(lane);
    }
    lanes.forEach(devices::addToDevice);
    Multiset<String> counts = HashMultiset.create();
    devices.found.forEach(
        device -> device.name = device.kind.prefix + counts.add(device.kind.prefix, 1));
    devices.found.forEach(device -> devices.remarkOn(device, notes));
    return devices.found;
  }

  /** Only a SATA disk is held for spin-up, or stands behind a port selector. */
  static boolean hasSataDisk(PhyEntry entry) {
    return entry.isSata() || entry.state == State.SPINUP_HOLD || entry.state == State.PORT_SELECTOR;
  }

  private void addToPort(Lane lane) {
    PhyEntry entry = lane.entry;
    if (entry.address == 0) {
      return;
    }
    for (Lane other : ports.get(entry.address)) {
      if (!entry.isSameKind(other.entry)) {
        throw entry.place.contradicts(
            other.entry.place, "one port is " + entry + " here, and " + other.entry + " there");
      }
      // The bridges of expanders that were never given their addresses may all have the same.
      if (entry.attachedPhy == other.entry.attachedPhy && !entry.isSata()) {
        throw entry.place.contradicts(other.entry.place, "two phys are attached to " + entry);
      }
    }
    ports.put(entry.address, lane);
  }

  private void addToDevice(Lane lane) {
    if (hasSataDisk(lane.entry)) {
      found.add(new Found(Kind.SATA_DISK, List.of(lane)));
      return;
    }
    List<Lane> port = ports.get(lane.entry.address);
    if (!port.get(0).equals(lane)) {
      return;
    }
    if (lane.entry.isHost()) {
      addHostPort(port);
    } else if (!lane.entry.target.contains(Bit.SSP) || !addDiskPort(port)) {
      found.add(new Found(Kind.OTHER, port));
    }
  }

  private void addHostPort(List<Lane> port) {
    PhyEntry entry = port.get(0).entry;
    Set<Integer> phys = port.stream().map(lane -> lane.entry.attachedPhy).collect(toSet());
    for (Found host : hosts) {
      if (Addresses.distance(host.first().address, entry.address) < ADAPTER_PHYS
          && host.first().isSameKind(entry)
          && host.lanes.stream().noneMatch(lane -> phys.contains(lane.entry.attachedPhy))) {
        host.lanes.addAll(port);
        return;
      }
    }
    Found host = new Found(Kind.HOST, port);
    hosts.add(host);
    found.add(host);
  }

  /** A disk's second port has the next address and the next phys. Returns whether a disk fits. */
  private boolean addDiskPort(List<Lane> port) {
    PhyEntry entry = port.get(0).entry;
    if (disks.containsKey(entry.address)) {
      return true;
    }
    for (boolean paired : List.of(true, false)) {
      for (int width = 1; width <= WIDEST_DISK_PORT; width++) {
        int index = entry.attachedPhy / width;
        long otherAddress = index == 0 ? entry.address + 1 : entry.address - 1;
        List<Lane> other =
            paired && !disks.containsKey(otherAddress) ? ports.get(otherAddress) : List.of();
        boolean pairs =
            !other.isEmpty()
                && other.get(0).entry.isSameKind(entry)
                && fits(other, width, 1 - index);
        if (index <= 1 && fits(port, width, index) && pairs == paired && entry.address != index) {
          Found disk = new Found(Kind.SAS_DISK, port);
          disk.lanes.addAll(other);
          disk.address = entry.address - index;
          disk.portWidth = width;
          disk.lanes.forEach(lane -> disks.put(lane.entry.address, disk));
          found.add(disk);
          return true;
        }
      }
    }
    return false;
  }

  private static boolean fits(List<Lane> port, int width, int index) {
    return port.stream().allMatch(lane -> lane.entry.attachedPhy / width == index);
  }

  private void remarkOn(Found device, Notes notes) {
    long addresses = device.lanes.stream().map(lane -> lane.entry.address).distinct().count();
    if (device.kind == Kind.HOST && addresses > 1) {
      notes.add(
          device.name,
          "neighbouring addresses on different phys are taken for the ports of one adapter");
    } else if (device.kind == Kind.OTHER) {
      notes.add(
          device.name,
          "neither a host nor a disk; an adapter that claims its protocols stands in for it");
    } else if (device.kind == Kind.SAS_DISK
        && addresses == 1
        && ports.containsKey(device.address)
        && ports.containsKey(device.address + 1)) {
      notes.add(
          device.name,
          "its unused port has another device's address, so send requests to its port(n), and not to the whole disk");
    }
  }
}
