package org.sassim.testkit.tools;

import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.sassim.transport.scsi.ScsiResult;

/** What the preload library receives: its {@code struct reply}, and what follows that. */
final class ToolReply {
  private static final int HEADER_LENGTH = 24;
  private static final int MAX_SENSE = 252;
  private static final int MAX_ERROR = 4096;
  private static final byte[] NOTHING = {};

  private ToolReply() {}

  /** A request that got no status and no response. */
  static ByteBuffer error(String text) {
    return encode(text.getBytes(StandardCharsets.UTF_8), 0, NOTHING, NOTHING, 0, Duration.ZERO);
  }

  static ByteBuffer smp(ToolRequest request, byte[] response, Duration took) {
    return encode(
        NOTHING, 0, NOTHING, cut(response, request.dataInLength), request.dataOut.length, took);
  }

  static ByteBuffer scsi(ToolRequest request, ScsiResult result, Duration took) {
    return encode(
        NOTHING,
        result.status().code(),
        cut(result.sense().bytes(), MAX_SENSE),
        cut(result.data(), request.dataInLength),
        Math.min(result.bytesWritten(), request.dataOut.length),
        took);
  }

  private static ByteBuffer encode(
      byte[] error, int status, byte[] sense, byte[] data, int written, Duration took) {
    byte[] text = cut(error, MAX_ERROR);
    return ByteBuffer.allocate(HEADER_LENGTH + text.length + sense.length + data.length)
        .order(ByteOrder.nativeOrder())
        .putInt(text.length)
        .putInt(status)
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
