package org.sassim.domain.scsi.target;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.server.Senses;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.target.DataSource;
import org.sassim.transport.ssp.target.DeliveryResult;
import org.sassim.transport.ssp.target.TargetCommand;

/** A command in a task set. While it is blocked, what its device server asks for waits. */
final class Task implements ScsiTask {

  private static final int PIECE_BYTES = 256 * 1024;

  private final Unit unit;
  private final Nexus nexus;
  private final TargetCommand command;
  private boolean enabled;

  /** Set once the device server has given a status, which a blocked task has yet to send. */
  private boolean over;

  private @Nullable Runnable held;
  private @Nullable Promise<?> step;
  private @Nullable Timer delay;
  private @Nullable Promise<Void> end;

  Task(Unit unit, Nexus nexus, TargetCommand command) {
    this.unit = unit;
    this.nexus = nexus;
    this.command = command;
  }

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
    return receiveData(length, /* isLast= */ false);
  }

  Pending<byte[]> receiveData(int length, boolean isLast) {
    checkArgument(length >= 0, "%s cannot receive %s bytes", this, length);
    Promise<byte[]> received = beginStep("write data");
    byte[] data = new byte[length];
    request(
        () ->
            command.receiveDataOut(
                data,
                result ->
                    transferred(
                        isLast ? withoutSurplus(result) : result, () -> stepDone(received, data))));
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
  public void reply(byte[] data) {
    sendData(data).onSuccess(sent -> complete());
  }

  @Override
  public void complete() {
    complete(ScsiStatus.GOOD);
  }

  @Override
  public void complete(ScsiStatus status) {
    if (status == ScsiStatus.GOOD && command.hasSurplusWriteData()) {
      fail(DeliveryResult.TOO_MUCH_WRITE_DATA.sense());
    } else {
      finish(requireNonNull(status), Sense.NONE);
    }
  }

  @Override
  public void fail(Sense sense) {
    finish(
        ScsiStatus.CHECK_CONDITION,
        unit.pages().descriptorSense() ? Senses.asDescriptors(sense) : sense);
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

  /** Whether a CHECK CONDITION for this command establishes an ACA. */
  boolean asksForAca() {
    return Cdb.hasControlBit(command.cdb(), Cdb.NACA);
  }

  boolean isEnabled() {
    return enabled;
  }

  void enable() {
    enabled = true;
  }

  TargetCommand command() {
    return command;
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
      command.abort();
    } else {
      command.complete(status, Sense.NONE);
    }
  }

  private <T extends @Nullable Object> Promise<T> beginStep(String what) {
    checkState(step == null, "%s has a transfer or a delay under way; wait for its end", this);
    Promise<T> promise = unit.scheduler().promise(() -> "the " + what + " of " + this);
    if (over) {
      promise.fail(Failure.of(Failure.Kind.ABORTED, "the command has ended"));
    } else {
      step = promise;
    }
    return promise;
  }

  private DeliveryResult withoutSurplus(DeliveryResult result) {
    return result.isSuccessful() && command.hasSurplusWriteData()
        ? DeliveryResult.TOO_MUCH_WRITE_DATA
        : result;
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

  private void send(int length, FrameSource frames, Runnable success) {
    request(() -> command.sendDataIn(length, frames::copy, result -> transferred(result, success)));
  }

  private static FrameSource framesOf(byte[] data) {
    return (offset, into, at, length) -> System.arraycopy(data, offset, into, at, length);
  }

  private void transferred(DeliveryResult result, Runnable success) {
    if (over) {
      return;
    }
    if (result.isSuccessful()) {
      success.run();
    } else {
      fail(result.sense());
    }
  }

  private void finish(ScsiStatus status, Sense sense) {
    request(
        () -> {
          command.complete(status, sense);
          unit.tasks().completed(this, status);
        });
    stop(sense.isEmpty() ? "the command has ended" : sense.toString());
  }

  private void request(Runnable request) {
    if (over) {
      return;
    }
    if (unit.tasks().blocks(this)) {
      held = request;
    } else {
      request.run();
    }
  }

  private void stop(String reason) {
    if (over) {
      return;
    }
    over = true;
    if (delay != null) {
      delay.discard();
    }
    if (step != null) {
      step.fail(Failure.of(Failure.Kind.ABORTED, reason));
      step = null;
    }
    if (end != null) {
      end.succeed(null);
    }
  }
}
