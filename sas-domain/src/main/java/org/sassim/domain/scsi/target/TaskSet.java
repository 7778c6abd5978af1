package org.sassim.domain.scsi.target;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Timer;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.server.Senses;

/**
 * The commands of one logical unit, from all I_T nexuses, and when each may run: the task
 * attributes and auto contingent allegiance of SAM-4.
 */
final class TaskSet {
  private final Unit unit;
  private final int depth;
  private final List<Task> tasks = new ArrayList<>();
  private final Timer reconsider;
  private int room;

  /** The nexus that holds an ACA. */
  private @Nullable Nexus faulted;

  /** Whether a task may be dormant or blocked, or holds up those that come later. */
  private boolean constrained;

  TaskSet(Unit unit, int depth) {
    this.unit = unit;
    this.depth = depth;
    this.room = depth;
    this.reconsider = unit.site().timer("its turn to start commands", this::enableTasks);
  }

  void receive(Task task) {
    ScsiStatus refusal = refusalOf(task);
    if (refusal != null) {
      task.abort(unit.target().isFailing() ? null : refusal);
      return;
    }
    tasks.add(task);
    constrained |= task.attribute() != TaskAttribute.SIMPLE || blocks(task);
    if (constrained) {
      reconsider.trigger();
    } else {
      start(task);
    }
  }

  void limitTo(int commands) {
    room = Math.min(depth, commands);
  }

  boolean isEmpty() {
    return tasks.isEmpty();
  }

  boolean contains(Predicate<Task> chosen) {
    return tasks.stream().anyMatch(chosen);
  }

  /** Whether a task may neither move data nor send its status now. */
  boolean blocks(Task task) {
    return unit.target().isFailing() || (faulted != null && task.attribute() != TaskAttribute.ACA);
  }

  @Nullable Nexus faulted() {
    return faulted;
  }

  void completed(Task task, ScsiStatus status) {
    tasks.remove(task);
    if (status == ScsiStatus.CHECK_CONDITION) {
      faulted = task.asksForAca() ? task.nexus() : null;
      constrained |= faulted != null;
    }
    if (constrained) {
      reconsider.trigger();
    }
  }

  /**
   * Aborts the chosen tasks. Those of other nexuses than the cause get TASK ABORTED if the TAS bit
   * is set.
   *
   * @param cause null for an event, which never gives a status
   * @return the other nexuses that lost a task and were not told
   */
  Set<Nexus> abort(Predicate<Task> chosen, @Nullable Nexus cause) {
    Set<Nexus> unaware = new LinkedHashSet<>();
    for (Task task : tasks.stream().filter(chosen).toList()) {
      boolean foreign = cause != null && !task.nexus().equals(cause);
      boolean told = foreign && unit.pages().taskAbortedStatus();
      tasks.remove(task);
      task.abort(told ? ScsiStatus.TASK_ABORTED : null);
      if (foreign && !told) {
        unaware.add(task.nexus());
      }
    }
    wake();
    return unaware;
  }

  void clearAca() {
    faulted = null;
    abort(task -> task.attribute() == TaskAttribute.ACA, null);
  }

  /** Looks for tasks that can go on, after a change outside the task set. */
  void wake() {
    if (!tasks.isEmpty()) {
      constrained = true;
      reconsider.trigger();
    }
  }

  private @Nullable ScsiStatus refusalOf(Task task) {
    boolean aca = task.attribute() == TaskAttribute.ACA;
    if (faulted == null) {
      // TASK SET FULL is only for a nexus that has a task in the set. Others get BUSY (SAM-4).
      return tasks.size() < room
          ? null
          : contains(other -> other.nexus().equals(task.nexus()))
              ? ScsiStatus.TASK_SET_FULL
              : ScsiStatus.BUSY;
    }
    if (!faulted.equals(task.nexus())) {
      return aca || task.asksForAca() ? ScsiStatus.ACA_ACTIVE : ScsiStatus.BUSY;
    }
    return aca && !contains(other -> other.attribute() == TaskAttribute.ACA)
        ? null
        : ScsiStatus.ACA_ACTIVE;
  }

  private void enableTasks() {
    List<Task> before = List.copyOf(tasks);
    boolean headOfQueue = contains(task -> task.attribute() == TaskAttribute.HEAD_OF_QUEUE);
    boolean ordered = false;
    for (Task task : before) {
      boolean mayStart =
          switch (task.attribute()) {
            case HEAD_OF_QUEUE, ACA -> true;
            case ORDERED -> !headOfQueue && task.equals(before.get(0));
            case SIMPLE -> !headOfQueue && !ordered;
          };
      ordered |= task.attribute() == TaskAttribute.ORDERED;
      if (blocks(task)) {
        continue;
      }
      if (task.isEnabled()) {
        task.unblock();
      } else if (mayStart && !task.hasEnded()) {
        start(task);
      }
    }
    constrained =
        faulted != null
            || reconsider.isRunning()
            || contains(task -> !task.isEnabled() || task.attribute() != TaskAttribute.SIMPLE);
  }

  private void start(Task task) {
    task.enable();
    if (task.attribute() == TaskAttribute.ACA && faulted == null) {
      task.fail(Senses.illegalRequest(AdditionalSense.INVALID_MESSAGE_ERROR));
    } else {
      unit.execute(task);
    }
  }
}
