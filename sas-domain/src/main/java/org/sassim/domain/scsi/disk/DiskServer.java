package org.sassim.domain.scsi.disk;

import java.util.List;
import java.util.Optional;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.DiskPages;
import org.sassim.domain.scsi.mode.ModePage;
import org.sassim.domain.scsi.primary.DiagnosticPage;
import org.sassim.domain.scsi.primary.Peripheral;
import org.sassim.domain.scsi.primary.PhyTestPage;
import org.sassim.domain.scsi.primary.PrimaryCommands;
import org.sassim.domain.scsi.target.Inquiry;
import org.sassim.domain.scsi.target.Opcode;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.phy.kernel.Site;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;

/** The built-in device server of a disk's logical unit. */
final class DiskServer implements DeviceServer, Peripheral {
  private final Unit unit;
  private final Medium medium;
  private final DiskPages pages = new DiskPages();
  private final MediaAccess access;
  private final SaPc power;

  DiskServer(Unit unit, Medium medium, Runnable waitChanged) {
    this.unit = unit;
    this.medium = medium;
    this.access = new MediaAccess(medium, unit.pages());
    Site site = unit.lun().equals(Lun.ZERO) ? unit.site() : unit.site().part(unit.lun().toString());
    this.power =
        new SaPc(site, pages, medium.settings().spinUpTime(), access::isInUse, waitChanged);
    unit.onReset(this::reset);
  }

  SaPc power() {
    return power;
  }

  @Override
  public void execute(ScsiTask task) {
    switch (task.operationCode()) {
      case Opcode.READ_6 -> access(task, MediaAccess.Kind.READ, BlockCdb.SIZE_6);
      case Opcode.READ_10 -> access(task, MediaAccess.Kind.READ, BlockCdb.SIZE_10);
      case Opcode.READ_16 -> access(task, MediaAccess.Kind.READ, BlockCdb.SIZE_16);
      case Opcode.WRITE_6 -> access(task, MediaAccess.Kind.WRITE, BlockCdb.SIZE_6);
      case Opcode.WRITE_10 -> access(task, MediaAccess.Kind.WRITE, BlockCdb.SIZE_10);
      case Opcode.WRITE_16 -> access(task, MediaAccess.Kind.WRITE, BlockCdb.SIZE_16);
      case Opcode.SYNCHRONIZE_CACHE_10 ->
          access(task, MediaAccess.Kind.SYNCHRONIZE, BlockCdb.SIZE_10);
      case Opcode.SYNCHRONIZE_CACHE_16 ->
          access(task, MediaAccess.Kind.SYNCHRONIZE, BlockCdb.SIZE_16);
      case Opcode.READ_CAPACITY_10 -> ReadCapacity.answer10(task, medium);
      case Opcode.SERVICE_ACTION_IN_16 -> ReadCapacity.answer16(task, medium);
      case Opcode.START_STOP_UNIT -> StartStopUnit.execute(task, power);
      default -> PrimaryCommands.execute(task, unit, this);
    }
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
  }

  @Override
  public List<DiagnosticPage> diagnosticPages() {
    return List.of(new PhyTestPage(unit.target().phyPages().phys()));
  }

  private void access(ScsiTask task, MediaAccess.Kind kind, BlockCdb format) {
    power.mediumAccessed();
    if (!power.spins() || power.isSpinningUp()) {
      task.fail(power.condition());
      return;
    }
    access.execute(task, kind, format);
    if (pages.idleTicks().isPresent() || pages.standbyTicks().isPresent()) {
      task.ended().onSuccess(ended -> power.restartTimers());
    }
  }

  private void reset() {
    pages.all().forEach(ModePage::restore);
    power.setTimersSuspended(false);
  }
}
