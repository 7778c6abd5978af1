package org.sassim.testkit.tools;

import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.transport.scsi.ScsiResult;

/** What the preload library receives: its {@code struct reply}, and what follows that. */
final class ToolReply {
  private static final int HEADER_LENGTH = 24;
  private static final int MAX_SENSE = 252;
  private static final int MAX_ERROR = 4096;
  private static final byte[] NOTHING = {};

  // Linux's values of host_status.
  private static final int DID_NO_CONNECT = 1;
  private static final int DID_TIME_OUT = 3;
  private static final int DID_ABORT = 5;
  private static final int DID_ERROR = 7;

  private ToolReply() {}

  /** A request that got no status and no response. */
  static ByteBuffer error(String text) {
    return encode(text.getBytes(StandardCharsets.UTF_8), 0, 0, NOTHING, NOTHING, 0, Duration.ZERO);
  }

  /** A SCSI command that got no status, as Linux reports it. */
  static ByteBuffer hostStatus(OperationFailedException failure, Duration took) {
    int code =
        switch (failure.kind()) {
          case REJECTED, NEXUS_LOSS, OPEN_TIMEOUT, NO_LINK, REPLACED, POWER_LOST -> DID_NO_CONNECT;
          case TIMED_OUT -> DID_TIME_OUT;
          case ABORTED -> DID_ABORT;
          default -> DID_ERROR;
        };
    byte[] text = String.valueOf(failure.getMessage()).getBytes(StandardCharsets.UTF_8);
    return encode(text, code, 0, NOTHING, NOTHING, 0, took);
  }

  static ByteBuffer done() {
    return encode(NOTHING, 0, 0, NOTHING, NOTHING, 0, Duration.ZERO);
  }

  static ByteBuffer smp(ToolRequest request, byte[] response, Duration took) {
    return encode(
        NOTHING, 0, 0, NOTHING, cut(response, request.dataInLength), request.dataOut.length, took);
  }

  static ByteBuffer scsi(ToolRequest request, ScsiResult result, Duration took) {
    return encode(
        NOTHING,
        0,
        result.status().code(),
        cut(result.sense().bytes(), MAX_SENSE),
        cut(result.data(), request.dataInLength),
        Math.min(result.bytesWritten(), request.dataOut.length),
        took);
  }

  private static ByteBuffer encode(
      byte[] error,
      int hostStatus,
      int status,
      byte[] sense,
      byte[] data,
      int written,
      Duration took) {
    byte[] text = cut(error, MAX_ERROR);
    return ByteBuffer.allocate(HEADER_LENGTH + text.length + sense.length + data.length)
        .order(ByteOrder.nativeOrder())
        .putInt(text.length)
        .putShort((short) status)
        .putShort((short) hostStatus)
        .putInt(sense.length)
        .putInt(data.length)
        .putInt(written)
        .putInt(Ints.saturatedCast(took.toMillis()))
        .put(text)
        .put(sense)
        .put(data)
        .flip();
  }

  private static byte[] cut(byte[] bytes, int most) {
    return bytes.length > most ? Arrays.copyOf(bytes, most) : bytes;
  }
}
