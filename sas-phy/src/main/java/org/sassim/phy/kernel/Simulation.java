package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import java.util.function.BooleanSupplier;
import org.sassim.phy.model.ModelException;

/** One clock with its events. One thread at a time runs it, and it shares nothing with others. */
public final class Simulation {
  private static final int TIMERS_IN_A_REPORT = 12;

  private final long seed;
  private final EventQueue queue = new EventQueue();
  private final Trace trace = new Trace();
  private final Digest digest = new Digest();
  private final TransitionCounts transitionCounts = new TransitionCounts();
  private final Models models;
  private long now;
  private long events;
  private boolean running;
  private boolean closed;
  private long timeLimit = 300 * Ticks.SECOND;
  private long eventLimit = 200_000_000;

  /** The running timers that are not housekeeping. */
  int busyTimers;

  public Simulation(long seed) {
    this.seed = seed;
    this.models = new Models(this);
  }

  public long seed() {
    return seed;
  }

  public long now() {
    return now;
  }

  /** How many timers have expired. */
  public long events() {
    return events;
  }

  public Trace trace() {
    return trace;
  }

  public Digest digest() {
    return digest;
  }

  public TransitionCounts transitionCounts() {
    return transitionCounts;
  }

  /** The place of a device or cable in this simulation. */
  public Site site(String device) {
    return new Site(this, device);
  }

  /** Bounds each {@link #settle} and {@link #runUntil}. */
  public void setLimits(long ticks, long events) {
    checkArgument(ticks > 0 && events > 0, "the limits in time and in events must be positive");
    timeLimit = ticks;
    eventLimit = events;
  }

  /** Runs every event of the next {@code ticks}, and moves the clock to their end. */
  public void runFor(long ticks) {
    long end = now + ticks;
    beginRun();
    try {
      // Only a loop that takes no time could keep this from ending.
      long instant = now;
      long eventsBeforeInstant = events;
      while (step(end)) {
        if (now != instant) {
          instant = now;
          eventsBeforeInstant = events;
        } else if (events - eventsBeforeInstant > eventLimit) {
          throw stuck("time to pass", "time stood still for " + eventLimit + " events");
        }
      }
      now = end;
    } finally {
      running = false;
    }
  }

  /** Runs until only housekeeping is left. */
  public void settle() {
    runUntil(() -> busyTimers == 0, "the domain to settle");
  }

  /**
   * Runs until a condition holds.
   *
   * @param goal names what is awaited, should a limit be reached
   */
  public void runUntil(BooleanSupplier done, Object goal) {
    long lastTime = now + timeLimit;
    long lastEvent = events + Math.min(eventLimit, Long.MAX_VALUE - events);
    beginRun();
    try {
      while (!done.getAsBoolean()) {
        if (events == lastEvent) {
          throw stuck(goal, "the limit of " + eventLimit + " events was reached");
        }
        if (!step(lastTime)) {
          throw stuck(goal, "it does not happen within " + Ticks.toDuration(timeLimit));
        }
      }
      trace.cameToRest();
    } finally {
      running = false;
    }
  }

  /** Refuses a call that must run the simulation when it comes from inside one of its events. */
  public void checkNotRunning() {
    checkState(
        !running,
        "await(), settle() and runFor() cannot be called from inside the simulation;"
            + " use a callback there");
  }

  /** The exception for a fault of the simulator or of a model, never for one of the protocol. */
  public IllegalStateException brokenInvariant(Object who, String what) {
    return new IllegalStateException(who + ": " + what + " " + timeAndSeed());
  }

  /** Ends all blocking code. The simulation cannot run again. */
  public void close() {
    checkNotRunning();
    closed = true;
    models.unfinished().forEach(BlockingCode::cancel);
  }

  Models models() {
    return models;
  }

  ModelException modelFailed(String model, Throwable thrown) {
    return thrown instanceof ModelException wrapped
        ? wrapped
        : new ModelException(model + " threw " + thrown + " " + timeAndSeed(), thrown);
  }

  void schedule(Timer timer) {
    queue.schedule(timer, now);
  }

  private void beginRun() {
    checkNotRunning();
    checkState(!closed, "the domain is closed");
    running = true;
  }

  private boolean step(long limit) {
    Timer timer = queue.poll(now, limit);
    if (timer == null) {
      return false;
    }
    now = timer.deadline;
    events++;
    timer.expire();
    return true;
  }

  private IllegalStateException stuck(Object goal, String why) {
    StringBuilder report = new StringBuilder("Gave up waiting for ");
    report.append(goal).append(": ").append(why).append(' ').append(timeAndSeed());
    queue
        .running()
        .filter(Timer::keepsDomainBusy)
        .limit(TIMERS_IN_A_REPORT)
        .forEach(timer -> report.append("\n  ").append(timer));
    if (busyTimers == 0) {
      report.append("\n  nothing is under way");
    } else if (busyTimers > TIMERS_IN_A_REPORT) {
      report.append("\n  and ").append(busyTimers - TIMERS_IN_A_REPORT).append(" more");
    }
    models.unfinished().stream()
        .limit(TIMERS_IN_A_REPORT)
        .forEach(code -> report.append("\n  ").append(code));
    return new IllegalStateException(report.toString());
  }

  private String timeAndSeed() {
    return "(at " + Ticks.format(now) + ", seed " + seed + ")";
  }
}
