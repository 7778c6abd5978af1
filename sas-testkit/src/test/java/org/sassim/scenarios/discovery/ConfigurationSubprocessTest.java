package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.cableOf;
import static org.sassim.scenarios.discovery.Domains.diskOn;
import static org.sassim.scenarios.discovery.Domains.entriesOf;
import static org.sassim.scenarios.discovery.Domains.problemsOf;
import static org.sassim.scenarios.discovery.Domains.reaches;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.SasAddress;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

/** The tables of externally configurable expanders, against 4.8.3 and 4.8.4. */
@Checked
class ConfigurationSubprocessTest {
  private static final SasAddress DISABLED = SasAddress.NONE;

  private final Domain domain = CheckedDomains.create();
  private Initiator host;
  private Expander top;
  private Expander middle;
  private Expander left;
  private Expander right;
  private SasDisk near;
  private SasDisk onLeft;
  private SasDisk onRight;

  /** The phys of middle: 0 top, 1 left, 2 empty, 3 a disk, 4 empty and direct, 5 and 6 right. */
  private void build(boolean optimized, int indexes) {
    host =
        domain.addInitiator(
            "host",
            1,
            options -> {
              if (!optimized) {
                options.withoutRouteTableOptimization();
              }
            });
    top = domain.addExpander("top", 4, options -> options.externallyConfigurable(indexes));
    middle =
        domain.addExpander(
            "middle", 7, options -> options.externallyConfigurable(8).subtractive(0).direct(4));
    left =
        domain.addExpander("left", 2, options -> options.externallyConfigurable(8).subtractive(0));
    right =
        domain.addExpander(
            "right", 3, options -> options.externallyConfigurable(8).subtractive(0, 1));
    domain.connect(host, top);
    domain.connect(top, middle);
    domain.connect(middle, left);
    near = domain.addSasDisk("near");
    domain.connect(middle.phy(3), near.phy(0));
    domain.connect(middle.phy(5), right.phy(0));
    domain.connect(middle.phy(6), right.phy(1));
    onLeft = diskOn(domain, left, "on left");
    onRight = diskOn(domain, right, "on right");
    bringUp(domain);
  }

  @Test
  void optimizedEntriesGoByLevelAndPhy() {
    build(true, 16);

    assertThat(entriesOf(host, top, 1, 7))
        .containsExactly(
            left.sasAddress(),
            near.sasAddress(),
            DISABLED,
            right.sasAddress(),
            onLeft.sasAddress(),
            onRight.sasAddress(),
            DISABLED);
    assertThat(entriesOf(host, middle, 5, 2)).containsExactly(onRight.sasAddress(), DISABLED);
    assertThat(entriesOf(host, middle, 6, 2)).containsExactly(onRight.sasAddress(), DISABLED);
    assertThat(entriesOf(host, top, 0, 16)).containsOnly(DISABLED);
    assertThat(reaches(host, onRight)).isTrue();
  }

  @Test
  void withoutOptimizationEveryPhyHasAnEntryAndSelfReferencesAreDisabled() {
    build(false, 16);

    assertThat(entriesOf(host, top, 1, 13))
        .containsExactly(
            DISABLED,
            left.sasAddress(),
            DISABLED,
            near.sasAddress(),
            DISABLED,
            right.sasAddress(),
            right.sasAddress(),
            middle.sasAddress(),
            onLeft.sasAddress(),
            middle.sasAddress(),
            middle.sasAddress(),
            onRight.sasAddress(),
            DISABLED);
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void entriesCloseUpWhenADeviceGoes() {
    build(true, 16);

    cableOf(near).unplug();
    domain.settle();

    assertThat(entriesOf(host, top, 1, 6))
        .containsExactly(
            left.sasAddress(),
            DISABLED,
            right.sasAddress(),
            onLeft.sasAddress(),
            onRight.sasAddress(),
            DISABLED);
  }

  @Test
  void aPhyThatLosesItsExpanderHasEveryEntryDisabled() {
    build(true, 16);

    cableOf(middle).unplug();
    domain.settle();

    assertThat(entriesOf(host, top, 1, 16)).containsOnly(DISABLED);
  }

  @Test
  void aTableIsFilledAgainAfterALossOfPower() {
    build(true, 16);

    middle.powerOff();
    bringUp(domain);

    assertThat(entriesOf(host, middle, 1, 1)).containsExactly(onLeft.sasAddress());
  }

  @Test
  void anOverflowIsNamedUntilThereIsRoom() {
    build(true, 5);
    assertThat(problemsOf(host))
        .containsExactly(
            "route table full: top phy 1 to on right: needs 6 route indexes, but has 5");
    assertThat(reaches(host, onRight)).isFalse();

    cableOf(near).unplug();
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, onRight)).isTrue();
  }

  @Test
  void aTableEndsAtATableToTableLink() {
    host = domain.addInitiator("host", 1);
    top = domain.addExpander("top", 4, options -> options.externallyConfigurable(8));
    middle = domain.addExpander("middle", 4, options -> options.subtractive(0));
    Expander far = domain.addExpander("far", 4);
    domain.connect(host, top);
    domain.connect(top, middle);
    domain.connect(middle, far);
    SasDisk disk = diskOn(domain, far, "disk");
    bringUp(domain);

    assertThat(entriesOf(host, top, 1, 2)).containsExactly(far.sasAddress(), DISABLED);
    assertThat(host.sees(far)).isTrue();
    assertThat(host.sees(disk)).isFalse();
    assertThat(reaches(host, disk)).isFalse();
    assertThat(problemsOf(host))
        .containsExactly(
            "beyond table-to-table: top phy 1 to far: its route table ends at that expander, which is attached table-to-table");
  }

  @ParameterizedTest
  @CsvSource({"true, top", "false, host"})
  void whoConfiguresFollowsFromConfiguresOthers(boolean configuresOthers, String expected) {
    Set<SasAddress> writers = new LinkedHashSet<>();
    host = domain.addInitiator("host", 1);
    top =
        domain.addExpander(
            "top",
            4,
            options -> {
              if (!configuresOthers) {
                options.withoutConfiguringOthers();
              }
            });
    middle =
        domain.addExpander(
            "middle",
            4,
            options ->
                options
                    .externallyConfigurable(8)
                    .subtractive(0)
                    .smpFunctions(
                        (expander, builtIn) ->
                            exchange -> {
                              if (exchange
                                  .function()
                                  .equals(SmpFunction.CONFIGURE_ROUTE_INFORMATION)) {
                                writers.add(exchange.requester());
                              }
                              return builtIn.serve(exchange);
                            }));
    left =
        domain.addExpander("left", 4, options -> options.externallyConfigurable(8).subtractive(0));
    domain.connect(host, top);
    domain.connect(top, middle);
    domain.connect(middle, left);
    SasDisk disk = diskOn(domain, left, "disk");
    bringUp(domain);

    assertThat(writers).containsExactly((expected.equals("top") ? top : host).sasAddress());
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void anExpanderConfiguresTheOneAboveItsSubtractivePort() {
    host = domain.addInitiator("host", 1);
    top = domain.addExpander("top", 4, options -> options.externallyConfigurable(8));
    middle = domain.addExpander("middle", 4, options -> options.subtractive(0));
    domain.connect(top, middle);
    domain.connect(middle, host);
    bringUp(domain);
    SasDisk late = diskOn(domain, middle, "late");
    domain.settle();

    assertThat(entriesOf(host, top, 0, 3))
        .containsExactly(host.sasAddress(), late.sasAddress(), DISABLED);
  }

  @Test
  void entriesThatWereDueWhileAnExpanderWasBusyAreWrittenAfterwards() {
    AtomicBoolean busy = new AtomicBoolean();
    host = domain.addInitiator("host", 1);
    top =
        domain.addExpander(
            "top",
            4,
            options ->
                options
                    .externallyConfigurable(8)
                    .smpFunctions(
                        (expander, builtIn) ->
                            exchange ->
                                busy.get()
                                    ? expander
                                        .scheduler()
                                        .completed(exchange.refuse(SmpResult.BUSY))
                                    : builtIn.serve(exchange)));
    middle =
        domain.addExpander(
            "middle", 4, options -> options.externallyConfigurable(8).subtractive(0));
    domain.connect(host, top);
    domain.connect(top, middle);
    bringUp(domain);

    busy.set(true);
    SasDisk late = diskOn(domain, middle, "late");
    domain.runFor(Duration.ofMillis(500));
    busy.set(false);
    domain.settle();

    assertThat(entriesOf(host, top, 1, 1)).containsExactly(late.sasAddress());
  }

  @Test
  void anExpanderThatRefusesItsEntriesIsNamed() {
    host = domain.addInitiator("host", 1);
    top =
        domain.addExpander(
            "top",
            4,
            options ->
                options
                    .externallyConfigurable(8)
                    .smpFunction(
                        SmpFunction.CONFIGURE_ROUTE_INFORMATION,
                        exchange -> exchange.refuse(SmpResult.SMP_FUNCTION_FAILED)));
    domain.connect(host, top);
    domain.connect(
        top,
        domain.addExpander(
            "middle", 4, options -> options.subtractive(0).withoutConfiguringOthers()));
    bringUp(domain);

    assertThat(problemsOf(host))
        .singleElement()
        .asString()
        .startsWith("unreachable expander: top: CONFIGURE ROUTE INFORMATION")
        .contains("SMP FUNCTION FAILED");
  }
}
