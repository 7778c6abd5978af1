package org.sassim.domain.scsi.target;

import com.google.common.primitives.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.server.Senses;

/**
 * A command as a device server sees it whose reply is held back, so that a model can change it.
 * Write data comes from the command itself.
 */
final class CapturedTask extends ServedTask {
  private final ServedTask outer;
  private final Consumer<ScsiResult> whenAnswered;
  private final List<byte[]> readData = new ArrayList<>(1);
  private long bytesRead;
  private int writeOffset;
  private int bytesWritten;

  CapturedTask(ServedTask outer, Consumer<ScsiResult> whenAnswered) {
    super(outer.unit, outer.nexus(), outer.command());
    this.outer = outer;
    this.whenAnswered = whenAnswered;
  }

  /** A CDB can ask for more than any initiator takes, and more than fits in memory. */
  @Override
  void send(int length, FrameSource frames, Runnable success) {
    if (hasEnded()) {
      return;
    }
    bytesRead += length;
    if (bytesRead > ScsiRequest.MAX_DATA_LENGTH) {
      readData.clear();
      fail(Senses.illegalRequest(AdditionalSense.INVALID_FIELD_IN_CDB));
      return;
    }
    byte[] piece = new byte[length];
    frames.copy(0, piece, 0, length);
    readData.add(piece);
    success.run();
  }

  /** All of it is kept, since the model may look at it, or have the command executed again. */
  @Override
  void fetch(byte[] data, boolean isLast, boolean keep, Runnable success) {
    outer.fetch(
        data,
        isLast,
        /* keep= */ true,
        () -> {
          if (!hasEnded()) {
            writeOffset += data.length;
            bytesWritten = Math.max(bytesWritten, writeOffset);
            success.run();
          }
        });
  }

  @Override
  void rewindWriteData() {
    writeOffset = 0;
    outer.rewindWriteData();
  }

  @Override
  void finish(ScsiStatus status, int qualifier, Sense sense) {
    byte[] data = Bytes.concat(readData.toArray(byte[][]::new));
    readData.clear();
    whenAnswered.accept(new ScsiResult(status, qualifier, sense, data, bytesWritten));
  }
}
