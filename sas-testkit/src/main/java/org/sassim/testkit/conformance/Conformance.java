package org.sassim.testkit.conformance;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.Domain;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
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

  /** Leaves out the tests of a clause and its subclauses, such as {@code 4.8}. */
  public Conformance without(String clause) {
    List<Case> kept =
        cases.stream().filter(test -> !(test.clause() + ".").startsWith(clause + ".")).toList();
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
      test.test().accept(domain);
      checker.verify();
    } catch (TestAbortedException skipped) {
      throw skipped;
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError(
          "By clause %s, the firmware %s. But:\n%s\n%s"
              .formatted(
                  test.clause(),
                  test.requirement(),
                  requireNonNullElse(failure.getMessage(), failure.toString()).strip(),
                  recorder.report(
                      "clause-" + test.clause() + "-" + domain.digest(), checker.findings())),
          failure);
    }
  }
}
