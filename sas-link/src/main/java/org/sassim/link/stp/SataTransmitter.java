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
 * The transmitting half of a {@link SataChannel}. It sends primitive sequences and the stretches of
 * frames in the order in which it is given them. It pauses a frame with SATA_HOLDA while the other
 * end sends SATA_HOLD, and with SATA_HOLD when the rest of the frame has yet to arrive (7.17.2).
 *
 * <p>A stretch is put on the wire whole, before its dwords have arrived from the previous hop, and
 * is cut later if it has to pause. The transmitter needs its latency to react, so a dword that is
 * due on the wire within that time is <em>committed</em>: nothing can stop it any more.
 *
 * <p>Each stretch starts one dword period later than the latency demands. That margin makes up for
 * the ALIGNs, which fall differently on the two links, so that no dword is committed before it has
 * arrived. A stretch that is cut on the previous hop can therefore be cut here at the same dword.
 */
final class SataTransmitter implements DwordSink {
  private static final long NO_CUT = -1;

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
   * When the last stretch stops short of its frame's end, the time of the dword that would have
   * come next. Some run must start exactly then, since the receiver takes a stretch to flow until
   * it is cut.
   */
  private long cutAt = NO_CUT;

  /** Whether the last stretch left its frame unfinished. */
  private boolean inFrame;

  /** Whether the other end is sending SATA_HOLD. */
  private boolean held;

  /** The primitive sequence that the source asked for last; null once a frame has followed it. */
  private @Nullable Primitive wanted;

  /** The transmission that {@link #wanted} passes on, while it is first put on the wire. */
  private long passedOn;

  /**
   * While this channel receives a frame, the SATA_HOLD or SATA_HOLDA that its own flow control
   * sends in place of the source's SATA_R_RDY or SATA_R_IP; otherwise null.
   */
  private @Nullable Primitive flowControl;

  /** The sequence that is being continued on the wire, which need not be begun again. */
  private @Nullable Primitive onWire;

  SataTransmitter(Site site, PhyEvents events, RunOutlet outlet, long latency) {
    this.site = site;
    this.events = events;
    this.outlet = outlet;
    this.latency = latency;
    this.stretchCommitted = site.timer("a SATA frame to be transmitted", this::pump);
  }

  void start(int dwordPeriod) {
    stop();
    period = dwordPeriod;
  }

  void stop() {
    discard();
    period = 0;
    held = false;
    flowControl = null;
    onWire = null;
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
    cutAt = NO_CUT;
    inFrame = false;
    wanted = null;
  }

  /** The source's last primitive sequence, once it has gone out; null during and after a frame. */
  @Nullable Primitive sustained() {
    return wanted;
  }

  /** Sets whether the other end is sending SATA_HOLD, and returns whether that has changed. */
  boolean setHeld(boolean newHeld) {
    if (held == newHeld) {
      return false;
    }
    held = newHeld;
    pump();
    return true;
  }

  /** Sends SATA_HOLD or SATA_HOLDA in place of SATA_R_IP, or with null returns to that. */
  void setFlowControl(@Nullable Primitive primitive) {
    if (flowControl != primitive) {
      flowControl = primitive;
      wanted = wanted == Primitive.SATA_R_RDY ? Primitive.SATA_R_IP : wanted;
      pump();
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
      pump();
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
      pump();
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
      cutAt = last.timeOf(left);
    } else {
      queuedDwords -= last.dwords() - left;
    }
    last.setStretch(last.frame(), last.firstDword(), left);
    if (left == 0 && !queue.isEmpty()) {
      recycle(queue.removeLast());
    }
    pump();
  }

  @Override
  public int backlog() {
    return queuedDwords + (flowing == null ? 0 : flowing.dwords() - committed(flowing));
  }

  @Override
  public int drainPeriod() {
    return held ? STALLED : period;
  }

  /** Sends what can go now. When nothing can, it fills the pause with the right sequence. */
  private void pump() {
    while (period != 0 && finishStretch()) {
      Run next = queue.peekFirst();
      if (next == null || (next.kind() == Run.Kind.STRETCH && inFrame && held)) {
        sustain(steadyPrimitive());
        return;
      }
      if (next.kind() == Run.Kind.PRIMITIVES) {
        transmitPrimitive(next.primitive(), next.transmission());
        recycle(queue.removeFirst());
      } else if (cutAt != NO_CUT && next.start() > cutAt) {
        sustain(Primitive.SATA_HOLD); // The next stretch comes too late to follow without a gap.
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
    int sent = committed(stretch);
    if (sent < stretch.dwords() && !held) {
      stretchCommitted.startAt(stretch.timeOf(stretch.dwords() - 1) + 1 - latency);
      return false;
    }
    stretchCommitted.stop();
    flowing = null;
    inFrame = stretch.firstDword() + sent < stretch.frame().wireDwords();
    cutAt = inFrame ? stretch.timeOf(sent) : NO_CUT;
    if (sent < stretch.dwords()) {
      stretch.setStretch(stretch.frame(), stretch.firstDword() + sent, stretch.dwords() - sent);
      queue.addFirst(stretch);
      queuedDwords += stretch.dwords();
    } else {
      recycle(stretch);
    }
    return true;
  }

  private int committed(Run stretch) {
    return stretch.dwords() == 0 ? 0 : stretch.dwordsBefore(site.now() + latency);
  }

  /** What to send while there are no dwords of a frame to send. */
  private @Nullable Primitive steadyPrimitive() {
    if (inFrame) {
      return held ? Primitive.SATA_HOLDA : Primitive.SATA_HOLD;
    }
    boolean receiving = wanted == Primitive.SATA_R_RDY || wanted == Primitive.SATA_R_IP;
    return receiving && flowControl != null ? flowControl : wanted;
  }

  private void transmitPrimitive(Primitive primitive, long transmission) {
    if (primitive == Primitive.ERROR) {
      transmitCopies(primitive, 1);
      return;
    }
    inFrame = false;
    wanted = primitive;
    onWire = null;
    passedOn = transmission;
    sustain(steadyPrimitive());
    passedOn = Run.NOT_SENT;
  }

  /**
   * Begins a sequence with two copies and SATA_CONT, unless it is on the wire already. It then
   * lasts until the next run; the scrambled dwords that fill that time are not simulated (7.17.3).
   */
  private void sustain(@Nullable Primitive primitive) {
    if (primitive == null || primitive == onWire) {
      return;
    }
    onWire = primitive;
    transmitCopies(primitive, Primitive.Sequence.CONTINUED.transmitted());

    if (primitive.sequence() == Primitive.Sequence.CONTINUED) {
      transmitCopies(Primitive.SATA_CONT, 1);
    }
  }

  private void transmitCopies(Primitive primitive, int copies) {
    boolean own = primitive != wanted || passedOn == Run.NOT_SENT;
    primitives.setPrimitives(primitive, copies);
    primitives.setTransmission(own ? site.simulation().newTransmission() : passedOn);
    place(primitives, 0, period);
    outlet.transmit(primitives);
  }

  private void transmitStretch(Run stretch) {
    if (stretch.firstDword() == 0) {
      events.count(PhyEventSource.TRANSMITTED_SATA_FRAME);
    }
    queuedDwords -= stretch.dwords();
    flowing = stretch;
    wanted = null;
    onWire = null;
    place(stretch, stretch.start(), stretch.period());
    outlet.transmit(stretch);
  }

  /** Gives a run its time: that of a cut which is due, or else the first free period. */
  private void place(Run run, long earliest, int pace) {
    if (cutAt >= site.now()) {
      run.placeAtCut(cutAt, pace);
    } else {
      run.placeAtOrAfter(Math.max(Math.max(earliest, site.now() + latency), outlet.freeAt()), pace);
    }
    cutAt = NO_CUT;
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
