package org.sassim.soak;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;

/**
 * Which plug belongs in which socket. A plug is a port of a host or disk, or the uplink of an
 * expander. The seats are legal at all times, and so are the cables, which are some of the seats.
 */
final class Cabling {
  final List<Connector> sockets = new ArrayList<>();
  final Set<Device> older = new LinkedHashSet<>();
  final Set<Device> withTableUplink = new LinkedHashSet<>();

  private final Map<Connector, Connector> seats = new LinkedHashMap<>();
  private final Dice dice;
  private final boolean zoned;

  Cabling(Dice dice, boolean zoned) {
    this.dice = dice;
    this.zoned = zoned;
  }

  Stream<Connector> plugs() {
    return seats.keySet().stream();
  }

  List<Connector> plugsOf(Device device) {
    return plugs().filter(plug -> plug.device().equals(device)).toList();
  }

  Connector socketOf(Connector plug) {
    return seats.get(plug);
  }

  Stream<Connector> freeSockets() {
    return sockets.stream().filter(each -> !seats.containsKey(each) && !seats.containsValue(each));
  }

  /** A cable that closes a loop leads from one socket to another. */
  boolean closesLoop(Connector plug) {
    return sockets.contains(plug);
  }

  /** The expander at the top of a device's fabric. */
  Device rootOf(Device expander) {
    return Iterables.getLast(upFrom(expander));
  }

  /** Gives plugs new sockets and removes their cables, unless the result would be illegal. */
  boolean reseat(Map<Connector, Connector> moves) {
    Map<Connector, Connector> before = new LinkedHashMap<>(seats);
    seats.putAll(moves);
    if (!plugs().allMatch(this::isLegal)) {
      seats.clear();
      seats.putAll(before);
      return false;
    }
    moves.keySet().forEach(plug -> plug.cable().ifPresent(Cable::remove));
    return true;
  }

  void unseat(Connector plug) {
    plug.cable().ifPresent(Cable::remove);
    seats.remove(plug);
  }

  /** Lays the cable of a plug, if it still has a seat and has no cable yet. */
  void connect(Connector plug) {
    Connector socket = seats.get(plug);
    if (socket != null && plug.cable().isEmpty()) {
      plug.device()
          .domain()
          .connect(socket.phy(), plug.phy(), Math.min(socket.width(), plug.width()))
          .setLength(dice.between(0, 10));
    }
  }

  String describe(Connector plug) {
    return plug + " in " + seats.get(plug);
  }

  private boolean isLegal(Connector plug) {
    Device device = plug.device();
    Device holder = seats.get(plug).device();
    if (device instanceof Disk) {
      return true;
    }
    // All behind an expander without zoning shares one zone group, so only disks are put there.
    if (!(holder instanceof Expander) || (zoned && older.contains(holder))) {
      return false;
    }
    if (device instanceof Initiator) {
      return true;
    }
    if (closesLoop(plug)) {
      // Between neighbours it would only widen their port, with mixed routing attributes.
      return allowsTableToTable(device)
          && allowsTableToTable(holder)
          && rootOf(device).equals(rootOf(holder))
          && upFrom(device).indexOf(holder) != 1
          && upFrom(holder).indexOf(device) != 1;
    }
    return !upFrom(holder).contains(device)
        && (!withTableUplink.contains(device) || allowsTableToTable(holder));
  }

  /** An older expander has no such links, and its route table ends at one (4.8.4). */
  boolean allowsTableToTable(Device expander) {
    return Collections.disjoint(upFrom(expander), older);
  }

  /** An expander and those above it, each once. */
  List<Device> upFrom(Device expander) {
    List<Device> path = new ArrayList<>();
    Optional<Device> next = Optional.of(expander);
    while (next.isPresent() && !path.contains(next.get())) {
      path.add(next.get());
      next =
          plugsOf(next.get()).stream()
              .filter(plug -> plug.device() instanceof Expander && !closesLoop(plug))
              .map(uplink -> seats.get(uplink).device())
              .findFirst();
    }
    return path;
  }
}
