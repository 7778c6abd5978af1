package org.sassim.domain.scsi.target;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.medium.MediumView;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.UnitPages;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.scsi.server.Reply;
import org.sassim.transport.scsi.server.Senses;

/** A logical unit: its task set, its unit attentions and its mode pages, around a device server. */
public final class Unit implements LogicalUnit {
  private final ScsiTarget target;
  private final Lun lun;
  private final UnitPages pages;
  private final TaskSet tasks;
  private final UnitAttentions attentions = new UnitAttentions();
  private final List<Runnable> resetCallbacks = new ArrayList<>(1);
  private final @Nullable Medium medium;
  private DeviceServer server = task -> task.complete(ScsiStatus.BUSY);
  private @Nullable Fence fence;
  private int failedTransfers;

  Unit(ScsiTarget target, Lun lun, @Nullable Medium medium) {
    this.medium = medium;
    this.target = target;
    this.lun = lun;
    this.pages = new UnitPages(target.options().transportLayerRetries());
    this.tasks = new TaskSet(this, target.options().queueDepth());
  }

  /** Gives the unit what a model makes of the built-in device server. */
  public void serve(
      DeviceServer builtIn, BiFunction<LogicalUnit, DeviceServer, DeviceServer> model) {
    DeviceServer made = model.apply(this, builtIn);
    checkArgument(made != null, "the factory of its device server returned null");
    server = made;
  }

  /** From now on each command must pass this before it reaches any device server. */
  public void setFence(Fence fence) {
    this.fence = fence;
  }

  public ScsiTarget target() {
    return target;
  }

  public Site site() {
    return target.site();
  }

  public UnitPages pages() {
    return pages;
  }

  /** The commands that it ended because their data did not cross the wire as it should. */
  public long failedTransfers() {
    return Integer.toUnsignedLong(failedTransfers);
  }

  public void clearFailedTransfers() {
    failedTransfers = 0;
  }

  /** Whether the task set holds a command. */
  public boolean isBusy() {
    return !tasks.isEmpty();
  }

  /**
   * Tells every I_T nexus but that of a command what the command changed.
   *
   * @param allUnits whether the change is to something that all logical units share
   */
  public void tellOthers(ScsiTask cause, AdditionalSense change, boolean allUnits) {
    Nexus own = Nexus.of(cause);
    boolean established = false;
    for (Unit unit : allUnits ? target.units() : List.of(this)) {
      established |= unit.attentions.establish(change.code(), nexus -> !nexus.equals(own));
    }
    if (established) {
      target.announceEvent();
    }
  }

  /** Establishes a unit attention for some I_T nexuses. */
  public void tell(Collection<Nexus> nexuses, AdditionalSense change) {
    if (attentions.establish(change.code(), nexuses::contains)) {
      target.announceEvent();
    }
  }

  /** Aborts the commands of some I_T nexuses, but for the one that asks for it. */
  public void abortCommandsOf(Collection<Nexus> nexuses, ScsiTask cause) {
    Nexus own = Nexus.of(cause);
    Predicate<Task> isCause = task -> task.nexus().equals(own) && task.tag() == cause.tag();
    abortFor(own, isCause.negate().and(task -> nexuses.contains(task.nexus())));
  }

  /** Answers REPORT LUNS. */
  public void reportLuns(ScsiTask task) {
    List<Lun> luns = target.units().stream().map(Unit::lun).toList();
    TaskServices.send(task, Reply.toReportLuns(task.cdb(), luns));
  }

  @Override
  public Lun lun() {
    return lun;
  }

  @Override
  public DiskMedium medium() {
    checkState(medium != null, "%s is no disk, and has no medium", this);
    return new MediumView(this, medium);
  }

  @Override
  public Scheduler scheduler() {
    return site().scheduler();
  }

  @Override
  public void establishUnitAttention(int additionalCode) {
    checkArgument(
        additionalCode >= 0 && additionalCode <= 0xFFFF,
        "%s: an additional sense code with its qualifier has two bytes, but is %s",
        this,
        additionalCode);
    attentions.establish(additionalCode, nexus -> true);
    target.announceEvent();
  }

  @Override
  public void onReset(Runnable callback) {
    resetCallbacks.add(requireNonNull(callback));
  }

  @Override
  public String toString() {
    return site() + " " + lun;
  }

  void transferFailed() {
    failedTransfers++;
  }

  TaskSet tasks() {
    return tasks;
  }

  UnitAttentions attentions() {
    return attentions;
  }

  /**
   * Aborts commands at the request of one I_T nexus. Other nexuses whose commands are cleared get a
   * unit attention.
   */
  void abortFor(Nexus cause, Predicate<Task> chosen) {
    tell(tasks.abort(chosen, cause), AdditionalSense.COMMANDS_CLEARED_BY_ANOTHER_INITIATOR);
  }

  /** A logical unit reset, whatever its cause. */
  void reset(AdditionalSense reason, @Nullable Nexus cause) {
    tasks.abort(task -> true, cause);
    tasks.clearAca();
    pages.all().forEach(ModePage::restore);
    attentions.establish(reason.code(), nexus -> true);
    if (fence != null) {
      fence.reset(reason == AdditionalSense.POWER_ON_OCCURRED);
    }
    List.copyOf(resetCallbacks).forEach(site()::runModelLater);
  }

  void nexusLost(Nexus lost) {
    tasks.abort(task -> task.nexus().equals(lost), null);
    if (lost.equals(tasks.faulted())) {
      tasks.clearAca();
    }
    attentions.establish(AdditionalSense.I_T_NEXUS_LOSS_OCCURRED.code(), lost::equals);
    if (fence != null) {
      fence.nexusLost(lost);
    }
  }

  /** Processes a task that has just been enabled. */
  void execute(Task task) {
    int operation = task.operationCode();
    List<Integer> pending = attentions.of(task.nexus());
    // Of the unit attentions, only that of a reset goes before a conflict (SAM-4).
    if (fence != null
        && !attentions.tellsOfReset(task.nexus())
        && fence.stops(task.nexus(), task.command().cdb())) {
      task.complete(ScsiStatus.RESERVATION_CONFLICT);
    } else if (!pending.isEmpty() && !Opcode.passesUnitAttention(operation)) {
      Sense attention = Sense.of(SenseKey.UNIT_ATTENTION, pending.remove(0));
      if (operation == Opcode.REQUEST_SENSE.code()) {
        TaskServices.send(task, Reply.toRequestSense(task.cdb(), attention));
      } else {
        task.fail(attention);
      }
    } else if (Cdb.hasControlBit(task.command().cdb(), Cdb.LINK)) {
      task.fail(Sense.invalidFieldInCdb(Cdb.controlByte(operation), 0));
    } else if (operation == Opcode.REPORT_LUNS.code()) {
      reportLuns(task);
    } else {
      site()
          .runModelLater(
              () -> {
                if (!task.hasEnded()) {
                  server.execute(task);
                }
              });
    }
  }

  /** Answers for a logical unit number that has no logical unit (SAM-4). */
  void executeAsAbsent(Task task) {
    Sense absent = Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED);
    if (task.operationCode() == Opcode.INQUIRY.code()) {
      InquiryCommand.execute(task, target, Inquiry.NO_UNIT, Map.of());
    } else if (task.operationCode() == Opcode.REQUEST_SENSE.code()) {
      TaskServices.send(task, Reply.toRequestSense(task.cdb(), absent));
    } else {
      task.fail(absent);
    }
  }
}
