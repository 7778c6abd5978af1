package org.sassim.phy.wire;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.TraceEvent;

/**
 * One direction of one logical link, as an analyzer sees it. A run is known long before its dwords
 * pass, and may yet be cut or taken back, so each waits here until its last dword is over.
 */
final class Tap {
  private final Site site;
  private final Audience audience;
  private final DwordReporter reporter;
  private final Timer runOver;
  private final RunRing waiting = new RunRing();

  /** The time of one dword of the logical link. */
  private int period;

  /** How much later than its run says a dword passes the connector. */
  private long lag;

  /** When the first waiting run is over. */
  private long firstEnd = Long.MAX_VALUE;

  /** The timer of the receiver's arrivals, each of which calls {@link #catchUp} anyway. */
  private @Nullable Timer arrivals;

  private boolean awaitsRest;

  /** Whether a connection's traffic is being left out, because nobody has a use for it. */
  private boolean skipping;

  Tap(Site site, TraceEvent.Kind direction, Connections connections, Audience audience) {
    this.site = site;
    this.audience = audience;
    this.reporter = new DwordReporter(site, direction, connections, audience);
    this.runOver = site.timer("the end of a traced run", this::runIsOver);
  }

  void add(Run run, int linkPeriod, long newLag) {
    if (skips(run)) {
      return;
    }
    period = linkPeriod;
    lag = newLag;
    dropFrom(run.start());
    if (run.dwords() > 0) {
      waiting.add(run);
      if (run.kind() != Run.Kind.STRETCH
          && run.announcingDword() < run.dwords() - 1
          && !awaitsRest) {
        awaitsRest = true;
        site.simulation().trace().whenAtRest(this::reportDetectedSequence);
      }
    }
    if (waiting.size() <= 2) {
      findFirstEnd();
      schedule();
    }
    if (run.followers() > 0) {
      waiting.unfold(waiting.size() - 1);
    }
  }

  /** Forgets the runs that were to begin at or after a time. */
  void takeBackFrom(long time) {
    dropFrom(time);
    findFirstEnd();
    schedule();
  }

  /** Forgets also the later copies of a primitive sequence that is under way at that time. */
  void cutAt(long time) {
    dropFrom(time);
    waiting.shortenSequenceAt(time);
    findFirstEnd();
    schedule();
  }

  /** Reports each run that is over. A call of {@link #schedule} must follow. */
  void catchUp() {
    while (firstEnd <= site.now()) {
      reportFirst(lengthOfFirst());
    }
  }

  void followArrivals(Timer timer) {
    if (arrivals != timer) {
      arrivals = timer;
    }
  }

  /** The link is down: reports the dwords that did pass, and forgets the others. */
  void stop() {
    catchUp();
    if (waiting.size() > 0) {
      reportFirst(waiting.get(0).dwordsBefore(site.now() - lag - period + 1));
    }
    abandon();
    reporter.cutFrame();
  }

  /** Forgets every run. */
  void abandon() {
    takeBackFrom(Long.MIN_VALUE);
  }

  /**
   * A frame is left out whole or not at all, and nothing is that follows what may change a mind.
   */
  private boolean skips(Run run) {
    if (audience.wantsConnectionTraffic() || !run.isConnectionTraffic()) {
      skipping = false;
    } else if (!skipping) {
      boolean beginsAFrame = run.kind() == Run.Kind.STRETCH && run.firstDword() == 0;
      skipping = beginsAFrame ? holdsOnlyTraffic() : waiting.size() == 0 && !reporter.isInFrame();
    }
    return skipping;
  }

  private boolean holdsOnlyTraffic() {
    for (int index = 0; index < waiting.size(); index++) {
      if (!waiting.get(index).isConnectionTraffic()) {
        return false;
      }
    }
    return true;
  }

  private void runIsOver() {
    catchUp();
    schedule();
  }

  /** A domain settles once a sequence is detected, which may be before its last copy (7.2.4). */
  private void reportDetectedSequence() {
    awaitsRest = false;
    catchUp();
    if (waiting.size() > 0) {
      Run first = waiting.get(0);
      if (first.kind() == Run.Kind.PRIMITIVES
          && endOf(first, first.announcingDword()) <= site.now()) {
        reportFirst(lengthOfFirst());
      }
    }
    if (waiting.size() > 0 && waiting.get(0).primitive() == Primitive.SATA_CONT) {
      reportFirst(lengthOfFirst()); // No event waits for it either.
    }
    schedule();
  }

  private void reportFirst(int dwords) {
    Run run = waiting.removeFirst();
    findFirstEnd();
    if (dwords > 0) {
      reporter.report(run, dwords, run.start() + lag, endOf(run, dwords - 1));
    }
  }

  private void dropFrom(long time) {
    while (waiting.hasAnyFrom(time)) {
      waiting.removeLast();
    }
  }

  private void findFirstEnd() {
    firstEnd = waiting.size() == 0 ? Long.MAX_VALUE : endOf(waiting.get(0), lengthOfFirst() - 1);
  }

  /** Sees to it that the first run is reported when it is over. */
  void schedule() {
    if (firstEnd == Long.MAX_VALUE || isCoveredByAnArrival()) {
      runOver.stop();
      return;
    }
    long time = Math.max(firstEnd, site.now());
    if (!runOver.isRunning() || runOver.deadline() != time) {
      runOver.startHousekeeping(time - site.now());
    }
  }

  /** Users' watchers may act, so their turn must not depend on which runs arrive in an event. */
  private boolean isCoveredByAnArrival() {
    return arrivals != null
        && arrivals.isRunning()
        && arrivals.deadline() <= firstEnd
        && !audience.isTraced();
  }

  private int lengthOfFirst() {
    Run first = waiting.get(0);
    return waiting.size() > 1 ? first.dwordsBefore(waiting.get(1).start()) : first.dwords();
  }

  private long endOf(Run run, int dword) {
    return run.timeOf(dword) + period + lag;
  }
}
