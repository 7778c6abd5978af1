package org.sassim.planted;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.sassim.domain.Domain;
import org.sassim.domain.EndDevice;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.testkit.conformance.Conformance;
import org.sassim.testkit.explore.Explorer;
import org.sassim.testkit.explore.Trial;

/** Each model with its one scenario and its conformance suites, which are the same for all bugs. */
enum Role {
  /** Two shelves in a row. One SAS disk has a port on each. */
  DRIVER {
    @Override
    void build(Trial trial, Bugs bugs) {
      Domain domain = trial.domain();
      Expander top = domain.addExpander("top", 8);
      Expander edge = domain.addExpander("edge", 6);
      domain.connect(domain.addInitiator("host", 2, driver(bugs)), top, 2);
      domain.connect(top, edge);
      SasDisk dual = domain.addSasDisk("dual", options -> options.mediaLatency(LATENCY));
      domain.connect(top, dual);
      domain.connect(edge, dual);
      domain.connect(edge, domain.addSasDisk("sas", options -> options.mediaLatency(LATENCY)));
      domain.connect(top, domain.addSataDisk("sata", options -> options.mediaLatency(LATENCY)));
    }

    @Override
    List<Conformance> suites(Bugs bugs) {
      return List.of(
          Conformance.ofDiscovery(driver(bugs)),
          Conformance.ofSspInitiator(driver(bugs)),
          Conformance.ofScsiRecovery(driver(bugs)),
          Conformance.ofAtaRecovery(driver(bugs)));
    }
  },

  /** Two hosts share a target with two ports. */
  TARGET {
    @Override
    void build(Trial trial, Bugs bugs) {
      Domain domain = trial.domain();
      Expander jbod = domain.addExpander("jbod", 6);
      domain.connect(domain.addInitiator("left", 1), jbod);
      domain.connect(domain.addInitiator("right", 1), jbod);
      byte[] medium = RamTarget.blankMedium();
      EndDevice target =
          domain.addEndDevice(
              "target",
              2,
              Set.of(PortRole.SSP_TARGET),
              hardware -> new RamTarget(hardware, medium, bugs),
              options -> options.portWidth(1));
      domain.connect(jbod, target);
      domain.connect(jbod, target);
      trial.treatAsDisk(target, RamTarget.BLOCKS, RamTarget.BLOCK_SIZE);
    }

    @Override
    List<Conformance> suites(Bugs bugs) {
      return List.of(
          Conformance.ofSspTarget(
              hardware -> new RamTarget(hardware, RamTarget.blankMedium(), bugs)));
    }
  },

  /** A switch with two shelves below it, all three with the firmware. */
  EXPANDER {
    @Override
    void build(Trial trial, Bugs bugs) {
      Domain domain = trial.domain();
      Expander top = domain.addExpander("top", 6, options -> ShelfFirmware.install(options, bugs));
      domain.connect(domain.addInitiator("host", 1), top);
      for (String side : List.of("left", "right")) {
        Expander shelf =
            domain.addExpander(
                side, 5, options -> ShelfFirmware.install(options.subtractive(0, 1), bugs));
        domain.connect(top, shelf, 2);
        domain.connect(shelf, domain.addSasDisk(side + "Disk"));
      }
    }

    @Override
    List<Conformance> suites(Bugs bugs) {
      Consumer<ExpanderOptions> firmware = options -> ShelfFirmware.install(options, bugs);
      return List.of(Conformance.ofExpander(firmware), Conformance.ofZoning(firmware));
    }
  };

  private static final Duration LATENCY = Duration.ofMillis(1);

  abstract void build(Trial trial, Bugs bugs);

  abstract List<Conformance> suites(Bugs bugs);

  List<DynamicTest> cases(Bugs bugs) {
    return suites(bugs).stream().flatMap(Conformance::tests).toList();
  }

  Explorer explorer(Bugs bugs) {
    return Explorer.of(trial -> build(trial, bugs)).progress(line -> {});
  }

  private static Consumer<InitiatorOptions> driver(Bugs bugs) {
    return options -> options.driver((adapter, builtIn) -> new Driver(adapter, builtIn, bugs));
  }
}
