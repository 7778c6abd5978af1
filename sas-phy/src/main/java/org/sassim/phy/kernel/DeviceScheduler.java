package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Arrangement;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

/** The time of one device's models. */
public final class DeviceScheduler implements Scheduler {
  private final Site site;
  private final Set<Delay> delays = new LinkedHashSet<>();
  private final List<Repetition> repetitions = new ArrayList<>(0);
  private @Nullable SplittableRandom random;
  private int powerLosses;
  private final List<DeviceScheduler> ofFirmware = new ArrayList<>(0);
  private boolean dead;

  DeviceScheduler(Site site) {
    this.site = site;
  }

  @Override
  public Duration now() {
    return Ticks.toDuration(site.now());
  }

  @Override
  public java.util.random.RandomGenerator random() {
    if (site.scheduler() != this) {
      return site.scheduler().random();
    }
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
  public Arrangement every(Duration period, Runnable task) {
    site.simulation().checkCaller();
    long ticks = Ticks.of(period);
    checkArgument(ticks > 0, "a periodic task of %s needs a period above zero", site);
    return new Repetition(ticks, requireNonNull(task));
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
  public <T extends @Nullable Object> Pending<List<T>> all(
      List<? extends Pending<? extends T>> operations) {
    int count = operations.size();
    Operation<List<T>> all = new Operation<>(this, () -> "the wait for " + count + " operations");
    Map<Integer, T> results = new TreeMap<>();
    Runnable endIfComplete =
        () -> {
          if (results.size() == count) {
            all.succeed(Collections.unmodifiableList(new ArrayList<>(results.values())));
          }
        };
    for (int index = 0; index < count; index++) {
      int position = index;
      Pending<? extends T> operation = operations.get(index);
      operation.onSuccess(
          value -> {
            results.put(position, value);
            endIfComplete.run();
          });
      all.failWith(operation);
    }
    endIfComplete.run();
    return all;
  }

  @Override
  public <T extends @Nullable Object> Pending<T> any(
      List<? extends Pending<? extends T>> operations) {
    int count = operations.size();
    checkArgument(count > 0, "%s would wait for ever for any of no operations", site);
    Operation<T> first = new Operation<>(this, () -> "the first of " + count + " operations");
    operations.forEach(first::race);
    return first;
  }

  @Override
  public void mark(Object branch) {
    site.simulation().mark(site, requireNonNull(branch));
  }

  @Override
  public <T> Mailbox<T> mailbox(String name) {
    return new ItemQueue<>(this, requireNonNull(name));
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
    site.simulation().checkCaller();
    Operation<T> result = new Operation<>(this, () -> site + ": " + name);
    Runnable job =
        () -> {
          T value = code.get();
          if (!result.isDone()) { // The code may have cut its own device's power.
            result.succeed(value);
          }
        };
    if (!dead) {
      site.runModelLater(new BlockingCode(site, name, job, result)::resume);
    }
    return result;
  }

  /**
   * A scheduler for firmware that is made at this power on. After the next {@link #reset} nothing
   * begins on it any more, so that dead firmware cannot run on.
   */
  public Scheduler untilPowerOff() {
    DeviceScheduler mortal = new DeviceScheduler(site);
    ofFirmware.add(mortal);
    return mortal;
  }

  /** Fails the delays and ends the blocking code, as a loss of power does. */
  public void reset() {
    Failure why = Failure.of(Failure.Kind.POWER_LOST, site + " lost power");
    powerLosses++;
    try {
      site.simulation().models().cancel(code -> code.site() == site, why);
    } finally { // The code may have begun further delays on its way out.
      failDelays(why);
      for (DeviceScheduler mortal : ofFirmware) {
        mortal.dead = true;
        mortal.failDelays(why);
      }
      ofFirmware.clear();
    }
  }

  private void failDelays(Failure why) {
    for (Delay delay : delays) {
      delay.timer.discard();
      delay.operation.fail(why);
    }
    delays.clear();
    List.copyOf(repetitions).forEach(Repetition::cancel);
  }

  @Override
  public String toString() {
    return "the scheduler of " + site;
  }

  int powerLosses() {
    return powerLosses;
  }

  boolean isDead() {
    return dead;
  }

  Site site() {
    return site;
  }

  private final class Delay {
    private final Operation<Void> operation;
    private final Timer timer = site.timer("a delay to end", this::end);

    Delay(Duration time, ObjLongConsumer<Timer> start) {
      site.simulation().checkCaller();
      operation = new Operation<>(DeviceScheduler.this, () -> site + "'s delay of " + time);
      if (!dead) {
        start.accept(timer, Ticks.of(time));
        delays.add(this);
      }
    }

    private void end() {
      delays.remove(this);
      operation.succeed(null);
    }
  }

  private final class Repetition implements Arrangement {
    private final long period;
    private final Runnable task;
    private final Timer timer = site.timer("a periodic task", this::repeat);

    Repetition(long period, Runnable task) {
      this.period = period;
      this.task = task;
      if (!dead) {
        timer.startHousekeeping(period);
        repetitions.add(this);
      }
    }

    @Override
    public void cancel() {
      site.simulation().checkCaller();
      timer.discard();
      repetitions.remove(this);
    }

    private void repeat() {
      timer.startHousekeeping(period);
      site.runModelLater(task);
    }
  }
}
