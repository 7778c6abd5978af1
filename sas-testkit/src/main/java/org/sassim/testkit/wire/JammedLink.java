package org.sassim.testkit.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/**
 * One logical link on its way through a jammer: it carries out each {@link Treatment}, and keeps
 * the dwords in order.
 *
 * <p>Whatever is delayed or inserted makes the following runs lag, until a gap between two runs
 * absorbs the lag. A run that cuts another has that one's lag, and so still cuts it at the same
 * dword.
 */
final class JammedLink {
  private final Lane lane;
  private final int index;
  private final Consumer<Treatment> judge;
  private final FrameBuffer.Pool copies = new FrameBuffer.Pool();
  private final Run output = new Run();
  private long lag;

  /** The end of the last run as it was sent, and of all that has been passed on. */
  private long sentUntil;

  private long busyUntil;
  private boolean lastWasStretch;

  /** The latest frame, what goes in its place, and whether anything does. */
  private @Nullable FrameBuffer frame;

  private @Nullable FrameBuffer changedFrame;
  private boolean frameDropped;

  /** What follows the frame. It is placed behind each stretch, and a cut takes it back. */
  private final List<Primitive> trailer = new ArrayList<>();

  JammedLink(Lane lane, int index, Consumer<Treatment> judge) {
    this.lane = lane;
    this.index = index;
    this.judge = judge;
  }

  void reset() {
    sentUntil = 0;
    busyUntil = 0;
    trailer.clear();
    forgetFrame();
  }

  void insert(Primitive primitive, int period) {
    long now = lane.site().now();
    if (lastWasStretch && sentUntil > now) {
      trailer.add(primitive);
    }
    busyUntil = send(primitive, Math.max(busyUntil, roundUp(now, period)), period);
  }

  void carry(Run run) {
    boolean cuts = run.start() < sentUntil;
    if (!cuts) {
      lag = roundUp(Math.max(0, busyUntil - run.start()), run.period());
      if (lastWasStretch) {
        trailer.clear();
      }
    }
    sentUntil = run.end();
    lastWasStretch = run.kind() == Run.Kind.STRETCH;
    Treatment treatment = treat(run);
    boolean dropped = treatment.isDropped() || (frameDropped && isOfFrame(run));
    if (cuts && (dropped || treatment.delay() > 0)) {
      // Only a run can cut a run.
      send(Primitive.ALIGN_0, run.start() + lag, run.period());
    }
    lag += roundUp(treatment.delay(), run.period());
    busyUntil = sendAll(treatment.before(), run.start() + lag, run.period());
    if (!dropped) {
      lag = busyUntil - run.start();
      passOn(run, treatment.isInvalid());
    }
    busyUntil = sendAll(lastWasStretch ? trailer : treatment.after(), busyUntil, run.period());
  }

  /** A frame is judged once, even if a primitive takes its place and it begins again. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isOfFrame(Run run) {
    return run.kind() == Run.Kind.STRETCH && run.frame() == frame;
  }

  private Treatment treat(Run run) {
    Treatment treatment = new Treatment(lane.site(), run, copies);
    if (run.kind() == Run.Kind.PRIMITIVES) {
      judge.accept(treatment);
    } else if (run.kind() == Run.Kind.STRETCH && run.firstDword() == 0 && !isOfFrame(run)) {
      judge.accept(treatment);
      forgetFrame();
      frame = run.frame();
      frame.retain();
      changedFrame = treatment.changedFrame();
      frameDropped = treatment.isDropped();
      trailer.addAll(treatment.after());
    }
    return treatment;
  }

  private void passOn(Run run, boolean firstIsInvalid) {
    if (firstIsInvalid) {
      output.setInvalid(1);
      output.setTransmission(run.transmission());
      output.setTiming(run.start() + lag, run.period(), run.alignPhase());
      lane.deliver(index, output);
    }
    output.copyRestOf(run, firstIsInvalid ? 1 : 0);
    if (changedFrame != null && isOfFrame(run)) {
      output.setStretch(changedFrame, run.firstDword(), run.dwords());
    }
    output.setTiming(output.start() + lag, output.period(), output.alignPhase());
    if (output.dwords() > 0) {
      lane.deliver(index, output);
    }
    busyUntil = run.end() + lag;
  }

  private long sendAll(List<Primitive> primitives, long start, int period) {
    long end = start;
    for (Primitive primitive : primitives) {
      end = send(primitive, end, period);
    }
    return end;
  }

  private long send(Primitive primitive, long start, int period) {
    output.setPrimitives(primitive, primitive.sequence().transmitted());
    output.setTransmission(Run.NOT_SENT);
    output.setTiming(start, period, 0);
    lane.deliver(index, output);
    return output.end();
  }

  private void forgetFrame() {
    Stream.of(frame, changedFrame).filter(Objects::nonNull).forEach(FrameBuffer::release);
    frame = null;
    changedFrame = null;
  }

  private static long roundUp(long ticks, int period) {
    return (ticks + period - 1) / period * period;
  }
}
