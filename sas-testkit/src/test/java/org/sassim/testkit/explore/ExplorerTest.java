package org.sassim.testkit.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Trace;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.generate.Fault;

class ExplorerTest {
  private static final Scenario RANDOM_DOMAIN =
      trial -> DomainPlan.random(trial.random()).build(trial.domain());

  private static final Scenario PAIR =
      trial -> {
        Domain domain = trial.domain();
        domain.connect(domain.addInitiator("host", 1), domain.addSasDisk("the \"disk\""));
      };

  /** Fails if the disk was hard reset, whatever else happened. */
  private static final Scenario FEARS_HARD_RESETS =
      trial -> {
        PAIR.build(trial);
        Trace trace =
            trial
                .domain()
                .trace(
                    EventPattern.primitive(Primitive.HARD_RESET)
                        .transmittedBy(trial.domain().device("host")));
        trial.afterwards(
            () ->
                SasAssertions.assertThat(trace)
                    .never(EventPattern.primitive(Primitive.HARD_RESET)));
      };

  private static Explorer quiet(Scenario scenario) {
    return Explorer.of(scenario).progress(line -> {});
  }

  @Test
  void randomDomainsSurviveRandomFaults() {
    List<String> lines = new ArrayList<>();

    Explorer.of(RANDOM_DOMAIN).seeds(150).progress(lines::add).run();

    assertThat(lines).last().asString().startsWith("explored 150 of 150 seeds, 0 failed");
  }

  @Test
  void aFailureShrinksToTheOneFaultThatCausesIt() {
    List<ExplorationFailure> failures = quiet(FEARS_HARD_RESETS).collect(3);

    assertThat(failures)
        .hasSize(3)
        .allSatisfy(
            failure ->
                assertThat(failure.faults())
                    .extracting(Fault::kind, Fault::device)
                    .containsExactly(tuple(Fault.Kind.HARD_RESET, "host")));
  }

  @Test
  void threadsDoNotChangeWhichSeedsFail() {
    assertThat(seedsOf(quiet(FEARS_HARD_RESETS).threads(4).collect(3)))
        .isEqualTo(seedsOf(quiet(FEARS_HARD_RESETS).threads(1).collect(3)));
  }

  @Test
  void shardsShareOutEverySeedOnce() {
    List<Long> seeds = Collections.synchronizedList(new ArrayList<>());
    for (int shard = 1; shard <= 3; shard++) {
      quiet(trial -> seeds.add(trial.domain().seed())).seeds(5, 10).shard(shard, 3).run();
    }

    assertThat(seeds).containsExactlyInAnyOrderElementsOf(LongStream.range(5, 15).boxed().toList());
  }

  @Test
  void twoRunsShowAModelThatKeepsStateOutside() {
    AtomicInteger runs = new AtomicInteger();
    Scenario leaky =
        trial -> {
          Domain domain = trial.domain();
          LinkRate rate = runs.getAndIncrement() % 2 == 0 ? LinkRate.G1 : LinkRate.G3;
          domain.connect(
              domain.addInitiator("host", 1),
              domain.addSasDisk("disk", options -> options.maxRate(rate)));
        };

    quiet(leaky).seeds(2).threads(1).run();
    assertThatThrownBy(quiet(leaky).seeds(2).threads(1).twice()::run)
        .hasMessageContaining("Two runs gave the digests");
  }

  @Test
  void whatAModelThrowsComesWithDeviceTimeAndSeed() {
    Scenario throwing =
        trial -> {
          PAIR.build(trial);
          trial.during(
              () -> {
                throw new UnsupportedOperationException("no such register");
              });
        };

    assertThatThrownBy(quiet(throwing).seeds(41, 1)::run)
        .hasMessageContainingAll(
            "Seed 41 fails with no fault", "no such register", "seed 41", "replay(41)")
        .hasRootCauseInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void sparedDevicesAndOtherKindsGetNoFault() {
    quiet(FEARS_HARD_RESETS).seeds(30).faults(Fault.Kind.LINK_RESET, Fault.Kind.UNPLUG).run();
    quiet(
            trial -> {
              FEARS_HARD_RESETS.build(trial);
              trial.spare(trial.domain().device("host"));
            })
        .seeds(30)
        .run();
  }

  @Test
  void aScenarioThatNeverEndsIsStopped() {
    Scenario endless =
        trial -> {
          PAIR.build(trial);
          trial.during(() -> trial.domain().scheduler().sleep(Duration.ofDays(1)));
        };

    assertThatThrownBy(quiet(endless).seeds(1)::run).hasMessageContaining("the scenario");
  }

  @Test
  void badSettingsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quiet(PAIR).shard(0, 2))
        .withMessageContaining("numbered from 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quiet(PAIR).seeds(0))
        .withMessageContaining("at least one seed");
  }

  private static List<Long> seedsOf(List<ExplorationFailure> failures) {
    return failures.stream().map(ExplorationFailure::seed).toList();
  }
}
