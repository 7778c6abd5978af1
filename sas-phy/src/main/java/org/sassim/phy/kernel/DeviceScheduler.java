package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

/** The time of one device's models. */
public final class DeviceScheduler implements Scheduler {
  private final Site site;
  private final Set<Timer> delays = new LinkedHashSet<>();
  private @Nullable SplittableRandom random;

  DeviceScheduler(Site site) {
    this.site = site;
  }

  @Override
  public Duration now() {
    return Ticks.toDuration(site.now());
  }

  @Override
  public java.util.random.RandomGenerator random() {
    if (random == null) {
      random = site.newRandom("model");
    }
    return random;
  }

  @Override
  public Pending<Void> delay(Duration time) {
    return new Delay(time, Timer::start).operation;
  }

  @Override
  public Pending<Void> backgroundDelay(Duration time) {
    return new Delay(time, Timer::startHousekeeping).operation;
  }

  @Override
  public void sleep(Duration time) {
    delay(time).await();
  }

  @Override
  public <T extends @Nullable Object> Promise<T> promise(Supplier<String> name) {
    return new Operation<>(this, requireNonNull(name));
  }

  @Override
  public <T extends @Nullable Object> Pending<T> completed(T value) {
    Promise<T> promise = promise(() -> "a result of " + site);
    promise.succeed(value);
    return promise.pending();
  }

  @Override
  public Pending<Void> start(String name, Runnable code) {
    requireNonNull(code);
    return this.<Void>compute(
        name,
        () -> {
          code.run();
          return null;
        });
  }

  @Override
  public <T extends @Nullable Object> Pending<T> compute(String name, Supplier<T> code) {
    requireNonNull(code);
    Promise<T> promise = promise(() -> site + ": " + name);
    BlockingCode blocking = new BlockingCode(site, name, () -> promise.succeed(code.get()));
    site.simulation().models().later(blocking::resume);
    return promise.pending();
  }

  /** Drops the delays and ends the blocking code, as a loss of power does. */
  public void reset() {
    delays.forEach(Timer::stop);
    delays.clear();
    site.simulation().models().unfinished().stream()
        .filter(code -> code.site() == site)
        .forEach(BlockingCode::cancel);
  }

  @Override
  public String toString() {
    return "the scheduler of " + site;
  }

  Site site() {
    return site;
  }

  private final class Delay {
    private final Operation<Void> operation;
    private final Timer timer = site.timer("a delay to end", this::end);

    Delay(Duration time, ObjLongConsumer<Timer> start) {
      operation = new Operation<>(DeviceScheduler.this, () -> site + "'s delay of " + time);
      start.accept(timer, Ticks.of(time));
      delays.add(timer);
    }

    private void end() {
      delays.remove(timer);
      operation.succeed(null);
    }
  }
}
