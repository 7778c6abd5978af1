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
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.check.Rule;

/** Races and bent rules of real domains, each in a form that heals and one that does not. */
@Checked
class FieldFaultsTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private Expander jbod;
  private SasDisk disk;

  private void build(Consumer<ExpanderOptions> options) {
    Expander top = domain.addExpander("top", 4);
    jbod = domain.addExpander("jbod", 8, options.andThen(more -> more.subtractive(7)));
    disk = domain.addSasDisk("disk");
    domain.connect(host, top);
    domain.connect(top.phy(1), jbod.phy(7));
    domain.connect(jbod.phy(2), disk.phy(0));
    bringUp(domain);
  }

  static Stream<Arguments> expanders() {
    Consumer<ExpanderOptions> sas2 = options -> {};
    Consumer<ExpanderOptions> sas11 = ExpanderOptions::sas11;
    Consumer<ExpanderOptions> phyBusy = options -> options.phyBusy(Duration.ofMillis(100));
    Consumer<ExpanderOptions> otherCode =
        options -> options.phyBusy(SmpResult.of(0x7B), Duration.ZERO);
    return Stream.of(
        Arguments.of(Named.of("RESET_IN_PROGRESS", sas2), true),
        Arguments.of(Named.of("SAS-1.1", sas11), false),
        Arguments.of(Named.of("PHY BUSY", sas11.andThen(phyBusy)), true),
        Arguments.of(Named.of("PHY BUSY, another code", otherCode), true));
  }

  @ParameterizedTest
  @MethodSource("expanders")
  void aDiskIsKeptThroughAResetIfTheExpanderTellsOfIt(
      Consumer<ExpanderOptions> options, boolean kept) {
    build(options);

    hardReset();
    boolean alwaysSeen = true;
    for (int step = 0; step < 500; step++) {
      domain.runFor(Duration.ofNanos(100_000));
      alwaysSeen &= host.sees(disk);
    }
    domain.settle();

    assertThat(alwaysSeen).isEqualTo(kept);
    assertKnowsTheTruth(domain, host);
  }

  @ParameterizedTest
  @MethodSource("expanders")
  void aDiskThatDiesInItsResetIsDropped(Consumer<ExpanderOptions> options) {
    build(options);

    hardReset();
    domain.runFor(Duration.ofNanos(200_000));
    disk.powerOff();
    domain.settle();

    assertThat(host.sees(disk)).isFalse();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void theRetryDelayOfPhyBusyIsKept() {
    List<Duration> asked = new ArrayList<>();
    build(
        options ->
            options
                .phyBusy(Duration.ofMillis(700))
                .smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.requester().equals(host.sasAddress())
                              && exchange.function().equals(SmpFunction.DISCOVER_LIST)) {
                            asked.add(domain.now());
                          }
                          return builtIn.serve(exchange);
                        }));

    asked.clear();
    hardReset();
    domain.settle();

    assertThat(asked).hasSize(2);
    assertThat(asked.get(1).minus(asked.get(0)))
        .isBetween(Duration.ofMillis(700), Duration.ofMillis(701));
  }

  @Test
  void whatIsBeyondALinkInResetIsKept() {
    build(options -> {});

    host.smp(domain.devices().get(1), Smp.phyControl(1, PhyOperation.LINK_RESET)).await();
    for (int step = 0; step < 300; step++) {
      domain.runFor(Duration.ofNanos(100_000));
      assertThat(host.sees(disk)).isTrue();
    }
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDiskThatChangesWhileItsExpanderIsReadEndsRight(boolean returns) {
    AtomicBoolean armed = new AtomicBoolean();
    // Each answer is slow, so the link comes up while the later phys are read.
    build(
        options ->
            options
                .sas11()
                .smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.function().equals(SmpFunction.DISCOVER)
                              && exchange.request()[9] == 2
                              && armed.getAndSet(false)) {
                            exchange.afterResponse(returns ? disk::powerOn : disk::powerOff);
                          }
                          return expander
                              .scheduler()
                              .delay(Duration.ofNanos(1_500_000))
                              .then(unused -> builtIn.serve(exchange));
                        }));

    armed.set(true);
    if (returns) {
      disk.powerOff();
    } else {
      jbod.broadcast(BroadcastType.CHANGE);
    }
    domain.settle();

    assertThat(armed).isFalse();
    assertThat(host.sees(disk)).isEqualTo(returns);
    assertKnowsTheTruth(domain, host);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void flappingEndsInTheTruth(boolean heals) {
    build(options -> {});

    cableOf(disk).flap(Duration.ofMillis(3), Duration.ofMillis(7), 30);
    jbod.phy(7).cable().orElseThrow().flap(Duration.ofMillis(5), Duration.ofMillis(111), 3);
    domain.runFor(Duration.ofMillis(250));
    if (!heals) {
      cableOf(disk).unplug();
    }
    domain.settle();

    assertThat(host.sees(disk)).isEqualTo(heals);
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void endlessBroadcastsDoNotStarveDiscovery() {
    build(options -> {});

    SasDisk late = diskOn(domain, jbod, "late");
    for (int step = 0; step < 1_000 && !host.sees(late); step++) {
      jbod.broadcast(BroadcastType.CHANGE);
      domain.runFor(Duration.ofNanos(20_000));
    }

    assertThat(host.sees(late)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("expanders")
  void vacantPhysArePassedOver(Consumer<ExpanderOptions> options) {
    build(options.andThen(more -> more.vacant(0, 1, 4)));

    assertThat(host.sees(disk)).isTrue();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void theOldAddressOnAnEmptyPhyIsNoDevice() {
    build(options -> {});
    jbod.setStaleAttachedAddresses(true);

    cableOf(disk).unplug();
    domain.settle();
    assertThat(host.smp(jbod, Smp.discover(2)).await().attachedSasAddress())
        .isEqualTo(disk.sasAddress());
    assertThat(host.sees(disk)).isFalse();

    cableOf(disk).plug();
    domain.settle();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aChangeWhileTheExpanderIsReadShowsInItsChangeCount() {
    AtomicBoolean armed = new AtomicBoolean();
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
    jbod =
        domain.addExpander(
            "jbod",
            48,
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.function().equals(SmpFunction.DISCOVER_LIST)
                              && armed.getAndSet(false)) {
                            exchange.afterResponse(() -> expander.phy(1).disable());
                          }
                          return builtIn.serve(exchange);
                        }));
    domain.connect(deaf, jbod);
    disk = diskOn(domain, jbod, "disk");
    bringUp(domain);

    armed.set(true);
    deaf.rediscover();
    domain.settle();

    assertThat(armed).isFalse();
    assertThat(deaf.sees(disk)).isFalse();
  }

  @Property(tries = 20, shrinking = ShrinkingMode.OFF)
  void discoveryOutlastsGarbledResponses(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    AtomicBoolean garbling = new AtomicBoolean(true);
    Domain noisy = CheckedDomains.create(seed);
    noisy.setLimits(Duration.ofMinutes(1), 300_000);
    Initiator listener = noisy.addInitiator("host", 1);
    Device last = listener;
    for (int level = 0; level < 3; level++) {
      Expander next =
          noisy.addExpander(
              "e" + level,
              4,
              options ->
                  options
                      .externallyConfigurable(4)
                      .subtractive(0)
                      .smpFunctions(
                          (expander, builtIn) ->
                              exchange ->
                                  builtIn
                                      .serve(exchange)
                                      .map(
                                          response -> {
                                            // The result stays, since a garbled one could ask for
                                            // an hour's delay.
                                            for (int flips = garbling.get() ? random.nextInt(8) : 0;
                                                flips > 0 && response.length > 4;
                                                flips--) {
                                              response[random.nextInt(3, response.length)] ^=
                                                  (byte) (1 << random.nextInt(8));
                                            }
                                            return response;
                                          })));
      CheckedDomains.switchOff(Rule.SMP_RESPONSE, next);
      noisy.connect(last, next);
      last = next;
    }
    noisy.powerOn();
    noisy.runFor(Duration.ofMillis(300));

    garbling.set(false);
    listener.rediscover();
    noisy.settle();

    assertKnowsTheTruth(noisy, listener);
  }

  private void hardReset() {
    host.smp(jbod, Smp.phyControl(2, PhyOperation.HARD_RESET).legacy()).await().checkAccepted();
  }
}
