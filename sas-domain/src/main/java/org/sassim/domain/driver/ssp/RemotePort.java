package org.sassim.domain.driver.ssp;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import org.sassim.domain.recovery.Trouble;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;

/** The driver's side of one I_T nexus: its tags, and the commands and functions that hold them. */
final class RemotePort {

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

  final SspDriver driver;
  final SasAddress address;
  final RecoveryQueue recoveries;
  int resetsSinceLastStatus;

  private final Map<Integer, SspCommand> commands = new LinkedHashMap<>();
  private final Map<Integer, ManagementTask> tasks = new LinkedHashMap<>();
  private final Set<Lun> withoutTlrControl = new LinkedHashSet<>();
  private long sends;

  /** While an abort is under way, new commands wait, so that it is clear which it ends. */
  private int fences;

  /** Whether the target may still hold commands that failed here with an I_T nexus loss. */
  private boolean owesNexusReset;

  RemotePort(SspDriver driver, SasAddress address) {
    this.driver = driver;
    this.address = address;
    this.recoveries = new RecoveryQueue(driver);
  }

  Pending<ScsiResult> send(ScsiRequest request) {
    checkRoom(MOST_OUTSTANDING);
    if (mustResetNexus()) {
      // The function must not take a tag that the command has asked for.
      if (request.tag().equals(OptionalInt.of(nextTag()))) {
        driver.lastTags.put(address, nextTag());
      }
      resetNexus();
    }
    int tag = request.tag().orElseGet(this::freeTag);
    checkArgument(
        !isInUse(tag), "%s already uses tag %s with %s", driver.adapter.name(), tag, address);
    SspCommand command = new SspCommand(this, tag, request);
    commands.put(tag, command);
    if (fences == 0) {
      command.send();
    }
    return command.result();
  }

  @CanIgnoreReturnValue
  Pending<TaskResponse> manage(TaskFunction function, Lun lun, int tagToManage) {
    checkRoom(TAGS - 1);
    int first = freeTag();
    int tag = function.usesTagToManage() && first == tagToManage ? freeTag() : first;
    Predicate<SspCommand> inScope =
        command ->
            (!function.usesLogicalUnit() || command.request().lun().equals(lun))
                && (!function.usesTagToManage() || command.tag() == tagToManage);
    ManagementTask task =
        new ManagementTask(
            this,
            function,
            tag,
            route -> driver.adapter.manage(route, tag, function, lun, tagToManage),
            ABORTS.contains(function) ? new Abort(inScope) : null);
    tasks.put(tag, task);
    return task.start();
  }

  Pending<Void> hardReset() {
    Abort abort = new Abort(command -> true);
    return driver
        .paths
        .hardReset(address)
        .onSuccess(unused -> abort.completed("a hard reset"))
        .onFailure(
            unused -> {
              nexusLost(); // The port is out of reach, and may keep its commands.
              abort.failed();
            });
  }

  Route route() {
    return driver.paths.routeTo(address);
  }

  /** Tells which of two commands went out first. */
  long nextSendNumber() {
    return sends++;
  }

  /** Has recovery look at each command that the target may have had. */
  void doubt(String why) {
    doubt(why, command -> true);
  }

  void doubt(String why, Predicate<SspCommand> which) {
    for (SspCommand command : commands.values()) {
      if (command.wasTransmitted() && which.test(command)) {
        recoveries.add(
            command,
            Trouble.IN_DOUBT,
            Failure.of(
                Failure.Kind.ABORTED, "the target dropped the command, as found after " + why));
      }
    }
  }

  void failCommands(Failure failure) {
    ImmutableList.copyOf(commands.values()).forEach(command -> command.fail(failure));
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
    return withoutTlrControl.contains(lun) ? TlrControl.MODE_PAGE : driver.settings.tlrControl();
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
    manage(TaskFunction.I_T_NEXUS_RESET, Lun.ZERO, 0);
  }

  /** Tags go round, so that a late frame finds no new owner of its tag (10.2.2). */
  private int freeTag() {
    int tag;
    do {
      tag = nextTag();
      driver.lastTags.put(address, tag);
    } while (isInUse(tag));
    return tag;
  }

  private int nextTag() {
    return (driver.lastTags.getOrDefault(address, 0) + 1) % TAGS;
  }

  private boolean isInUse(int tag) {
    return commands.containsKey(tag) || tasks.containsKey(tag);
  }

  private void checkRoom(int limit) {
    checkState(
        commands.size() + tasks.size() < limit,
        "%s has no free tag for %s; let some commands end first",
        driver.adapter.name(),
        address);
  }

  /** The commands that a function or reset will end, if it completes. It may be none. */
  final class Abort {
    private final List<SspCommand> doomed;

    private Abort(Predicate<SspCommand> aborts) {
      doomed = commands.values().stream().filter(aborts).toList();
      fences++;
      // No write data may follow the TASK frame that aborts its command (9.2.2.4).
      doomed.forEach(SspCommand::holdWriteData);
    }

    void completed(Object by) {
      doomed.forEach(command -> command.abortedBy(by));
      liftFence();
    }

    void failed() {
      doomed.forEach(SspCommand::releaseWriteData);
      liftFence();
    }

    private void liftFence() {
      if (--fences == 0) {
        commands.values().stream().filter(SspCommand::isHeldBack).forEach(SspCommand::send);
      }
    }
  }
}
