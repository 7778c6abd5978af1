package org.sassim.testkit.conformance;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.sassim.testkit.conformance.LabFrame.CHANGING_DATA_POINTER;
import static org.sassim.testkit.conformance.LabFrame.DATA;
import static org.sassim.testkit.conformance.LabFrame.DATA_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.MOST_DATA;
import static org.sassim.testkit.conformance.LabFrame.REQUESTED_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE;
import static org.sassim.testkit.conformance.LabFrame.TRANSFER_TAG;
import static org.sassim.testkit.conformance.LabFrame.WRITE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.XFER_RDY;

import com.google.common.collect.Streams;
import com.google.common.primitives.Bytes;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame that a scripted initiator sent, and all that the target has sent with its tag. */
final class Dialogue {
  private static final int FRAMES_SHOWN = 12;

  final LabFrame request;
  final List<LabFrame> frames = new ArrayList<>();

  private final ScriptedInitiator initiator;
  private byte @Nullable [] dataOut;
  private int frameSize = MOST_DATA;

  Dialogue(ScriptedInitiator initiator, LabFrame request) {
    this.initiator = initiator;
    this.request = request;
  }

  int tag() {
    return request.tag();
  }

  void accept(LabFrame frame) {
    frames.add(frame);
    if (frame.is(XFER_RDY)) {
      answer(frame);
    }
  }

  List<LabFrame> frames(int type) {
    return frames.stream().filter(frame -> frame.is(type)).toList();
  }

  /** Waits until so many frames of a type have come, and returns the last of them. */
  LabFrame await(int type, int count, String name) {
    initiator.await(() -> frames(type).size() >= count || (type != RESPONSE && hasEnded()));
    check(frames(type).size() >= count, name);
    return frames(type).get(count - 1);
  }

  LabFrame xferRdy() {
    return await(XFER_RDY, 1, "an XFER_RDY frame");
  }

  LabFrame response() {
    return await(RESPONSE, 1, "a RESPONSE frame");
  }

  boolean hasEnded() {
    return !frames(RESPONSE).isEmpty();
  }

  /** Waits for the RESPONSE frame, and tells whether it has any of these answers. */
  boolean endsWith(Answer... answers) {
    return initiator.await(this::hasEnded)
        && Arrays.stream(answers).anyMatch(answer -> answer.isIn(response()));
  }

  @CanIgnoreReturnValue
  Dialogue expect(Answer... answers) {
    check(endsWith(answers), Arrays.stream(answers).map(Answer::toString).collect(joining(" or ")));
    return this;
  }

  /** Skips the case if the target gives one of these answers, as the standard lets it. */
  @CanIgnoreReturnValue
  Dialogue skipAfter(Answer... answers) {
    assumeFalse(endsWith(answers), () -> "the target answers " + request + " with " + response());
    return this;
  }

  void check(boolean holds, String expected) {
    if (!holds) {
      throw new AssertionError("expected " + expected + ", but " + this);
    }
  }

  /** Answers the latest XFER_RDY frame, and each that follows. Until then a write just waits. */
  @CanIgnoreReturnValue
  Dialogue serve(byte[] data) {
    return serve(data, MOST_DATA);
  }

  @CanIgnoreReturnValue
  Dialogue serve(byte[] data, int bytesInAFrame) {
    serveLaterOnes(data);
    frameSize = bytesInAFrame;
    Streams.findLast(frames(XFER_RDY).stream()).ifPresent(this::answer);
    return this;
  }

  void serveLaterOnes(byte[] data) {
    dataOut = data;
  }

  /** The DATA frames that an XFER_RDY frame asks for. */
  List<LabFrame> dataFor(LabFrame xferRdy, byte[] data, int bytesInAFrame) {
    int start = xferRdy.get(REQUESTED_OFFSET, 4);
    int length = xferRdy.get(WRITE_DATA_LENGTH, 4);
    check(
        start >= 0 && length > 0 && length <= data.length - start,
        "an XFER_RDY frame for some of the " + data.length + " bytes of the command");
    List<LabFrame> pieces = new ArrayList<>();
    for (int offset = start; offset < start + length; offset += bytesInAFrame) {
      pieces.add(
          dataFrame(
              xferRdy,
              offset,
              Arrays.copyOfRange(data, offset, Math.min(offset + bytesInAFrame, start + length))));
    }
    return pieces;
  }

  LabFrame dataFrame(LabFrame xferRdy, int offset, byte[] data) {
    return LabFrame.of(DATA, data)
        .withTag(tag())
        .with(TRANSFER_TAG, 2, xferRdy.get(TRANSFER_TAG, 2))
        .with(DATA_OFFSET, 4, offset);
  }

  /** The read data, as an initiator puts it together: after a gap it waits for a retransmission. */
  byte[] dataIn() {
    byte[] data = new byte[0];
    for (LabFrame frame : frames(DATA)) {
      int offset = frame.get(DATA_OFFSET, 4);
      if (offset == data.length
          || (frame.has(CHANGING_DATA_POINTER) && offset >= 0 && offset < data.length)) {
        data = Bytes.concat(Arrays.copyOf(data, offset), frame.unit());
      }
    }
    return data;
  }

  @Override
  public String toString() {
    List<LabFrame> last = frames.subList(Math.max(0, frames.size() - FRAMES_SHOWN), frames.size());
    return "%s sent\n  %s\nand got%s"
        .formatted(
            initiator.device,
            request,
            frames.isEmpty()
                ? " nothing"
                : last.stream()
                    .map(frame -> "\n  " + frame)
                    .collect(joining("", last.size() < frames.size() ? " at last" : "", "")));
  }

  private void answer(LabFrame xferRdy) {
    if (dataOut != null) {
      initiator.send(dataFor(xferRdy, dataOut, frameSize));
    }
  }
}
