package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.cableOf;
import static org.sassim.scenarios.discovery.Domains.diskOn;
import static org.sassim.scenarios.discovery.Domains.reaches;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

@Checked
class DiscoverProcessTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 4);
  private final List<Map.Entry<String, SmpFunction>> requests = new ArrayList<>();

  @Test
  void aHostFindsADiskThatIsCabledToIt() {
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, disk);
    assertThat(host.sees(disk)).isFalse();
    bringUp(domain);

    assertThat(host.sees(disk.port(0))).isTrue();
    assertThat(host.sees(disk.port(1))).isFalse();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aHostReachesADiskThroughACascade() {
    SasDisk disk = diskOn(domain, cascade(5), "disk");
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void aPulledDiskGoesAndAPluggedOneReturns() {
    SasDisk disk = diskOn(domain, cascade(3), "disk");
    bringUp(domain);

    cableOf(disk).unplug();
    domain.settle();
    assertThat(host.sees(disk)).isFalse();
    assertKnowsTheTruth(domain, host);

    cableOf(disk).plug();
    domain.settle();
    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void aHostLearnsOfAChangeByBroadcastAlone() {
    Initiator deaf =
        domain.addInitiator(
            "deaf",
            1,
            options ->
                options.discovery(
                    (context, builtIn) ->
                        new Wrapper(builtIn) {
                          @Override
                          public void broadcastReceived(int phy, BroadcastType type) {}
                        }));
    Expander jbod = cascade(1);
    domain.connect(deaf, jbod);
    SasDisk disk = diskOn(domain, jbod, "disk");
    bringUp(domain);
    deaf.rediscover();
    domain.settle();

    cableOf(disk).unplug();
    domain.settle();

    assertThat(host.sees(disk)).isFalse();
    assertThat(deaf.sees(disk)).isTrue();
  }

  @Test
  void expandersAreReadInLevelOrder() {
    Expander top = spied("top", options -> {});
    domain.connect(host, top);
    Expander left = spied("left", options -> {});
    Expander right = spied("right", options -> {});
    domain.connect(top, left);
    domain.connect(top, right);
    domain.connect(right, spied("right child", options -> {}));
    domain.connect(left, spied("left child", options -> {}));
    bringUp(domain);

    requests.clear();
    host.rediscover();
    domain.settle();

    assertThat(asked(SmpFunction.DISCOVER_LIST))
        .containsExactly("top", "left", "right", "left child", "right child");
    assertThat(asked(SmpFunction.DISCOVER)).isEmpty();
  }

  @Test
  void anExpanderWhoseChangeCountStandsIsNotReadAgain() {
    Expander top = spied("top", options -> {});
    Expander quiet = spied("quiet", options -> options.subtractive(0));
    domain.connect(host, top);
    domain.connect(top, quiet);
    SasDisk disk = diskOn(domain, top, "disk");
    bringUp(domain);

    requests.clear();
    cableOf(disk).unplug();
    domain.settle();

    assertThat(asked(SmpFunction.REPORT_GENERAL)).containsExactly("top", "quiet");
    assertThat(asked(SmpFunction.DISCOVER_LIST)).containsExactly("top");
  }

  @Test
  void aSas11ExpanderIsReadPhyByPhy() {
    Expander old = spied("old", ExpanderOptions::sas11);
    domain.connect(host, old);
    diskOn(domain, old, "disk");
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
    assertThat(asked(SmpFunction.DISCOVER_LIST)).isEmpty();
  }

  @Test
  void discoverStandsInForARefusedDiscoverList() {
    Expander jbod =
        spied(
            "jbod",
            options ->
                options.smpFunction(
                    SmpFunction.DISCOVER_LIST,
                    exchange -> exchange.refuse(SmpResult.UNKNOWN_SMP_FUNCTION)));
    domain.connect(host, jbod);
    diskOn(domain, jbod, "disk");
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
    assertThat(asked(SmpFunction.DISCOVER)).isNotEmpty();
  }

  @Test
  void all255PhysAreRead() {
    Expander jbod = domain.addExpander("jbod", 255);
    domain.connect(host, jbod);
    for (int phy : new int[] {39, 40, 41, 254}) {
      domain.connect(jbod.phy(phy), domain.addSasDisk("disk" + phy).phy(0));
    }
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
  }

  @Test
  void eachPortLeadsToItsOwnDomain() {
    Expander left = domain.addExpander("left", 4);
    Expander right = domain.addExpander("right", 4);
    Cable first = domain.connect(host, left);
    domain.connect(host, right);
    SasDisk disk = diskOn(domain, left, "disk");
    domain.connect(right, disk);
    bringUp(domain);
    assertThat(host.topology()).isEqualTo(domain.topology());
    assertThat(host.topology().problems()).isEmpty();

    first.unplug();
    domain.settle();

    assertThat(host.sees(disk.port(0))).isFalse();
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void eachAddressOfAHostDiscoversForItself() {
    Initiator split =
        domain.addInitiator("split", 2, options -> options.phyAddress(0x5001_0000_0000_0001L, 1));
    domain.connect(split, domain.addExpander("left", 4));
    Expander right = domain.addExpander("right", 4);
    domain.connect(split, right);
    SasDisk disk = diskOn(domain, right, "disk");
    bringUp(domain);

    assertThat(reaches(split, disk)).isTrue();
  }

  @Test
  void aHostWithoutPowerKnowsNothingAndLearnsAgain() {
    SasDisk disk = diskOn(domain, cascade(2), "disk");
    bringUp(domain);

    host.powerOff();
    assertThat(host.sees(disk)).isFalse();
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aLaneThatItsFarEndMissesLateIsGone() {
    Expander near = domain.addExpander("near", 4);
    Expander far = domain.addExpander("far", 4);
    domain.connect(host, near);
    domain.connect(near.phy(1), far.phy(0));
    Cable lane = domain.connect(near.phy(2), far.phy(1));
    bringUp(domain);

    // The far end notices 1 ms later, and its Broadcast spares the only way to the host (7.11).
    near.phy(2).disable();
    lane.unplug();
    domain.settle();

    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aSettledDomainSendsNothing() {
    Expander jbod = domain.addExpander("jbod", 6);
    Expander edge = domain.addExpander("edge", 2);
    domain.connect(host, jbod, 4);
    domain.connect(jbod, edge, 2);
    bringUp(domain);

    Trace trace = domain.trace();
    domain.runFor(Duration.ofMinutes(1));

    assertThat(trace.events()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"G3, G3", "G2, G2", "G1, G2"})
  void aLinkIsMultiplexedIfAllBeyondItAreSlower(LinkRate diskRate, NegotiatedRate logical) {
    Initiator muxer = domain.addInitiator("muxer", 2, InitiatorOptions::multiplexingByDiscovery);
    Expander jbod = domain.addExpander("jbod", 4, options -> options.multiplexing(LinkRate.G3));
    domain.connect(muxer, jbod, 2);
    SasDisk disk = domain.addSasDisk("disk", options -> options.maxRate(diskRate));
    domain.connect(jbod, disk);
    bringUp(domain);
    assertThat(muxer.phys()).extracting(Phy::logicalRate).containsOnly(logical);
    assertThat(muxer.phys()).extracting(Phy::physicalRate).containsOnly(NegotiatedRate.G3);
    assertThat(reaches(muxer, disk)).isTrue();

    domain.connect(jbod, host);
    domain.settle();

    assertThat(muxer.phys()).extracting(Phy::logicalRate).containsOnly(NegotiatedRate.G3);
    assertKnowsTheTruth(domain, muxer);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 500, 1_000, 2_000})
  void twoHostsThatMultiplexDoNotKeepResettingTheirLinks(int microsecondsApart) {
    Expander jbod = domain.addExpander("jbod", 4, options -> options.multiplexing(LinkRate.G3));
    domain.connect(jbod, domain.addSasDisk("disk", options -> options.maxRate(LinkRate.G2)));
    List<Initiator> hosts =
        Stream.of("red", "blue")
            .map(name -> domain.addInitiator(name, 1, InitiatorOptions::multiplexingByDiscovery))
            .toList();
    hosts.forEach(each -> domain.connect(each, jbod));
    bringUp(domain);
    domain.setLimits(Duration.ofSeconds(10), 1_000_000);

    hosts.get(0).phy(0).linkReset();
    domain.runFor(Duration.ofNanos(1_000L * microsecondsApart));
    hosts.get(1).phy(0).linkReset();
    domain.settle();

    hosts.forEach(each -> assertThat(each.phy(0).logicalRate()).isEqualTo(NegotiatedRate.G3));
    hosts.get(1).powerOff();
    domain.settle();
    assertThat(hosts.get(0).phy(0).logicalRate()).isEqualTo(NegotiatedRate.G2);
  }

  @Test
  void theWorkOfBringingUpATreeGrowsWithItsSize() {
    assertThat(eventsToBringUp(20)).isLessThan(12 * eventsToBringUp(2));
  }

  private static long eventsToBringUp(int branches) {
    Domain tree = CheckedDomains.create();
    Expander root = tree.addExpander("root", branches + 1);
    tree.connect(tree.addInitiator("host", 1), root);
    for (int branch = 0; branch < branches; branch++) {
      Expander middle = tree.addExpander("middle" + branch, 4, options -> options.subtractive(0));
      tree.connect(root, middle);
      for (int twig = 0; twig < 3; twig++) {
        Expander leaf =
            tree.addExpander(middle + " leaf" + twig, 2, options -> options.subtractive(0));
        tree.connect(middle, leaf);
        diskOn(tree, leaf, leaf + " disk");
      }
    }
    bringUp(tree);
    return DomainAccess.get().simulation(tree).events();
  }

  private Expander spied(String name, Consumer<ExpanderOptions> more) {
    return domain.addExpander(
        name,
        8,
        more.andThen(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.requester().equals(host.sasAddress())) {
                            requests.add(Map.entry(name, exchange.function()));
                          }
                          return builtIn.serve(exchange);
                        })));
  }

  /** The expanders that the host has asked for a function, in order. */
  private List<String> asked(SmpFunction function) {
    return requests.stream()
        .filter(request -> request.getValue().equals(function))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Expanders named e0, e1 and so on, table-to-table. Returns the last. */
  private Expander cascade(int length) {
    Expander last = domain.addExpander("e0", 12);
    domain.connect(host, last, 4);
    for (int i = 1; i < length; i++) {
      Expander next = domain.addExpander("e" + i, 12);
      domain.connect(last, next, 2);
      last = next;
    }
    return last;
  }
}
