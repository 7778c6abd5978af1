package org.sassim.testkit.conformance;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.support.Recorder;

/**
 * A suite of tests for a model of firmware. Each test builds a domain of its own, runs under the
 * protocol checker, and cites its clause. Later releases may add tests.
 *
 * <pre>{@code
 * Conformance.ofDiscovery(options -> options.discovery(Mine::new)).verify();
 * }</pre>
 */
public final class Conformance {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(5);
  private static final long EVENT_LIMIT = 5_000_000;

  private final List<Case> cases;

  private Conformance(List<Case> cases) {
    this.cases = cases;
  }

  /**
   * Tests the SMP functions and the self-configuration of an expander of 12 phys, of which it
   * cables 0 to 8. Tests of a feature that REPORT GENERAL does not claim are skipped.
   */
  public static Conformance ofExpander(Consumer<ExpanderOptions> firmware) {
    requireNonNull(firmware);
    return new Conformance(
        Stream.of(SmpFrameCases.all(firmware), PhyCases.all(firmware), FabricCases.all(firmware))
            .flatMap(List::stream)
            .toList());
  }

  /** Tests the discover process of an initiator of 4 phys, by the topology that it publishes. */
  public static Conformance ofDiscovery(Consumer<InitiatorOptions> firmware) {
    return new Conformance(DiscoveryCases.all(requireNonNull(firmware)));
  }

  /**
   * Tests a transport layer of your own, as the SSP target of an end device of one phy. It must be
   * a disk of at least 16 KiB, with READ CAPACITY, READ and WRITE (10). Its first blocks are
   * overwritten. Tests of an optional feature that it lacks are skipped.
   */
  public static Conformance ofSspTarget(Function<EndDeviceHardware, EndDeviceFirmware> firmware) {
    requireNonNull(firmware);
    return ofTarget(
        domain -> domain.addEndDevice("target", 1, Set.of(PortRole.SSP_TARGET), firmware));
  }

  /** Runs the tests of {@link #ofSspTarget} on port 0 of a SAS disk, as for a device server. */
  public static Conformance ofSasDisk(Consumer<SasDiskOptions> firmware) {
    requireNonNull(firmware);
    return ofTarget(domain -> domain.addSasDisk("target", firmware));
  }

  /**
   * Tests an initiator of 4 phys as an SSP initiator: its tags, the link errors of 9.2.4, frames
   * that are wrong, unit attentions and I_T nexus loss. This suite and those of recovery make every
   * request by {@code read} and {@code write}, and allow any timeout from 50 ms to 60 s.
   */
  public static Conformance ofSspInitiator(Consumer<InitiatorOptions> firmware) {
    return new Conformance(InitiatorCases.all(requireNonNull(firmware)));
  }

  /** Tests how an initiator of 4 phys recovers from the troubles of a SAS disk. */
  public static Conformance ofScsiRecovery(Consumer<InitiatorOptions> firmware) {
    return new Conformance(ScsiRecoveryCases.all(requireNonNull(firmware)));
  }

  /** Tests how an initiator of 4 phys queues for a SATA disk, and recovers from its troubles. */
  public static Conformance ofAtaRecovery(Consumer<InitiatorOptions> firmware) {
    return new Conformance(AtaRecoveryCases.all(requireNonNull(firmware)));
  }

  /**
   * Tests the zoning of an expander of 12 phys, of which it cables 0 to 8, as its zone manager. The
   * password must be zero, unless the expander detects physical presence. Tests of a feature that
   * REPORT GENERAL does not claim are skipped.
   */
  public static Conformance ofZoning(Consumer<ExpanderOptions> firmware) {
    requireNonNull(firmware);
    Cases<ZoningBench> cases = new Cases<>((domain, checker) -> new ZoningBench(domain, firmware));
    ZoneAccessCases.addTo(cases);
    ZoneConfigurationCases.addTo(cases);
    return new Conformance(cases.list());
  }

  private static Conformance ofTarget(Function<Domain, Device> target) {
    Cases<TargetBench> cases =
        new Cases<>((domain, checker) -> new TargetBench(domain, checker, target));
    TargetFrameCases.addTo(cases);
    TargetLinkErrorCases.addTo(cases);
    TargetTaskCases.addTo(cases);
    TargetCommandCases.addTo(cases);
    return new Conformance(cases.list());
  }

  /**
   * Leaves out the tests of a clause and its subclauses, such as {@code 4.8}, or those of another
   * source or one of its topics, such as {@code SAM-4} or {@code SAM-4 (ABORT TASK)}. A line of
   * {@link #toString} leaves out that test alone.
   */
  public Conformance without(String clause) {
    List<Case> kept = cases.stream().filter(test -> !test.cites(clause)).toList();
    checkArgument(
        kept.size() < cases.size(),
        "no test cites clause %s; they cite %s",
        clause,
        cases.stream().map(Case::clause).distinct().toList());
    return new Conformance(kept);
  }

  /** The tests one by one, for a {@code @TestFactory} method. */
  public Stream<DynamicTest> tests() {
    return cases.stream().map(test -> DynamicTest.dynamicTest(test.toString(), () -> run(test)));
  }

  /**
   * Runs all the tests.
   *
   * @throws AssertionError that names each that failed
   */
  public void verify() {
    Map<Case, AssertionError> failures = new LinkedHashMap<>();
    for (Case test : cases) {
      try {
        run(test);
      } catch (AssertionError failure) {
        failures.put(test, failure);
      } catch (TestAbortedException expected) {
        // The firmware does not claim the feature.
      }
    }
    if (!failures.isEmpty()) {
      throw new AssertionError(
          "%s of %s tests failed:\n%s\nThe first:"
                  .formatted(
                      failures.size(),
                      cases.size(),
                      failures.keySet().stream().map(test -> "  " + test).collect(joining("\n")))
              + "\n"
              + failures.values().iterator().next().getMessage(),
          failures.values().iterator().next());
    }
  }

  @Override
  public String toString() {
    return cases.stream().map(Case::toString).collect(joining("\n"));
  }

  private static void run(Case test) {
    Domain domain = Domain.create();
    domain.setLimits(TIME_LIMIT, EVENT_LIMIT);
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    Recorder recorder = new Recorder(domain);
    try (domain) {
      test.test().accept(domain, checker);
      checker.verify();
    } catch (TestAbortedException skipped) {
      throw skipped;
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError(
          "By %s, the firmware %s. But:\n%s\n%s"
              .formatted(
                  test.authority(),
                  test.requirement(),
                  requireNonNullElse(failure.getMessage(), failure.toString()).strip(),
                  recorder.report(
                      "clause-" + test.clause() + "-" + domain.digest(), checker.findings())),
          failure);
    }
  }
}
