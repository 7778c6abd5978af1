package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.cableOf;
import static org.sassim.scenarios.discovery.Domains.diskOn;
import static org.sassim.scenarios.discovery.Domains.problemsOf;
import static org.sassim.scenarios.discovery.Domains.reaches;
import static org.sassim.scenarios.discovery.Domains.routesOf;
import static org.sassim.scenarios.discovery.Domains.statusesOf;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.NegotiatedRate;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

/** A self-configuring expander, against 4.7.2. */
@Checked
class SelfConfigurationTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private Expander top;
  private Expander middle;
  private Expander bottom;
  private SasDisk disk;

  private void build(Consumer<ExpanderOptions> ofTop, Consumer<ExpanderOptions> ofBottom) {
    top = domain.addExpander("top", 4, ofTop);
    middle = domain.addExpander("middle", 4, options -> options.subtractive(0, 1));
    bottom = domain.addExpander("bottom", 4, ofBottom);
    domain.connect(host, top);
    domain.connect(top, middle, 2);
    domain.connect(middle, bottom);
    disk = diskOn(domain, bottom, "disk");
    bringUp(domain);
  }

  @Test
  void theTableHoldsWhatIsBeyondTheTableRoutedPorts() {
    build(options -> {}, options -> {});

    assertThat(routesOf(host, top))
        .isEqualTo(Map.of(bottom.sasAddress(), List.of(1, 2), disk.sasAddress(), List.of(1, 2)));
    assertThat(routesOf(host, middle)).isEqualTo(Map.of(disk.sasAddress(), List.of(2)));
    assertThat(routesOf(host, bottom)).containsOnlyKeys(top.sasAddress(), host.sasAddress());
    assertThat(host.smp(top, Smp.discover(2)).await().selfConfigurationLevelsCompleted())
        .isEqualTo(2);
    assertThat(host.smp(top, Smp.discover(0)).await().selfConfigurationLevelsCompleted()).isZero();
    assertThat(host.smp(top, Smp.reportGeneral()).await().selfConfiguring()).isFalse();
    assertThat(statusesOf(host, top)).isEmpty();
  }

  @Test
  void routesFollowLanesAndDevices() {
    build(options -> {}, options -> {});

    cableOf(disk).unplug();
    top.phy(1).disable();
    domain.settle();

    assertThat(routesOf(host, top)).isEqualTo(Map.of(bottom.sasAddress(), List.of(2)));
  }

  @Test
  void whileItConfiguresItSetsTheBitAndAnswersRetryAndThenBroadcasts() {
    build(
        options -> {},
        options ->
            options.smpFunctions(
                (expander, builtIn) ->
                    exchange ->
                        expander
                            .scheduler()
                            .delay(Duration.ofMillis(1))
                            .then(unused -> builtIn.serve(exchange))));
    top.phy(1).cable().orElseThrow().unplug();
    domain.settle();
    top.phy(1).cable().orElseThrow().plug();
    for (int step = 0; step < 100_000 && top.phy(1).physicalRate() != NegotiatedRate.G3; step++) {
      domain.runFor(Duration.ofNanos(10_000));
    }
    domain.runFor(Duration.ofNanos(10_000));
    assertThat(host.smp(top, Smp.reportGeneral()).await().selfConfiguring()).isTrue();
    int changeCount = top.changeCount();
    Trace trace =
        domain.trace(
            event -> event.device().equals("host") && event.text().contains("OPEN_REJECT"));

    assertThat(reaches(host, disk)).isTrue();
    domain.settle();

    assertThat(trace.toString()).contains("(RETRY)").doesNotContain("NO DESTINATION");
    assertThat(top.changeCount()).isGreaterThan(changeCount);
  }

  @Test
  void aBroadcastThatChangesNoRouteIsNotAnsweredByAnother() {
    build(options -> {}, options -> {});
    int changeCount = top.changeCount();

    bottom.broadcast(BroadcastType.CHANGE);
    domain.settle();

    assertThat(top.changeCount()).isEqualTo(changeCount);
  }

  @Test
  void aSubtractivePortThatNeedsNothingIsNotExplored() {
    Set<SmpFunction> asked = new LinkedHashSet<>();
    build(
        options ->
            options.smpFunctions(
                (expander, builtIn) ->
                    exchange -> {
                      if (exchange.requester().equals(middle.sasAddress())) {
                        asked.add(exchange.function());
                      }
                      return builtIn.serve(exchange);
                    }),
        options -> {});
    assertThat(asked).containsExactly(SmpFunction.REPORT_GENERAL);

    asked.clear();
    top.broadcast(BroadcastType.CHANGE);
    domain.settle();

    assertThat(asked).isEmpty();
  }

  @Test
  void aFullTableIsLoggedAndNamedUntilThereIsRoom() {
    build(options -> options.maxRoutedAddresses(2), options -> {});
    SasDisk late = diskOn(domain, bottom, "late");
    domain.settle();
    assertThat(statusesOf(host, top))
        .containsExactly(new SelfConfigurationStatus(0x03, true, 1, late.sasAddress()));
    assertThat(problemsOf(host))
        .containsExactly("route table full: top: needs 3 routed addresses, but has room for 2");
    assertThat(reaches(host, late)).isFalse();

    cableOf(disk).unplug();
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, late)).isTrue();
  }

  @Test
  void anExpanderThatFailsIsLoggedAndGivenUpUntilItBroadcasts() {
    AtomicBoolean broken = new AtomicBoolean(true);
    build(
        options -> {},
        options ->
            options.smpFunctions(
                (expander, builtIn) ->
                    exchange ->
                        broken.get()
                            ? expander
                                .scheduler()
                                .completed(exchange.refuse(SmpResult.SMP_FUNCTION_FAILED))
                            : builtIn.serve(exchange)));
    assertThat(statusesOf(host, top))
        .containsExactly(
            new SelfConfigurationStatus(0xA0, false, 1, bottom.sasAddress()),
            new SelfConfigurationStatus(0xA0, true, 1, bottom.sasAddress()));
    assertThat(problemsOf(host))
        .singleElement()
        .asString()
        .startsWith("unreachable expander: bottom: REPORT GENERAL");

    broken.set(false);
    bottom.broadcast(BroadcastType.CHANGE);
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void entriesThatOnlyHoldAZoneGroupMakeWayAndReturn() {
    top = domain.addExpander("top", 4);
    middle =
        domain.addExpander("middle", 4, options -> options.subtractive(0).maxRoutedAddresses(1));
    bottom = domain.addExpander("bottom", 4, options -> options.subtractive(0));
    domain.connect(host, top);
    domain.connect(top, middle);
    domain.connect(middle, bottom);
    SasDisk zoned = diskOn(domain, middle, "zoned");
    bringUp(domain);
    host.zone(zones -> zones.allow(host, zoned)).await();
    domain.settle();
    assertThat(routesOf(host, middle)).containsOnlyKeys(host.sasAddress());

    disk = diskOn(domain, bottom, "disk");
    domain.settle();
    assertThat(routesOf(host, middle)).containsOnlyKeys(disk.sasAddress());

    cableOf(disk).unplug();
    domain.settle();
    assertThat(routesOf(host, middle)).containsOnlyKeys(host.sasAddress());
  }

  @Test
  void reducedFunctionalityLosesNoDevice() {
    build(options -> {}, options -> {});
    middle.reduceFunctionality(Duration.ofSeconds(20));
    domain.runFor(Duration.ofSeconds(3));

    SasDisk late = diskOn(domain, top, "late");
    domain.runFor(Duration.ofSeconds(15));
    assertThat(host.sees(late)).isTrue();
    assertThat(host.sees(disk)).isTrue();
    assertThat(problemsOf(host)).isEmpty();

    domain.runFor(Duration.ofSeconds(5));
    domain.settle();
    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }
}
