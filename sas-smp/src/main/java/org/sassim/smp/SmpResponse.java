package org.sassim.smp;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/**
 * A response frame. It is immutable and keeps its bytes as they came. Fields that a short response
 * lacks read as zero. Reading a field of a refusal throws {@link SmpException}, because the
 * standard gives those bytes no meaning.
 */
public class SmpResponse {
  private static final int RETRY_AS_IF_VACANT = 0xFFFE;
  private static final int LONGEST_RETRY_DELAY = 0xFFEF;

  private final FunctionFormat format;
  private final byte[] frame;

  SmpResponse(FunctionFormat format, byte[] frame) {
    this.format = format;
    this.frame = frame;
  }

  /** The function that the frame names. */
  public final SmpFunction function() {
    return SmpFunction.of(SmpHeader.FUNCTION.get(frame));
  }

  /** The FUNCTION RESULT field. */
  public final SmpResult result() {
    return SmpResult.of(SmpHeader.FUNCTION_RESULT.get(frame));
  }

  /** Whether the result is SMP FUNCTION ACCEPTED. */
  public final boolean isAccepted() {
    return result() == SmpResult.SMP_FUNCTION_ACCEPTED;
  }

  /** Throws {@link SmpException} if the function was refused. */
  public final void checkAccepted() {
    if (!isAccepted()) {
      throw new SmpException(format.name() + " was refused with " + result(), result());
    }
  }

  /** A copy of the frame, without CRC. */
  public final byte[] bytes() {
    return frame.clone();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof SmpResponse response && Arrays.equals(frame, response.frame);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(frame);
  }

  /** The function and its result, then a line for each field and each descriptor that came. */
  @Override
  public final String toString() {
    List<String> lines = new ArrayList<>();
    lines.add(format.name() + " response: " + result());
    if (isAccepted()) {
      lines.addAll(format.response().namedValues(frame, 0, frame.length));
      Optional<DescriptorList> list = format.responseList(frame);
      if (list.isPresent()) {
        lines.addAll(descriptors(list.get().descriptor()::describe));
      } else if (format.response().elements().isEmpty() && frame.length > SmpHeader.LENGTH) {
        lines.add(HexFormat.ofDelimiter(" ").formatHex(frame, SmpHeader.LENGTH, frame.length));
      }
    }
    return String.join("\n  ", lines);
  }

  /** The frame itself, for reading the fields of an accepted function. */
  final byte[] fields() {
    checkAccepted();
    return frame;
  }

  final <T> List<T> descriptors(Function<byte[], T> reader) {
    return format
        .responseList(fields())
        .map(list -> list.split(frame).stream().map(reader).toList())
        .orElse(List.of());
  }

  /** Table 5 of the PHY BUSY proposal, with its reserved codes read as no advice. */
  final Optional<Duration> retryDelayTimer() {
    checkState(
        !result().isStandard(), "only PHY BUSY has a retry delay, but the result is %s", result());
    int code = SmpFrame.RETRY_DELAY_TIMER.field().getOrZero(frame);
    if (code == RETRY_AS_IF_VACANT) {
      return Optional.empty();
    }
    return Optional.of(
        code > LONGEST_RETRY_DELAY ? Duration.ZERO : SmpFrame.RETRY_DELAY_TIMER.get(frame));
  }
}
