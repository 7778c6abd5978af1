package org.sassim.smp.server;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/**
 * Hands each request to the handler of its function. The length rules (10.4.3.2), the checks that
 * many functions share and the priorities of table 246 are here, so that no handler repeats them.
 */
public final class SmpServer {
  private final ManagedDevice device;
  private final Map<Integer, Served> functions = new TreeMap<>();

  public SmpServer(ManagedDevice device) {
    this.device = device;
  }

  /** Serves a function, in place of any earlier handler. A SAS-1.1 device skips those of SAS-2. */
  public void serve(FunctionFormat format, SmpHandler handler) {
    if (format.isInSas11() || !device.isSas11() || !SmpFunction.of(format.code()).isStandard()) {
      functions.put(format.code(), new Served(format, handler));
    }
  }

  /** Replaces the handler of a function that is served with one made from it. */
  public void wrap(SmpFunction function, UnaryOperator<SmpHandler> wrapper) {
    Served served = functions.get(function.code());
    if (served == null) {
      throw new IllegalArgumentException(function + " is not served, so it cannot be wrapped");
    }
    serve(served.format, wrapper.apply(served.handler));
  }

  /** Adds fields to each response with which a function that is served accepts a request. */
  public void amend(SmpFunction function, Consumer<byte[]> fields) {
    wrap(
        function,
        handler ->
            handler.performing(
                call -> {
                  byte[] response = handler.perform(call);
                  fields.accept(response);
                  return response;
                }));
  }

  /**
   * The response to a frame, both without CRC; empty if the frame is no SMP request and is
   * discarded.
   */
  public Optional<byte[]> respond(byte[] frame, SmpConnection connection) {
    if (SmpHeader.FRAME_TYPE.getOrZero(frame) != SmpHeader.REQUEST
        || frame.length > SmpHeader.LONGEST_FRAME) {
      return Optional.empty();
    }
    int code = SmpHeader.FUNCTION.getOrZero(frame);
    Served served = functions.get(code);
    if (served == null) {
      return Optional.of(refusal(code, SmpResult.UNKNOWN_SMP_FUNCTION, SmpHeader.LENGTH));
    }
    if (!hasValidLength(served.format, frame)) {
      return Optional.of(refusal(code, SmpResult.INVALID_REQUEST_FRAME_LENGTH, SmpHeader.LENGTH));
    }
    SmpCall call = new SmpCall(served.format, device, frame, connection);
    return Optional.of(finish(answer(served, call), served.format, call));
  }

  /** A response of a given size that has nothing but a result. */
  public static byte[] refusal(int function, SmpResult result, int size) {
    byte[] response = new byte[size];
    SmpHeader.FRAME_TYPE.set(response, SmpHeader.RESPONSE);
    SmpHeader.FUNCTION.set(response, function);
    SmpHeader.FUNCTION_RESULT.set(response, result.code());
    return response;
  }

  private boolean hasValidLength(FunctionFormat format, byte[] frame) {
    if (!format.hasLengthFields()) {
      return frame.length
          == format
              .requestList(frame)
              .map(list -> list.announcedSize(frame))
              .orElse(format.request().length());
    }
    int declared =
        device.isSas11() && format.isInSas11() ? 0 : SmpHeader.REQUEST_LENGTH.getOrZero(frame);
    return frame.length == (declared == 0 ? format.legacyRequestSize() : SmpFrame.size(declared));
  }

  private byte[] answer(Served served, SmpCall call) {
    for (SmpResult result : ResultPriorities.of(call.function())) {
      if (failsSharedCheck(result, served.format, call) || served.handler.refuses(result, call)) {
        return served.handler.refusal(result, call);
      }
    }
    return served.handler.perform(call);
  }

  private boolean failsSharedCheck(SmpResult result, FunctionFormat format, SmpCall call) {
    if (result == SmpResult.INCOMPLETE_DESCRIPTOR_LIST) {
      return format
          .requestList(call.request())
          .filter(list -> !list.isComplete(call.received()))
          .isPresent();
    }
    if (result == SmpResult.PHY_DOES_NOT_EXIST) {
      return format.phy().isPresent() && call.phy() >= device.numberOfPhys();
    }
    if (result == SmpResult.PHY_VACANT) {
      return format.phy().isPresent() && device.isVacant(call.phy(), call);
    }
    if (result == SmpResult.SMP_ZONE_VIOLATION) {
      return device.violatesZoning(call);
    }
    return result == SmpResult.INVALID_EXPANDER_CHANGE_COUNT
        && format.expectsChangeCount()
        && expectsAnotherCount(call);
  }

  private boolean expectsAnotherCount(SmpCall call) {
    int expected = SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT.get(call.request());
    int actual = device.expanderChangeCount();
    return !device.isSas11() && expected != 0 && actual != 0 && expected != actual;
  }

  /** Sets the RESPONSE LENGTH, which tells of the whole response, and then cuts it (10.4.3.2.4). */
  private static byte[] finish(byte[] response, FunctionFormat format, SmpCall call) {
    checkState(
        response.length >= SmpHeader.LENGTH
            && response.length <= SmpHeader.LONGEST_FRAME
            && response.length % SmpFrame.DWORD == 0,
        "the handler of %s made a response of %s bytes; it must be whole dwords, from 4 to 1024 bytes",
        format,
        response.length);
    boolean lengthIsImplied =
        !format.hasLengthFields() || (format.isInSas11() && call.wantsLegacyResponse());
    byte[] sent = Arrays.copyOf(response, Math.min(response.length, call.room()));
    SmpHeader.RESPONSE_LENGTH.set(sent, lengthIsImplied ? 0 : SmpFrame.dwords(response.length));
    return sent;
  }

  private record Served(FunctionFormat format, SmpHandler handler) {}
}
