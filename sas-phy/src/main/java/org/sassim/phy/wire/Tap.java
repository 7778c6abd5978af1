package org.sassim.phy.wire;

import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Backlog;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.kernel.TracePublisher;
import org.sassim.phy.trace.TraceEvent;

/**
 * One direction of one logical link, as an analyzer sees it. A run is known long before its dwords
 * pass, and may yet be cut or taken back, so each waits here until its last dword is over. Only
 * users' watchers get a timer for that. Without them, it goes to the {@link Backlog}.
 */
final class Tap implements Backlog.Source {
  /** Runs are reported faster in batches, but hold their frames until then. */
  private static final int LONGEST_WAITING = 12;

  private final Site site;
  private final TracePublisher trace;
  private final Audience audience;
  private final DwordReporter reporter;
  private final Timer runOver;
  private final Backlog backlog;
  private final int place;
  private final RunRing waiting = new RunRing();

  /** The time of one dword of the logical link. */
  private int period;

  /** How much later than its run says a dword passes the connector. */
  private long lag;

  /** When the first waiting run is over. */
  private long firstEnd = Backlog.NOTHING_DUE;

  private boolean awaitsRest;

  /** Whether a connection's traffic is being left out, because nobody has a use for it. */
  private boolean skipping;

  Tap(Site site, TraceEvent.Kind direction, Connections connections, Audience audience) {
    this.site = site;
    this.trace = site.simulation().trace();
    this.audience = audience;
    this.reporter = new DwordReporter(site, direction, connections, audience);
    this.runOver = site.timer("the end of a traced run", this::catchUp);
    this.backlog = site.backlog();
    this.place =
        backlog.add(
            this,
            site.phyIdentifier().orElse(0),
            site.logicalLinkNumber(),
            direction == TraceEvent.Kind.RECEIVED);
  }

  void add(Run run, int linkPeriod, long newLag) {
    if (audience.isChoosy()) {
      backlog.catchUp();
      if (skips(run)) {
        return;
      }
    } else {
      skipping = false;
    }
    if (waiting.size() >= LONGEST_WAITING || period != linkPeriod || lag != newLag) {
      backlog.catchUp();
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
      schedule();
    }
    if (run.followers() > 0) {
      waiting.unfold(waiting.size() - 1);
    }
  }

  /** Forgets the runs that were to begin at or after a time. */
  void takeBackFrom(long time) {
    dropFrom(time);
    schedule();
  }

  /** Forgets also the later copies of a primitive sequence that is under way at that time. */
  void cutAt(long time) {
    dropFrom(time);
    waiting.shortenSequenceAt(time);
    schedule();
  }

  /** Reports each run that is over. */
  void catchUp() {
    backlog.catchUp();
    while (firstEnd <= site.now()) {
      reportDue();
    }
  }

  @Override
  public void reportDue() {
    reportFirst(lengthOfFirst());
  }

  @Override
  public void audienceChanged() {
    schedule();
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
  }

  private void reportFirst(int dwords) {
    Run run = waiting.removeFirst();
    schedule();
    if (dwords > 0) {
      reporter.report(run, dwords, run.start() + lag, endOf(run, dwords - 1));
    }
  }

  private void dropFrom(long time) {
    if (waiting.hasAnyFrom(time)) {
      catchUp(); // A run that one of these has cut may be over.
    }
    while (waiting.hasAnyFrom(time)) {
      waiting.removeLast();
    }
  }

  /** Sees to it that the first run is reported once it is over. */
  private void schedule() {
    firstEnd =
        waiting.size() == 0 ? Backlog.NOTHING_DUE : endOf(waiting.get(0), lengthOfFirst() - 1);
    if (firstEnd == Backlog.NOTHING_DUE || !trace.isWireTraced()) {
      runOver.stop();
      backlog.expect(place, firstEnd);
      return;
    }
    backlog.expect(place, Backlog.NOTHING_DUE);
    long time = Math.max(firstEnd, site.now());
    if (!runOver.isRunning() || runOver.deadline() != time) {
      runOver.startHousekeeping(time - site.now());
    }
  }

  private int lengthOfFirst() {
    Run first = waiting.get(0);
    return waiting.size() > 1 ? first.dwordsBefore(waiting.get(1).start()) : first.dwords();
  }

  private long endOf(Run run, int dword) {
    return run.timeOf(dword) + period + lag;
  }
}
