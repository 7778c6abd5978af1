package org.sassim.scenarios.discovery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.scenarios.CheckedDomains;

/** A legal tree of expanders of mixed kinds, widths and rates, with hosts and disks anywhere. */
final class RandomDomain {
  private static final int PHYS = 16;

  /** Phys 0 to 2 of each expander are kept for the link to its parent. */
  private static final int UPLINK_PHYS = 3;

  final Domain domain;
  final List<Initiator> hosts = new ArrayList<>();
  final List<SasDisk> disks = new ArrayList<>();

  private final SplittableRandom random;
  private final List<Expander> expanders = new ArrayList<>();
  private final List<Cable> cables = new ArrayList<>();

  RandomDomain(long seed) {
    random = new SplittableRandom(seed);
    domain = CheckedDomains.create(seed);
    boolean mixed = random.nextInt(3) > 0;
    for (int left = random.nextInt(1, 8); left > 0; left--) {
      addExpander(mixed);
    }
    for (int left = random.nextInt(1, 4); left > 0; left--) {
      Initiator host = domain.addInitiator("host" + left, 2, options -> options.maxRate(anyRate()));
      hosts.add(host);
      attach(host, random.nextInt(1, 3));
    }
    for (int left = random.nextInt(1, 8); left > 0; left--) {
      SasDisk disk = domain.addSasDisk("disk" + left, options -> options.maxRate(anyRate()));
      disks.add(disk);
      attach(disk, 1);
    }
  }

  void powerOnInAnyOrder() {
    List<Device> off = new ArrayList<>(domain.devices());
    while (!off.isEmpty()) {
      off.remove(random.nextInt(off.size())).powerOn();
      pause();
    }
  }

  /** Pulls, plugs, moves, resets and power cycles, without waiting for discovery to catch up. */
  void disturb() {
    for (int left = random.nextInt(1, 6); left > 0; left--) {
      switch (random.nextInt(5)) {
        case 0 -> any(cables).unplug();
        case 1 -> cables.forEach(Cable::plug);
        case 2 -> move(any(disks));
        case 3 -> any(expanders).phy(random.nextInt(6)).linkReset();
        default -> powerCycle(any(domain.devices()));
      }
      pause();
    }
  }

  private void addExpander(boolean mixed) {
    boolean hasEnclosure = random.nextInt(4) == 0;
    boolean subtractive = mixed || random.nextBoolean();
    Expander expander =
        domain.addExpander(
            "expander" + expanders.size(),
            PHYS,
            options -> {
              options.maxRate(anyRate()).direct(PHYS - 1);
              if (hasEnclosure) {
                options.enclosure();
              }
              if (subtractive) {
                options.subtractive(0, 1, 2);
              }
              if (mixed && random.nextBoolean()) {
                options.externallyConfigurable(32);
              }
              if (mixed && random.nextInt(3) == 0) {
                options.sas11();
              }
            });
    if (!expanders.isEmpty()) {
      attach(expander, random.nextInt(1, UPLINK_PHYS + 1));
    }
    expanders.add(expander);
  }

  /** Attaches to an expander with room, or to none if all are full. */
  private void attach(Device device, int lanes) {
    List<List<Phy>> room =
        expanders.stream()
            .map(
                expander ->
                    expander
                        .phys()
                        .subList(
                            UPLINK_PHYS,
                            device instanceof Expander || expander.hasEnclosure() ? PHYS - 1 : PHYS)
                        .stream()
                        .filter(phy -> phy.cable().isEmpty())
                        .toList())
            .filter(free -> free.size() >= lanes)
            .toList();
    if (!room.isEmpty()) {
      List<Phy> free = any(room);
      int first = random.nextInt(free.size() - lanes + 1);
      for (int lane = 0; lane < lanes; lane++) {
        cables.add(domain.connect(free.get(first + lane), device.phy(lane)));
      }
    }
  }

  private void move(SasDisk disk) {
    disk.phy(0)
        .cable()
        .ifPresent(
            cable -> {
              cable.remove();
              cables.remove(cable);
            });
    // A phy that gets another signal within its DWS Reset Timeout never notices the exchange.
    domain.runFor(Duration.ofMillis(2));
    attach(disk, 1);
  }

  private void powerCycle(Device device) {
    device.powerOff();
    pause();
    device.powerOn();
  }

  /** From well within one pass of discovery to longer than a hot-plug retry. */
  private void pause() {
    domain.runFor(Duration.ofNanos(1L << random.nextInt(10, 28)));
  }

  private LinkRate anyRate() {
    return any(List.of(LinkRate.values()));
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
