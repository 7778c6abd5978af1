package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;

/** One clock with its events. One thread at a time runs it, and it shares nothing with others. */
public final class Simulation {
  private static final int TIMERS_IN_A_REPORT = 12;
  private static final String CLOSED = "the domain is closed";
  private static final String CLOCK_ENDS = "the clock of a domain ends after 38 years";

  private final long seed;
  private final EventQueue queue = new EventQueue();
  private final TracePublisher trace = new TracePublisher(this);
  private final WorkAhead workAhead = new WorkAhead();
  private final Digest digest = new Digest(workAhead);
  private final TransitionCounts transitionCounts = new TransitionCounts();
  private final Models models = new Models();
  private BiConsumer<Site, Object> markListener = (site, branch) -> {};
  private long now;

  /** The highest order of the timers that have expired at this instant. */
  private long orderNow;

  private long events;
  private long transmissions;
  private boolean running;
  private boolean closed;
  private volatile boolean stopped;

  /** The only thread that may use the simulation now; none between runs. */
  private volatile @Nullable Thread runner;

  private long timeLimit = 300 * Ticks.SECOND;
  private long eventLimit = 200_000_000;

  /** The running timers that are not housekeeping. */
  int busyTimers;

  /** The request whose work is being done, and how many numbers {@link TracedCommand} has used. */
  @Nullable TracedCommand served;

  long tracedCommands;

  public Simulation(long seed) {
    this.seed = seed;
  }

  public long seed() {
    return seed;
  }

  public long now() {
    return now;
  }

  /** How many timers have expired and callbacks have run. */
  public long events() {
    return events;
  }

  /** A number for a frame or a primitive sequence, by which observers follow it. Never zero. */
  public long newTransmission() {
    return ++transmissions;
  }

  public TracePublisher trace() {
    return trace;
  }

  public Digest digest() {
    return digest;
  }

  public WorkAhead workAhead() {
    return workAhead;
  }

  public TransitionCounts transitionCounts() {
    return transitionCounts;
  }

  /** Tells the listener of each {@link org.sassim.phy.model.Scheduler#mark}. */
  public void onMark(BiConsumer<Site, Object> listener) {
    markListener = listener;
  }

  void mark(Site site, Object branch) {
    markListener.accept(site, branch);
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
    beginRun();
    try {
      if (ticks > Ticks.END_OF_TIME - now) {
        throw brokenInvariant("cannot run for " + Ticks.toDuration(ticks), CLOCK_ENDS);
      }
      trace.deliver();
      long end = now + ticks;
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
      orderNow = Long.MAX_VALUE;
      trace.catchUp();
    } finally {
      endRun();
    }
  }

  /** Runs until only housekeeping is left. */
  public void settle() {
    runUntil(() -> busyTimers == 0, "the domain to settle");
  }

  /**
   * Runs until a condition holds and no callback is due.
   *
   * @param goal names what is awaited, should a limit be reached
   */
  public void runUntil(BooleanSupplier done, Object goal) {
    beginRun();
    try {
      long lastTime = Math.min(now + timeLimit, Ticks.END_OF_TIME);
      long lastEvent = events + Math.min(eventLimit, Long.MAX_VALUE - events);
      trace.deliver();
      while (models.isTurnDue() || !done.getAsBoolean()) {
        if (events == lastEvent) {
          throw stuck(goal, "the limit of " + eventLimit + " events was reached");
        }
        if (!step(lastTime)) {
          throw stuck(
              goal,
              lastTime == Ticks.END_OF_TIME
                  ? CLOCK_ENDS
                  : "it does not happen within " + Ticks.toDuration(timeLimit));
        }
      }
      trace.cameToRest();
      trace.deliver();
    } finally {
      endRun();
    }
  }

  /** Refuses a call from a second thread while the simulation runs, before it changes anything. */
  public void checkCaller() {
    Thread user = runner;
    if (user != null && user != Thread.currentThread()) {
      throw new IllegalStateException(
          "thread \"%s\" cannot use the domain while thread \"%s\" runs it. One thread at a time may"
                  .formatted(Thread.currentThread().getName(), user.getName())
              + " use a domain; for code that runs beside it, use scheduler().start");
    }
    BlockingCode caller = models.running();
    if (caller != null) {
      caller.called();
    }
  }

  /** Like {@link #checkCaller}, for a call that would be in vain once the simulation is closed. */
  public void checkOpen() {
    checkCaller();
    checkState(!closed, CLOSED);
  }

  /** Refuses a call that must run the simulation when it comes from inside one of its events. */
  public void checkNotRunning() {
    checkCaller();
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
    try {
      models.cancel(code -> true, Failure.of(Failure.Kind.POWER_LOST, CLOSED));
      trace.deliver();
    } finally {
      closed = true;
    }
  }

  /**
   * Stops the simulation for good, and leaves it to this thread to read and close, as a test that
   * has timed out needs. A run on another thread ends after its present event. If that takes longer
   * than the patience, in time of the wall clock, a model is stuck in the event, and is left there.
   */
  public void takeFromOtherThread(Duration patience) {
    stopped = true;
    for (long waited = 0; runner != null && waited < patience.toMillis(); waited++) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(1));
    }
    models.setRunning(null);
    endRun();
  }

  /** Lets another thread use the simulation, and returns the one that did. */
  @CanIgnoreReturnValue
  @Nullable Thread handOverTo(@Nullable Thread next) {
    Thread former = runner;
    runner = next;
    return former;
  }

  Models models() {
    return models;
  }

  ModelException modelFailed(String model, Throwable thrown) {
    return thrown instanceof ModelException wrapped
        ? wrapped
        : new ModelException(model + " threw " + thrown + " " + timeAndSeed(), thrown);
  }

  long newArrivalOrder() {
    return queue.newArrivalOrder();
  }

  /** Whether a timer of this deadline and order would have expired by now. */
  boolean isPast(long deadline, long order) {
    return deadline < now || (deadline == now && order <= orderNow);
  }

  void discard(Timer timer) {
    queue.remove(timer);
  }

  void schedule(Timer timer) {
    queue.schedule(timer, now);
  }

  private synchronized void beginRun() {
    checkNotRunning();
    checkState(!closed && !stopped, CLOSED);
    running = true;
    runner = Thread.currentThread();
  }

  private void endRun() {
    running = false;
    runner = null;
  }

  /** One event: the turn of a callback if one is due, and else the next timer. */
  private boolean step(long limit) {
    checkState(!stopped, CLOSED);
    if (models.isTurnDue()) {
      events++;
      trace.catchUp(); // The model may change what an analyzer reads from a device.
      models.takeTurn();
    } else {
      Timer timer = queue.poll(now, limit);
      if (timer == null) {
        return false;
      }
      orderNow = timer.deadline == now ? Math.max(orderNow, timer.order) : timer.order;
      now = timer.deadline;
      events++;
      timer.expire();
    }
    trace.deliver();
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
