package org.sassim.link.stp;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.wire.Run;

/**
 * The transmitting half of a {@link SataChannel}. Its <em>source</em> is the SATA link layer in an
 * end device, and the receiver of the previous hop in an expander. It transmits the source's
 * primitive sequences and stretches of frames in their order, and adds this hop's flow control
 * (7.17.2):
 *
 * <ul>
 *   <li>It pauses a frame with SATA_HOLDA while the other end sends SATA_HOLD.
 *   <li>It pauses a frame with SATA_HOLD while the source has no more dwords of it.
 *   <li>While a frame comes the other way, it sends the receiver's SATA_HOLD or SATA_HOLDA in place
 *       of the source's SATA_R_IP.
 * </ul>
 *
 * <p>A stretch is handed to the wire whole, before all its dwords have arrived from the previous
 * hop. To pause it, the transmitter starts a primitive in the middle of it, which cuts it there.
 * The transmitter cannot react faster than its latency, so a dword that is due on the wire within
 * that time is <em>committed</em>: it goes out whatever happens.
 *
 * <p>Each stretch starts one dword later than the latency demands, since an ALIGN on the previous
 * hop can delay a dword by that much. So no dword is committed before it has arrived, and a stretch
 * that is cut on the previous hop can still be cut here at the same dword.
 */
final class SataTransmitter implements DwordSink {
  private static final long NO_PAUSE = -1;

  private final Site site;
  private final PhyEvents events;
  private final RunOutlet outlet;

  /** The ticks from a decision to the first dword that it can change. */
  private final long latency;

  private final Timer stretchCommitted;

  /** The runs that have yet to be sent. The start of a stretch is the earliest that it may go. */
  private final ArrayDeque<Run> queue = new ArrayDeque<>(2);

  /** Runs for reuse, so that the frame path allocates none. */
  private final ArrayDeque<Run> spare = new ArrayDeque<>(2);

  private final Run primitives = new Run();

  /** The ticks of one dword at the connection rate; zero while the channel is stopped. */
  private int period;

  /** The dwords of all stretches in the queue. */
  private int queuedDwords;

  /** The stretch on the wire, until all of it is committed. */
  private @Nullable Run flowing;

  /**
   * When a paused frame would have had its next dword. The next run must start at exactly this
   * time: any later, and the receiver would take that dword as sent.
   */
  private long pauseAt = NO_PAUSE;

  /** Whether a frame has begun on the wire, and its SATA_EOF has not gone out. */
  private boolean frameUnfinished;

  /** Whether the other end is sending SATA_HOLD. */
  private boolean holdReceived;

  /** The primitive sequence that the source asked for last; null once a frame has followed it. */
  private @Nullable Primitive requested;

  /**
   * What this channel's receiver has to say about the frame that is coming in: SATA_HOLD if its
   * buffer is filling up, SATA_HOLDA if the other end has paused the frame, and otherwise null.
   */
  private @Nullable Primitive receiverHold;

  /** The primitive that the other end takes to be repeated, since SATA_CONT has followed it. */
  private @Nullable Primitive continuing;

  SataTransmitter(Site site, PhyEvents events, RunOutlet outlet, long latency) {
    this.site = site;
    this.events = events;
    this.outlet = outlet;
    this.latency = latency;
    this.stretchCommitted = site.timer("a SATA frame to be transmitted", this::transmitWhatIsDue);
  }

  void start(int dwordPeriod) {
    stop();
    period = dwordPeriod;
  }

  void stop() {
    discard();
    period = 0;
    holdReceived = false;
    receiverHold = null;
    continuing = null;
  }

  /** Drops all that has yet to be sent. If a frame is on the wire, the next run will cut it. */
  void discard() {
    while (!queue.isEmpty()) {
      recycle(queue.removeLast());
    }
    if (flowing != null) {
      recycle(flowing);
      flowing = null;
    }
    stretchCommitted.stop();
    queuedDwords = 0;
    pauseAt = NO_PAUSE;
    frameUnfinished = false;
    requested = null;
  }

  /** The last sequence of the source that has gone out; null if a frame has followed it. */
  @Nullable Primitive lastRequestedSequence() {
    return requested;
  }

  /** Sets whether the other end is sending SATA_HOLD, and returns whether that has changed. */
  boolean setHoldReceived(boolean received) {
    if (holdReceived == received) {
      return false;
    }
    holdReceived = received;
    transmitWhatIsDue();
    return true;
  }

  /** Sends SATA_HOLD or SATA_HOLDA in place of SATA_R_IP. With null, SATA_R_IP goes out again. */
  void setReceiverHold(@Nullable Primitive primitive) {
    if (receiverHold != primitive) {
      receiverHold = primitive;
      // A frame is coming in, so a return to SATA_R_RDY would be wrong.
      requested = requested == Primitive.SATA_R_RDY ? Primitive.SATA_R_IP : requested;
      transmitWhatIsDue();
    }
  }

  @Override
  public void primitive(Primitive primitive) {
    primitive(primitive, Run.NOT_SENT);
  }

  @Override
  public void primitive(Primitive primitive, long transmission) {
    if (period != 0) {
      Run run = spareRun();
      run.setPrimitives(primitive, 1);
      run.setTransmission(transmission);
      queue.addLast(run);
      transmitWhatIsDue();
    }
  }

  @Override
  public void error() {
    primitive(Primitive.ERROR);
  }

  @Override
  public void stretchBegan(Run stretch) {
    if (period != 0) {
      Run run = spareRun();
      run.copyFrom(stretch);
      run.frame().retain();
      int pace = Math.max(period, stretch.period());
      run.setTiming(site.now() + latency + pace, pace, 0);
      queue.addLast(run);
      queuedDwords += run.dwords();
      transmitWhatIsDue();
    }
  }

  /**
   * If the stretch was cut on the previous hop, the dwords that never came are taken off its copy.
   */
  @Override
  public void stretchEnded(Run stretch, int dwords) {
    int missing = stretch.dwords() - dwords;
    Run last = queue.isEmpty() ? flowing : queue.getLast();
    if (missing == 0 || last == null || last.kind() != Run.Kind.STRETCH) {
      return;
    }
    int left = Math.max(0, last.dwords() - missing);
    if (queue.isEmpty()) {
      pauseAt = last.timeOf(left);
    } else {
      queuedDwords -= last.dwords() - left;
    }
    last.setStretch(last.frame(), last.firstDword(), left);
    if (left == 0 && !queue.isEmpty()) {
      recycle(queue.removeLast());
    }
    transmitWhatIsDue();
  }

  @Override
  public int backlog() {
    return queuedDwords + (flowing == null ? 0 : flowing.dwords() - committedDwords(flowing));
  }

  @Override
  public int drainPeriod() {
    return holdReceived ? STALLED : period;
  }

  /** Empties the queue as far as flow control allows, and then continues a primitive sequence. */
  private void transmitWhatIsDue() {
    while (period != 0 && finishStretch()) {
      Run next = queue.peekFirst();
      if (next == null || (next.kind() == Run.Kind.STRETCH && frameUnfinished && holdReceived)) {
        continueSequence(sequenceBetweenStretches(), Run.NOT_SENT);
        return;
      }
      if (next.kind() == Run.Kind.PRIMITIVES) {
        transmitPrimitive(next.primitive(), next.transmission());
        recycle(queue.removeFirst());
      } else if (pauseAt != NO_PAUSE && next.start() > pauseAt) {
        // The rest of the frame comes too late to follow without a gap.
        continueSequence(Primitive.SATA_HOLD, Run.NOT_SENT);
      } else {
        transmitStretch(queue.removeFirst());
      }
    }
  }

  /**
   * Ends the stretch on the wire once all of it is committed, or early for SATA_HOLD, which puts
   * its uncommitted rest back into the queue. Returns false while the stretch goes on.
   */
  private boolean finishStretch() {
    Run stretch = flowing;
    if (stretch == null) {
      return true;
    }
    int sent = committedDwords(stretch);
    if (sent < stretch.dwords() && !holdReceived) {
      stretchCommitted.startAt(stretch.timeOf(stretch.dwords() - 1) + 1 - latency);
      return false;
    }
    stretchCommitted.stop();
    flowing = null;
    frameUnfinished = stretch.firstDword() + sent < stretch.frame().wireDwords();
    pauseAt = frameUnfinished ? stretch.timeOf(sent) : NO_PAUSE;
    if (sent < stretch.dwords()) {
      stretch.setStretch(stretch.frame(), stretch.firstDword() + sent, stretch.dwords() - sent);
      queue.addFirst(stretch);
      queuedDwords += stretch.dwords();
    } else {
      recycle(stretch);
    }
    return true;
  }

  private int committedDwords(Run stretch) {
    return stretch.dwords() == 0 ? 0 : stretch.dwordsBefore(site.now() + latency);
  }

  /** What to send while there are no dwords of a frame to send. */
  private @Nullable Primitive sequenceBetweenStretches() {
    if (frameUnfinished) {
      return holdReceived ? Primitive.SATA_HOLDA : Primitive.SATA_HOLD;
    }
    boolean receiving = requested == Primitive.SATA_R_RDY || requested == Primitive.SATA_R_IP;
    return receiving && receiverHold != null ? receiverHold : requested;
  }

  private void transmitPrimitive(Primitive primitive, long transmission) {
    if (primitive == Primitive.ERROR) {
      transmitCopies(primitive, 1, Run.NOT_SENT);
      return;
    }
    frameUnfinished = false;
    requested = primitive;
    continuing = null; // A source that repeats a sequence wants it begun again.
    Primitive sequence = sequenceBetweenStretches();
    continueSequence(sequence, sequence == primitive ? transmission : Run.NOT_SENT);
  }

  /**
   * Begins a sequence with two copies and SATA_CONT, unless it is on the wire already. It then
   * lasts until the next run; the scrambled dwords that fill that time are not simulated (7.17.3).
   *
   * @param transmission the {@link Run#transmission} of a sequence that is passed on from the
   *     previous hop, or else {@link Run#NOT_SENT}
   */
  private void continueSequence(@Nullable Primitive primitive, long transmission) {
    if (primitive == null || primitive == continuing) {
      return;
    }
    continuing = primitive;
    prepareCopies(primitive, Primitive.Sequence.CONTINUED.transmitted(), transmission);
    if (primitive.sequence() == Primitive.Sequence.CONTINUED) {
      primitives.fold(site.simulation().newTransmission());
    }
    if (site.simulation().workAhead().isAllowed()) {
      outlet.transmit(primitives);
    } else {
      primitives.unfoldTo(outlet::transmit);
    }
  }

  private void transmitCopies(Primitive primitive, int copies, long transmission) {
    prepareCopies(primitive, copies, transmission);
    outlet.transmit(primitives);
  }

  private void prepareCopies(Primitive primitive, int copies, long transmission) {
    primitives.setPrimitives(primitive, copies);
    primitives.setTransmission(
        transmission == Run.NOT_SENT ? site.simulation().newTransmission() : transmission);
    place(primitives, 0, period);
  }

  private void transmitStretch(Run stretch) {
    if (stretch.firstDword() == 0) {
      events.count(PhyEventSource.TRANSMITTED_SATA_FRAME);
    }
    queuedDwords -= stretch.dwords();
    flowing = stretch;
    requested = null;
    continuing = null;
    place(stretch, stretch.start(), stretch.period());
    outlet.transmit(stretch);
  }

  /**
   * Starts a run where it pauses a frame, if one is due to pause, or else in the first free period.
   */
  private void place(Run run, long earliest, int pace) {
    if (pauseAt >= site.now()) {
      run.placeAtCut(pauseAt, pace);
    } else {
      run.placeAtOrAfter(Math.max(Math.max(earliest, site.now() + latency), outlet.freeAt()), pace);
    }
    pauseAt = NO_PAUSE;
  }

  private Run spareRun() {
    return spare.isEmpty() ? new Run() : spare.removeLast();
  }

  private void recycle(Run run) {
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().release();
    }
    spare.addLast(run);
  }
}
