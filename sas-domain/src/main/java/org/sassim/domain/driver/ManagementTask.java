package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.initiator.Confirmations;
import org.sassim.transport.ssp.initiator.DeliveryFailure;
import org.sassim.transport.ssp.initiator.Exchange;
import org.sassim.transport.ssp.initiator.TaskRequest;

/** One task management function, from its TASK frame to its response. */
final class ManagementTask implements Confirmations.OfTask {
  /** How often the TASK frame is offered again when it may not have arrived (9.2.4.3). */
  private static final int REPEATS = 3;

  private final RemotePort port;
  private final TaskRequest request;
  private final RemotePort.@Nullable Abort abort;
  private final Promise<TaskResponse> response;
  private final Timer timeout;
  private @Nullable Exchange exchange;
  private int repeats;

  ManagementTask(
      RemotePort port,
      TaskRequest request,
      RemotePort.@Nullable Abort abort,
      Promise<TaskResponse> response) {
    this.port = port;
    this.request = request;
    this.abort = abort;
    this.response = response;
    this.timeout =
        port.driver.site.timer(
            "the response to " + request.function() + " from " + port.address, this::timedOut);
    timeout.start(port.driver.settings.taskTimeout);
  }

  void send() {
    exchange = port.driver.transport.sendTaskManagementRequest(request, this);
  }

  @Override
  public void taskManagementFunctionExecuted(TaskResponse answer) {
    end(answer.code() == ResponseCode.FUNCTION_COMPLETE);
    response.succeed(answer);
  }

  @Override
  public void deliveryFailed(DeliveryFailure failure) {
    boolean mayPass =
        failure.leavesTagInUse() || failure.cause() == DeliveryFailure.Cause.CONNECTION_BROKEN;
    if (mayPass && repeats++ < REPEATS) {
      send();
      return;
    }
    if (Failure.of(failure).cause() == FailedAttempt.Cause.UNREACHABLE) {
      // No reset helps with a port that cannot be reached.
      port.failCommands(Failure.of(failure));
      if (request.function() == TaskFunction.I_T_NEXUS_RESET) {
        port.nexusLost();
      }
    }
    fail(failure.reason());
  }

  void fail(String reason) {
    requireNonNull(exchange).cancel();
    end(false);
    response.fail(reason);
  }

  private void timedOut() {
    fail("no response within " + Command.inWords(port.driver.settings.taskTimeout));
  }

  private void end(boolean completed) {
    timeout.discard();
    port.release(request.tag());
    if (abort != null && completed) {
      abort.completed(request.function());
    } else if (abort != null) {
      abort.failed();
    }
  }
}
