package org.sassim.phy.line;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Tells OOB signals apart by their idle times (6.6.3).
 *
 * <p>It works out, when a signal begins to arrive, at which burst four idle/burst pairs will have
 * been seen and when the negation time will be over. After a long silence the first idle time is
 * too long to count, so detection takes five bursts.
 */
public final class OobDetector {
  private static final int PAIRS_TO_DETECT = 4;
  private static final int LAST_BURST = OobSignal.BURSTS - 1;
  private static final long NEVER = Long.MAX_VALUE;
  private static final long LONG_AGO = -Ticks.SECOND;

  private final Site site;
  private final Pace pace;
  private final LineListener listener;
  private final Timer detection;
  private final Timer negation;
  private boolean enabled;
  private Signal signal = new DcIdle(0);
  private long lastTransition = LONG_AGO;

  /** What the detection timer stands for, and the end of its last burst. */
  private Oob coming = Oob.COMINIT;

  private long comingEnd;

  /** The signal that was detected and whose negation time has not been seen. */
  private @Nullable Oob unfinished;

  /** The last COMWAKEs, and from when until when they reached this receiver. */
  private OobSignal wakes = OobSignal.capabilities(0, 0);

  private long wakesFrom;
  private long wakesUntil;

  OobDetector(Site site, Pace pace, LineListener listener) {
    this.site = site;
    this.pace = pace;
    this.listener = listener;
    this.detection = site.timer("the fourth burst of an OOB signal", this::detect);
    this.negation = site.timer("the negation time of an OOB signal", this::complete);
  }

  /**
   * The phy capabilities bits whose COMWAKEs were detected since a time, or zero if there were
   * none. The first COMWAKE is taken for the START bit, and times the others (6.7.4.2.3.3).
   */
  public int capabilitiesSince(long time) {
    int bits = 0;
    for (int cell = 0; cell < Integer.SIZE; cell++) {
      long detected = wakes.burstEnd(cell, PAIRS_TO_DETECT);
      boolean heard = wakes.burstStart(cell, 0) >= wakesFrom && detected <= wakesUntil;
      if (wakes.hasBursts(cell) && heard && detected >= time && detected <= site.now()) {
        bits |= OobSignal.ONE_CELL >>> cell;
      }
    }
    return bits << Integer.numberOfLeadingZeros(bits);
  }

  /**
   * Whether a signal is detected at this very instant. The caller then has the message, and the
   * listener gets none. This lets a state receive two messages at once.
   */
  public boolean takeDetection(Oob oob) {
    if (!detection.isRunning()
        || detection.deadline() > site.now()
        || coming != oob
        || unfinished != null) {
      return false;
    }
    detection.stop();
    beginSignal();
    return true;
  }

  void setEnabled(boolean newEnabled) {
    enabled = newEnabled;
    unfinished = null;
    arrive(signal);
  }

  /** The times of an OOB signal are those at this end of the cable. */
  void arrive(Signal next) {
    long now = site.now();
    if (signal instanceof OobSignal bursts) {
      lastTransition = bursts.lastTransitionBy(now, lastTransition);
    } else if (signal instanceof DwordSignal) {
      lastTransition = now;
    }
    wakesUntil = Math.min(wakesUntil, now);
    signal = next;
    detection.stop();
    negation.stop();
    if (!enabled) {
      return;
    }
    if (next instanceof OobSignal bursts && bursts.cells() != 0) {
      awaitBursts(bursts);
    } else {
      awaitNegation(next instanceof DwordSignal ? now : NEVER, NEVER);
    }
  }

  private void awaitBursts(OobSignal bursts) {
    Oob oob = Oob.recognize(bursts.idle(), bursts.burst());
    if (oob == Oob.COMWAKE) {
      wakes = bursts;
      wakesFrom = site.now();
      wakesUntil = NEVER;
    }
    // A second COMWAKE tells no state anything new, so only the first cell is reported.
    int cell = Integer.numberOfLeadingZeros(bursts.cells());
    int first = 0;
    while (first <= LAST_BURST && bursts.burstStart(cell, first) < site.now()) {
      first++;
    }
    long firstStart = first > LAST_BURST ? NEVER : bursts.burstStart(cell, first);
    awaitNegation(firstStart, bursts.burstEnd(cell, LAST_BURST));
    if (oob == null || firstStart == NEVER) {
      return;
    }
    boolean firstCounts = Oob.recognize(firstStart - lastTransition, bursts.burst()) == oob;
    int detecting = first + PAIRS_TO_DETECT - (firstCounts ? 1 : 0);
    if (detecting <= LAST_BURST) {
      coming = oob;
      comingEnd = bursts.burstEnd(cell, LAST_BURST);
      pace.startAt(detection, bursts.burstEnd(cell, detecting));
    }
  }

  /** Looks for a pending negation time before the transitions that are to come, or after them. */
  private void awaitNegation(long firstTransition, long finalTransition) {
    if (unfinished == null) {
      return;
    }
    long silence = unfinished.negationDetected();
    if (lastTransition + silence <= firstTransition) {
      pace.startAt(negation, lastTransition + silence);
    } else if (finalTransition != NEVER) {
      pace.startAt(negation, finalTransition + silence);
    }
  }

  private void detect() {
    Oob before = unfinished;
    beginSignal();
    if (before != coming) {
      listener.oobDetected(coming);
      // One signal also ends another. Otherwise SP6 could wait for ever after a COMINIT in SP5.
      if (before != null) {
        listener.oobCompleted(before);
      }
    }
  }

  private void beginSignal() {
    if (unfinished != coming) {
      site.trace(Layer.PHY, TraceEvent.Kind.RECEIVED, coming);
    }
    unfinished = coming;
    pace.startAt(negation, comingEnd + coming.negationDetected());
  }

  private void complete() {
    Oob completed = requireNonNull(unfinished);
    unfinished = null;
    listener.oobCompleted(completed);
  }
}
