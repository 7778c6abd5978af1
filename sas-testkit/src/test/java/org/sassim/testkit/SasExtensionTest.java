package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;
import org.sassim.domain.Domain;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.Exerciser;

class SasExtensionTest {
  private static final Queue<Domain> DOMAINS = new ConcurrentLinkedQueue<>();

  /** A user's tests, which only the outer class runs. */
  @ExtendWith(SasExtension.class)
  static class Samples {
    private Domain prepared;

    @BeforeEach
    void prepare(Domain domain) {
      prepared = domain;
    }

    @RepeatedTest(6)
    void passes(Domain domain) {
      assertThat(domain).isSameAs(prepared);
      DOMAINS.add(domain);
      bringUp(domain);
    }

    @Test
    void fails(Domain domain) {
      bringUp(domain);
      assertThat(domain.devices()).hasSize(3);
    }

    @Test
    void breaksARule(Domain domain) {
      Exerciser culprit = Exerciser.add(domain, "culprit");
      domain.connect(culprit.device(), domain.addSasDisk("disk"));
      domain.powerOn();
      domain.settle();
      culprit.send(Primitive.ACK);
      domain.runFor(Duration.ofMillis(1));
    }

    private static void bringUp(Domain domain) {
      domain.connect(domain.addInitiator("host", 1), domain.addSasDisk("disk"));
      domain.powerOn();
      domain.settle();
    }
  }

  @Test
  void parallelTestsGetDomainsOfTheirOwnWithSeedsThatCountUp() {
    DOMAINS.clear();

    Events events =
        run(
            "passes",
            Map.of(
                "sas.seed",
                "40",
                "junit.jupiter.execution.parallel.enabled",
                "true",
                "junit.jupiter.execution.parallel.mode.default",
                "concurrent"));

    assertThat(events.succeeded().count()).isEqualTo(6);
    assertThat(DOMAINS)
        .extracting(Domain::seed)
        .containsExactlyInAnyOrder(40L, 41L, 42L, 43L, 44L, 45L);
  }

  @Test
  void aFailureKeepsItsMessageAndGainsSeedEventsAndTrace() {
    Throwable failure = failureOf(run("fails", Map.of("sas.seed", "77")));

    assertThat(failure).hasMessageContaining("Expected size: 3");
    String explanation = failure.getSuppressed()[0].getMessage();
    assertThat(explanation).contains("seed 77", "IDENTIFY", "Samples#fails' -Dsas.seed=77");
    Matcher file = Pattern.compile("The trace is in (.*\\.html)").matcher(explanation);
    assertThat(file.find()).isTrue();
    assertThat(Path.of(file.group(1))).isNotEmptyFile();
  }

  @Test
  void aFindingFailsATestThatWouldPass() {
    assertThat(failureOf(run("breaksARule", Map.of())))
        .hasMessageContainingAll("culprit phy 0", "clause 7.2.2", "-Dsas.seed=1");
  }

  @Test
  void aBadSeedIsNamed() {
    assertThat(failureOf(run("fails", Map.of("sas.seed", "seven"))))
        .hasStackTraceContaining("sas.seed must be a whole number");
  }

  private static Events run(String method, Map<String, String> settings) {
    return EngineTestKit.engine("junit-jupiter")
        .configurationParameters(settings)
        .selectors(selectMethod(Samples.class, method, Domain.class))
        .execute()
        .testEvents();
  }

  private static Throwable failureOf(Events events) {
    return events
        .failed()
        .list()
        .get(0)
        .getRequiredPayload(TestExecutionResult.class)
        .getThrowable()
        .orElseThrow();
  }
}
