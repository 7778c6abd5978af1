package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.hearers;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.table;
import static org.sassim.scenarios.zoning.Zoned.tell;

import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ConfigureZonePhyInformationRequest;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSmp;

/** Random trees of expanders under random permissions, against a model that is one set of pairs. */
@Checked
class ZoningPropertyTest {
  private final Domain domain = CheckedDomains.create();
  private final List<Expander> expanders = new ArrayList<>();
  private final List<Initiator> hosts = new ArrayList<>();
  private final List<Device> devices = new ArrayList<>();
  private final List<Cable> cables = new ArrayList<>();
  private final Set<Set<Device>> permitted = new HashSet<>();

  @Property(tries = 10, shrinking = ShrinkingMode.OFF)
  void theZoneManagerPermitsExactlyThePlan(@ForAll long seed) {
    new ZoningPropertyTest().checkManager(new Random(seed));
  }

  @Property(tries = 10, shrinking = ShrinkingMode.OFF)
  void expandersEnforceExactlyTheirTable(@ForAll long seed) {
    new ZoningPropertyTest().checkTables(new Random(seed));
  }

  private void checkManager(Random random) {
    build(random, 128);
    for (int plan = 0; plan < 2; plan++) {
      permitted.clear();
      pick(random, hosts)
          .zone(
              zones -> {
                zones.save();
                pairs()
                    .filter(pair -> random.nextInt(5) < 2)
                    .forEach(
                        pair -> {
                          permitted.add(Set.copyOf(pair));
                          zones.allow(pair.get(0), pair.get(1));
                        });
              })
          .await();
      assertMatchesModel();
    }
    disturb(random);
  }

  /** Loads random groups and rows by hand, the fixed groups among them. */
  private void checkTables(Random random) {
    int width = random.nextBoolean() ? 128 : 256;
    build(random, width);
    List<Integer> groups = List.of(0, 1, 2, 5, 8, 9, 64, width - 1);
    Map<Device, Integer> groupOf = new HashMap<>();
    devices.forEach(device -> groupOf.put(device, pick(random, groups)));
    Set<List<Integer>> table = new HashSet<>();
    List<SmpRequest<?>> loads = new ArrayList<>();
    for (int source : groups) {
      List<Integer> row = groups.stream().filter(group -> random.nextBoolean()).toList();
      loads.add(
          ZoneSmp.configureZonePermissionTable(width, source)
              .row(Ints.toArray(row))
              .save(ZoneSave.ALSO));
      for (int destination : groups) {
        Set<List<Integer>> cells =
            new HashSet<>(List.of(List.of(source, destination), List.of(destination, source)));
        table.removeAll(cells);
        if (row.contains(destination)
            && Collections.disjoint(List.of(source, destination), List.of(0, 5))) {
          table.addAll(cells);
        }
      }
    }
    pairs()
        .forEach(
            pair -> {
              List<Integer> cell = pair.stream().map(groupOf::get).toList();
              if (cell.contains(1) || table.contains(cell)) {
                permitted.add(Set.copyOf(pair));
              }
            });

    Initiator manager = hosts.get(0);
    for (Expander expander : expanders) {
      ConfigureZonePhyInformationRequest phys = ZoneSmp.configureZonePhyInformation();
      for (Phy phy : expander.phys()) {
        Optional<Device> attached =
            devices.stream()
                .filter(device -> device.phy(0).cable().equals(phy.cable()))
                .findFirst();
        if (phy.cable().isPresent()) {
          phys =
              phys.phy(
                  phy.identifier(),
                  attached
                      .map(device -> ZonePhyInformation.group(groupOf.get(device)))
                      .orElse(ZonePhyInformation.group(1).inside()));
        }
      }
      tell(
          manager,
          expander,
          lock(ZonePassword.ZERO),
          phys.save(ZoneSave.ALSO),
          ZoneSmp.enableZoning().save(ZoneSave.ALSO));
      loads.forEach(load -> tell(manager, expander, load));
      tell(manager, expander, ZoneSmp.zoneActivate(), ZoneSmp.zoneUnlock());
    }
    expanders.stream()
        .skip(1)
        .forEach(
            expander ->
                expander.phys().stream()
                    .filter(phy -> phy.cable().equals(expander.phy(0).cable()))
                    .forEach(Phy::linkReset));
    assertMatchesModel();
    disturb(random);
  }

  private void disturb(Random random) {
    Cable cable = pick(random, cables);
    cable.unplug();
    domain.runFor(Duration.ofMillis(random.nextInt(600)));
    cable.plug();
    assertMatchesModel();

    List<Expander> cycled = random.nextBoolean() ? expanders : List.of(pick(random, expanders));
    cycled.forEach(Device::powerOff);
    domain.runFor(Duration.ofMillis(random.nextInt(50)));
    domain.powerOn();
    assertMatchesModel();
  }

  private void build(Random random, int leastGroups) {
    for (int count = 2 + random.nextInt(3); expanders.size() < count; ) {
      boolean subtractive = !expanders.isEmpty() && random.nextBoolean();
      int lanes = 1 + random.nextInt(2);
      Expander expander =
          domain.addExpander(
              "expander" + expanders.size(),
              16,
              options ->
                  options
                      .zoneGroups(random.nextBoolean() ? 256 : leastGroups)
                      .subtractive(IntStream.range(0, subtractive ? lanes : 0).toArray()));
      if (!expanders.isEmpty()) {
        cables.add(domain.connect(expander, pick(random, expanders), lanes));
      }
      expanders.add(expander);
    }
    for (int count = 2 + random.nextInt(2); hosts.size() < count; ) {
      hosts.add(domain.addInitiator("host" + hosts.size(), 1 + random.nextInt(2)));
    }
    devices.addAll(hosts);
    for (int disk = 2 + random.nextInt(3); disk > 0; disk--) {
      devices.add(domain.addSasDisk("disk" + disk));
    }
    for (Device device : devices) {
      cables.add(
          domain.connect(
              device,
              pick(random, expanders),
              device instanceof Initiator ? device.phys().size() : 1));
    }
    bringUp(domain);
  }

  private void assertMatchesModel() {
    domain.settle();
    for (Initiator host : hosts) {
      List<Device> others = devices.stream().filter(device -> !device.equals(host)).toList();
      List<Device> allowed =
          others.stream().filter(device -> permitted.contains(Set.of(host, device))).toList();
      assertThat(others).as("what %s discovers", host).filteredOn(host::sees).isEqualTo(allowed);
      assertThat(expanders).allMatch(host::sees);
      assertThat(others)
          .as("what %s connects to", host)
          .filteredOn(device -> connects(host, device))
          .isEqualTo(allowed);
      assertThat(others)
          .as("what %s is said to reach", host)
          .filteredOn(device -> domain.reachability(host, device).isReachable())
          .isEqualTo(allowed);
      Set<String> heard =
          hearers(domain, Primitive.BROADCAST_SES, () -> host.broadcast(BroadcastType.SES));
      assertThat(others)
          .as("who hears %s", host)
          .filteredOn(device -> heard.contains(device.name()))
          .isEqualTo(allowed);
    }
  }

  /** An initiator has no SMP target port, so its own reject shows that the OPEN arrived. */
  private static boolean connects(Initiator host, Device device) {
    if (!(device instanceof Initiator)) {
      return reads(host, device);
    }
    String reason =
        catchThrowable(() -> host.smp(device, Smp.reportGeneral()).await()).getMessage();
    assertThat(reason).containsAnyOf("PROTOCOL NOT SUPPORTED", "ZONE VIOLATION");
    return reason.contains("PROTOCOL NOT SUPPORTED");
  }

  private Stream<List<Device>> pairs() {
    return hosts.stream()
        .flatMap(
            host ->
                devices.stream()
                    .skip(devices.indexOf(host) + 1L)
                    .map(device -> List.<Device>of(host, device)));
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
