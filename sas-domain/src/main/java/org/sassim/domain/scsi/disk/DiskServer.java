package org.sassim.domain.scsi.disk;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.BackEnd;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.domain.scsi.mode.DiskPages;
import org.sassim.domain.scsi.primary.Peripheral;
import org.sassim.domain.scsi.primary.PhyTestPage;
import org.sassim.domain.scsi.primary.PrimaryCommands;
import org.sassim.domain.scsi.reservation.Reservations;
import org.sassim.domain.scsi.reservation.ReserveCommands;
import org.sassim.domain.scsi.reservation.ReserveInCommand;
import org.sassim.domain.scsi.reservation.ReserveOutCommand;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.phy.kernel.Site;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.CommandTable;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.scsi.server.Reply;

/** The built-in device server of a disk's logical unit. */
final class DiskServer implements DeviceServer, Peripheral {
  private static final CommandTable<BiConsumer<ScsiTask, DiskServer>> COMMANDS =
      PrimaryCommands.<DiskServer>table()
          .with(accessing(MediaAccess.Kind.READ), Opcode.READ_6, Opcode.READ_10, Opcode.READ_16)
          .with(accessing(MediaAccess.Kind.WRITE), Opcode.WRITE_6, Opcode.WRITE_10, Opcode.WRITE_16)
          .with(
              accessing(MediaAccess.Kind.SYNCHRONIZE),
              Opcode.SYNCHRONIZE_CACHE_10,
              Opcode.SYNCHRONIZE_CACHE_16)
          .with(DiskServer::readCapacity, Opcode.READ_CAPACITY_10, Opcode.READ_CAPACITY_16)
          .with(StartStopCommand::execute, Opcode.START_STOP_UNIT)
          .with(reserving(ReserveCommands::reserve), Opcode.RESERVE_6, Opcode.RESERVE_10)
          .with(reserving(ReserveCommands::release), Opcode.RELEASE_6, Opcode.RELEASE_10)
          .with(reserving(ReserveInCommand::readKeys), Opcode.READ_KEYS)
          .with(reserving(ReserveInCommand::readReservation), Opcode.READ_RESERVATION)
          .with(reserving(ReserveInCommand::reportCapabilities), Opcode.REPORT_CAPABILITIES)
          .with(reserving(ReserveInCommand::readFullStatus), Opcode.READ_FULL_STATUS)
          .with(
              (task, disk) -> ReserveOutCommand.execute(task, disk.unit, disk.reservations()),
              Opcode.REGISTER,
              Opcode.RESERVE,
              Opcode.RELEASE,
              Opcode.CLEAR,
              Opcode.PREEMPT,
              Opcode.PREEMPT_AND_ABORT,
              Opcode.REGISTER_AND_IGNORE)
          .with((task, disk) -> disk.buffers().read(task), Opcode.READ_BUFFER)
          .with((task, disk) -> disk.buffers().write(task), Opcode.WRITE_BUFFER)
          .with(DiskServer::reportCommands, Opcode.REPORT_SUPPORTED_COMMANDS)
          .with(
              (task, disk) -> TaskServices.send(task, Reply.toReportSupportedFunctions(task.cdb())),
              Opcode.REPORT_SUPPORTED_FUNCTIONS);

  private final Unit unit;
  private final Medium medium;
  private final DiskPages pages;
  private final BackEnd backEnd;
  private final MediaAccess access;
  private final SaPc power;

  // Most disks of a large domain never need these, so each is made at its first use.
  private @Nullable Reservations reservations;
  private @Nullable BufferCommands buffers;

  DiskServer(Unit unit, Medium medium, Runnable waitChanged) {
    this.unit = unit;
    this.medium = medium;
    Site site = unit.lun().equals(Lun.ZERO) ? unit.site() : unit.site().part(unit.lun().toString());
    this.pages = new DiskPages(medium.settings().hasWriteCache());
    this.backEnd = new BackEnd(site, medium);
    this.access = new MediaAccess(medium, backEnd, unit.pages(), pages);
    this.power =
        new SaPc(site, pages, medium.settings().spinUpTime(), access::isInUse, waitChanged);
    unit.onReset(this::reset);
  }

  BackEnd backEnd() {
    return backEnd;
  }

  SaPc power() {
    return power;
  }

  @Override
  public void execute(ScsiTask task) {
    PrimaryCommands.execute(COMMANDS, task, this);
  }

  @Override
  public Unit unit() {
    return unit;
  }

  @Override
  public int type() {
    return Inquiry.DISK;
  }

  @Override
  public Sense condition() {
    return power.condition();
  }

  @Override
  public Optional<Medium> medium() {
    return Optional.of(medium);
  }

  @Override
  public List<ModePage> modePages() {
    return pages.all();
  }

  @Override
  public void modePagesChanged() {
    power.restartTimers();
    if (!pages.cachesWrites()) {
      backEnd.flush(() -> {});
    }
  }

  @Override
  public List<DiagnosticPage> diagnosticPages() {
    return List.of(new PhyTestPage(unit.target().phyPages().phys()));
  }

  private static void readCapacity(ScsiTask task, DiskServer disk) {
    TaskServices.send(
        task, Reply.toReadCapacity(task.cdb(), disk.medium.blocks(), disk.medium.blockSize()));
  }

  private static BiConsumer<ScsiTask, DiskServer> accessing(MediaAccess.Kind kind) {
    return (task, disk) -> disk.access(task, kind);
  }

  private void access(ScsiTask task, MediaAccess.Kind kind) {
    power.mediumAccessed();
    if (!power.spins() || power.isSpinningUp()) {
      task.fail(power.condition());
      return;
    }
    access.execute(task, kind);
    if (pages.idleTicks().isPresent() || pages.standbyTicks().isPresent()) {
      task.ended().onSuccess(ended -> power.restartTimers());
    }
  }

  private static void reportCommands(ScsiTask task, DiskServer disk) {
    TaskServices.send(task, Reply.toReportSupportedCommands(task.cdb(), COMMANDS.commands()));
  }

  private static BiConsumer<ScsiTask, DiskServer> reserving(
      BiConsumer<ScsiTask, Reservations> command) {
    return (task, disk) -> command.accept(task, disk.reservations());
  }

  private Reservations reservations() {
    if (reservations == null) {
      reservations = new Reservations();
      unit.setFence(reservations);
    }
    return reservations;
  }

  private BufferCommands buffers() {
    if (buffers == null) {
      buffers = new BufferCommands();
    }
    return buffers;
  }

  private void reset() {
    pages.all().forEach(ModePage::restore);
    power.setTimersSuspended(false);
    buffers = null;
  }
}
