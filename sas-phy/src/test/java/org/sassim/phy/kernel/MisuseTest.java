package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** What models and tests do wrong gets a clear error, and leaves the simulation usable. */
class MisuseTest {
  private static final Duration MS = Duration.ofMillis(1);
  private static final long DECADE = Ticks.of(Duration.ofDays(3_650));

  private final Simulation simulation = new Simulation(7);
  private final Site site = simulation.site("host");
  private final DeviceScheduler host = site.scheduler();
  private final List<String> log = new ArrayList<>();

  @Test
  void theClockRefusesToWrap() {
    for (int decade = 0; decade < 3; decade++) {
      simulation.runFor(DECADE);
    }
    simulation.setLimits(DECADE, 1_000);

    assertThatThrownBy(() -> simulation.runFor(DECADE)).hasMessageContaining("38 years");
    assertThatThrownBy(() -> host.sleep(Duration.ofDays(3_650))).hasMessageContaining("38 years");
    assertThat(simulation.now()).isEqualTo(3 * DECADE);
  }

  @Test
  void aSecondThreadIsRefusedAndChangesNothing() {
    Pending<Void> later = host.delay(MS.multipliedBy(2));
    List<Runnable> calls =
        List.of(
            simulation::settle,
            simulation::close,
            later::await,
            () -> later.onSuccess(done -> log.add("callback")),
            () -> host.delay(MS),
            () -> host.start("job", () -> log.add("job")));
    List<Throwable> refusals = new ArrayList<>();
    Runnable intrude =
        () ->
            CompletableFuture.runAsync(
                    () -> calls.forEach(call -> refusals.add(catchThrowable(call::run))))
                .join();
    host.delay(MS).onSuccess(done -> intrude.run());
    host.start("firmware", intrude);

    simulation.settle();

    assertThat(refusals)
        .hasSize(2 * calls.size())
        .allSatisfy(refusal -> assertThat(refusal).hasMessageContaining("One thread at a time"));
    assertThat(later.isDone()).isTrue();
    assertThat(log).isEmpty();
  }

  @Test
  void aLossOfPowerFailsJobsAndDelays() {
    Pending<Void> waiting = host.start("waiting", () -> host.sleep(MS));
    simulation.runFor(1);
    List<Pending<Void>> ended =
        List.of(waiting, host.start("unstarted", () -> log.add("ran")), host.delay(MS));

    host.reset();

    for (Pending<Void> operation : ended) {
      assertThatThrownBy(operation::await)
          .hasMessageEndingWith("host lost power")
          .hasFieldOrPropertyWithValue("failure.kind", Failure.Kind.POWER_LOST);
    }
    assertThat(log).isEmpty();
  }

  @Test
  void aPromiseThatDiedWithItsDeviceSaysSo() {
    Pending<Object> orphan = host.promise(() -> "a reply").pending();
    host.reset();

    assertThatThrownBy(orphan::await).hasMessageContaining("host has lost power since");
  }

  @Test
  void codeThatSwallowsItsCancellationIsStoppedAndNamed() {
    host.start(
        "stubborn",
        () -> {
          while (true) {
            var unused = catchThrowable(() -> host.sleep(MS));
          }
        });
    Pending<Void> other = host.start("other", () -> host.sleep(MS));
    simulation.runFor(1);

    assertThatThrownBy(host::reset)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host: stubborn", "lost power", "Throwable", "seed 7");
    assertThat(other.isDone()).isTrue();
    simulation.settle();
    assertThat(simulation.now()).isEqualTo(1);
  }

  @Test
  void aFailureThatEscapesBlockingCodeFailsItsResultIfAnyoneListens() {
    host.compute("recovery", this::awaitARefusal)
        .map(String::length)
        .onFailure(failure -> log.add(failure.kind() + ": " + failure.reason()));

    simulation.settle();

    assertThat(log).containsExactly("REFUSED: the reset failed: no");
  }

  @Test
  void aFailureThatNobodyHearsComesOutOfTheSimulation() {
    Pending<Integer> job = host.compute("recovery", this::awaitARefusal).map(String::length);

    assertThatThrownBy(job::await)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host: recovery", "the reset failed", "seed 7");
  }

  @Test
  void aWatcherRunsAfterTheEventAndItsExceptionCostsNoOneAnEvent() {
    simulation
        .trace()
        .add(
            event -> {
              if (event.text().equals("first")) {
                throw new ArithmeticException("mine");
              }
            });
    simulation.trace().add(event -> log.add("saw " + event.text()));
    site.timer(
            "a machine",
            () -> {
              site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "first");
              site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "second");
              log.add("at rest");
            })
        .start(6);

    assertThatThrownBy(simulation::settle)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("a watcher of host", "mine", "0.001 us", "seed 7");
    simulation.settle();
    assertThat(log).containsExactly("at rest", "saw first", "saw second");
  }

  private String awaitARefusal() {
    Promise<String> refused = host.promise(() -> "the reset");
    refused.fail(Failure.of(Failure.Kind.REFUSED, "no"));
    return refused.pending().await();
  }
}
