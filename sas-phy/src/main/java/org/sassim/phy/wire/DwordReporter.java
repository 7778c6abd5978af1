package org.sassim.phy.wire;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TraceDecoder;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Turns the dwords that passed a {@link Tap} into events. It joins the stretches of a frame, so a
 * primitive inside a frame is reported before that frame, as a receiver acts on them.
 */
final class DwordReporter {
  /** Eight times the longest FIS. A frame that goes on beyond this is reported as cut. */
  private static final int LONGEST_FRAME_BYTES = 1 << 16;

  private static final byte[] NO_BYTES = {};

  private final Site site;
  private final TraceEvent.Kind direction;
  private final Connections connections;
  private final Audience audience;

  // The frame that is under way.
  private @Nullable Primitive opening;
  private byte[] bytes = NO_BYTES;
  private int length;
  private boolean damaged;
  private long frameTransmission;
  private long frameStart;
  private long frameEnd;

  DwordReporter(Site site, TraceEvent.Kind direction, Connections connections, Audience audience) {
    this.site = site;
    this.direction = direction;
    this.connections = connections;
    this.audience = audience;
  }

  /** The first dwords of a run passed between two times. */
  void report(Run run, int dwords, long start, long end) {
    switch (run.kind()) {
      case PRIMITIVES -> reportPrimitives(run.primitive(), dwords, run.transmission(), start, end);
      case STRETCH -> reportStretch(run, dwords, start, end);
      case INVALID -> {
        damaged = true;
        audience.dwordsPassed(direction, null, null, dwords, run.transmission(), start, end);
      }
    }
  }

  boolean isInFrame() {
    return opening != null;
  }

  /** Reports the frame that is under way, if any, as one that will never be closed. */
  void cutFrame() {
    endFrame(/* whole= */ false);
  }

  private void reportStretch(Run run, int dwords, long start, long end) {
    FrameBuffer frame = run.frame();
    int first = run.firstDword();
    if (dwords == frame.wireDwords() && isRegular(frame)) {
      cutFrame();
      reportFrame(captureWhole(frame), run.transmission(), start, end);
      return;
    }
    if (first == 0) {
      beginFrame(frame.opening(), run.transmission(), start, end);
    }
    int firstData = Math.max(first, 1) - 1;
    int dataDwords = Math.min(first + dwords - 1, frame.dataDwords()) - firstData;
    // Outside a frame, data dwords are idle dwords.
    if (opening != null && dataDwords > 0) {
      int more = dataDwords * Integer.BYTES;
      if (bytes.length < length + more) {
        bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
      }
      System.arraycopy(frame.bytes(), firstData * Integer.BYTES, bytes, length, more);
      length += more;
      frameEnd = end;
      if (length > LONGEST_FRAME_BYTES) {
        cutFrame();
      }
    }
    if (first + dwords == frame.wireDwords()) {
      long closingStart = start + run.timeOf(dwords - 1) - run.start();
      reportPrimitives(frame.closing(), 1, run.transmission(), closingStart, end);
    }
  }

  private void reportPrimitives(
      Primitive primitive, int copies, long transmission, long start, long end) {
    switch (primitive.family()) {
      case ALIGN, MUX -> {
        return;
      }
      case SOF, SOAF, SATA_SOF -> {
        beginFrame(primitive, transmission, start, end);
        return;
      }
      case EOF, EOAF, SATA_EOF -> {
        if (closes(opening, primitive)) {
          frameEnd = end;
          endFrame(/* whole= */ true);
          return;
        }
      }
      case BREAK, BREAK_REPLY, CLOSE, HARD_RESET, SATA_SYNC, SATA_WTRM, SATA_X_RDY -> cutFrame();
      case ERROR -> damaged = true;
      case OPEN_ACCEPT -> connections.accepted(direction);
      default -> {}
    }
    audience.dwordsPassed(direction, primitive, null, copies, transmission, start, end);
  }

  private static boolean isRegular(FrameBuffer frame) {
    return closes(frame.opening(), frame.closing())
        && frame.dataDwords() > 0
        && frame.dataDwords() <= LONGEST_FRAME_BYTES / Integer.BYTES;
  }

  /**
   * A frame that passes many taps unharmed has its CRC checked only once, and is copied at most
   * once.
   */
  private CapturedFrame captureWhole(FrameBuffer frame) {
    int size = frame.dataDwords() * Integer.BYTES;
    WireFrame.Kind kind = connections.kindOf(frame.opening(), frame.bytes(), size);
    CapturedFrame captured = frame.captured;
    if (captured == null || captured.kind() != kind) {
      captured =
          new CapturedFrame(
              kind, frame.bytes(), size, /* whole= */ true, /* damaged= */ false, decoder());
      frame.captured = captured;
    }
    return captured;
  }

  private static boolean closes(@Nullable Primitive opening, Primitive closing) {
    return (opening == Primitive.SOF && closing == Primitive.EOF)
        || (opening == Primitive.SOAF && closing == Primitive.EOAF)
        || (opening == Primitive.SATA_SOF && closing == Primitive.SATA_EOF);
  }

  private void beginFrame(Primitive delimiter, long transmission, long start, long end) {
    cutFrame();
    opening = delimiter;
    damaged = false;
    frameTransmission = transmission;
    frameStart = start;
    frameEnd = end;
  }

  private void endFrame(boolean whole) {
    if (opening == null) {
      return;
    }
    CapturedFrame frame =
        new CapturedFrame(
            connections.kindOf(opening, bytes, length), bytes, length, whole, damaged, decoder());
    opening = null;
    length = 0;
    reportFrame(frame, frameTransmission, frameStart, frameEnd);
  }

  private void reportFrame(CapturedFrame frame, long transmission, long start, long end) {
    if (frame.kind() == WireFrame.Kind.OPEN && frame.isIntact()) {
      connections.requested(direction, frame);
    }
    int dwords = frame.length() / Integer.BYTES + (frame.isWhole() ? 2 : 1);
    audience.dwordsPassed(direction, null, frame, dwords, transmission, start, end);
  }

  private TraceDecoder decoder() {
    return site.simulation().trace().decoder();
  }
}
