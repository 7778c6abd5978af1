package org.sassim.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sassim.domain.Device;
import org.sassim.domain.DeviceOptions;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.phy.LinkRate;

/** Adds devices with random options, as the seed's shapes allow. */
final class Devices {
  private static final int ROUTE_INDEXES = 32;

  /** As many as the hosts have addresses. */
  private static final int AFFILIATIONS = 6;

  private static final long SECOND_ADDRESSES = 0x5000_0000_00AA_0000L;

  private final Rig rig;
  private final Dice dice;

  /** The options of the device that is being added, for the story. */
  private final List<String> chosen = new ArrayList<>();

  Devices(Rig rig) {
    this.rig = rig;
    this.dice = rig.dice;
  }

  /** Returns its uplink, which the root of a fabric leaves unused. */
  Connector addExpander(int sockets, boolean older, boolean tableUplink) {
    int width = width();
    boolean shares = rig.has(Shape.SHARED_SATA) && !dice.oneIn(3);
    Expander expander =
        rig.domain.addExpander(
            "e" + rig.expanders.size(),
            width * (sockets + 1),
            options -> {
              choose(!tableUplink, "subtractive uplink", () -> options.subtractive(phys(0, width)));
              chooseExpanderOptions(options, older, shares);
            });
    Duration smpTime = dice.upTo(Duration.ofNanos(1_500_000));
    choose(dice.oneIn(2), "SMP in " + smpTime, () -> expander.setSmpResponseTime(smpTime));
    rig.expanders.add(told(expander));
    IntStream.rangeClosed(1, sockets)
        .forEach(socket -> rig.cabling.sockets.add(new Connector(expander, socket * width, width)));
    if (shares) {
      rig.sharing.add(expander);
    }
    if (older) {
      rig.cabling.older.add(expander);
    }
    if (tableUplink) {
      rig.cabling.withTableUplink.add(expander);
    }
    return new Connector(expander, 0, width);
  }

  /** Returns its ports. Two in one fabric need two addresses (4.2.7). */
  List<Connector> addHost(int ports, boolean oneFabric) {
    int width = width();
    int number = rig.hosts.size();
    boolean hasBay = rig.has(Shape.DIRECT_ATTACHMENT) && number == 0;
    Initiator host =
        rig.domain.addInitiator(
            "host" + number,
            width * (ports + (hasBay ? 1 : 0)),
            options -> {
              choose(
                  ports == 2 && (oneFabric || dice.oneIn(2)),
                  "two addresses",
                  () -> options.phyAddress(SECOND_ADDRESSES + number, phys(width, width)));
              chooseHostOptions(options);
            });
    rig.hosts.add(told(host));
    if (hasBay) {
      rig.cabling.sockets.add(new Connector(host, ports * width, width));
    }
    return connectors(host, ports, width);
  }

  /** Returns the ports that are to be cabled. */
  List<Connector> addDisk(int sasPorts) {
    String name = "disk" + rig.disks.size();
    if (rig.has(Shape.SATA) && !dice.oneIn(3)) {
      long firstBlock = Traffic.firstBlockOf(rig.disks.size());
      SataDisk disk =
          rig.domain.addSataDisk(name, options -> chooseSataOptions(options, firstBlock));
      rig.disks.add(told(disk));
      return connectors(disk, 1, 1);
    }
    int width = Math.min(width(), 2);
    SasDisk disk =
        rig.domain.addSasDisk(name, options -> chooseSasOptions(options.portWidth(width)));
    rig.disks.add(told(disk));
    return connectors(disk, sasPorts, width);
  }

  private void chooseExpanderOptions(ExpanderOptions options, boolean older, boolean shares) {
    boolean sas11 = older && !dice.oneIn(3);
    choose(sas11, "SAS-1.1", options::sas11);
    choose(
        older && (!sas11 || !dice.oneIn(3)),
        "externally configurable",
        () -> options.externallyConfigurable(ROUTE_INDEXES));
    if (!sas11) {
      chooseRates(options);
      choose(dice.oneIn(8), "PHY BUSY", () -> options.phyBusy(Duration.ofMillis(100)));
    }
    boolean several = dice.oneIn(2);
    choose(shares && several, "several affiliations", () -> options.affiliations(AFFILIATIONS));
    choose(shares && !several, "no affiliations", options::withoutAffiliations);
    choose(sometimes(Shape.SATA, 4) && !shares, "no SATA names", options::withoutSataNames);
    choose(sometimes(Shape.SLOW_SPIN_UP, 2), "spin-up hold", options::spinUpHold);
    choose(
        sometimes(Shape.SLOW_SPIN_UP, 2),
        "staggered spin-up",
        () -> options.staggeredSpinUp(1, Duration.ofMillis(200)));
  }

  private void chooseHostOptions(InitiatorOptions options) {
    if (sometimes(Shape.MULTIPLEXING, 3)) {
      choose(true, "multiplexing by discovery", options::multiplexingByDiscovery);
    } else {
      chooseRates(options);
    }
    choose(sometimes(Shape.SHARED_SATA, 2), "clears affiliations", options::clearsAffiliations);
    choose(dice.oneIn(4), "queue depth 2", () -> options.queueDepth(2));
  }

  private void chooseSasOptions(SasDiskOptions options) {
    chooseRates(options);
    chooseTimes(options::mediaLatency, options::spinUpTime);
    choose(dice.oneIn(4), "queue depth 3", () -> options.queueDepth(3));
    choose(dice.oneIn(2), "announces resets", options::broadcastAsynchronousEvent);
  }

  private void chooseSataOptions(SataDiskOptions options, long firstBlock) {
    int depth = dice.pick(List.of(0, 2, 32));
    choose(true, "SATA with " + depth + " tags", () -> options.queueDepth(depth));
    LinkRate rate = slowRate();
    choose(sometimes(Shape.MIXED_RATES, 2), "at most " + rate, () -> options.maxRate(rate));
    chooseTimes(options::mediaLatency, options::spinUpTime);
    choose(sometimes(Shape.SLOW_SPIN_UP, 3), "powers up in standby", options::powersUpInStandby);
    options.deviceServer((disk, builtIn) -> new StrayCommandTrap(disk, firstBlock, builtIn));
  }

  private void chooseRates(DeviceOptions<?> options) {
    LinkRate rate = slowRate();
    choose(sometimes(Shape.MIXED_RATES, 3), "at most " + rate, () -> options.maxRate(rate));
    LinkRate logical = dice.pick(List.of(LinkRate.G1, LinkRate.G2, LinkRate.G2, LinkRate.G3));
    choose(
        rig.has(Shape.MULTIPLEXING) && !dice.oneIn(4),
        "multiplexing to " + logical,
        () -> options.multiplexing(logical));
  }

  private void chooseTimes(Consumer<Duration> mediaLatency, Consumer<Duration> spinUpTime) {
    Duration latency = dice.upTo(Duration.ofMillis(50));
    choose(true, "latency " + latency, () -> mediaLatency.accept(latency));
    Duration spinUp = dice.upTo(Duration.ofSeconds(3));
    choose(rig.has(Shape.SLOW_SPIN_UP), "spin-up " + spinUp, () -> spinUpTime.accept(spinUp));
  }

  private void choose(boolean wanted, String name, Runnable option) {
    if (wanted) {
      chosen.add(name);
      option.run();
    }
  }

  private <D extends Device> D told(D device) {
    rig.story.tell("add " + device + " " + device.sasAddress() + " " + chosen);
    chosen.clear();
    return device;
  }

  private boolean sometimes(Shape shape, int oneIn) {
    return rig.has(shape) && dice.oneIn(oneIn);
  }

  private LinkRate slowRate() {
    return dice.pick(List.of(LinkRate.G1, LinkRate.G2));
  }

  private int width() {
    return rig.has(Shape.WIDE_PORTS) ? dice.pick(List.of(1, 2, 2, 2, 4)) : 1;
  }

  private static int[] phys(int first, int count) {
    return IntStream.range(first, first + count).toArray();
  }

  private static List<Connector> connectors(Device device, int count, int width) {
    return IntStream.range(0, count)
        .mapToObj(port -> new Connector(device, port * width, width))
        .toList();
  }
}
