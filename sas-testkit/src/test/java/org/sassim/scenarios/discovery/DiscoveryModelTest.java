package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.diskOn;
import static org.sassim.scenarios.discovery.Domains.problemsOf;
import static org.sassim.scenarios.discovery.Domains.reaches;
import static org.sassim.scenarios.discovery.Domains.routesOf;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Scheduler;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;
import org.sassim.smp.topology.Topology;

/** Users' models in place of the built-in discover process. */
@Checked
class DiscoveryModelTest {
  private final Domain domain = CheckedDomains.create();

  /** Runs blocking code whenever a phy changes or a Broadcast comes. */
  private record OnAnyNews(Scheduler scheduler, Runnable code) implements Discovery {
    @Override
    public void start() {}

    @Override
    public void phyChanged(int phy) {
      scheduler.start("discovery", code);
    }

    @Override
    public void broadcastReceived(int phy, BroadcastType type) {
      phyChanged(phy);
    }
  }

  @Test
  void aBlockingModelDecidesWhatAHostSees() {
    Initiator host =
        domain.addInitiator(
            "host",
            1,
            options ->
                options.discovery(
                    (context, builtIn) ->
                        new OnAnyNews(
                            context.scheduler(),
                            () -> {
                              DiscoverResponse phy =
                                  context
                                      .smp(context.phy(0).attachedSasAddress(), Smp.discover(1))
                                      .await();
                              context.publish(
                                  Topology.builder()
                                      .add(
                                          new Topology.Device(
                                              phy.attachedSasAddress(),
                                              DeviceType.END_DEVICE,
                                              Set.of(),
                                              phy.attachedTargetProtocols(),
                                              false))
                                      .build());
                            })));
    Expander jbod = domain.addExpander("jbod", 3);
    domain.connect(host, jbod);
    SasDisk first = diskOn(domain, jbod, "first");
    SasDisk second = diskOn(domain, jbod, "second");
    bringUp(domain);

    assertThat(host.sees(first)).isTrue();
    assertThat(host.sees(second)).isFalse();
  }

  @Test
  void aModelDecidesWhatAnExpanderRoutes() {
    Initiator host = domain.addInitiator("host", 1);
    SasDisk routed = domain.addSasDisk("routed");
    Expander top =
        domain.addExpander(
            "top",
            2,
            options ->
                options.discovery(
                    (context, builtIn) ->
                        new OnAnyNews(
                            context.scheduler(),
                            () ->
                                context.setRoute(
                                    routed.sasAddress(), Set.of(1), OptionalInt.empty()))));
    Expander edge = domain.addExpander("edge", 3, options -> options.subtractive(0));
    domain.connect(host, top);
    domain.connect(top, edge);
    domain.connect(edge, routed);
    SasDisk forgotten = diskOn(domain, edge, "forgotten");
    bringUp(domain);

    assertThat(reaches(host, routed)).isTrue();
    assertThat(reaches(host, forgotten)).isFalse();
  }

  @Test
  void anExpanderThatNeverEndsConfiguringIsNamedUntilItDoes() {
    AtomicReference<ExpanderContext> firmware = new AtomicReference<>();
    Initiator host = domain.addInitiator("host", 1);
    domain.connect(
        host,
        domain.addExpander(
            "jbod",
            2,
            options ->
                options.discovery(
                    (context, builtIn) -> {
                      firmware.set(context);
                      context.beginConfiguring();
                      return builtIn;
                    })));
    bringUp(domain);
    assertThat(problemsOf(host))
        .containsExactly("still configuring: jbod: its route table may be incomplete");

    firmware.get().endConfiguring(Set.of());
    domain.settle();

    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aContextChangesNothingOnceItsPowerIsGone() {
    List<ExpanderContext> contexts = new ArrayList<>();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod =
        domain.addExpander(
            "jbod",
            2,
            options ->
                options.discovery(
                    (context, builtIn) -> {
                      contexts.add(context);
                      return builtIn;
                    }));
    domain.connect(host, jbod);
    bringUp(domain);
    jbod.powerOff();
    bringUp(domain);

    contexts.get(0).setRoute(SasAddress.of(0x5001L), Set.of(1), OptionalInt.empty());
    contexts.get(1).setRoute(SasAddress.of(0x5002L), Set.of(1), OptionalInt.empty());

    assertThat(routesOf(host, jbod)).containsOnlyKeys(SasAddress.of(0x5002L));
  }

  @Test
  void aMistakeOfAModelSurfacesWithItsDevice() {
    Initiator host =
        domain.addInitiator(
            "host",
            1,
            options ->
                options.discovery(
                    (context, builtIn) ->
                        new Wrapper(builtIn) {
                          @Override
                          public void phyChanged(int phy) {
                            context.phy(7);
                          }
                        }));
    domain.connect(host, domain.addExpander("jbod", 2));

    assertThatThrownBy(() -> bringUp(domain))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host", "seed")
        .hasRootCauseMessage("host has no phy 7; its phys are [0]");
  }
}
