package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.rest;
import static org.sassim.scenarios.zoning.Zoned.successesOfABurst;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.ZoneAssignment;

/** Zoning while lanes come and go. The model is a set of pairs, and the judge is real reads. */
@Checked
class RezoningPropertyTest {
  @Property(tries = 12, shrinking = ShrinkingMode.OFF)
  void whileEveryPortKeepsALaneOneZoningIsEnough(@ForAll long seed) {
    Story story = new Story(seed);
    for (int zoning = 0; zoning < 3; zoning++) {
      story.zoneWhileLanesFail();
    }
  }

  @Property(tries = 8, shrinking = ShrinkingMode.OFF)
  void whateverIsLostASecondZoningRepairsIt(@ForAll long seed) {
    Story story = new Story(seed);
    story.startWithDeadLanes();
    for (int zoning = 0; zoning < 3; zoning++) {
      story.zoneWhilePortsFail();
    }
  }

  @Property(tries = 8, shrinking = ShrinkingMode.OFF)
  void aPhyThatWasDownAdmitsNoStranger(@ForAll long seed) {
    new Story(seed).offerAPhyToAStranger();
  }

  private static final class Story {
    private final Random random;
    private final Rack rack;
    private final Domain domain;
    private final Set<List<Device>> allowed = new LinkedHashSet<>();
    private final Set<List<Device>> zonedBy = new HashSet<>();
    private final List<Rack.Lane> failed = new ArrayList<>();
    private final List<Phy> disabled = new ArrayList<>();
    private final List<String> told = new ArrayList<>();
    private Initiator manager;
    private boolean saves;
    private boolean closesEmptyPhys;

    Story(long seed) {
      random = new Random(seed);
      domain = CheckedDomains.create();
      rack = new Rack(domain, random);
      manager = rack.hosts.get(0);
      told.add("seed " + seed + ", " + rack.ports.stream().map(Rack.Port::lanes).toList());
      changePlan();
    }

    /** No manager can know whose those lanes are. */
    void startWithDeadLanes() {
      rack.ports.stream()
          .flatMap(port -> port.lanes().stream())
          .filter(lane -> random.nextInt(6) == 0)
          .forEach(failed::add);
      told.add("dead " + failed);
      failed.forEach(lane -> lane.cable().cut());
    }

    void zoneWhileLanesFail() {
      chooseAZoning();
      for (Rack.Port port : rack.ports) {
        Rack.Lane survivor = rack.pick(port.lanes());
        port.lanes().stream()
            .filter(lane -> !lane.equals(survivor) && random.nextInt(3) == 0)
            .forEach(failed::add);
      }
      failLanes();
      assertThat(tryToZone()).as("%s", told).isPresent();
      List<Rack.Lane> suspects = healLanes();
      assertExact();
      if (random.nextBoolean()) {
        cyclePower();
        if (!saves) {
          zone();
        }
        assertExact();
      }
      assertExactOnNoLanesBut(suspects);
    }

    void zoneWhilePortsFail() {
      chooseAZoning();
      Rack.Port lost = rack.pick(rack.ports.subList(0, 1 + random.nextInt(rack.ports.size())));
      for (Rack.Port port : rack.ports) {
        port.lanes().stream()
            .filter(lane -> port.equals(lost) || random.nextInt(8) == 0)
            .forEach(failed::add);
      }
      failLanes();
      Set<List<Device>> zonedBefore = Set.copyOf(zonedBy);
      boolean reboots = random.nextInt(5) == 0;
      if (reboots) {
        after(aMoment(), () -> reboot(random.nextBoolean() ? manager : rack.pick(rack.expanders)));
      }
      Optional<ZoneAssignment> result = tryToZone();
      List<Rack.Lane> suspects = healLanes();
      if (!reboots) {
        result.ifPresent(assignment -> assertHonest(assignment, zonedBefore));
      }
      if (random.nextBoolean()) {
        cyclePower();
      }
      assertThat(zone().unreachedExpanders()).as("%s", told).isEmpty();
      assertExact();
      assertExactOnNoLanesBut(suspects);
    }

    /** A saved lane of a port that is up belongs to that port, unless empty phys are closed. */
    void offerAPhyToAStranger() {
      chooseAZoning();
      zone();
      List<Rack.Port> spare =
          rack.ports.stream()
              .filter(port -> port.lanes().size() > 1 || rack.portsOf(port.device()).size() > 1)
              .toList();
      if (spare.isEmpty()) {
        return;
      }
      Rack.Port port = rack.pick(spare);
      Rack.Lane lane = rack.pick(port.lanes());
      lane.cable().remove();
      told.add("removed the cable at " + lane.upper());
      rest(domain);
      chooseAZoning();
      closesEmptyPhys = saves && port.lanes().size() > 1 && !(port.device() instanceof Expander);
      zone();
      Initiator host = domain.addInitiator("strangeHost", 1);
      SasDisk disk = domain.addSasDisk("strangeDisk");
      domain.powerOn();
      for (Device stranger : random.nextBoolean() ? List.of(host, disk) : List.of(disk, host)) {
        Cable cable = domain.connect(lane.upper(), stranger.phy(0));
        if (saves && random.nextBoolean()) {
          cyclePower();
        }
        rest(domain);
        if (stranger.equals(host)) {
          assertThat(rack.disks).as("%s", told).allMatch(own -> successesOfABurst(host, own) == 0);
        } else {
          assertThat(rack.hosts).as("%s", told).allMatch(own -> successesOfABurst(own, disk) == 0);
        }
        cable.remove();
        rest(domain);
      }
    }

    private void chooseAZoning() {
      bringUp(domain);
      if (random.nextBoolean()) {
        changePlan();
      }
      if (random.nextInt(3) == 0) {
        manager = rack.pick(rack.hosts);
      }
      saves = random.nextBoolean();
    }

    private void changePlan() {
      allowed.clear();
      for (Initiator host : rack.hosts) {
        rack.disks.stream()
            .filter(disk -> random.nextBoolean())
            .forEach(disk -> allowed.add(List.of(host, disk)));
      }
    }

    /** Some fail long before the zoning, some just before, and some while it runs. */
    private void failLanes() {
      List<Rack.Lane> late = new ArrayList<>();
      for (Rack.Lane lane : failed) {
        if (random.nextInt(3) == 0) {
          faultOf(lane).run();
        } else {
          late.add(lane);
        }
      }
      rest(domain);
      if (random.nextInt(5) == 0) {
        cyclePower();
      }
      for (Rack.Lane lane : late) {
        after(random.nextBoolean() ? Duration.ZERO : aMoment(), faultOf(lane));
      }
      for (Rack.Lane lane : failed) {
        if (random.nextInt(3) == 0) {
          after(aMoment(), () -> revive(lane));
        }
      }
      domain.runFor(Duration.ofNanos(random.nextBoolean() ? 0 : random.nextInt(1_500_000)));
    }

    private Runnable faultOf(Rack.Lane lane) {
      Phy end = random.nextBoolean() ? lane.own() : lane.upper();
      int kind = random.nextInt(4);
      return () -> {
        told.add(
            "%s: %s %s"
                .formatted(
                    domain.now(), List.of("cut", "unplug", "disable", "reset").get(kind), end));
        switch (kind) {
          case 0 -> lane.cable().cut();
          case 1 -> lane.cable().unplug();
          case 2 -> {
            disabled.add(end);
            end.disable();
          }
          default -> end.linkReset();
        }
      };
    }

    /** A zoning lasts a few milliseconds, and 100 more if it waits for a link. */
    private Duration aMoment() {
      return Duration.ofMillis(random.nextInt(3) == 0 ? 100 : 0)
          .plusNanos(random.nextInt(1_000_000 << random.nextInt(5)));
    }

    private void after(Duration delay, Runnable action) {
      domain.scheduler().delay(delay).onSuccess(unused -> action.run());
    }

    private void revive(Rack.Lane lane) {
      told.add(domain.now() + ": revive " + lane.upper());
      lane.cable().heal();
      lane.cable().plug();
      lane.own().linkReset();
      if (disabled.remove(lane.upper())) {
        lane.upper().linkReset();
      }
    }

    private List<Rack.Lane> healLanes() {
      rest(domain);
      List<Rack.Lane> healed = List.copyOf(failed);
      failed.clear();
      healed.forEach(this::revive);
      rest(domain);
      return healed;
    }

    private void reboot(Device device) {
      told.add(domain.now() + ": reboot " + device);
      device.powerOff();
      device.powerOn();
    }

    private void cyclePower() {
      List<Device> cycled = new ArrayList<>(domain.devices());
      if (random.nextBoolean()) {
        cycled.removeIf(device -> random.nextBoolean());
      }
      told.add("power cycle of " + cycled);
      cycled.forEach(Device::powerOff);
      domain.runFor(Duration.ofMillis(10));
      domain.powerOn();
      rest(domain);
    }

    private ZoneAssignment zone() {
      Optional<ZoneAssignment> result = tryToZone();
      assertThat(result).as("%s", told).isPresent();
      rest(domain);
      return result.orElseThrow();
    }

    private Optional<ZoneAssignment> tryToZone() {
      told.add("%s: %s zones %s, saving %s".formatted(domain.now(), manager, allowed, saves));
      try {
        ZoneAssignment result =
            manager
                .zone(
                    zones -> {
                      allowed.forEach(pair -> zones.allow(pair.get(0), pair.get(1)));
                      zones.password(rack.password);
                      if (saves) {
                        zones.save();
                      }
                      if (closesEmptyPhys) {
                        zones.closeEmptyPhys();
                      }
                    })
                .await();
        told.add(domain.now() + ": " + result);
        rack.expanders.stream()
            .filter(expander -> result.expanders().contains(expander.sasAddress()))
            .forEach(expander -> zonedBy.add(List.of(manager, expander)));
        return Optional.of(result);
      } catch (OperationFailedException failure) {
        told.add(domain.now() + ": " + failure.getMessage());
        // Locks that it could not release refuse nothing, but answer RETRY until they expire.
        domain.runFor(Duration.ofSeconds(failure.reason().contains("stay locked") ? 20 : 0));
        return Optional.empty();
      }
    }

    /** Only the expanders that were left out may admit what is forbidden, and they are named. */
    private void assertHonest(ZoneAssignment result, Set<List<Device>> zonedBefore) {
      List<Expander> leftOut =
          rack.expanders.stream()
              .filter(expander -> !result.expanders().contains(expander.sasAddress()))
              .toList();
      assertThat(leftOut)
          .as("%s", told)
          .filteredOn(expander -> zonedBefore.contains(List.of(manager, expander)))
          .allMatch(expander -> result.unreachedExpanders().contains(expander.sasAddress()));
      for (Initiator host : rack.hosts) {
        for (SasDisk disk : rack.disks) {
          for (Rack.Port port : rack.portsOf(disk)) {
            if (!allowed.contains(List.of(host, disk))
                && !leftOut.containsAll(List.of(port.upper(), rack.portsOf(host).get(0).upper()))) {
              assertThat(successesOfABurst(host, port.target()))
                  .as("%s reads %s after %s", host, port.target(), told)
                  .isZero();
            }
          }
        }
      }
    }

    private void assertExact() {
      for (Initiator host : rack.hosts) {
        assertThat(host.topology().problems()).as("%s after %s", host, told).isEmpty();
        for (SasDisk disk : rack.disks) {
          boolean mayRead = allowed.contains(List.of(host, disk));
          for (Rack.Port port : rack.portsOf(disk)) {
            assertThat(
                    List.of(
                        successesOfABurst(host, port.target()),
                        host.sees(port.target()),
                        domain.reachability(host, port.target()).isReachable()))
                .as("%s and %s after %s", host, port.target(), told)
                .containsExactly(mayRead ? Zoned.BURST : 0, mayRead, mayRead);
          }
        }
      }
    }

    /** Traffic avoids some bad lanes, so each suspect must carry its port's traffic alone. */
    private void assertExactOnNoLanesBut(List<Rack.Lane> suspects) {
      for (Rack.Port port : rack.ports) {
        List<Rack.Lane> own = port.lanes().stream().filter(suspects::contains).toList();
        if (!own.isEmpty()) {
          Rack.Lane alone = rack.pick(own);
          port.lanes().stream().filter(lane -> !lane.equals(alone)).forEach(failed::add);
        }
      }
      told.add("unplug " + failed);
      failed.forEach(lane -> lane.cable().unplug());
      rest(domain);
      assertExact();
      healLanes();
    }
  }
}
