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
 * The transmitting half of a {@link SataChannel}. It sends what it is given in order, pauses a
 * frame with SATA_HOLDA while the other end holds it, and with SATA_HOLD when it has run dry.
 *
 * <p>A dword is <em>committed</em> once it is due on the wire within the latency. A stretch starts
 * a period later than the latency asks, so that despite the ALIGNs of both links no dword is
 * committed before it has arrived. Whatever cuts it upstream can so cut it here at the same dword.
 */
final class SataTransmitter implements DwordSink {
  private static final long NO_CUT = -1;

  private final Site site;
  private final PhyEvents events;
  private final RunOutlet outlet;
  private final long latency;
  private final Timer stretchCommitted;

  /** What waits. The start of each run is the earliest time at which it may be sent. */
  private final ArrayDeque<Run> queue = new ArrayDeque<>(2);

  private final ArrayDeque<Run> spare = new ArrayDeque<>(2);
  private final Run primitives = new Run();

  /** Zero while the channel is stopped. */
  private int period;

  private int queuedDwords;

  /** The stretch on the wire, until all of it is committed. */
  private @Nullable Run flowing;

  /** Where the next run must start, because the other end expects more of the last stretch. */
  private long cutAt = NO_CUT;

  private boolean inFrame;
  private boolean held;

  /**
   * The sequence to sustain outside a frame, what flow control puts in its place, and the truth.
   */
  private @Nullable Primitive wanted;

  private @Nullable Primitive flowControl;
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

  /** Forgets all that waits. The next run cuts a frame that is on the wire. */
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

  /** The primitive sequence that was sent last for the source; null during and after a frame. */
  @Nullable Primitive sustained() {
    return wanted;
  }

  /** Says whether SATA_HOLD is being received, and returns whether that is news. */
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
    if (period != 0) {
      Run run = spareRun();
      run.setPrimitives(primitive, 1);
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

  private void pump() {
    while (period != 0 && finishStretch()) {
      Run next = queue.peekFirst();
      if (next == null || (next.kind() == Run.Kind.STRETCH && inFrame && held)) {
        sustain(steadyPrimitive());
        return;
      }
      if (next.kind() == Run.Kind.PRIMITIVES) {
        transmitPrimitive(next.primitive());
        recycle(queue.removeFirst());
      } else if (cutAt != NO_CUT && next.start() > cutAt) {
        sustain(Primitive.SATA_HOLD);
      } else {
        transmitStretch(queue.removeFirst());
      }
    }
  }

  /** Returns false if the stretch on the wire goes on. */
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

  private @Nullable Primitive steadyPrimitive() {
    if (inFrame) {
      return held ? Primitive.SATA_HOLDA : Primitive.SATA_HOLD;
    }
    boolean receiving = wanted == Primitive.SATA_R_RDY || wanted == Primitive.SATA_R_IP;
    return receiving && flowControl != null ? flowControl : wanted;
  }

  private void transmitPrimitive(Primitive primitive) {
    if (primitive == Primitive.ERROR) {
      transmitCopies(primitive, 1);
      return;
    }
    inFrame = false;
    wanted = primitive;
    onWire = null;
    sustain(steadyPrimitive());
  }

  /** Two copies and SATA_CONT; the dwords between runs are the scrambled ones of 7.17.3. */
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
    primitives.setPrimitives(primitive, copies);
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

  /** Periods are counted from time zero, and the last of each cycle belongs to an ALIGN. */
  private void place(Run run, long earliest, int pace) {
    boolean cuts = cutAt >= site.now();
    long from = cuts ? cutAt : Math.max(Math.max(earliest, site.now() + latency), outlet.freeAt());
    long slot = (from + pace - 1) / pace;
    if (!cuts && slot % Run.ALIGN_CYCLE == Run.ALIGN_CYCLE - 1) {
      slot++;
    }
    run.setTiming(
        cuts ? cutAt : slot * pace,
        pace,
        (int) Math.min(slot % Run.ALIGN_CYCLE, Run.ALIGN_CYCLE - 2));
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
