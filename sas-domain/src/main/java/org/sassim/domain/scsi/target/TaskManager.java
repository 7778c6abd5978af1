package org.sassim.domain.scsi.target;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.function.Predicate;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.target.TargetTask;

/** The task management functions that concern one logical unit (table 168, SAM-4). */
final class TaskManager {
  private static final TaskResponse COMPLETE = new TaskResponse(ResponseCode.FUNCTION_COMPLETE, 0);
  private static final TaskResponse SUCCEEDED =
      new TaskResponse(ResponseCode.FUNCTION_SUCCEEDED, 0);
  private static final TaskResponse REJECTED =
      new TaskResponse(ResponseCode.FUNCTION_NOT_SUPPORTED, 0);

  private static final Layout EVENT = new Layout("QUERY ASYNCHRONOUS EVENT information", 3);
  private static final Field DEPTH = EVENT.bits("UADE DEPTH", 0, 5, 4);
  private static final Field KEY = EVENT.bits("SENSE KEY", 0, 3, 0);
  private static final Field CODE = EVENT.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 1, 2);
  private static final int MORE_THAN_ONE = 2;

  static TaskResponse execute(Unit unit, Nexus nexus, TargetTask request) {
    TaskSet tasks = unit.tasks();
    Predicate<Task> own = task -> task.nexus().equals(nexus);
    Predicate<Task> named = own.and(task -> task.tag() == request.tagToManage());
    return switch (request.function()) {
      case ABORT_TASK -> after(() -> tasks.abort(named, nexus));
      case ABORT_TASK_SET -> after(() -> tasks.abort(own, nexus));
      case CLEAR_TASK_SET -> after(() -> unit.abortFor(nexus, task -> true));
      case LOGICAL_UNIT_RESET -> after(() -> unit.target().resetUnit(unit, nexus));
      case I_T_NEXUS_RESET -> after(() -> unit.target().nexusLost(nexus));
      case CLEAR_ACA ->
          tasks.faulted() == null || nexus.equals(tasks.faulted())
              ? after(tasks::clearAca)
              : REJECTED;
      case QUERY_TASK -> tasks.contains(named) ? SUCCEEDED : COMPLETE;
      case QUERY_TASK_SET -> tasks.contains(own) ? SUCCEEDED : COMPLETE;
      case QUERY_ASYNCHRONOUS_EVENT -> describe(unit.attentions().of(nexus));
    };
  }

  private static TaskResponse after(Runnable function) {
    function.run();
    return COMPLETE;
  }

  private static TaskResponse describe(List<Integer> attentions) {
    if (attentions.isEmpty()) {
      return COMPLETE;
    }
    byte[] bytes = EVENT.allocate();
    DEPTH.set(bytes, Math.min(attentions.size(), MORE_THAN_ONE));
    KEY.set(bytes, SenseKey.UNIT_ATTENTION.code());
    CODE.set(bytes, attentions.get(0));
    return new TaskResponse(
        ResponseCode.FUNCTION_SUCCEEDED, Ints.fromBytes((byte) 0, bytes[0], bytes[1], bytes[2]));
  }

  private TaskManager() {}
}
