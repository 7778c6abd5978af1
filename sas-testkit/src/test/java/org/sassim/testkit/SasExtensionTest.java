package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.Exerciser;

class SasExtensionTest {
  private static final Queue<Domain> DOMAINS = new ConcurrentLinkedQueue<>();

  @Retention(RetentionPolicy.RUNTIME)
  @RepeatedTest(3)
  @interface Thrice {}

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

    @Thrice
    void isRepeatedByAComposedAnnotation(Domain domain) {
      DOMAINS.add(domain);
    }

    @Test
    @Timeout(value = 1, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void neverEnds(Domain domain) {
      bringUp(domain);
      while (true) {
        ((Initiator) domain.device("host")).read(domain.device("disk"), 0, 2_000).await();
      }
    }

    @TestFactory
    Stream<DynamicNode> makesTests(Domain domain) {
      bringUp(domain);
      DynamicTest failing =
          DynamicTest.dynamicTest("fails", () -> assertThat(domain.devices()).isEmpty());
      return Stream.of(failing, DynamicContainer.dynamicContainer("nested", List.of(failing)));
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
  void aComposedAnnotationCountsTheSeedsUpToo() {
    DOMAINS.clear();
    run("isRepeatedByAComposedAnnotation", Map.of());

    assertThat(DOMAINS).extracting(Domain::seed).containsExactly(1L, 2L, 3L);
  }

  @Test
  void aTestThatTimesOutOnItsOwnThreadIsStoppedAndExplained() {
    Throwable failure = failureOf(run("neverEnds", Map.of("sas.seed", "9")));

    assertThat(failure).hasMessageContaining("timed out");
    assertThat(failure.getSuppressed())
        .singleElement()
        .satisfies(text -> assertThat(text).hasMessageContainingAll("seed 9", "The trace is in"));
  }

  @Test
  void eachFailingDynamicTestIsExplained() {
    List<Throwable> failures =
        run("makesTests", Map.of("sas.seed", "8")).failed().stream()
            .map(event -> event.getRequiredPayload(TestExecutionResult.class))
            .map(result -> result.getThrowable().orElseThrow().getSuppressed()[0])
            .toList();

    assertThat(failures)
        .hasSize(2)
        .allSatisfy(
            text ->
                assertThat(text)
                    .hasMessageContainingAll("seed 8", "The trace is in", "#makesTests'"));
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
