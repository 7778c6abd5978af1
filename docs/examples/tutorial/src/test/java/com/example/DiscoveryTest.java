package com.example;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.testkit.conformance.Conformance;
import org.sassim.testkit.explore.ExplorationFailure;
import org.sassim.testkit.explore.Explorer;
import org.sassim.testkit.explore.Scenario;
import org.sassim.testkit.generate.Fault;

class DiscoveryTest {
  static Scenario scenario(Function<InitiatorContext, Discovery> firmware) {
    return trial -> {
      Domain domain = trial.domain();
      Initiator host =
          domain.addInitiator(
              "host",
              1,
              options -> options.discovery((context, builtIn) -> firmware.apply(context)));
      Expander jbod = domain.addExpander("jbod", 4);
      domain.connect(host, jbod);
      domain.connect(jbod, domain.addSasDisk("disk0"));
      domain.connect(jbod, domain.addSasDisk("disk1"));
    };
  }

  @Test
  void theExplorerFindsTheBug() {
    Scenario scenario = scenario(HastyDiscovery::new);

    assertThatThrownBy(() -> Explorer.of(scenario).seeds(1_000).run())
        .isInstanceOf(ExplorationFailure.class)
        .hasMessageContaining("The topology of host");
  }

  @Test
  void aReplayIsARegressionTest() {
    Fault reset = Fault.of(Fault.Kind.HARD_RESET, "disk0", 0).at(Duration.ofMillis(1897));

    assertThatThrownBy(() -> Explorer.of(scenario(HastyDiscovery::new)).replay(7, reset))
        .hasMessageContaining("lacks disk0");
    Explorer.of(scenario(MendedDiscovery::new)).replay(7, reset);
  }

  @Test
  void theMendedFirmwarePasses() {
    Explorer.of(scenario(MendedDiscovery::new)).seeds(50).twice().run();
  }

  @TestFactory
  Stream<DynamicTest> theMendedFirmwareConforms() {
    return Conformance.ofDiscovery(
            options -> options.discovery((context, builtIn) -> new MendedDiscovery(context)))
        .without("4.8.1") // It does not fill route tables.
        .tests();
  }
}
