package org.sassim.scenarios.zoning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.smp.ZonePassword;

/** A random tree of zoning expanders, in which each lane has a cable of its own. */
final class Rack {
  /** One lane, from a device to the expander above it. */
  record Lane(Phy own, Phy upper) {
    Cable cable() {
      return upper.cable().orElseThrow();
    }

    @Override
    public String toString() {
      return own + " to " + upper;
    }
  }

  /** The lanes of one port of a host, a disk or an expander. */
  record Port(Device device, Target target, Expander upper, List<Lane> lanes) {}

  final Domain domain;
  final ZonePassword password;
  final List<Expander> expanders = new ArrayList<>();
  final List<Initiator> hosts = new ArrayList<>();
  final List<SasDisk> disks = new ArrayList<>();
  final List<Port> ports = new ArrayList<>();

  private final Random random;

  Rack(Domain domain, Random random) {
    this.domain = domain;
    this.random = random;
    password = random.nextBoolean() ? ZonePassword.ZERO : Zoned.SECRET;
    for (int count = 1 + random.nextInt(4); expanders.size() < count; ) {
      addExpander();
    }
    for (int count = 2 + random.nextInt(2); hosts.size() < count; ) {
      Initiator host = domain.addInitiator("host" + hosts.size(), pick(List.of(1, 2, 4)));
      hosts.add(host);
      attach(host, host, host.phys());
    }
    for (int count = 2 + random.nextInt(2); disks.size() < count; ) {
      addDisk();
    }
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  List<Port> portsOf(Device device) {
    return ports.stream().filter(port -> port.device.equals(device)).toList();
  }

  private void addExpander() {
    int lanes = pick(List.of(1, 2, 4));
    int subtractive = !expanders.isEmpty() && random.nextBoolean() ? lanes : 0;
    Expander expander =
        domain.addExpander(
            "expander" + expanders.size(),
            32,
            options ->
                options
                    .zonePassword(password)
                    .subtractive(IntStream.range(0, subtractive).toArray()));
    if (!expanders.isEmpty()) {
      attach(expander, expander, expander.phys().subList(0, lanes));
    }
    expanders.add(expander);
  }

  /** Its latency makes it answer in a connection of its own, on any of its lanes. */
  private void addDisk() {
    int width = 1 + random.nextInt(2);
    SasDisk disk =
        domain.addSasDisk(
            "disk" + disks.size(),
            options -> options.portWidth(width).mediaLatency(Duration.ofNanos(10_000)));
    disks.add(disk);
    for (int port = random.nextInt(2); port >= 0; port--) {
      attach(disk, disk.port(port), disk.phys().subList(port * width, (port + 1) * width));
    }
  }

  private void attach(Device device, Target target, List<Phy> phys) {
    Expander upper = pick(expanders);
    List<Lane> lanes = new ArrayList<>();
    for (Phy phy : phys) {
      Phy free = upper.phys().stream().filter(each -> each.cable().isEmpty()).findFirst().get();
      domain.connect(phy, free);
      lanes.add(new Lane(phy, free));
    }
    ports.add(new Port(device, target, upper, lanes));
  }
}
