package org.sassim.domain.driver;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.Trouble;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.initiator.TaskRequest;

/** The driver's side of one I_T nexus: its tags, and the commands and functions that hold them. */
final class RemotePort {
  static final String POWER_LOST = "the initiator lost power";

  private static final int TAGS = 0x1_0000;

  /** Leaves tags for the functions that recover the commands. */
  private static final int MOST_OUTSTANDING = TAGS - 16;

  private static final ImmutableSet<TaskFunction> ABORTS =
      Sets.immutableEnumSet(
          TaskFunction.ABORT_TASK,
          TaskFunction.ABORT_TASK_SET,
          TaskFunction.CLEAR_TASK_SET,
          TaskFunction.LOGICAL_UNIT_RESET,
          TaskFunction.I_T_NEXUS_RESET);

  final ScsiDriver driver;
  final SasAddress address;
  final RecoveryQueue recoveries;
  int resetsSinceLastStatus;

  private final Map<Integer, Command> commands = new LinkedHashMap<>();
  private final Map<Integer, ManagementTask> tasks = new LinkedHashMap<>();
  private final Set<Lun> withoutTlrControl = new LinkedHashSet<>();
  private int lastTag;
  private boolean powered = true;

  /** While an abort is under way, new commands wait, so that it is clear which it ends. */
  private int fences;

  /** Whether the target may still hold commands that failed here with an I_T nexus loss. */
  private boolean owesNexusReset;

  RemotePort(ScsiDriver driver, SasAddress address) {
    this.driver = driver;
    this.address = address;
    this.recoveries = new RecoveryQueue(driver);
  }

  void send(ScsiRequest request, Consumer<ScsiResult> onResult, Consumer<Failure> onFailure) {
    checkRoom(MOST_OUTSTANDING);
    if (mustResetNexus()) {
      // The function must not take a tag that the command has asked for.
      if (request.tag().equals(OptionalInt.of((lastTag + 1) % TAGS))) {
        lastTag = request.tag().getAsInt();
      }
      resetNexus();
    }
    int tag = request.tag().orElseGet(this::freeTag);
    checkArgument(!isInUse(tag), "%s already uses tag %s with %s", driver.site, tag, address);
    Command command = new Command(this, tag, request, onResult, onFailure);
    commands.put(tag, command);
    if (fences == 0) {
      command.send();
    }
  }

  void manage(TaskFunction function, Lun lun, int tagToManage, Promise<TaskResponse> response) {
    if (!powered) {
      response.fail(POWER_LOST);
      return;
    }
    checkRoom(TAGS - 1);
    int tag = freeTag();
    if (function.usesTagToManage() && tag == tagToManage) {
      tag = freeTag();
    }
    TaskRequest request = new TaskRequest(address, tag, lun, function, tagToManage);
    Abort abort =
        ABORTS.contains(function) ? new Abort(command -> isAbortedBy(request, command)) : null;
    ManagementTask task = new ManagementTask(this, request, abort, response);
    tasks.put(tag, task);
    task.send();
  }

  Pending<Void> hardReset() {
    if (!powered) {
      Promise<Void> refused = driver.site.scheduler().promise(() -> "a hard reset");
      refused.fail(POWER_LOST);
      return refused.pending();
    }
    Abort abort = new Abort(command -> true);
    return driver
        .hardReset
        .apply(address)
        .onSuccess(unused -> abort.completed("a hard reset"))
        .onFailure(unused -> abort.failed());
  }

  /** Has recovery look at each command that the target may have had. */
  void doubt(String why) {
    doubt(why, command -> true);
  }

  void doubt(String why, Predicate<Command> which) {
    for (Command command : commands.values()) {
      if (command.wasTransmitted() && which.test(command)) {
        recoveries.add(
            command,
            Trouble.IN_DOUBT,
            new Failure(
                FailedAttempt.Cause.ABORTED,
                "the target dropped the command, as found after " + why));
      }
    }
  }

  void failCommands(Failure failure) {
    ImmutableList.copyOf(commands.values()).forEach(command -> command.fail(failure));
  }

  void powerOff() {
    powered = false;
    failCommands(new Failure(FailedAttempt.Cause.GIVEN_UP, POWER_LOST));
    ImmutableList.copyOf(tasks.values()).forEach(task -> task.fail(POWER_LOST));
  }

  /**
   * The port after a power cycle. Its tags go on, since the target may still hold the last ones.
   */
  RemotePort successor() {
    RemotePort next = new RemotePort(driver, address);
    next.lastTag = lastTag;
    return next;
  }

  /** Has the next command wait for an I_T NEXUS RESET (4.5). */
  void nexusLost() {
    owesNexusReset = true;
  }

  /** The reset is due in the next connection, also in one that the target opens (4.5). */
  void heardFrom() {
    if (mustResetNexus()) {
      resetNexus();
    }
  }

  void release(int tag) {
    commands.remove(tag);
    tasks.remove(tag);
  }

  TlrControl tlrControl(Lun lun) {
    return withoutTlrControl.contains(lun) ? TlrControl.MODE_PAGE : driver.settings.tlrControl;
  }

  /** A logical unit older than SAS-2 takes the field for reserved bits (9.2.1). */
  void stopUsingTlrControl(Lun lun) {
    withoutTlrControl.add(lun);
  }

  private boolean mustResetNexus() {
    return owesNexusReset && commands.isEmpty() && tasks.isEmpty();
  }

  /** An old write that the target finished later would overwrite newer data. */
  private void resetNexus() {
    owesNexusReset = false;
    TaskFunction function = TaskFunction.I_T_NEXUS_RESET;
    manage(function, Lun.ZERO, 0, driver.site.scheduler().promise(function::toString));
  }

  private static boolean isAbortedBy(TaskRequest request, Command command) {
    TaskFunction function = request.function();
    return (!function.usesLogicalUnit() || command.request().lun().equals(request.lun()))
        && (!function.usesTagToManage() || command.tag() == request.tagToManage());
  }

  /** Tags go round, so that a late frame finds no new owner of its tag (10.2.2). */
  private int freeTag() {
    do {
      lastTag = (lastTag + 1) % TAGS;
    } while (isInUse(lastTag));
    return lastTag;
  }

  private boolean isInUse(int tag) {
    return commands.containsKey(tag) || tasks.containsKey(tag);
  }

  private void checkRoom(int limit) {
    checkState(
        commands.size() + tasks.size() < limit,
        "%s has no free tag for %s; let some commands end first",
        driver.site,
        address);
  }

  /** The commands that a function or reset will end, if it completes. It may be none. */
  final class Abort {
    private final List<Command> doomed;

    private Abort(Predicate<Command> aborts) {
      doomed = commands.values().stream().filter(aborts).toList();
      fences++;
      // No write data may follow the TASK frame that aborts its command (9.2.2.4).
      doomed.forEach(Command::holdWriteData);
    }

    void completed(Object by) {
      doomed.forEach(command -> command.abortedBy(by));
      liftFence();
    }

    void failed() {
      doomed.forEach(Command::releaseWriteData);
      liftFence();
    }

    private void liftFence() {
      if (--fences == 0) {
        commands.values().stream().filter(Command::isHeldBack).forEach(Command::send);
      }
    }
  }
}
