package org.sassim.phy.wire;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Digest;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.kernel.WorkAhead;

/**
 * One direction of one logical link: the runs in flight, each delivered at its time of arrival.
 *
 * <p>While an expander only forwards what arrives here, the queue has a <em>short cut</em>: it
 * passes each run on as soon as it is known, with the times that it would get on arrival, and has
 * no event for it. The run stays here until that arrival, so that it can be taken back.
 *
 * <p>At the end of an SSP connection, nothing follows from an SOF until more has come. So a frame
 * may <em>start late</em>: it is announced in the event of its end, or of the run that cuts it.
 */
public final class RunQueue {
  private final Simulation simulation;
  private final long fingerprint;
  private final Digest digest;
  private final WorkAhead workAhead;
  private final RunReceiver receiver;
  private final Timer nextArrival;
  private final Probe probe;
  private final int logicalLink;
  private final RunRing runs = new RunRing();
  private long latency;
  private boolean endWanted;

  /** Counts calls of {@link #clear}, which a receiver may cause while it is handed a run. */
  private int generation;

  private @Nullable Onward shortCut;
  private boolean enlisted;

  /** How many of the first runs have taken the short cut. */
  private int passed;

  private boolean framesStartLate;

  /** Whether the first run is a frame that starts late. */
  private boolean deferred;

  /** The site is that of the receiving phy. */
  public RunQueue(Site site, RunReceiver receiver, Probe probe, int logicalLink) {
    this.probe = probe;
    this.logicalLink = logicalLink;
    this.simulation = site.simulation();
    this.fingerprint = site.fingerprint();
    this.digest = simulation.digest();
    this.workAhead = simulation.workAhead();
    this.receiver = receiver;
    this.nextArrival = site.arrivalTimer("dwords in flight", this::arrive);
  }

  /** Sets the time from the start of a dword to the arrival of its last bit. */
  public void setLatency(long ticks) {
    workAhead.takeBack();
    unfoldAll();
    scheduleNextArrival();
    latency = ticks;
  }

  /** Puts a copy of a run in flight. It starts now or later, and not before the last one. */
  public void add(Run run) {
    retireArrived();
    dropFrom(run.start());
    runs.add(run);
    if (runs.size() == passed + 1 || deferred) {
      passOnWhatMay();
      scheduleNextArrival();
    }
    probe.expects(logicalLink, run, latency);
  }

  /**
   * Forgets the dwords that were to begin at or after a time. A stretch that flows then must still
   * be cut by another run.
   */
  public void cutAt(long time) {
    workAhead.takeBack();
    unfoldAll();
    dropFrom(time);
    runs.shortenSequenceAt(time);
    scheduleNextArrival();
    probe.ifReceiving(logicalLink, tap -> tap.cutAt(time));
  }

  /**
   * Takes back the runs that were to start at or after a time, in order, for a fault to work on.
   *
   * @return the last run that is left, which may still be flowing
   */
  public Run recall(long time, Consumer<Run> taker) {
    workAhead.takeBack();
    unfoldAll();
    long from = time;
    boolean isFirst = true;
    for (int index = 0; index < runs.size(); index++) {
      Run run = runs.get(index);
      if (run.start() < from) {
        continue;
      }
      if (isFirst && run.isGap()) {
        from = run.start() + 1; // Or the frame that it cuts would get its lost dwords back.
      } else {
        taker.accept(run);
      }
      isFirst = false;
    }
    takeBackFrom(from);
    return last();
  }

  /** The run that was added last, in flight or already announced. */
  public Run last() {
    return runs.last();
  }

  /** Loses all that is in flight, without a word to the receiver. */
  public void clear() {
    workAhead.takeBack();
    probe.ifReceiving(logicalLink, Tap::stop);
    generation++;
    endWanted = false;
    unfoldAll();
    dropFrom(Long.MIN_VALUE);
    nextArrival.stop();
  }

  /** Passes the traffic of a connection on from now on, also that which is in flight. */
  public void openShortCut(Onward onward) {
    enlist();
    shortCut = onward;
    passOnWhatMay();
    scheduleNextArrival();
  }

  /** Gives each run that has yet to arrive an event again. */
  public void endShortCut() {
    Onward onward = shortCut;
    if (onward == null) {
      return;
    }
    retireArrived();
    int straddling = passed > 0 && hasArrived(runs.get(0).start()) ? runs.get(0).followers() : 0;
    for (; passed > 0; passed--) {
      onward.takeBackLast();
    }
    if (straddling > 0) {
      // The first run has arrived, and its last follower has not.
      runs.unfold(0);
      while (passed < straddling && hasArrived(runs.get(passed).start())) {
        Run part = runs.get(passed++);
        onward.passOn(part, part.start() + latency);
      }
      retireArrived();
    }
    shortCut = null;
    onward.ended();
    scheduleNextArrival();
  }

  /** Spares the event for each SOF from now on. */
  public void startFramesLate() {
    if (workAhead.isAllowed()) {
      enlist();
      framesStartLate = true;
    }
  }

  /** Announces a frame whose SOF has arrived, and gives each later SOF an event again. */
  public void startFramesOnTime() {
    framesStartLate = false;
    if (deferred) {
      if (hasArrived(runs.get(0).start())) {
        announceNext(arrivalOf(runs.get(0)));
      }
      scheduleNextArrival();
    }
  }

  void takeBackFrom(long time) {
    dropFrom(time);
    scheduleNextArrival();
    probe.ifReceiving(logicalLink, tap -> tap.takeBackFrom(time));
  }

  private void enlist() {
    if (!enlisted) {
      enlisted = true;
      workAhead.enlist(
          () -> {
            enlisted = false;
            endShortCut();
            startFramesOnTime();
          });
    }
  }

  private void passOnWhatMay() {
    Onward onward = shortCut;
    while (onward != null && passed < runs.size() && !endWanted) {
      Run run = runs.get(passed);
      long arrival = run.start() + latency;
      if (!run.isConnectionTraffic()
          || arrival <= simulation.now()
          || (run.followers() > 0 && !onward.takesFollowersOf(run))) {
        return;
      }
      passed++;
      onward.passOn(run, arrival);
    }
  }

  /** Books the runs that took the short cut, and whose time has come. */
  private void retireArrived() {
    while (passed > 0 && hasArrived(runs.get(0).lastStart())) {
      passed--;
      Run run = runs.removeFirst();
      addToDigest(run, run.start() + latency);
      run.dropFollowers();
      requireNonNull(shortCut).arrived(run);
    }
  }

  /** Whether the dword that began at a time would have had its event by now. */
  private boolean hasArrived(long start) {
    return nextArrival.wouldHaveExpiredAt(start + latency);
  }

  private void dropFrom(long time) {
    while (runs.hasAnyFrom(time)) {
      if (runs.size() == passed) {
        passed--;
        requireNonNull(shortCut).takeBackLast();
      }
      runs.removeLast();
    }
  }

  private void arrive() {
    // Watchers see dwords before they see what the dwords cause.
    probe.catchUp(logicalLink);
    retireArrived();
    if (deferred) {
      announceNext(arrivalOf(runs.get(0)));
    }
    if (endWanted) {
      endCurrent();
    }
    if (runs.size() > 0 && arrivalOf(runs.get(0)) <= simulation.now()) {
      announceNext(simulation.now());
    }
    if (runs.size() > passed || endWanted) {
      passOnWhatMay();
      scheduleNextArrival();
    }
  }

  private void endCurrent() {
    endWanted = false;
    Run current = runs.get(-1);
    receiver.runEnded(
        current, runs.size() > 0 ? current.dwordsBefore(runs.get(0).start()) : current.dwords());
  }

  private void announceNext(long arrival) {
    deferred = false;
    Run next = runs.removeFirst();
    addToDigest(next, arrival);
    if (next.followers() > 0 && next.isConnectionTraffic()) {
      if (next.followers() == 1 && receiver.creditCounter().countAhead()) {
        next.absorbFollowers();
      } else {
        runs.unfold(-1); // Before the receiver can open a short cut for the runs behind them.
      }
    }
    int generationBefore = generation;
    endWanted = receiver.runBegan(next) && generation == generationBefore;
    if (next.followers() > 0 && !next.areFollowersAbsorbed()) {
      runs.unfold(-1);
    }
  }

  /** Gives each follower an event of its own, unless it is over. */
  private void unfoldAll() {
    Run current = runs.get(-1);
    if (hasArrived(current.lastStart())) {
      current.dropFollowers();
    } else if (current.followers() > 0 && current.isConnectionTraffic()) {
      receiver.creditCounter().takeBack();
    }
    for (int index = -1; index < runs.size(); index++) {
      runs.unfold(index);
    }
  }

  private void scheduleNextArrival() {
    deferred = framesStartLate && !endWanted && runs.size() > 0 && mayStartLate(runs.get(0));
    int next = deferred ? 1 : passed;
    long time = runs.size() > next ? arrivalOf(runs.get(next)) : Long.MAX_VALUE;
    if (endWanted || deferred) {
      Run current = runs.get(deferred ? 0 : -1);
      time = Math.min(time, current.timeOf(current.dwords() - 1) + latency);
    }
    if (time == Long.MAX_VALUE) {
      nextArrival.stop();
    } else {
      nextArrival.startAt(Math.max(time, simulation.now()));
    }
  }

  private boolean mayStartLate(Run run) {
    return run.kind() == Run.Kind.STRETCH
        && run.isConnectionTraffic()
        && (deferred || arrivalOf(run) > simulation.now());
  }

  private long arrivalOf(Run run) {
    return run.timeOf(run.announcingDword()) + latency;
  }

  /** What may be folded into another run is left out. It shows in what follows from it. */
  private void addToDigest(Run run, long arrival) {
    if (run.primitive() != Primitive.SATA_CONT && run.primitive() != Primitive.RRDY_NORMAL) {
      digest.add(fingerprint, arrival, summaryOf(run));
    }
  }

  /** The length and one dword. For a whole frame that is its CRC, which stands for the rest. */
  private static long summaryOf(Run run) {
    int dword =
        switch (run.kind()) {
          case PRIMITIVES -> run.primitive().code();
          case STRETCH -> lastDataDword(run);
          case INVALID -> 0;
        };
    return (long) run.dwords() << Integer.SIZE | Integer.toUnsignedLong(dword);
  }

  private static int lastDataDword(Run run) {
    int last = Math.min(run.firstDword() + run.dwords() - 1, run.frame().dataDwords());
    return last == 0 ? 0 : Dwords.get(run.frame().bytes(), last - 1);
  }
}
