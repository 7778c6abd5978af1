package org.sassim.domain.sat;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.server.Reply;
import org.sassim.transport.scsi.server.Senses;

/** A SCSI command for a SATA disk, with the mark of its submission, and its end. */
final class Exchange {
  private static final byte[] NO_DATA = new byte[0];

  /** INFORMATION UNIT iuCRC ERROR DETECTED. */
  private static final int CRC_ERROR = 0x4703;

  private final ScsiRequest request;
  private final long mark;
  private final Promise<ScsiResult> result;
  private final SatTasks tasks;

  /** Its latest ATA command. */
  @Nullable Pending<AtaResult> issued;

  /** Whether the disk is being reset to abort another command, so that this one is sent again. */
  boolean isBystander;

  Exchange(ScsiRequest request, long mark, Promise<ScsiResult> result, SatTasks tasks) {
    this.request = request;
    this.mark = mark;
    this.result = result;
    this.tasks = tasks;
  }

  /** The sense data that stands for a command that the device failed. */
  static Sense senseOf(AtaResult result) {
    if ((result.status() & Fis.DEVICE_FAULT) != 0) {
      return Sense.of(SenseKey.HARDWARE_ERROR, AdditionalSense.INTERNAL_TARGET_FAILURE);
    }
    if (result.hasError(AtaResult.INTERFACE_CRC)) {
      return Sense.of(SenseKey.ABORTED_COMMAND, CRC_ERROR);
    }
    if (result.hasError(AtaResult.UNCORRECTABLE)) {
      return Sense.of(SenseKey.MEDIUM_ERROR, AdditionalSense.UNRECOVERED_READ_ERROR)
          .withInformation(result.lba());
    }
    return result.hasError(AtaResult.ID_NOT_FOUND)
        ? Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE)
        : Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION);
  }

  ScsiRequest request() {
    return request;
  }

  <R> R onBehalf(Supplier<R> work) {
    return result.onBehalf(work);
  }

  long mark() {
    return mark;
  }

  boolean hasEnded() {
    return result.pending().isDone();
  }

  /** The command with this request's timeout, if it has one. */
  AtaCommand timed(AtaCommand command) {
    return request.timeout().map(command::withTimeout).orElse(command);
  }

  void succeed() {
    end(Sense.NONE, NO_DATA, 0);
  }

  void answer(Reply reply) {
    end(reply.refusal(), reply.data(), 0);
  }

  void refuse(Sense sense) {
    end(sense, NO_DATA, 0);
  }

  /** Ends with the sense data for a failed command, whose block may need the descriptor format. */
  void refuse(AtaResult failed) {
    Sense sense = senseOf(failed);
    refuse(
        tasks.descriptorSense && sense.key() == SenseKey.MEDIUM_ERROR
            ? Senses.asDescriptors(sense, OptionalLong.of(failed.lba()))
            : sense);
  }

  /** Ends with GOOD if there is no sense data, and with no more data than the request takes. */
  void end(Sense sense, byte[] data, int bytesWritten) {
    if (hasEnded()) {
      return;
    }
    tasks.remove(this);
    int room = request.dataInLength();
    result.succeed(
        new ScsiResult(
            sense.isEmpty() ? ScsiStatus.GOOD : ScsiStatus.CHECK_CONDITION,
            0,
            tasks.descriptorSense ? Senses.asDescriptors(sense) : sense,
            data.length > room ? Arrays.copyOf(data, room) : data,
            bytesWritten));
  }

  void fail(Failure failure) {
    if (!hasEnded()) {
      tasks.remove(this);
      result.fail(failure);
    }
  }
}
