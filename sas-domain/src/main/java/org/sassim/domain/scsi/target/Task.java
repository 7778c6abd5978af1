package org.sassim.domain.scsi.target;

import org.jspecify.annotations.Nullable;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.ssp.target.DeliveryResult;
import org.sassim.transport.ssp.target.TargetCommand;

/** A command in a task set. While it is blocked, what its device server asks for waits. */
final class Task extends ServedTask {
  private boolean enabled;
  private @Nullable Runnable held;

  /** Null unless a model takes write data. */
  private @Nullable KeptWriteData kept;

  Task(Unit unit, Nexus nexus, TargetCommand command) {
    super(unit, nexus, command);
  }

  /** Whether a CHECK CONDITION for this command establishes an ACA. */
  boolean asksForAca() {
    return Cdb.hasControlBit(command().cdb(), Cdb.NACA);
  }

  boolean isEnabled() {
    return enabled;
  }

  void enable() {
    enabled = true;
  }

  /** Makes the request that waited while the task was blocked. */
  void unblock() {
    Runnable request = held;
    held = null;
    if (request != null) {
      request.run();
    }
  }

  /** Ends the command at once: silently, or with a status that tells why it was not executed. */
  void abort(@Nullable ScsiStatus status) {
    held = null;
    stop("the command was aborted");
    if (status == null) {
      command().abort();
    } else {
      command().complete(status, Sense.NONE);
    }
  }

  @Override
  void send(int length, FrameSource frames, Runnable success) {
    request(
        () -> command().sendDataIn(length, frames::copy, result -> transferred(result, success)));
  }

  /** Only what no earlier device server has taken comes from the wire. */
  @Override
  void fetch(byte[] data, boolean isLast, boolean keep, Runnable success) {
    int replayed = kept == null ? 0 : kept.replayInto(data);
    byte[] rest = replayed == 0 ? data : new byte[data.length - replayed];
    Runnable received =
        () -> {
          if (replayed > 0) {
            System.arraycopy(rest, 0, data, replayed, rest.length);
          }
          if (keep) {
            kept = kept == null ? new KeptWriteData() : kept;
            kept.add(data);
          }
          success.run();
        };
    request(
        () ->
            command()
                .receiveDataOut(
                    rest,
                    result -> transferred(isLast ? withoutSurplus(result) : result, received)));
  }

  @Override
  void rewindWriteData() {
    if (kept != null) {
      kept.rewind();
    }
  }

  @Override
  void finish(ScsiStatus status, int qualifier, Sense sense) {
    if (status == ScsiStatus.GOOD && command().hasSurplusWriteData()) {
      fail(DeliveryResult.TOO_MUCH_WRITE_DATA.sense());
      return;
    }
    request(
        () -> {
          command().complete(status, qualifier, sense);
          unit.tasks().completed(this, status);
        });
  }

  private DeliveryResult withoutSurplus(DeliveryResult result) {
    return result.isSuccessful() && command().hasSurplusWriteData()
        ? DeliveryResult.TOO_MUCH_WRITE_DATA
        : result;
  }

  private void transferred(DeliveryResult result, Runnable success) {
    if (hasEnded()) {
      return;
    }
    if (result.isSuccessful()) {
      success.run();
    } else {
      unit.transferFailed();
      fail(result.sense());
    }
  }

  private void request(Runnable request) {
    if (hasEnded()) {
      return;
    }
    if (unit.tasks().blocks(this)) {
      held = request;
    } else {
      request.run();
    }
  }
}
