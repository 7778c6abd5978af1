package org.sassim.phy.line;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.coding.Scrambler;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * The runs of one logical link whose dwords are looked at one by one, and what the link layer is
 * told of them.
 *
 * <p>The link layer gets exactly the dwords that were decoded, but in runs: a sent run is announced
 * at its first good dword, and whatever decodes differently cuts it before that dword is due. The
 * rest is announced again from the next good dword.
 */
final class HeldRuns {
  /** SATA_ERROR, which is how a transmitter sends an invalid dword (7.2.8.1). */
  private static final int INVALID_DWORD = 0xDC82819D;

  private enum Slot {
    IDLE,
    DELETABLE,
    DWORD_OF_RUN
  }

  private final ArrayDeque<Run> waiting = new ArrayDeque<>(0);
  private final ArrayDeque<Run> spare = new ArrayDeque<>(0);
  private final FrameBuffer.Pool changedDwords = new FrameBuffer.Pool();
  private final Run output = new Run();
  private Run current = new Run();

  /** Whether the link layer expects the rest of the current run. */
  private boolean announced;

  /** How far the receiver's descrambler is ahead of the scrambler, in dwords. */
  private int descramblerLead;

  // The slot that was sought last.
  private Slot slot = Slot.IDLE;
  private long slotTime;
  private int dword;

  void hold(Run run) {
    while (!waiting.isEmpty() && waiting.getLast().start() >= run.start()) {
      recycle(waiting.removeLast());
    }
    waiting.addLast(copyOf(run));
  }

  /** Takes over from the fast path at a time. */
  void recallFrom(RunQueue queue, long time) {
    setCurrent(copyOf(queue.recall(time, this::hold)));
    announced = true;
  }

  void clear() {
    while (!waiting.isEmpty()) {
      recycle(waiting.removeLast());
    }
    setCurrent(spare.isEmpty() ? new Run() : spare.removeLast());
    descramblerLead = 0;
  }

  /** Has the rest of the current run announced again. */
  void interrupt() {
    announced = false;
  }

  /** Whether all that is held is known to the link layer and needs no second look. */
  boolean isSpentAt(long time) {
    return waiting.isEmpty() && !needsEveryDwordAt(time);
  }

  /** Whether a run has dwords left at a time. */
  boolean flowsAt(long time) {
    return current.dwordsBefore(time) < current.dwords();
  }

  /** When the next dword begins that must be looked at, or {@link Noise#NEVER}. */
  long nextDwordFrom(long time, boolean everyDword, Noise noise) {
    long next = waiting.isEmpty() ? Noise.NEVER : waiting.getFirst().start();
    if (flowsAt(time)) {
      if (everyDword || needsEveryDwordAt(time)) {
        return time;
      }
      int chosen = noise.nextChosenDword(current, current.dwordsBefore(time));
      if (chosen < current.dwords()) {
        next = Math.min(next, current.timeOf(chosen));
      }
    }
    return Math.max(next, time);
  }

  /** Moves to the slot of the logical link that begins at a time. */
  void seek(long time, int period) {
    while (!waiting.isEmpty() && waiting.getFirst().start() < time + period) {
      setCurrent(waiting.removeFirst());
    }
    dword = current.dwordsBefore(time);
    slotTime = time;
    if (dword == current.dwords()) {
      // ALIGNs also follow a run's last dword. An idle dword there could fall inside a frame.
      slot = dword > 0 && time < current.timeOf(dword) ? Slot.DELETABLE : Slot.IDLE;
    } else if (current.timeOf(dword) < time + period) {
      slot = Slot.DWORD_OF_RUN;
      slotTime = current.timeOf(dword);
    } else {
      slot = Slot.DELETABLE;
    }
  }

  /** Moves to a slot that no transmitter filled. */
  void seekNothing(long time) {
    slot = Slot.IDLE;
    slotTime = time;
  }

  boolean isInRun() {
    return slot == Slot.DWORD_OF_RUN;
  }

  long chosenErrors(Noise noise) {
    return isInRun() ? noise.chosenErrorsIn(current, dword) : 0;
  }

  /** Whether the slot's dword begins with a control character. */
  boolean sentControl(LinkDwords between, long index) {
    return slot == Slot.IDLE ? between.isControl(index) : !isFrameData();
  }

  /** The slot's dword as it enters the encoder. */
  int sentDword(LinkDwords between, long index) {
    return switch (slot) {
      case IDLE -> between.dword(index);
      case DELETABLE -> between.deletable(index).code();
      case DWORD_OF_RUN -> isFrameData() ? scramble(frameData(), position() - 1) : controlDword();
    };
  }

  /** Tells the link layer what the slot's dword was decoded as. */
  void deliver(DwordKind kind, int decoded, RunQueue queue, int period) {
    if (isInRun() && current.kind() == Run.Kind.STRETCH && position() == 0) {
      descramblerLead = 0;
    }
    int value = kind == DwordKind.DATA ? descramble(decoded) : decoded;
    boolean intact = isInRun() && arrivedAsSent(kind, value);
    // A receiver cannot know what an invalid dword was, and descrambles all but primitives.
    if (slot != Slot.IDLE) {
      descramblerLead += (kind == DwordKind.PRIMITIVE ? 0 : 1) - (isFrameData() ? 1 : 0);
    }
    if (!intact) {
      replace(kind, value, queue, period);
    } else if (!announced) {
      announced = true;
      output.copyRestOf(current, dword);
      queue.add(output);
    }
  }

  private void replace(DwordKind kind, int value, RunQueue queue, int period) {
    Primitive primitive = kind == DwordKind.PRIMITIVE ? Primitive.ofCode(value).orElse(null) : null;
    boolean meaningless =
        primitive == null || primitive.isDeletable() || primitive == Primitive.SATA_SYNC;
    if (kind == DwordKind.INVALID) {
      output.setInvalid(1);
    } else if (kind == DwordKind.DATA && slot != Slot.IDLE) {
      replaceWithData(value, queue, period);
      return;
    } else if (!meaningless) {
      output.setPrimitives(requireNonNull(primitive), 1);
    } else if (isInRun()) {
      // The dword is lost without a trace, and only a run can cut a run.
      output.setPrimitives(Primitive.ALIGN_0, 1);
    } else {
      return;
    }
    cutWithOutput(queue, period);
  }

  /** A data dword that nobody sent travels on as a stretch of its own. */
  private void replaceWithData(int value, RunQueue queue, int period) {
    boolean inFrame = current.kind() == Run.Kind.STRETCH;
    FrameBuffer frame =
        changedDwords.take(
            inFrame ? current.frame().opening() : Primitive.SOF,
            1,
            inFrame ? current.frame().closing() : Primitive.EOF);
    Dwords.set(frame.bytes(), 0, value);
    output.setStretch(frame, 1, 1);
    cutWithOutput(queue, period);
    frame.release();
  }

  private void cutWithOutput(RunQueue queue, int period) {
    output.setTransmission(isInRun() ? current.transmission() : Run.NOT_SENT);
    output.setTiming(slotTime, isInRun() ? current.period() : period, 0);
    queue.cutAt(slotTime);
    queue.add(output);
    announced = false;
  }

  private boolean arrivedAsSent(DwordKind kind, int value) {
    return isFrameData()
        ? kind == DwordKind.DATA && value == frameData()
        : kind == DwordKind.PRIMITIVE && value == controlDword();
  }

  private int descramble(int decoded) {
    long index = current.kind() == Run.Kind.STRETCH ? position() - 1L + descramblerLead : 0;
    return scramble(decoded, Math.max(0, index));
  }

  private int scramble(int dword, long index) {
    boolean sata =
        current.kind() == Run.Kind.STRETCH && current.frame().opening() == Primitive.SATA_SOF;
    return sata ? Scrambler.scrambleSata(dword, index) : Scrambler.scramble(dword, index);
  }

  private boolean needsEveryDwordAt(long time) {
    return flowsAt(time)
        && (!announced || (descramblerLead != 0 && current.kind() == Run.Kind.STRETCH));
  }

  private boolean isFrameData() {
    return isInRun()
        && current.kind() == Run.Kind.STRETCH
        && position() > 0
        && position() <= current.frame().dataDwords();
  }

  private int frameData() {
    return Dwords.get(current.frame().bytes(), position() - 1);
  }

  private int controlDword() {
    return switch (current.kind()) {
      case PRIMITIVES -> current.primitive().code();
      case STRETCH ->
          (position() == 0 ? current.frame().opening() : current.frame().closing()).code();
      case INVALID -> INVALID_DWORD;
    };
  }

  /** Where in its frame the slot's dword is. */
  private int position() {
    return current.firstDword() + dword;
  }

  private void setCurrent(Run run) {
    recycle(current);
    current = run;
    announced = false;
  }

  private Run copyOf(Run run) {
    Run copy = spare.isEmpty() ? new Run() : spare.removeLast();
    copy.copyFrom(run);
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().retain();
    }
    return copy;
  }

  private void recycle(Run run) {
    if (run.kind() == Run.Kind.STRETCH) {
      run.frame().release();
    }
    run.setInvalid(0);
    spare.addLast(run);
  }
}
