package org.sassim.phy.kernel;

import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Code on a thread of its own, which runs only while whoever resumed it waits. */
final class BlockingCode {
  /** Unwinds cancelled code. It is an error, so that code which retries on exceptions ends too. */
  private static final class Cancelled extends Error {
    private static final long serialVersionUID = 1;

    Cancelled() {
      super("the device lost power, or the domain was closed", null, false, false);
    }
  }

  private final Site site;
  private final String name;
  private final Runnable code;
  private final Models models;
  private final Semaphore ownTurn = new Semaphore(0);
  private final Semaphore turnOver = new Semaphore(0);
  private @Nullable Thread thread;
  private @Nullable Throwable thrown;
  private Object awaited = "its first turn";
  private boolean inTurn;
  private boolean cancelled;
  private boolean finished;

  BlockingCode(Site site, String name, Runnable code) {
    this.site = site;
    this.name = name;
    this.code = code;
    this.models = site.simulation().models();
    models.started(this);
  }

  Site site() {
    return site;
  }

  /** Lets the code run until it waits or ends. */
  void resume() {
    if (finished) {
      return;
    }
    BlockingCode interrupted = models.running();
    models.setRunning(this);
    inTurn = true;
    if (thread == null) {
      thread = new Thread(this::run, site + ": " + name);
      thread.setDaemon(true);
      thread.start();
    } else {
      ownTurn.release();
    }
    turnOver.acquireUninterruptibly();
    inTurn = false;
    models.setRunning(interrupted);
    if (thrown != null) {
      throw site.simulation().modelFailed(site + ": " + name, thrown);
    }
  }

  /** Gives up the turn until the next {@link #resume}. */
  void waitFor(Object operation) {
    if (!cancelled) {
      awaited = operation;
      turnOver.release();
      ownTurn.acquireUninterruptibly();
    }
    if (cancelled) {
      throw new Cancelled();
    }
  }

  /** Ends the code now, or at its next wait if it is the one that asks. */
  void cancel() {
    cancelled = true;
    if (thread == null) {
      finish();
    } else if (!inTurn) {
      resume();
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

  private void finish() {
    finished = true;
    models.finished(this);
  }

  @Override
  public String toString() {
    return site + ": " + name + " waits for " + awaited;
  }
}
