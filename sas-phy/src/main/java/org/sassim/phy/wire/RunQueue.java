package org.sassim.phy.wire;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sassim.phy.kernel.Digest;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** One direction of one logical link: the runs in flight, each delivered at its time of arrival. */
public final class RunQueue {
  private final Simulation simulation;
  private final long fingerprint;
  private final Digest digest;
  private final RunReceiver receiver;
  private final Timer nextArrival;
  private final Probe probe;
  private final int logicalLink;
  private long latency;

  /** A ring whose size is a power of two. Its runs are reused. */
  private Run[] ring = {new Run(), new Run()};

  private int head;
  private int size;

  /** The run that was announced last. Its frame is held until the next, for {@link #recall}. */
  private Run current = new Run();

  private boolean endWanted;

  /** Counts calls of {@link #clear}, which a receiver may cause while it is handed a run. */
  private int generation;

  /** The site is that of the receiving phy. */
  public RunQueue(Site site, RunReceiver receiver, Probe probe, int logicalLink) {
    this.probe = probe;
    this.logicalLink = logicalLink;
    this.simulation = site.simulation();
    this.fingerprint = site.fingerprint();
    this.digest = site.simulation().digest();
    this.receiver = receiver;
    this.nextArrival = site.timer("dwords in flight", this::arrive);
  }

  /** Sets the time from the start of a dword to the arrival of its last bit. */
  public void setLatency(long ticks) {
    latency = ticks;
  }

  /** Puts a copy of a run in flight. It starts now or later, and not before the last one. */
  public void add(Run run) {
    probe.expects(logicalLink, run, latency);
    if (size > 0 && slot(size - 1).start() >= run.start()) {
      dropFrom(run.start());
    }
    if (size == ring.length) {
      grow();
    }
    slot(size++).copyFrom(run);
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().retain();
    }
    if (size == 1) {
      scheduleNextArrival();
    }
  }

  /**
   * Forgets the dwords that were to begin at or after a time. A stretch that flows then must still
   * be cut by another run.
   */
  public void cutAt(long time) {
    probe.ifReceiving(logicalLink, tap -> tap.cutAt(time));
    dropFrom(time);
    if (size > 0 && slot(size - 1).kind() == Run.Kind.PRIMITIVES) {
      Run sequence = slot(size - 1);
      sequence.setPrimitives(sequence.primitive(), sequence.dwordsBefore(time));
    }
    scheduleNextArrival();
  }

  /**
   * Takes back the runs that were to start at or after a time, in order, for a fault to work on.
   *
   * @return the last run that is left, which may still be flowing
   */
  public Run recall(long time, Consumer<Run> taker) {
    probe.ifReceiving(logicalLink, tap -> tap.dropFrom(time));
    for (int index = 0; index < size; index++) {
      if (slot(index).start() >= time) {
        taker.accept(slot(index));
      }
    }
    dropFrom(time);
    scheduleNextArrival();
    return last();
  }

  /** The run that was added last, in flight or already announced. */
  public Run last() {
    return size > 0 ? slot(size - 1) : current;
  }

  /** Loses all that is in flight, without a word to the receiver. */
  public void clear() {
    probe.ifReceiving(logicalLink, Tap::stop);
    generation++;
    endWanted = false;
    dropFrom(Long.MIN_VALUE);
    nextArrival.stop();
  }

  private void dropFrom(long time) {
    while (size > 0 && slot(size - 1).start() >= time) {
      release(slot(--size));
    }
  }

  private void arrive() {
    // Watchers see dwords before they see what the dwords cause.
    probe.ifReceiving(logicalLink, Tap::catchUp);
    if (endWanted) {
      endCurrent();
    }
    if (size > 0 && arrivalOf(slot(0)) <= simulation.now()) {
      announceNext();
    }
    if (size > 0 || endWanted) {
      scheduleNextArrival();
    }
  }

  private void endCurrent() {
    endWanted = false;
    receiver.runEnded(current, size > 0 ? current.dwordsBefore(slot(0).start()) : current.dwords());
  }

  private void announceNext() {
    release(current);
    Run next = ring[head];
    ring[head] = current;
    current = next;
    head = (head + 1) & (ring.length - 1);
    size--;

    digest.add(fingerprint + simulation.now());
    digest.add(summaryOf(next));
    int generationBefore = generation;
    endWanted = receiver.runBegan(next) && generation == generationBefore;
  }

  private void scheduleNextArrival() {
    long time = size > 0 ? arrivalOf(slot(0)) : Long.MAX_VALUE;
    if (endWanted) {
      time = Math.min(time, current.timeOf(current.dwords() - 1) + latency);
    }
    if (time == Long.MAX_VALUE) {
      nextArrival.stop();
    } else {
      nextArrival.startAt(Math.max(time, simulation.now()));
    }
  }

  private long arrivalOf(Run run) {
    return run.timeOf(run.announcingDword()) + latency;
  }

  private Run slot(int index) {
    return ring[(head + index) & (ring.length - 1)];
  }

  private void grow() {
    Run[] larger = new Run[2 * ring.length];
    Arrays.setAll(larger, index -> index < size ? slot(index) : new Run());
    ring = larger;
    head = 0;
  }

  private static void release(Run run) {
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().release();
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
