package org.sassim.phy.kernel;

import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;

/** Code on a thread of its own, which runs only while whoever resumed it waits. */
final class BlockingCode {
  /** How many calls cancelled code may make as it unwinds, before it is taken to be in a loop. */
  private static final int CALLS_TO_UNWIND = 10_000;

  /** Unwinds cancelled code. It is an error, so that code which retries on exceptions ends too. */
  private static final class Cancelled extends Error {
    private static final long serialVersionUID = 1;

    Cancelled(Failure why) {
      super(why.reason(), null, false, false);
    }
  }

  private final Site site;
  private final String name;
  private final Runnable code;
  private final Operation<?> result;
  private final Simulation simulation;
  private final Semaphore ownTurn = new Semaphore(0);
  private final Semaphore turnOver = new Semaphore(0);
  private @Nullable Thread thread;
  private @Nullable Throwable thrown;
  private Object awaited = "its first turn";
  private boolean inTurn;
  private @Nullable Failure cancellation;
  private boolean unwinding;
  private int callsWhileUnwinding;
  private boolean finished;

  /** The code ends its result itself, unless it throws or is cancelled. */
  BlockingCode(Site site, String name, Runnable code, Operation<?> result) {
    this.site = site;
    this.name = name;
    this.code = code;
    this.result = result;
    this.simulation = site.simulation();
    simulation.models().started(this);
  }

  Site site() {
    return site;
  }

  /** Lets the code run until it waits or ends. */
  void resume() {
    if (finished) {
      return;
    }
    boolean first = thread == null;
    if (thread == null) {
      thread = new Thread(this::run, site + ": " + name);
      thread.setDaemon(true);
    }
    BlockingCode interrupted = simulation.models().running();
    simulation.models().setRunning(this);
    Thread resumer = simulation.handOverTo(thread);
    inTurn = true;
    if (first) {
      thread.start();
    } else {
      ownTurn.release();
    }
    turnOver.acquireUninterruptibly();
    inTurn = false;
    simulation.handOverTo(resumer);
    simulation.models().setRunning(interrupted);
    if (thrown != null) {
      report(thrown);
    }
  }

  /** Gives up the turn until the next {@link #resume}. */
  void waitFor(Object operation) {
    if (cancellation == null) {
      awaited = operation;
      turnOver.release();
      ownTurn.acquireUninterruptibly();
    }
    if (cancellation != null) {
      unwinding = true;
      throw new Cancelled(cancellation);
    }
  }

  /** Ends the code now, or at its next wait if it is the one that asks. */
  void cancel(Failure why) {
    cancellation = why;
    if (!result.isDone()) {
      result.fail(why);
    }
    if (thread == null) {
      finish();
    } else if (!inTurn) {
      resume();
    }
  }

  /**
   * The code calls the library. If it has caught its cancellation and goes on and on, its thread
   * stops here for good, since Java has no other way to end it.
   */
  void called() {
    if (unwinding && ++callsWhileUnwinding > CALLS_TO_UNWIND) {
      thrown =
          new IllegalStateException(
              "it was told to end, because "
                  + cancellation
                  + ", but caught that Error and went on; catch Exception, not Throwable or Error");
      finish();
      turnOver.release();
      ownTurn.acquireUninterruptibly();
    }
  }

  private void run() {
    try {
      code.run();
    } catch (Throwable cause) {
      thrown = cause instanceof Cancelled ? null : cause;
    } finally {
      finish();
      turnOver.release();
    }
  }

  private void report(Throwable cause) {
    ModelException wrapped = simulation.modelFailed(site + ": " + name, cause);
    if (result.isDone()) {
      throw wrapped;
    }
    if (cause instanceof OperationFailedException failed) {
      result.fail(failed.failure().withReason(String.valueOf(failed.getMessage())), wrapped);
    } else {
      result.fail("it threw " + cause);
      throw wrapped;
    }
  }

  private void finish() {
    finished = true;
    simulation.models().finished(this);
  }

  @Override
  public String toString() {
    return site + ": " + name + " waits for " + awaited;
  }
}
