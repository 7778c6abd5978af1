package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;

/** A pending result, and the promise of it. */
public class Operation<T extends @Nullable Object> implements Pending<T>, Promise<T> {
  private final DeviceScheduler scheduler;
  private final Supplier<String> name;
  private final int powerLossesBefore;
  private final @Nullable TracedCommand request;
  private @Nullable Turn firstCallback;
  private @Nullable Turn lastCallback;
  private boolean succeeded;
  private @Nullable T result;
  private @Nullable Failure failure;

  /** Whether any code in the simulation will hear of a failure. */
  private boolean failureIsHeard;

  /** What blocking code threw to cause the failure. It must not pass unheard. */
  private @Nullable ModelException thrown;

  protected Operation(DeviceScheduler scheduler, Supplier<String> name) {
    this.scheduler = scheduler;
    this.name = name;
    this.powerLossesBefore = scheduler.powerLosses();
    this.request = scheduler.site().simulation().served;
  }

  @Override
  public Pending<T> pending() {
    return this;
  }

  @Override
  public <R extends @Nullable Object> R onBehalf(Supplier<R> work) {
    return TracedCommand.serve(simulation(), request, work);
  }

  @Override
  public T await() {
    simulation().checkCaller();
    BlockingCode caller = simulation().models().running();
    // What others do meanwhile is not for the request that the caller may be serving.
    TracedCommand served = simulation().served;
    simulation().served = null;
    try {
      if (caller == null) {
        simulation().runUntil(this::isDone, new Awaited());
      } else {
        failureIsHeard = true;
        whenDone(caller::resume);
        caller.waitFor(new Awaited());
      }
    } finally {
      simulation().served = served;
    }
    if (!succeeded) {
      throw exception();
    }
    return result();
  }

  @Override
  public boolean isDone() {
    return succeeded || failure != null;
  }

  @Override
  public Pending<T> onSuccess(Consumer<? super T> callback) {
    requireNonNull(callback);
    return when(Turn.Occasion.SUCCESS, () -> callback.accept(result()));
  }

  @Override
  public Pending<T> onFailure(Consumer<? super OperationFailedException> callback) {
    requireNonNull(callback);
    return whenFailed(() -> callback.accept(exception()));
  }

  @Override
  public <R extends @Nullable Object> Pending<R> map(Function<? super T, ? extends R> function) {
    Operation<R> mapped = failingWithThis();
    onSuccess(value -> mapped.succeed(function.apply(value)));
    return mapped;
  }

  @Override
  public <R extends @Nullable Object> Pending<R> then(Function<? super T, Pending<R>> next) {
    Operation<R> both = failingWithThis();
    onSuccess(value -> both.follow(next.apply(value)));
    return both;
  }

  @Override
  public Pending<T> recover(Function<? super OperationFailedException, Pending<T>> instead) {
    requireNonNull(instead);
    Operation<T> either = new Operation<>(scheduler, name);
    onSuccess(either::succeed);
    whenFailed(() -> either.follow(instead.apply(exception())));
    return either;
  }

  @Override
  public Pending<T> timeout(Duration limit) {
    long ticks = Ticks.of(limit);
    Operation<T> limited = new Operation<>(scheduler, name);
    Timer timer =
        scheduler
            .site()
            .timer(
                "a timeout",
                () ->
                    limited.fail(
                        Failure.of(
                            Failure.Kind.TIMED_OUT, "no result within " + Ticks.inSeconds(ticks))));
    if (!scheduler.isDead()) {
      timer.start(ticks);
    }
    failureIsHeard = true;
    whenDone(
        () -> {
          timer.discard();
          limited.endLike(this);
        });
    return limited;
  }

  @Override
  public void succeed(@Nullable T value) {
    checkOpen();
    succeeded = true;
    result = value;
    releaseCallbacks();
  }

  @Override
  public void fail(String reason) {
    fail(Failure.of(Failure.Kind.OTHER, reason));
  }

  @Override
  public void fail(Failure cause) {
    fail(requireNonNull(cause), null);
  }

  @Override
  public String toString() {
    if (isDone()) {
      return name.get() + (failure == null ? ", done" : " failed: " + failure);
    }
    return new Awaited() + ", not done yet";
  }

  /** The operation in the words of an error that says who waits for what. */
  private final class Awaited {
    @Override
    public String toString() {
      boolean orphan = scheduler.isDead() || scheduler.powerLosses() != powerLossesBefore;
      return name.get() + (orphan ? " (" + scheduler.site() + " has lost power since)" : "");
    }
  }

  /** Fails, and throws what caused that out of the simulation unless some code hears of it. */
  void fail(Failure cause, @Nullable ModelException unlessHeard) {
    checkOpen();
    failure = cause;
    thrown = unlessHeard;
    if (unlessHeard != null && !failureIsHeard) {
      scheduler.site().throwLater(unlessHeard);
    }
    releaseCallbacks();
  }

  /** Ends as another operation does, unless this one has ended by then. */
  void race(Pending<? extends T> other) {
    other.onSuccess(
        value -> {
          if (!isDone()) {
            succeed(value);
          }
        });
    failWith(other);
  }

  /** Fails if another operation does, unless this one has ended by then. */
  void failWith(Pending<?> other) {
    Operation<?> source = (Operation<?>) other;
    source.whenFailed(
        () -> {
          if (!isDone()) {
            fail(requireNonNull(source.failure), source.thrown);
          }
        });
  }

  /** Ends as an operation has ended, unless this one has ended before. */
  private void endLike(Operation<T> ended) {
    if (isDone()) {
      return;
    }
    if (ended.failure == null) {
      succeed(ended.result);
    } else {
      fail(ended.failure, ended.thrown);
    }
  }

  /** Ends as the next step does. A failure names that step. */
  private void follow(Pending<T> next) {
    Operation<T> step = (Operation<T>) requireNonNull(next, "the function returned null");
    step.onSuccess(this::succeed);
    step.whenFailed(
        () -> {
          Failure cause = requireNonNull(step.failure);
          fail(cause.withReason("then " + step.name.get() + " failed: " + cause), step.thrown);
        });
  }

  private <R extends @Nullable Object> Operation<R> failingWithThis() {
    Operation<R> derived = new Operation<>(scheduler, name);
    derived.failWith(this);
    return derived;
  }

  @CanIgnoreReturnValue
  private Pending<T> whenFailed(Runnable callback) {
    failureIsHeard = true;
    return when(Turn.Occasion.FAILURE, callback);
  }

  @CanIgnoreReturnValue
  private Pending<T> whenDone(Runnable callback) {
    return when(Turn.Occasion.ANY, callback);
  }

  private Pending<T> when(Turn.Occasion occasion, Runnable callback) {
    simulation().checkCaller();
    Turn turn = new Turn(scheduler.site(), callback, occasion);
    if (lastCallback == null) {
      firstCallback = turn;
    } else {
      lastCallback.next = turn;
    }
    lastCallback = turn;
    if (isDone()) {
      releaseCallbacks();
    }
    return this;
  }

  private void checkOpen() {
    simulation().checkCaller();
    checkState(!isDone(), "%s cannot end twice", this);
  }

  private void releaseCallbacks() {
    Turn.Occasion missed = succeeded ? Turn.Occasion.FAILURE : Turn.Occasion.SUCCESS;
    while (firstCallback != null) {
      Turn turn = firstCallback;
      firstCallback = turn.next;
      turn.next = null;
      if (turn.occasion != missed) {
        simulation().models().later(turn);
      }
    }
    lastCallback = null;
  }

  @SuppressWarnings("NullAway") // Null comes only where T admits it.
  private T result() {
    return result;
  }

  private Simulation simulation() {
    return scheduler.site().simulation();
  }

  private OperationFailedException exception() {
    return new OperationFailedException(name.get(), requireNonNull(failure));
  }
}
