package org.sassim.phy.kernel;

/**
 * An action at a future time, and the only kind of event. A timer is made once and started many
 * times, so scheduling allocates nothing.
 *
 * <p>Most timers are stopped or restarted long before they expire. Both only write fields here: the
 * queue keeps its stale entry, and drops or moves it when it reaches the front.
 */
public final class Timer {
  private final Simulation simulation;
  private final Object owner;
  private final String name;
  private final Runnable action;

  private boolean running;
  private boolean keepsDomainBusy;
  long deadline;
  long order;
  boolean hasFixedOrder;

  // The timer's entry in the queue, which is never later than its deadline and order.
  // The store is a number, since writing a reference costs the collector work at every event.
  int store = EventQueue.NOWHERE;
  int slot;
  int place;
  long queuedDeadline;
  long queuedOrder;

  Timer(Simulation simulation, Object owner, String name, Runnable action) {
    this.simulation = simulation;
    this.owner = owner;
    this.name = name;
    this.action = action;
  }

  /** Starts or restarts the timer. With no delay, it runs after the events already due now. */
  public void start(long delayTicks) {
    schedule(simulation.now() + delayTicks, true);
  }

  /** Starts or restarts the timer for an absolute time. */
  public void startAt(long time) {
    schedule(time, true);
  }

  /** Like {@link #start}, for a chore that a settled domain still has, such as a COMINIT retry. */
  public void startHousekeeping(long delayTicks) {
    schedule(simulation.now() + delayTicks, false);
  }

  /** Runs the action soon, once, however often this is called before then. */
  public void trigger() {
    if (!running || deadline > simulation.now()) {
      start(0);
    }
  }

  /** Stops the timer, if it is running. */
  public void stop() {
    running = false;
    setKeepsDomainBusy(false);
  }

  /** Stops the timer and drops its stale entry, which would keep a short-lived owner alive. */
  public void discard() {
    stop();
    simulation.discard(this);
  }

  public boolean isRunning() {
    return running;
  }

  /** When a running timer expires. */
  public long deadline() {
    return deadline;
  }

  /** Whether this timer of arrivals would have expired by now, had it been started for a time. */
  public boolean wouldHaveExpiredAt(long time) {
    return simulation.isPast(time, order);
  }

  boolean keepsDomainBusy() {
    return keepsDomainBusy;
  }

  void expire() {
    stop();
    action.run();
  }

  private void schedule(long time, boolean busy) {
    if (time < simulation.now()) {
      throw simulation.brokenInvariant(owner, name + " was started for " + Ticks.format(time));
    }
    running = true;
    setKeepsDomainBusy(busy);
    deadline = time;
    simulation.schedule(this);
  }

  private void setKeepsDomainBusy(boolean busy) {
    if (busy != keepsDomainBusy) {
      keepsDomainBusy = busy;
      simulation.busyTimers += busy ? 1 : -1;
    }
  }

  @Override
  public String toString() {
    return owner + " waits for " + name + (running ? " at " + Ticks.format(deadline) : "");
  }
}
