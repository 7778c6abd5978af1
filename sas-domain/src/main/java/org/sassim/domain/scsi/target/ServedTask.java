package org.sassim.domain.scsi.target;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.server.Senses;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.target.DataSource;
import org.sassim.transport.ssp.target.TargetCommand;

/**
 * A command as one device server sees it: its steps, one at a time, and its end. Where its data and
 * its status go is up to the subclass.
 */
abstract sealed class ServedTask implements ScsiTask permits Task, CapturedTask {
  private static final int PIECE_BYTES = 256 * 1024;

  final Unit unit;
  private final Nexus nexus;
  private final TargetCommand command;

  /** Set once the device server has given a status, which a blocked task has yet to send. */
  private boolean over;

  private @Nullable Promise<?> step;
  private @Nullable Timer delay;
  private @Nullable CapturedTask captured;
  private @Nullable Promise<Void> end;

  ServedTask(Unit unit, Nexus nexus, TargetCommand command) {
    this.unit = unit;
    this.nexus = nexus;
    this.command = command;
  }

  /** Passes on the next read data. */
  abstract void send(int length, FrameSource frames, Runnable success);

  /**
   * Fills an array with the next write data.
   *
   * @param isLast whether any data beyond it is too much
   * @param keep whether the array is to be read again after {@link #rewindWriteData}
   */
  abstract void fetch(byte[] data, boolean isLast, boolean keep, Runnable success);

  /** Makes the write data begin anew, for another device server. */
  abstract void rewindWriteData();

  /** Passes on the status with which the device server ends the command. */
  abstract void finish(ScsiStatus status, int qualifier, Sense sense);

  @Override
  public byte[] cdb() {
    return command.cdb().clone();
  }

  @Override
  public int operationCode() {
    return Cdb.OPERATION_CODE.get(command.cdb());
  }

  @Override
  public LogicalUnit unit() {
    return unit;
  }

  @Override
  public SasAddress initiator() {
    return nexus.initiator();
  }

  @Override
  public int port() {
    return nexus.port();
  }

  @Override
  public int tag() {
    return command.tag();
  }

  @Override
  public TaskAttribute attribute() {
    return command.attribute();
  }

  @Override
  public Pending<Void> sendData(byte[] data) {
    byte[] copy = data.clone();
    return sendData(copy.length, framesOf(copy));
  }

  @Override
  public Pending<Void> sendData(int length, DataSource source) {
    checkArgument(length >= 0, "%s cannot send %s bytes", this, length);
    requireNonNull(source);
    Promise<Void> sent = beginStep("read data");
    if (source instanceof FrameSource frames) {
      send(length, frames, () -> stepDone(sent, null));
    } else {
      unit.site().runModelLater(() -> sendPieces(source, 0, length, sent));
    }
    return sent.pending();
  }

  @Override
  public Pending<byte[]> receiveData(int length) {
    return receiveData(length, /* isLast= */ false, /* keep= */ true);
  }

  @Override
  public Pending<byte[]> receiveLastData(int length) {
    return receiveData(length, /* isLast= */ true, /* keep= */ true);
  }

  Pending<byte[]> receiveData(int length, boolean isLast, boolean keep) {
    checkArgument(length >= 0, "%s cannot receive %s bytes", this, length);
    Promise<byte[]> received = beginStep("write data");
    if (!over) {
      byte[] data = new byte[length];
      fetch(data, isLast, keep, () -> stepDone(received, data));
    }
    return received.pending();
  }

  @Override
  public Pending<Void> delay(Duration time) {
    long ticks = Ticks.of(time);
    Promise<Void> passed = beginStep("delay");
    if (!over) {
      delay = unit.site().timer("the medium", () -> stepDone(passed, null));
      delay.start(ticks);
    }
    return passed.pending();
  }

  @Override
  public Pending<ScsiResult> capture(DeviceServer server) {
    requireNonNull(server);
    Promise<ScsiResult> result = beginStep("captured reply");
    if (!over) {
      rewindWriteData();
      CapturedTask inner =
          new CapturedTask(
              this,
              reply -> {
                captured = null;
                rewindWriteData();
                stepDone(result, reply);
              });
      captured = inner;
      server.execute(inner);
    }
    return result.pending();
  }

  @Override
  public void answer(ScsiResult result) {
    checkArgument(
        result.statusQualifier() >>> Short.SIZE == 0,
        "%s: a status qualifier has 16 bits, and %s does not fit",
        this,
        result.statusQualifier());
    sendData(result.data())
        .onSuccess(sent -> conclude(result.status(), result.statusQualifier(), result.sense()));
  }

  @Override
  public void reply(byte[] data) {
    sendData(data).onSuccess(sent -> complete());
  }

  @Override
  public void complete() {
    complete(ScsiStatus.GOOD);
  }

  @Override
  public void complete(ScsiStatus status) {
    conclude(requireNonNull(status), 0, Sense.NONE);
  }

  @Override
  public void fail(Sense sense) {
    conclude(ScsiStatus.CHECK_CONDITION, 0, requireNonNull(sense));
  }

  @Override
  public boolean hasEnded() {
    return over;
  }

  @Override
  public Pending<Void> ended() {
    if (end == null) {
      end = unit.scheduler().promise(() -> "the end of " + this);
      if (over) {
        end.succeed(null);
      }
    }
    return end.pending();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "command %02Xh with tag %d for %s", operationCode(), tag(), unit);
  }

  Nexus nexus() {
    return nexus;
  }

  TargetCommand command() {
    return command;
  }

  /** Ends the command for its device server, and fails what that waits for. */
  void stop(String reason) {
    if (over) {
      return;
    }
    over = true;
    if (delay != null) {
      delay.discard();
    }
    if (captured != null) {
      captured.stop(reason);
    }
    if (step != null) {
      step.fail(Failure.of(Failure.Kind.ABORTED, reason));
      step = null;
    }
    if (end != null) {
      end.succeed(null);
    }
  }

  private void conclude(ScsiStatus status, int qualifier, Sense sense) {
    if (!over) {
      boolean described = !sense.isEmpty() && unit.pages().descriptorSense();
      finish(status, qualifier, described ? Senses.asDescriptors(sense) : sense);
      stop(sense.isEmpty() ? "the command has ended" : sense.toString());
    }
  }

  private <T extends @Nullable Object> Promise<T> beginStep(String what) {
    checkState(
        step == null, "%s has a transfer, a delay or a capture under way; wait for its end", this);
    Promise<T> promise = unit.scheduler().promise(() -> "the " + what + " of " + this);
    if (over) {
      promise.fail(Failure.of(Failure.Kind.ABORTED, "the command has ended"));
    } else {
      step = promise;
    }
    return promise;
  }

  private <T extends @Nullable Object> void stepDone(Promise<T> promise, @Nullable T value) {
    step = null;
    promise.succeed(value);
  }

  /** Fetches a model's data a piece at a time, outside the transport layer, and sends it. */
  private void sendPieces(DataSource source, int offset, int length, Promise<Void> sent) {
    if (over) {
      return;
    }
    if (offset == length) {
      stepDone(sent, null);
      return;
    }
    byte[] piece = new byte[Math.min(length - offset, PIECE_BYTES)];
    for (int at = 0; at < piece.length; at += SspHeader.MAX_INFORMATION_UNIT) {
      source.copy(
          offset + at, piece, at, Math.min(piece.length - at, SspHeader.MAX_INFORMATION_UNIT));
    }
    Runnable rest = () -> sendPieces(source, offset + piece.length, length, sent);
    send(piece.length, framesOf(piece), () -> unit.site().runModelLater(rest));
  }

  private static FrameSource framesOf(byte[] data) {
    return (offset, into, at, length) -> System.arraycopy(data, offset, into, at, length);
  }
}
