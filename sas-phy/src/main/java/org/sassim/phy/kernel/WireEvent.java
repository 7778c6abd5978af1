package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * What an {@link Analyzer} is told: dwords that passed a logical phy's connector, or its link's
 * coming or going. One object is filled in again for each, so it is valid only during the call.
 */
public final class WireEvent {
  private static final Primitive[] PRIMITIVES = Primitive.values();
  private static final TraceEvent.Kind[] KINDS = TraceEvent.Kind.values();
  private static final int NO_PRIMITIVE = -1;

  // Numbers, since writing a reference would cost the collector work at every event.
  private int kind;
  private int primitive;

  private @Nullable LentFrame frame;
  private TraceEvent.@Nullable Link link;
  private int dwords;
  private long startNanos;
  private long endNanos;

  WireEvent() {}

  /** Becomes dwords: copies of a primitive, a frame, or without either invalid ones. */
  public void setDwords(
      TraceEvent.Kind direction,
      @Nullable Primitive newPrimitive,
      @Nullable LentFrame newFrame,
      int count,
      long startTicks,
      long endTicks) {
    kind = direction.ordinal();
    primitive = newPrimitive == null ? NO_PRIMITIVE : newPrimitive.ordinal();
    frame = newFrame;
    dwords = count;
    startNanos = startTicks / Ticks.NANOSECOND;
    endNanos = endTicks / Ticks.NANOSECOND;
  }

  /** Becomes a link's coming up, or with null its going down. */
  public void setLink(TraceEvent.@Nullable Link up, long ticks) {
    setDwords(
        up == null ? TraceEvent.Kind.LINK_DOWN : TraceEvent.Kind.LINK_UP,
        null,
        null,
        0,
        ticks,
        ticks);
    link = up;
  }

  /** {@code TRANSMITTED}, {@code RECEIVED}, {@code LINK_UP} or {@code LINK_DOWN}. */
  public TraceEvent.Kind kind() {
    return KINDS[kind];
  }

  /** When it began, in nanoseconds. */
  public long start() {
    return startNanos;
  }

  /** When its last dword was over, in nanoseconds. */
  public long end() {
    return endNanos;
  }

  /** See {@link TraceEvent#dwords}. */
  public int dwords() {
    return dwords;
  }

  public @Nullable Primitive primitive() {
    return primitive == NO_PRIMITIVE ? null : PRIMITIVES[primitive];
  }

  /** Like the event, it is valid only during the call. */
  public @Nullable WireFrame frame() {
    return frame;
  }

  /** The frame that the event has, for use after the call. */
  public WireFrame keptFrame() {
    return requireNonNull(frame).keep();
  }

  /** What was negotiated, for {@code LINK_UP}. */
  public TraceEvent.Link link() {
    return requireNonNull(link);
  }
}
