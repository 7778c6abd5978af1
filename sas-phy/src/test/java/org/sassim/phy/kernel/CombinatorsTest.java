package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

class CombinatorsTest {
  private static final Failure REJECT =
      Failure.of(Failure.Kind.REJECTED, "zoned out")
          .withOpenReject(Primitive.OPEN_REJECT_ZONE_VIOLATION);

  private final Simulation simulation = new Simulation(1);
  private final Scheduler host = simulation.site("host").scheduler();

  @Test
  void aKindAndItsRejectSurviveEveryStep() {
    Pending<List<Integer>> chain =
        host.all(List.of(after(1).then(first -> failingAfter(1)).map(n -> n).timeout(ms(5))));

    OperationFailedException failure = failureOf(chain);

    assertThat(failure.kind()).isEqualTo(Failure.Kind.REJECTED);
    assertThat(failure.openReject()).contains(Primitive.OPEN_REJECT_ZONE_VIOLATION);
  }

  @Test
  void aTimeoutFailsOnlyWhatIsLate() {
    assertThat(after(2).timeout(ms(50)).await()).isEqualTo(2);
    simulation.settle();
    assertThat(host.now()).isEqualTo(ms(2));

    Pending<Integer> late = after(9);
    assertThat(failureOf(late.timeout(ms(3))).kind()).isEqualTo(Failure.Kind.TIMED_OUT);
    assertThat(host.now()).isEqualTo(ms(5));
    assertThat(late.await()).isEqualTo(9);
  }

  @Test
  void recoveryReplacesOnlyAFailure() {
    assertThat(failingAfter(1).recover(failure -> after(4)).await()).isEqualTo(4);
    assertThat(after(1).recover(failure -> after(4)).await()).isEqualTo(1);
  }

  @Property(tries = 50)
  void allKeepsTheOrderAndAnyTakesTheFirst(
      @ForAll @Size(min = 1, max = 6) List<@IntRange(max = 9) Integer> times) {
    List<Pending<Integer>> operations = times.stream().map(this::after).toList();

    assertThat(host.any(operations).await()).isEqualTo(Collections.min(times));
    assertThat(host.all(operations).await()).isEqualTo(times);
  }

  @Test
  void allFailsAtTheFirstFailureAndSucceedsForNothing() {
    assertThat(failureOf(host.all(List.of(after(9), failingAfter(2), failingAfter(3)))).failure())
        .isEqualTo(REJECT);
    assertThat(host.now()).isEqualTo(ms(2));
    assertThat(host.all(List.<Pending<Integer>>of()).await()).isEmpty();
    assertThatThrownBy(() -> host.any(List.<Pending<Integer>>of()))
        .hasMessageContaining("for ever");
  }

  @Test
  void aMailboxLosesNoItemToATimeout() {
    Mailbox<Integer> box = host.mailbox("news");
    List<Object> taken = new ArrayList<>();
    after(3).onSuccess(box::put);
    after(4).onSuccess(box::put);
    host.start(
        "reader",
        () -> {
          taken.add(box.take(ms(2)));
          taken.add(box.take());
          taken.add(box.take(ms(2)));
        });

    simulation.settle();

    assertThat(taken).containsExactly(Optional.empty(), 3, Optional.of(4));
    assertThat(host.now()).isEqualTo(ms(4));
    assertThatThrownBy(box::take).hasMessageContaining("an item in news");
  }

  private Pending<Integer> after(int millis) {
    return host.delay(ms(millis)).map(done -> millis);
  }

  private Pending<Integer> failingAfter(int millis) {
    Promise<Integer> promise = host.promise(() -> "a read");
    after(millis).onSuccess(done -> promise.fail(REJECT));
    return promise.pending();
  }

  private static OperationFailedException failureOf(Pending<?> operation) {
    return Assertions.catchThrowableOfType(OperationFailedException.class, operation::await);
  }

  private static Duration ms(int millis) {
    return Duration.ofMillis(millis);
  }
}
