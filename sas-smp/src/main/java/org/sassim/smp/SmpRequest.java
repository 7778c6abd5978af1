package org.sassim.smp;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/**
 * A request frame, and the knowledge of how to read its response. Requests are immutable: each
 * refinement returns a new one. Those that a function has of its own come before the ones here.
 *
 * @param <R> the response
 */
public class SmpRequest<R extends SmpResponse> {
  private final FunctionFormat format;
  private final byte[] frame;
  private final Function<byte[], R> reader;

  SmpRequest(FunctionFormat format, byte[] frame, Function<byte[], R> reader) {
    this.format = format;
    this.frame = frame;
    this.reader = reader;
  }

  /** The function that the frame names. */
  public final SmpFunction function() {
    return SmpFunction.of(format.code());
  }

  /** A copy of the frame, without CRC. */
  public final byte[] bytes() {
    return frame.clone();
  }

  /**
   * This request with both length fields zero, as a SAS-1.1 expander needs it and Linux sends it.
   * The response then has only the bytes that SAS-1.1 defined.
   *
   * @throws IllegalStateException if SAS-1.1 does not have the function
   */
  public final SmpRequest<R> legacy() {
    checkState(format.isInSas11(), "%s has no legacy form: SAS-1.1 does not have it", format);
    if (!format.hasLengthFields()) {
      return this;
    }
    return with(
        copy -> {
          SmpHeader.ALLOCATED_RESPONSE_LENGTH.set(copy, 0);
          SmpHeader.REQUEST_LENGTH.set(copy, 0);
        });
  }

  /**
   * This request with room for only so many dwords after the response's header.
   *
   * @throws IllegalStateException for a GPIO function, which has no such field
   */
  public final SmpRequest<R> allocatedResponseLength(int dwords) {
    checkState(format.hasLengthFields(), "%s has no ALLOCATED RESPONSE LENGTH", format);
    return with(copy -> SmpHeader.ALLOCATED_RESPONSE_LENGTH.set(copy, dwords));
  }

  /**
   * This request, to be refused unless the expander change count is still this one.
   *
   * @throws IllegalStateException if the function has no such field
   */
  public final SmpRequest<R> expectedExpanderChangeCount(int count) {
    checkState(format.expectsChangeCount(), "%s has no EXPECTED EXPANDER CHANGE COUNT", format);
    return with(copy -> SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT.set(copy, count));
  }

  /**
   * Reads the response frame, without CRC. A refusal is a response like any other.
   *
   * @throws SmpException if the frame is not a whole response to this request
   */
  public final R readResponse(byte[] response) {
    if (response.length < SmpHeader.LENGTH) {
      throw malformed(response, "it is shorter than a header");
    }
    if (SmpHeader.FRAME_TYPE.get(response) != SmpHeader.RESPONSE) {
      throw malformed(response, "its SMP FRAME TYPE is not 41h");
    }
    if (SmpHeader.FUNCTION.get(response) != format.code()) {
      throw malformed(response, "it answers " + SmpFunction.of(SmpHeader.FUNCTION.get(response)));
    }
    if (SmpHeader.FUNCTION_RESULT.get(response) == SmpResult.SMP_FUNCTION_ACCEPTED.code()) {
      int due = sizeDue(response);
      if (response.length < due) {
        throw malformed(response, "it has " + response.length + " bytes of " + due);
      }
    }
    return reader.apply(response.clone());
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof SmpRequest<?> request && Arrays.equals(frame, request.frame);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(frame);
  }

  /** One line with the function and its fields. */
  @Override
  public final String toString() {
    List<String> parts = new ArrayList<>(format.request().namedValues(frame, 0, frame.length));
    format
        .requestList(frame)
        .ifPresent(
            list -> list.split(frame).forEach(each -> parts.add(list.descriptor().describe(each))));
    return format.name()
        + " request"
        + (parts.isEmpty() ? "" : " {" + String.join(", ", parts) + "}");
  }

  /** A changed copy of the frame. */
  final byte[] edited(Consumer<byte[]> change) {
    byte[] copy = frame.clone();
    change.accept(copy);
    return copy;
  }

  private SmpRequest<R> with(Consumer<byte[]> change) {
    return new SmpRequest<>(format, edited(change), reader);
  }

  /** What the response announces, as far as this request left room for it (10.4.3.3.5). */
  private int sizeDue(byte[] response) {
    if (!format.hasLengthFields()) {
      boolean reads = function() == SmpFunction.READ_GPIO_REGISTER;
      return SmpFrame.size(reads ? Gpio.REGISTER_COUNT.getOrZero(frame) : 0);
    }
    int allocated = SmpHeader.ALLOCATED_RESPONSE_LENGTH.get(frame);
    int declared = SmpHeader.RESPONSE_LENGTH.get(response);
    int size = declared == 0 ? format.legacyResponseSize() : SmpFrame.size(declared);
    int listSize =
        format.responseList(response).map(list -> list.announcedSize(response)).orElse(0);
    int room = allocated == 0 ? format.legacyResponseSize() : SmpFrame.size(allocated);
    return Math.min(Math.max(size, listSize), room);
  }

  private SmpException malformed(byte[] response, String why) {
    int shown = Math.min(response.length, 16);
    return new SmpException(
        "the "
            + format.name()
            + " response is malformed: "
            + why
            + " ["
            + HexFormat.ofDelimiter(" ").formatHex(response, 0, shown)
            + (shown < response.length ? " ...]" : "]"));
  }
}
