package org.sassim.planted;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.PhyOperation;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** The driver's commands for one SSP target port: their tags, timeouts and recovery. */
final class SspQueue {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration TASK_TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_DEPTH = 32;
  private static final int TAGS = 0x10000;

  private record Job(ScsiRequest request, Promise<ScsiResult> result) {}

  private static final class Command {
    final Job job;
    final int tag;
    final SspSubmission<ScsiResult> sent;

    /** Why it is being aborted. It ends with this, whichever step of recovery works. */
    Failure trouble;

    Command(Job job, int tag, SspSubmission<ScsiResult> sent) {
      this.job = job;
      this.tag = tag;
      this.sent = sent;
    }
  }

  private final HostAdapter adapter;
  private final Scheduler scheduler;
  private final DomainScan scan;
  private final SasAddress port;
  private final Bugs bugs;
  private final Queue<Job> waiting = new ArrayDeque<>();
  private final Map<Integer, Command> active = new LinkedHashMap<>();
  private final Queue<Runnable> recoveries = new ArrayDeque<>();
  private int depth = MAX_DEPTH;
  private int nextTag;

  /** The target may hold commands that we have given up. */
  private boolean mayHoldOrphans;

  SspQueue(HostAdapter adapter, DomainScan scan, SasAddress port, Bugs bugs) {
    this.adapter = adapter;
    this.scheduler = adapter.scheduler();
    this.scan = scan;
    this.port = port;
    this.bugs = bugs;
    // The target may still answer commands from before this host's power cycle.
    this.nextTag = scheduler.random().nextInt(TAGS);
  }

  Pending<ScsiResult> submit(ScsiRequest request) {
    Job job = new Job(request, scheduler.promise(request::toString));
    waiting.add(job);
    issue();
    return job.result.pending();
  }

  private void issue() {
    if (mayHoldOrphans && recoveries.isEmpty() && !waiting.isEmpty()) {
      recover(this::resetPort);
    }
    while (recoveries.isEmpty() && !waiting.isEmpty() && active.size() < depth) {
      Job job = waiting.remove();
      int tag = job.request.tag().orElseGet(this::takeTag);
      Command command =
          new Command(job, tag, adapter.scsi(scan.routeTo(port), job.request.withTag(tag)));
      active.put(tag, command);
      command.sent.onUnacknowledged(failure -> recover(() -> query(command)));
      command.sent.onSuccess(result -> completed(command, result));
      watch(command);
    }
  }

  /** Tags are used in turn, since a target repeats a RESPONSE frame whose ACK it missed. */
  private int takeTag() {
    if (bugs.has(Bug.TAG_REUSED_AT_ONCE)) {
      nextTag = 0;
    }
    int tag;
    do {
      tag = nextTag++ % TAGS;
    } while (active.containsKey(tag));
    return tag;
  }

  private void watch(Command command) {
    command
        .sent
        .timeout(command.job.request.timeout().orElse(TIMEOUT))
        .onFailure(failed -> troubled(command, failed));
  }

  private boolean isActive(Command command) {
    return active.get(command.tag) == command;
  }

  private void completed(Command command, ScsiResult result) {
    if (active.remove(command.tag, command)) {
      if (result.status() == ScsiStatus.TASK_SET_FULL || result.status() == ScsiStatus.BUSY) {
        depth = Math.max(bugs.has(Bug.QUEUE_DEPTH_FALLS_TO_ZERO) ? 0 : 1, active.size());
      } else if (result.isGood()) {
        depth = Math.min(MAX_DEPTH, depth + 1);
      }
      command.job.result.succeed(result);
      issue();
    }
  }

  private void troubled(Command command, OperationFailedException failed) {
    if (!isActive(command)) {
      return;
    }
    boolean timedOut = failed.kind() == Failure.Kind.TIMED_OUT;
    if (timedOut && bugs.has(Bug.ANSWERED_COMMAND_NEVER_TIMES_OUT) && command.sent.wasAnswered()) {
      watch(command);
    } else if (timedOut && bugs.has(Bug.TAG_REUSED_AFTER_TIMEOUT)) {
      fail(command, failed.failure());
      nextTag = command.tag;
      issue();
    } else if (!command.sent.wasTransmitted() || Driver.isUnreachable(failed)) {
      mayHoldOrphans |= command.sent.wasTransmitted();
      fail(command, failed.failure());
      issue();
    } else {
      command.sent.holdWriteData(true);
      command.trouble = failed.failure();
      recover(() -> abort(command));
    }
  }

  private void fail(Command command, Failure failure) {
    if (active.remove(command.tag, command)) {
      command.sent.forget();
      command.job.result.fail(command.trouble == null ? failure : command.trouble);
    }
  }

  private void failAll(Failure failure) {
    List.copyOf(active.values()).forEach(command -> fail(command, failure));
  }

  /** Runs steps of recovery one at a time, as blocking code. No command goes out meanwhile. */
  private void recover(Runnable step) {
    recoveries.add(step);
    if (recoveries.size() > 1) {
      return;
    }
    scheduler.start(
        "SCSI recovery",
        () -> {
          for (; !recoveries.isEmpty(); recoveries.remove()) {
            try {
              recoveries.element().run();
            } catch (OperationFailedException unreachable) {
              mayHoldOrphans = true;
              failAll(unreachable.failure());
              while (!waiting.isEmpty()) {
                waiting.remove().result.fail(unreachable.failure());
              }
            }
          }
          issue();
        });
  }

  /** Finds out whether a COMMAND frame without ACK or NAK has arrived (9.2.4.2). */
  private void query(Command command) {
    if (!isActive(command)) {
      return;
    }
    if (bugs.has(Bug.COMMAND_RESENT_WITHOUT_QUERY)) {
      command.sent.resend();
      return;
    }
    ResponseCode answer = attempt(TaskFunction.QUERY_TASK, command.job.request.lun(), command.tag);
    if (answer == ResponseCode.FUNCTION_COMPLETE && !command.sent.wasAnswered()) {
      command.sent.resend();
    } else if (answer != ResponseCode.FUNCTION_SUCCEEDED) {
      command.trouble = Failure.of(Failure.Kind.UNACKNOWLEDGED, "the command may be lost");
      abort(command);
    }
  }

  private void abort(Command command) {
    Lun lun = command.job.request.lun();
    if (!isActive(command)) {
      return;
    }
    if (attempt(TaskFunction.ABORT_TASK, lun, command.tag) != ResponseCode.FUNCTION_COMPLETE
        && attempt(TaskFunction.LOGICAL_UNIT_RESET, lun, 0) != ResponseCode.FUNCTION_COMPLETE) {
      resetPort();
    }
  }

  private void resetPort() {
    if (attempt(TaskFunction.I_T_NEXUS_RESET, Lun.ZERO, 0) != ResponseCode.FUNCTION_COMPLETE) {
      if (!bugs.has(Bug.NO_HARD_RESET)) {
        scan.reset(port, PhyOperation.HARD_RESET);
        scheduler.sleep(Duration.ofMillis(500));
      }
      failAll(Failure.of(Failure.Kind.ABORTED, "its port was reset"));
    }
    mayHoldOrphans = false;
  }

  /** Takes silence for a failed function, and throws only if the port is out of reach. */
  private ResponseCode attempt(TaskFunction function, Lun lun, int tag) {
    try {
      return manage(function, lun, tag).code();
    } catch (OperationFailedException failed) {
      if (Driver.isUnreachable(failed)) {
        throw failed;
      }
      return ResponseCode.FUNCTION_FAILED;
    }
  }

  /** Sends a task management function, and fails the commands that it has aborted. It blocks. */
  TaskResponse manage(TaskFunction function, Lun lun, int tag) {
    List<Command> doomed =
        active.values().stream().filter(command -> aborts(function, lun, tag, command)).toList();
    doomed.forEach(command -> command.sent.holdWriteData(true));
    SspSubmission<TaskResponse> sent =
        adapter.manage(scan.routeTo(port), takeTag(), function, lun, tag);
    sent.onUnacknowledged(failure -> sent.resend());
    TaskResponse response;
    try {
      response = sent.timeout(TASK_TIMEOUT).await();
    } finally {
      sent.forget();
    }
    if (response.code() == ResponseCode.FUNCTION_COMPLETE) {
      for (Command command : doomed) {
        if (bugs.has(Bug.RESET_LOSES_COMMANDS) && command.trouble == null) {
          active.remove(command.tag, command);
          command.sent.forget();
        }
        fail(command, Failure.of(Failure.Kind.ABORTED, "aborted by " + function));
      }
    }
    return response;
  }

  private static boolean aborts(TaskFunction function, Lun lun, int tag, Command command) {
    return switch (function) {
      case ABORT_TASK -> command.tag == tag;
      case ABORT_TASK_SET, CLEAR_TASK_SET, LOGICAL_UNIT_RESET ->
          command.job.request.lun().equals(lun);
      case I_T_NEXUS_RESET -> true;
      default -> false;
    };
  }
}
