package org.sassim.phy.wire;

import java.util.ArrayList;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.TraceEvent;

/**
 * One direction of one logical link, as an analyzer sees it. A run is known long before its dwords
 * pass, and may yet be cut or taken back, so each waits here until its last dword is over.
 */
final class Tap {
  private final Site site;
  private final DwordReporter reporter;
  private final Timer runOver;
  private final ArrayList<Run> waiting = new ArrayList<>(0);

  /** The time of one dword of the logical link. */
  private int period;

  /** How much later than its run says a dword passes the connector. */
  private long lag;

  private boolean awaitsRest;

  Tap(Site site, TraceEvent.Kind direction, Connections connections) {
    this.site = site;
    this.reporter = new DwordReporter(site, direction, connections);
    this.runOver = site.timer("the end of a traced run", this::catchUp);
  }

  void add(Run run, int linkPeriod, long newLag) {
    period = linkPeriod;
    lag = newLag;
    dropFrom(run.start());
    if (run.dwords() == 0) {
      return;
    }
    Run copy = new Run();
    copy.copyFrom(run);
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().retain();
    } else if (run.announcingDword() < run.dwords() - 1 && !awaitsRest) {
      awaitsRest = true;
      site.simulation().trace().whenAtRest(this::reportDetectedSequence);
    }
    waiting.add(copy);
    schedule();
  }

  /** Forgets the runs that were to begin at or after a time. */
  void dropFrom(long time) {
    while (!waiting.isEmpty() && last().start() >= time) {
      release(waiting.remove(waiting.size() - 1));
    }
  }

  /** Forgets also the later copies of a primitive sequence that is under way at that time. */
  void cutAt(long time) {
    dropFrom(time);
    if (!waiting.isEmpty() && last().kind() == Run.Kind.PRIMITIVES) {
      last().setPrimitives(last().primitive(), last().dwordsBefore(time));
    }
    schedule();
  }

  /** Reports each run that is over. */
  void catchUp() {
    while (!waiting.isEmpty() && endOfFirst() <= site.now()) {
      reportFirst(lengthOfFirst());
    }
    schedule();
  }

  /** The link is down: reports the dwords that did pass, and forgets the others. */
  void stop() {
    catchUp();
    if (!waiting.isEmpty()) {
      reportFirst(waiting.get(0).dwordsBefore(site.now() - lag - period + 1));
    }
    abandon();
    reporter.cutFrame();
  }

  /** Forgets every run. */
  void abandon() {
    dropFrom(Long.MIN_VALUE);
    runOver.stop();
  }

  /** A domain settles once a sequence is detected, which may be before its last copy (7.2.4). */
  private void reportDetectedSequence() {
    awaitsRest = false;
    catchUp();
    if (!waiting.isEmpty()) {
      Run first = waiting.get(0);
      if (first.kind() == Run.Kind.PRIMITIVES
          && endOf(first, first.announcingDword()) <= site.now()) {
        reportFirst(lengthOfFirst());
        schedule();
      }
    }
  }

  private void reportFirst(int dwords) {
    Run run = waiting.remove(0);
    if (dwords > 0) {
      reporter.report(run, dwords, run.start() + lag, endOf(run, dwords - 1));
    }
    release(run);
  }

  private void schedule() {
    if (waiting.isEmpty()) {
      runOver.stop();
      return;
    }
    long time = Math.max(endOfFirst(), site.now());
    if (!runOver.isRunning() || runOver.deadline() != time) {
      runOver.startHousekeeping(time - site.now());
    }
  }

  private int lengthOfFirst() {
    Run first = waiting.get(0);
    return waiting.size() > 1 ? first.dwordsBefore(waiting.get(1).start()) : first.dwords();
  }

  private long endOfFirst() {
    return endOf(waiting.get(0), lengthOfFirst() - 1);
  }

  private long endOf(Run run, int dword) {
    return run.timeOf(dword) + period + lag;
  }

  private Run last() {
    return waiting.get(waiting.size() - 1);
  }

  private static void release(Run run) {
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().release();
    }
  }
}
