package org.sassim.phy.sp;

import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.Oob;

/**
 * The Hot-Plug Timeout timer (6.7.5), and what keeps its endless retries cheap.
 *
 * <p>Retries that nobody can hear and that change nothing are not run: when someone begins to
 * listen, the time of the next is worked out. And settling waits for the first attempt after any
 * change and for one retry, which mends a missed COMINIT. Further attempts are housekeeping.
 */
final class HotPlug {
  private static final int AWAITED_ATTEMPTS = 2;
  private static final long COMINIT_TIME = Oob.COMINIT.startingAt(0).cellTime();

  private final Sp sp;
  private final Site site;
  private final Timer timer;
  private int failedAttempts;

  /** Whether the timeout is running, with or without the timer. */
  private boolean pending;

  private long deadline;

  private int timeouts;

  HotPlug(Sp sp, Site site) {
    this.sp = sp;
    this.site = site;
    this.timer = sp.newTimer("the hot-plug timeout", sp::hotPlugTimeout);
  }

  /** Starts the timeout, in a phy that has one. */
  void start() {
    noteTimeout();
    if (sp.settings.hotPlugTimeout() != 0) {
      pending = true;
      deadline = site.now() + sp.settings.hotPlugTimeout();
      schedule();
    }
  }

  void stop() {
    noteTimeout();
    pending = false;
    timer.stop();
  }

  /** Moves whenever the timeout has expired, once or more. */
  int timeouts() {
    return timeouts;
  }

  void freshStart() {
    setFailedAttempts(0);
  }

  void attemptFailed() {
    setFailedAttempts(Math.min(failedAttempts + 1, AWAITED_ATTEMPTS));
  }

  void surroundingsChanged() {
    noteTimeout();
    freshStart();
    if (pending) {
      long cycle = sp.settings.hotPlugTimeout() + COMINIT_TIME;
      long overdue = Math.max(0, site.now() - deadline);
      deadline += (overdue + cycle - 1) / cycle * cycle;
      schedule();
    }
  }

  /** The attempt was answered in full, so settling need not wait for the retry. */
  void answered() {
    if (timer.isRunning()) {
      timer.startHousekeeping(deadline - site.now());
    }
  }

  private void noteTimeout() {
    if (pending && site.now() >= deadline) {
      timeouts++;
    }
  }

  private void schedule() {
    boolean changesNothing =
        sp.state() == SpState.SP1
            && sp.resetStatus == NegotiatedRate.UNKNOWN
            && !sp.portSelectorAttached;
    if (sp.line.isHeard() || sp.resetStatus == NegotiatedRate.RESET_IN_PROGRESS) {
      sp.line.pace().startAt(timer, deadline);
    } else if (changesNothing) {
      timer.stop();
    } else {
      timer.startHousekeeping(deadline - site.now());
    }
  }

  private void setFailedAttempts(int attempts) {
    failedAttempts = attempts;
    sp.line.pace().setRoutine(attempts >= AWAITED_ATTEMPTS);
  }
}
