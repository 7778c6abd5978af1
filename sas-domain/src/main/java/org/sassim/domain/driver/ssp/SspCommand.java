package org.sassim.domain.driver.ssp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.scsi.server.Senses;

/** One command, from its tag to its end. */
final class SspCommand implements OutstandingCommand {

  private static final int COMMANDS_CLEARED = 0x2F;

  private final RemotePort port;
  private final int tag;
  private final ScsiRequest request;
  private final Promise<ScsiResult> result;
  private final Duration timeout;
  private @Nullable SspSubmission<ScsiResult> submission;

  /** The running timeout. An earlier one that expires is ignored. */
  private @Nullable Pending<ScsiResult> watchdog;

  private long sendNumber;
  private int resends;
  private int holds;

  /** What made it hopeless, which is the better reason when an abort then ends it. */
  private @Nullable Failure doom;

  SspCommand(RemotePort port, int tag, ScsiRequest request) {
    this.port = port;
    this.tag = tag;
    this.request = request;
    result = scheduler().promise(this::toString);
    timeout = request.timeout().orElse(port.driver.settings.commandTimeout());
  }

  /** The same failure, and what was done about it. */
  static Failure andThen(Failure failure, String sequel) {
    return failure.withReason(failure.reason() + "; " + sequel);
  }

  Pending<ScsiResult> result() {
    return result.pending();
  }

  void send() {
    SspSubmission<ScsiResult> former = submission;
    submission = null;
    if (former != null) {
      former.forget();
    }
    doom = null;
    sendNumber = port.nextSendNumber();
    TlrControl tlrControl = request.tlrControl().orElse(port.tlrControl(request.lun()));
    Route route = port.route();
    SspSubmission<ScsiResult> sent =
        result.onBehalf(
            () -> port.driver.adapter.scsi(route, request.withTag(tag).withTlrControl(tlrControl)));
    submission = sent;
    sent.holdWriteData(holds > 0);
    sent.onUnacknowledged(failure -> port.recoveries.add(this, Trouble.UNACKNOWLEDGED, failure));
    sent.onSuccess(this::completed)
        .onFailure(
            cause -> {
              if (submission == sent && !hasEnded()) {
                deliveryFailed(cause.failure(), route, tlrControl);
              }
            });
    startTimeout();
  }

  /** Acts on a verdict; the failure is that of the trouble that led to it. */
  void follow(Verdict verdict, Failure failure) {
    if (hasEnded()) {
      return;
    }
    switch (verdict) {
      case WAIT -> {
        if (watchdog == null) {
          startTimeout();
        }
      }
      case RESEND -> {
        resends++;
        send();
      }
      case FAIL -> fail(failure);
      case GIVE_UP ->
          port.failCommands(
              andThen(failure, "the target does not respond to error recovery, which gave up on it")
                  .asFinal());
    }
  }

  void abortedBy(Object what) {
    String reason = "aborted by " + what;
    fail(doom == null ? Failure.of(Failure.Kind.ABORTED, reason) : andThen(doom, reason));
  }

  void fail(Failure failure) {
    if (!hasEnded()) {
      if (SspDriver.isUnreachable(failure) && wasTransmitted()) {
        port.nexusLost();
      }
      port.release(tag);
      result.fail(failure);
      if (submission != null) {
        submission.forget();
      }
    }
  }

  void holdWriteData() {
    setHolds(holds + 1);
  }

  void releaseWriteData() {
    setHolds(holds - 1);
  }

  boolean isHeldBack() {
    return submission == null;
  }

  boolean wasTransmitted() {
    return submission != null && submission.wasTransmitted();
  }

  @Override
  public SasAddress target() {
    return port.address;
  }

  @Override
  public int tag() {
    return tag;
  }

  @Override
  public ScsiRequest request() {
    return request;
  }

  @Override
  public boolean hasEnded() {
    return result().isDone();
  }

  @Override
  public boolean wasAnswered() {
    return submission != null && submission.wasAnswered();
  }

  @Override
  public int resends() {
    return resends;
  }

  @Override
  public int resetsSinceLastStatus() {
    return port.resetsSinceLastStatus;
  }

  @Override
  public Pending<TaskResponse> manage(TaskFunction function) {
    if (function == TaskFunction.LOGICAL_UNIT_RESET || function == TaskFunction.I_T_NEXUS_RESET) {
      port.resetsSinceLastStatus++;
    }
    return result.onBehalf(() -> port.manage(function, request.lun(), tag));
  }

  @Override
  public Pending<Void> hardReset() {
    port.resetsSinceLastStatus++;
    return result.onBehalf(port::hardReset);
  }

  @Override
  public Scheduler scheduler() {
    return port.driver.adapter.scheduler();
  }

  @Override
  public String toString() {
    return request + " with tag " + tag + " to " + port.address;
  }

  private void completed(ScsiResult status) {
    if (hasEnded()) {
      return;
    }
    port.release(tag);
    port.resetsSinceLastStatus = 0;
    result.succeed(status);
    if (tellsOfAborts(status.sense())) {
      port.doubt(status.sense().toString(), other -> other.sendNumber < sendNumber);
    }
  }

  private void deliveryFailed(Failure failure, Route route, TlrControl tlrControl) {
    if (failure.kind() == Failure.Kind.INVALID_FRAME
        && tlrControl != TlrControl.MODE_PAGE
        && request.tlrControl().isEmpty()) {
      port.stopUsingTlrControl(request.lun());
      send();
    } else if (SspDriver.isUnreachable(failure)
        && !wasTransmitted()
        && route.phy().isEmpty()
        && port.route().phy().isPresent()) {
      send(); // It left by a port that was only guessed, and discovery has since found the way.
    } else if (callsForAbort(failure) && wasTransmitted()) {
      doom = failure;
      port.recoveries.add(this, Trouble.DELIVERY_FAILED, failure);
    } else {
      if (failure.kind() == Failure.Kind.ABORTED && wasTransmitted()) {
        port.nexusLost(); // The host's own port was hard reset, of which the target knows nothing.
      }
      fail(failure);
      if (failure.kind() == Failure.Kind.OVERLAPPED_TAG) {
        port.doubt("an overlapped tag");
      }
    }
  }

  /** Whether the target may still have the command, and can be told to abort it (10.2.2). */
  private static boolean callsForAbort(Failure failure) {
    return switch (failure.kind()) {
      case BROKEN, NAK, UNACKNOWLEDGED, OVERRUN, PROTOCOL_ERROR -> true;
      default -> false;
    };
  }

  private static boolean tellsOfAborts(Sense sense) {
    if (sense.isEmpty()) {
      return false;
    }
    int code = sense.additionalCode() >> Byte.SIZE;
    return sense.is(AdditionalSense.OVERLAPPED_COMMANDS_ATTEMPTED)
        || (sense.key() == SenseKey.UNIT_ATTENTION
            && (Senses.tellsOfReset(sense) || code == COMMANDS_CLEARED));
  }

  private void setHolds(int count) {
    holds = count;
    if (submission != null) {
      submission.holdWriteData(holds > 0);
    }
  }

  private void startTimeout() {
    Pending<ScsiResult> started = result().timeout(timeout);
    watchdog = started;
    started.onFailure(
        late -> {
          if (watchdog == started && !hasEnded()) {
            timedOut();
          }
        });
  }

  private void timedOut() {
    watchdog = null;
    Failure late =
        Failure.of(Failure.Kind.TIMED_OUT, "no status within " + SspDriver.inWords(timeout));
    doom = requireNonNull(submission).openReject().map(late::withOpenReject).orElse(late);
    port.recoveries.add(this, Trouble.TIMEOUT, doom);
  }
}
