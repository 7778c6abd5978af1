package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpRequest;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.support.Truth;

/** What an initiator's discover process must find, in domains that change and bend the rules. */
final class DiscoveryCases {
  private static final int PHYS = 8;
  private static final int ROUTE_INDEXES = 64;

  /** A pass over the domains here takes fewer requests, even with DISCOVER alone. */
  private static final int REQUESTS_IN_A_PASS = 24;

  private final Domain domain;
  private final Initiator host;

  private DiscoveryCases(Domain domain, Consumer<InitiatorOptions> firmware) {
    this.domain = domain;
    host = domain.addInitiator("host", 4, firmware);
  }

  private record Entry(String clause, String requirement, Consumer<DiscoveryCases> test) {}

  static List<Case> all(Consumer<InitiatorOptions> firmware) {
    return Stream.of(
            new Entry("4.7.1", "finds a disk on its own phy", DiscoveryCases::direct),
            new Entry("4.7.1", "finds all of a cascade with wide links", DiscoveryCases::cascade),
            new Entry("4.7.1", "explores each of its ports", DiscoveryCases::twoPorts),
            new Entry("4.7.1", "reads every phy of the largest expander", DiscoveryCases::largest),
            new Entry("4.7.1", "visits expanders in level order", DiscoveryCases::levelOrder),
            new Entry(
                "4.7.1",
                "misses no change that comes during a pass",
                DiscoveryCases::changeDuringAPass),
            new Entry(
                "4.7.2",
                "finds what lies beyond an expander that configures slowly",
                DiscoveryCases::slowExpander),
            new Entry(
                "4.8.1",
                "fills externally configurable route tables",
                DiscoveryCases::configuration),
            new Entry("4.8.2", "ends in a domain with a loop", DiscoveryCases::loop),
            new Entry(
                "7.11",
                "follows disks that are pulled, plugged and swapped",
                DiscoveryCases::hotPlug),
            new Entry(
                "7.11",
                "reads an expander again after its power cycle",
                DiscoveryCases::powerCycle),
            new Entry("7.12.2", "reaches what lies beyond a slow link", DiscoveryCases::slowLink),
            new Entry(
                "10.4.3.2.4",
                "sends only lengths of zero to a SAS-1.1 expander",
                DiscoveryCases::legacy),
            new Entry("10.4.3.3.4", "goes on after a vacant phy", DiscoveryCases::vacant),
            new Entry(
                "10.4.3.10",
                "takes a phy without a device type for empty",
                DiscoveryCases::staleAddress))
        .map(
            entry ->
                new Case(
                    entry.clause,
                    entry.requirement,
                    (domain, checker) -> entry.test.accept(new DiscoveryCases(domain, firmware))))
        .toList();
  }

  private void direct() {
    expectTruth(diskOn(host));
  }

  private void cascade() {
    Device last = host;
    for (int level = 0; level < 3; level++) {
      Expander next = domain.addExpander("level" + level, PHYS);
      domain.connect(last, next, 2);
      last = next;
    }
    expectTruth(diskOn(last));
  }

  private void twoPorts() {
    SasDisk first = diskOn(expanderOn(host, options -> {}));
    SasDisk second = diskOn(expanderOn(host, options -> {}));
    expectTruth(first, second);
  }

  private void largest() {
    Expander largest = domain.addExpander("largest", 255);
    domain.connect(host, largest);
    for (int phy : new int[] {39, 40, 127, 128, 254}) {
      domain.connect(largest.phy(phy), domain.addSasDisk("disk" + phy).phy(0));
    }
    expectTruth();
  }

  private void levelOrder() {
    List<Expander> asked = new ArrayList<>();
    Consumer<ExpanderOptions> noting =
        options -> onRequest(options, (expander, exchange) -> asked.add(expander));
    Expander root = expanderOn(host, noting);
    Expander left = expanderOn(root, noting);
    Expander right = expanderOn(root, noting);
    Expander belowLeft = expanderOn(left, noting);
    Expander belowRight = expanderOn(right, noting);
    Cable uplink = host.phy(0).cable().orElseThrow();
    uplink.unplug();
    bringUp();
    uplink.plug();
    expectTruth();
    assertThat(asked.stream().distinct().skip(3))
        .as("the last two in %s", asked.stream().distinct().toList())
        .containsExactlyInAnyOrder(belowLeft, belowRight);
  }

  /** A disk goes after each request of a pass in turn, so also just after its phy was read. */
  private void changeDuringAPass() {
    AtomicInteger requestsLeft = new AtomicInteger();
    Expander jbod =
        expanderOn(
            host,
            options ->
                onRequest(
                    options,
                    (expander, exchange) -> {
                      if (requestsLeft.decrementAndGet() == 0) {
                        exchange.afterResponse(expander.phy(1)::disable);
                      }
                    }));
    diskOn(jbod);
    SasDisk other = diskOn(expanderOn(jbod, options -> {}));
    bringUp();
    for (int request = 1; request <= REQUESTS_IN_A_PASS; request++) {
      requestsLeft.set(0);
      jbod.phy(1).linkReset();
      other.powerOn();
      expectTruth();
      requestsLeft.set(request);
      other.powerOff();
      domain.settle();
      SasAssertions.assertThat(host).hasTrueTopology();
    }
  }

  private void slowExpander() {
    Expander slow = expanderOn(host, options -> options.discovery(LateConfiguration::new));
    Expander second = expanderOn(slow, options -> options.subtractive(0));
    expectTruth(diskOn(expanderOn(second, options -> options.subtractive(0))));
  }

  private void configuration() {
    Consumer<ExpanderOptions> configurable =
        options -> options.externallyConfigurable(ROUTE_INDEXES).subtractive(0);
    Expander second = expanderOn(expanderOn(host, configurable), configurable);
    expectTruth(diskOn(second), diskOn(expanderOn(second, configurable)));
  }

  private void loop() {
    Expander first = expanderOn(host, options -> {});
    Expander third = expanderOn(expanderOn(first, options -> {}), options -> {});
    SasDisk disk = diskOn(first);
    domain.connect(third, first);
    bringUp();
    SasAssertions.assertThat(host).sees(disk, third).reaches(disk);
  }

  private void hotPlug() {
    Expander far = expanderOn(expanderOn(host, options -> {}), options -> {});
    Cable cable = diskOn(far).phy(0).cable().orElseThrow();
    expectTruth();
    cable.unplug();
    expectTruth();
    cable.plug();
    expectTruth();
    cable.remove();
    expectTruth(diskOn(far));
  }

  /** The change count starts anew, and may reach the value that the host remembers. */
  private void powerCycle() {
    Expander far = expanderOn(expanderOn(host, options -> {}), options -> options.subtractive(0));
    SasDisk old = diskOn(far);
    expectTruth(old);
    far.powerOff();
    old.phy(0).cable().orElseThrow().remove();
    expectTruth(diskOn(far));
  }

  private void slowLink() {
    Expander slow =
        expanderOn(expanderOn(host, options -> {}), options -> options.maxRate(LinkRate.G1));
    expectTruth(diskOn(expanderOn(slow, options -> {})));
  }

  private void legacy() {
    List<SmpRequest<?>> others = new ArrayList<>();
    Expander old =
        expanderOn(
            host,
            options ->
                onRequest(
                    options.sas11(),
                    (expander, exchange) -> {
                      byte[] request = exchange.request();
                      if (request[2] != 0 || request[3] != 0) {
                        others.add(Smp.request(request));
                      }
                    }));
    expectTruth(diskOn(old));
    assertThat(others).as("requests with a length other than zero").isEmpty();
  }

  private void vacant() {
    Expander jbod = expanderOn(host, options -> options.vacant(1, 2, 5));
    for (int phy : new int[] {3, 7}) {
      domain.connect(jbod.phy(phy), domain.addSasDisk("disk" + phy).phy(0));
    }
    expectTruth();
  }

  private void staleAddress() {
    Expander jbod = expanderOn(host, options -> {});
    jbod.setStaleAttachedAddresses(true);
    SasDisk disk = diskOn(jbod);
    expectTruth(disk);
    disk.phy(0).cable().orElseThrow().unplug();
    expectTruth();
  }

  private void onRequest(ExpanderOptions options, BiConsumer<Expander, SmpExchange> listener) {
    options.smpFunctions(
        (expander, builtIn) ->
            exchange -> {
              if (exchange.requester().equals(host.sasAddress())) {
                listener.accept(expander, exchange);
              }
              return builtIn.serve(exchange);
            });
  }

  private Expander expanderOn(Device parent, Consumer<ExpanderOptions> options) {
    Expander expander =
        domain.addExpander("expander" + Truth.all(domain, Expander.class).size(), PHYS, options);
    domain.connect(parent, expander);
    return expander;
  }

  private SasDisk diskOn(Device parent) {
    SasDisk disk = domain.addSasDisk("disk" + Truth.all(domain, Disk.class).size());
    domain.connect(parent, disk);
    return disk;
  }

  private void bringUp() {
    domain.powerOn();
    domain.settle();
  }

  private void expectTruth(Disk... usable) {
    bringUp();
    SasAssertions.assertThat(host).hasTrueTopology();
    for (Disk disk : usable) {
      SasAssertions.assertThat(host).reaches(disk);
    }
  }
}
