package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;

class SchedulerTest {
  private static final Duration MS = Duration.ofMillis(1);

  private final Simulation simulation = new Simulation(7);
  private final DeviceScheduler host = simulation.site("host").scheduler();
  private final List<String> log = new ArrayList<>();

  @AfterEach
  void close() {
    simulation.close();
  }

  @Test
  void blockingCodeInterleavesInSimulatedTime() {
    for (int period : List.of(2, 3)) {
      host.start(
          "loop",
          () -> {
            for (int turn = 0; turn < 3; turn++) {
              host.sleep(MS.multipliedBy(period));
              log.add(period + "@" + host.now().toMillis());
            }
          });
    }
    simulation.settle();
    assertThat(log).containsExactly("2@2", "3@3", "2@4", "3@6", "2@6", "3@9");
  }

  @Test
  void resultsChainAndFailuresKeepTheirReason() {
    assertThat(
            host.delay(MS)
                .then(done -> host.compute("sum", () -> 20 + 1))
                .map(sum -> sum * 2)
                .await())
        .isEqualTo(42);
    Promise<String> refused = host.promise(() -> "the read");
    refused.fail("no such block");
    assertThatThrownBy(refused.pending().map(String::length)::await)
        .isInstanceOf(OperationFailedException.class)
        .hasMessage("the read failed: no such block");
  }

  @Test
  void anExceptionInAModelNamesDeviceTimeAndSeed() {
    host.start(
        "firmware",
        () -> {
          host.sleep(MS);
          throw new ArithmeticException("oops");
        });
    assertThatThrownBy(simulation::settle)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host: firmware", "oops", "1000", "seed 7")
        .hasCauseInstanceOf(ArithmeticException.class);
    assertThat(host.completed("usable").await()).isEqualTo("usable");
  }

  @Test
  void aCallbackMayNotAwait() {
    host.delay(MS).onSuccess(done -> host.sleep(MS));
    assertThatThrownBy(simulation::settle).hasMessageContainingAll("host", "use a callback");
  }

  @Test
  void aStuckModelSaysWhatItWaitsFor() {
    Pending<Void> stuck =
        host.start("firmware", () -> host.promise(() -> "a reply").pending().await());
    assertThatThrownBy(stuck::await).hasMessageContaining("host: firmware waits for a reply");
  }

  @Test
  void closingEndsCodeThatWouldRunForEver() {
    host.start(
        "poll",
        () -> {
          try {
            while (true) {
              host.backgroundDelay(MS).await();
            }
          } finally {
            log.add("ended");
          }
        });
    simulation.settle();
    assertThat(log).isEmpty();
    simulation.close();
    assertThat(log).containsExactly("ended");
    assertThatThrownBy(simulation::settle).hasMessageContaining("closed");
  }

  @Test
  void aLossOfPowerEndsOnlyThatDevicesModels() {
    DeviceScheduler disk = simulation.site("disk").scheduler();
    for (DeviceScheduler device : List.of(host, disk)) {
      device.start(
          "work",
          () -> {
            device.sleep(MS);
            log.add(device.toString());
          });
    }
    simulation.runFor(Ticks.MICROSECOND);
    host.reset();
    simulation.settle();
    assertThat(log).containsExactly("the scheduler of disk");
  }
}
