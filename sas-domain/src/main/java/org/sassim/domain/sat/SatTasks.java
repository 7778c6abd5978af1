package org.sassim.domain.sat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * The task manager of a translated logical unit (SAT-2), with what a reset changes.
 *
 * <p>ATA can abort a command only by a reset, which aborts them all. The commands that the function
 * did not name are then sent again.
 */
final class SatTasks {
  private static final TaskResponse COMPLETE = new TaskResponse(ResponseCode.FUNCTION_COMPLETE, 0);

  /** The D_SENSE bit. */
  boolean descriptorSense;

  /** The unit attention that the next command gets. */
  @Nullable AdditionalSense attention;

  private final Scheduler scheduler;
  private final AtaDisk slot;
  private final Set<Exchange> open = new LinkedHashSet<>();

  SatTasks(Scheduler scheduler, AtaDisk slot) {
    this.scheduler = scheduler;
    this.slot = slot;
  }

  Exchange add(ScsiRequest request, long mark, Promise<ScsiResult> result) {
    Exchange exchange = new Exchange(request, mark, result, this);
    open.add(exchange);
    return exchange;
  }

  void remove(Exchange exchange) {
    open.remove(exchange);
  }

  /** Takes note of a reset, or of another disk in the slot. */
  void reset(AdditionalSense cause) {
    attention = cause;
    descriptorSense = false;
  }

  Pending<TaskResponse> manage(TaskFunction function, Lun lun, int tag) {
    if (function.usesLogicalUnit() && !lun.equals(Lun.ZERO)) {
      return answer(ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER);
    }
    List<Exchange> meant =
        open.stream()
            .filter(
                each ->
                    !function.usesTagToManage() || each.request().tag().equals(OptionalInt.of(tag)))
            .toList();
    return switch (function) {
      case ABORT_TASK, ABORT_TASK_SET, CLEAR_TASK_SET ->
          abort(function, meant, /* resets= */ false);
      case LOGICAL_UNIT_RESET -> {
        reset(AdditionalSense.BUS_DEVICE_RESET_FUNCTION_OCCURRED);
        yield abort(function, meant, /* resets= */ true);
      }
      case I_T_NEXUS_RESET -> {
        attention = AdditionalSense.I_T_NEXUS_LOSS_OCCURRED;
        yield abort(function, meant, /* resets= */ true);
      }
      case QUERY_TASK, QUERY_TASK_SET ->
          answer(
              meant.isEmpty() ? ResponseCode.FUNCTION_COMPLETE : ResponseCode.FUNCTION_SUCCEEDED);
      case QUERY_ASYNCHRONOUS_EVENT ->
          scheduler.completed(attention == null ? COMPLETE : describe(attention));
      case CLEAR_ACA -> answer(ResponseCode.FUNCTION_NOT_SUPPORTED);
    };
  }

  private Pending<TaskResponse> answer(ResponseCode code) {
    return scheduler.completed(new TaskResponse(code, 0));
  }

  /** UADE DEPTH says one; the sense key and the additional sense code follow (SAM-4). */
  private static TaskResponse describe(AdditionalSense attention) {
    return new TaskResponse(
        ResponseCode.FUNCTION_SUCCEEDED,
        1 << 20 | SenseKey.UNIT_ATTENTION.code() << 16 | attention.code());
  }

  private Pending<TaskResponse> abort(TaskFunction function, List<Exchange> meant, boolean resets) {
    meant.forEach(each -> each.fail(Failure.of(Failure.Kind.ABORTED, function + " aborted it")));
    List<Pending<AtaResult>> out =
        withdraw(meant.stream().map(each -> each.issued).filter(Objects::nonNull).toList());
    if (out.isEmpty() && !resets) {
      return scheduler.completed(COMPLETE);
    }
    open.forEach(other -> other.isBystander = true);
    Promise<TaskResponse> response = scheduler.promise(() -> function + " for " + slot.address());
    slot.softReset()
        .onSuccess(signature -> completeAfter(withdraw(out), response))
        .onFailure(cause -> response.fail(cause.failure()));
    return response.pending();
  }

  /**
   * Takes back the commands that only wait in the driver, and returns those that have not ended.
   */
  private List<Pending<AtaResult>> withdraw(List<Pending<AtaResult>> commands) {
    slot.withdraw(commands);
    return commands.stream().filter(command -> !command.isDone()).toList();
  }

  /**
   * Responds once these ATA commands have ended. A user's driver cannot be made to withdraw them,
   * and none may reach the disk after the response.
   */
  private static void completeAfter(
      List<Pending<AtaResult>> commands, Promise<TaskResponse> response) {
    Optional<Pending<AtaResult>> next =
        commands.stream().filter(command -> !command.isDone()).findFirst();
    if (next.isEmpty()) {
      response.succeed(COMPLETE);
    } else {
      next.get()
          .onSuccess(ended -> completeAfter(commands, response))
          .onFailure(ended -> completeAfter(commands, response));
    }
  }
}
