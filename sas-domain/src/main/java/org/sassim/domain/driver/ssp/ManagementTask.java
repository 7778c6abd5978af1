package org.sassim.domain.driver.ssp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** One task management function, from its TASK frame to its response. */
final class ManagementTask {
  /** How often the TASK frame is offered again when it may not have arrived (9.2.4.3). */
  private static final int REPEATS = 3;

  private final RemotePort port;
  private final TaskFunction function;
  private final int tag;
  private final Function<Route, SspSubmission<TaskResponse>> sender;
  private final RemotePort.@Nullable Abort abort;
  private final Promise<TaskResponse> response;
  private @Nullable SspSubmission<TaskResponse> submission;
  private int repeats;

  ManagementTask(
      RemotePort port,
      TaskFunction function,
      int tag,
      Function<Route, SspSubmission<TaskResponse>> sender,
      RemotePort.@Nullable Abort abort) {
    this.port = port;
    this.function = function;
    this.tag = tag;
    this.sender = sender;
    this.abort = abort;
    response = port.driver.adapter.scheduler().promise(() -> function + " to " + port.address);
  }

  Pending<TaskResponse> start() {
    Duration limit = port.driver.settings.taskTimeout();
    Failure late =
        Failure.of(Failure.Kind.TIMED_OUT, "no response within " + SspDriver.inWords(limit));
    send();
    response.pending().timeout(limit).onFailure(unused -> requireNonNull(submission).forget(late));
    return response.pending();
  }

  private void send() {
    SspSubmission<TaskResponse> sent = response.onBehalf(() -> sender.apply(port.route()));
    submission = sent;
    sent.onUnacknowledged(
        failure -> {
          if (repeats++ < REPEATS) {
            sent.resend();
          } else {
            sent.forget(failure);
          }
        });
    sent.onSuccess(
            answer -> {
              end(answer.code() == ResponseCode.FUNCTION_COMPLETE);
              response.succeed(answer);
            })
        .onFailure(cause -> failed(cause.failure()));
  }

  private void failed(Failure failure) {
    if (failure.kind() == Failure.Kind.BROKEN && repeats++ < REPEATS) {
      send();
      return;
    }
    if (SspDriver.isUnreachable(failure)) {
      // No reset helps with a port that cannot be reached.
      port.failCommands(failure);
      if (function == TaskFunction.I_T_NEXUS_RESET) {
        port.nexusLost();
      }
    } else if (abort != null && !requireNonNull(submission).wasTransmitted()) {
      // A timeout that is shorter than the I_T nexus loss time must not hide that loss.
      port.nexusLost();
    }
    end(false);
    response.fail(failure);
  }

  private void end(boolean completed) {
    port.release(tag);
    if (abort != null && completed) {
      abort.completed(function);
    } else if (abort != null) {
      abort.failed();
    }
  }
}
