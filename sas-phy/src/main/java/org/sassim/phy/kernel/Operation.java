package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;

/** A pending result, and the promise of it. */
final class Operation<T extends @Nullable Object> implements Pending<T>, Promise<T> {
  private final DeviceScheduler scheduler;
  private final Supplier<String> name;
  private final List<Runnable> callbacks = new ArrayList<>(0);
  private int callbacksDue;
  private @Nullable Supplier<T> result;
  private @Nullable String failure;

  Operation(DeviceScheduler scheduler, Supplier<String> name) {
    this.scheduler = scheduler;
    this.name = name;
  }

  @Override
  public Pending<T> pending() {
    return this;
  }

  @Override
  public T await() {
    Simulation simulation = scheduler.site().simulation();
    BlockingCode caller = simulation.models().running();
    if (caller == null) {
      simulation.runUntil(() -> isDone() && callbacksDue == 0, this);
    } else {
      whenDone(caller::resume);
      caller.waitFor(this);
    }
    if (result == null) {
      throw exception();
    }
    return result.get();
  }

  @Override
  public boolean isDone() {
    return result != null || failure != null;
  }

  @Override
  public Pending<T> onSuccess(Consumer<? super T> callback) {
    requireNonNull(callback);
    return whenDone(
        () -> {
          if (result != null) {
            callback.accept(result.get());
          }
        });
  }

  @Override
  public Pending<T> onFailure(Consumer<? super OperationFailedException> callback) {
    requireNonNull(callback);
    return whenDone(
        () -> {
          if (failure != null) {
            callback.accept(exception());
          }
        });
  }

  @Override
  public <R extends @Nullable Object> Pending<R> map(Function<? super T, ? extends R> function) {
    Operation<R> mapped = new Operation<>(scheduler, name);
    onSuccess(value -> mapped.succeed(function.apply(value)));
    onFailure(cause -> mapped.fail(cause.reason()));
    return mapped;
  }

  @Override
  public <R extends @Nullable Object> Pending<R> then(Function<? super T, Pending<R>> next) {
    Operation<R> both = new Operation<>(scheduler, name);
    onSuccess(
        value ->
            next.apply(value)
                .onSuccess(both::succeed)
                .onFailure(cause -> both.fail("then " + cause.getMessage())));
    onFailure(cause -> both.fail(cause.reason()));
    return both;
  }

  @Override
  @SuppressWarnings("NullAway") // Null comes only where T admits it.
  public void succeed(@Nullable T value) {
    checkState(!isDone(), "%s cannot end twice", this);
    result = () -> value;
    releaseCallbacks();
  }

  @Override
  public void fail(String reason) {
    checkState(!isDone(), "%s cannot end twice", this);
    failure = requireNonNull(reason);
    releaseCallbacks();
  }

  @Override
  public String toString() {
    return name.get() + (result != null ? ", done" : failure != null ? " failed: " + failure : "");
  }

  @CanIgnoreReturnValue
  private Pending<T> whenDone(Runnable callback) {
    callbacksDue++;
    callbacks.add(
        () -> {
          callbacksDue--;
          scheduler.site().runModel(callback);
        });
    if (isDone()) {
      releaseCallbacks();
    }
    return this;
  }

  private void releaseCallbacks() {
    callbacks.forEach(scheduler.site().simulation().models()::later);
    callbacks.clear();
  }

  private OperationFailedException exception() {
    return new OperationFailedException(name.get(), requireNonNull(failure));
  }
}
