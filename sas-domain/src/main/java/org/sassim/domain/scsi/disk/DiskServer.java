package org.sassim.domain.scsi.disk;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.BackEnd;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.domain.scsi.health.Health;
import org.sassim.domain.scsi.health.MediumCounters;
import org.sassim.domain.scsi.mode.DiskPages;
import org.sassim.domain.scsi.primary.LogPage;
import org.sassim.domain.scsi.primary.Peripheral;
import org.sassim.domain.scsi.primary.PhyTestPage;
import org.sassim.domain.scsi.reservation.Reservations;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.phy.kernel.Site;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockVpdPages;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.ModePage;

/** The built-in device server of a disk's logical unit: the state that its commands share. */
final class DiskServer implements DeviceServer, Peripheral {
  private static final Sense FORMAT_CORRUPTED =
      Sense.of(SenseKey.NOT_READY, AdditionalSense.MEDIUM_FORMAT_CORRUPTED);

  private final Unit unit;
  private final Medium medium;
  private final DiskPages pages;
  private final BackEnd backEnd;
  private final MediaAccess accesses = new MediaAccess();
  private final SaPc power;
  private @Nullable MediumPass pass;
  private boolean formatCorrupted;

  // Most disks of a large domain never need these, so each is made at its first use.
  private @Nullable MediumCounters traffic;
  private @Nullable Health health;
  private @Nullable Reservations reservations;
  private @Nullable BufferCommands buffers;

  DiskServer(Unit unit, Medium medium, Runnable waitChanged) {
    this.unit = unit;
    this.medium = medium;
    Site site = unit.lun().equals(Lun.ZERO) ? unit.site() : unit.site().part(unit.lun().toString());
    this.pages = new DiskPages(medium.settings().hasWriteCache());
    this.backEnd = new BackEnd(site, medium);
    this.power = new SaPc(site, pages, medium.settings().spinUpTime(), this::isInUse, waitChanged);
    unit.onReset(this::reset);
  }

  @Override
  public void execute(ScsiTask task) {
    int code = task.operationCode();
    if (code == Opcode.INQUIRY.code() || code == Opcode.REQUEST_SENSE.code()) {
      DiskCommands.execute(task, this);
    } else if (isOccupiedFor(task)) {
      return;
    } else if (health == null) {
      DiskCommands.execute(task, this);
    } else {
      health.reports().execute(task, inner -> DiskCommands.execute(inner, this));
    }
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
    Sense ofPower = power.condition();
    if (ofPower.key() == SenseKey.NOT_READY) {
      return ofPower;
    }
    if (pass != null) {
      return pass.progress();
    }
    if (formatCorrupted) {
      return FORMAT_CORRUPTED;
    }
    return health == null ? ofPower : health.reports().onRequest().orElse(ofPower);
  }

  @Override
  public Optional<Medium> medium() {
    return Optional.of(medium);
  }

  @Override
  public List<ModePage> modePages() {
    return ImmutableList.copyOf(Iterables.concat(pages.all(), health().pages().all()));
  }

  @Override
  public void modePagesChanged() {
    power.restartTimers();
    health().review();
    if (!pages.cachesWrites()) {
      backEnd.flush(() -> {});
    }
  }

  @Override
  public List<LogPage> logPages() {
    return ImmutableList.copyOf(Iterables.concat(traffic().logPages(), health().logPages()));
  }

  @Override
  public Map<Integer, Supplier<byte[]>> vitalPages() {
    return Map.of(
        BlockVpdPages.BLOCK_LIMITS,
        () ->
            BlockVpdPages.limits(
                MediaAccess.longestTransfer(medium), WriteSameCommand.mostBlocks(medium)),
        BlockVpdPages.CHARACTERISTICS,
        () -> BlockVpdPages.characteristics(medium.settings().rotationRate()));
  }

  @Override
  public void sendDiagnostic(ScsiTask task) {
    if (Diagnostics.SELF_TEST_CODE.get(task.cdb()) == 0) {
      Peripheral.super.sendDiagnostic(task);
    } else {
      SelfTest.execute(task, this);
    }
  }

  @Override
  public List<DiagnosticPage> diagnosticPages() {
    return List.of(new PhyTestPage(unit.target().phyPages().phys()));
  }

  /** Refuses a command, and returns true, during a format or a foreground self-test. */
  boolean isOccupiedFor(ScsiTask task) {
    return pass != null && pass.isExclusive() && refuse(task, pass.progress());
  }

  /** Wakes the medium for a command. Refuses the command, and returns true, until it spins. */
  boolean isStoppedFor(ScsiTask task) {
    power.mediumAccessed();
    if (!power.spins() || power.isSpinningUp()) {
      return refuse(task, power.condition());
    }
    if (pages.hasTimers()) {
      task.ended().onSuccess(ended -> power.restartTimers());
    }
    return false;
  }

  /** The same for a command that needs a formatted medium too. */
  boolean isNotReadyFor(ScsiTask task) {
    return isStoppedFor(task) || (formatCorrupted && refuse(task, FORMAT_CORRUPTED));
  }

  /** Refuses a writing command, and returns true, if the medium is write protected. */
  boolean isProtectedFrom(ScsiTask task) {
    return unit.pages().writeProtected()
        && refuse(
            task,
            Sense.of(SenseKey.DATA_PROTECT, AdditionalSense.LOGICAL_UNIT_SOFTWARE_WRITE_PROTECTED));
  }

  Medium blocks() {
    return medium;
  }

  BackEnd backEnd() {
    return backEnd;
  }

  MediaAccess accesses() {
    return accesses;
  }

  SaPc power() {
    return power;
  }

  boolean cachesWrites() {
    return pages.cachesWrites();
  }

  @Nullable MediumPass pass() {
    return pass;
  }

  void setPass(@Nullable MediumPass running) {
    pass = running;
    power.restartTimers();
  }

  void interruptPass() {
    if (pass != null) {
      pass.interrupt();
    }
  }

  void setFormatCorrupted(boolean corrupted) {
    formatCorrupted = corrupted;
  }

  MediumCounters traffic() {
    if (traffic == null) {
      traffic = new MediumCounters();
    }
    return traffic;
  }

  Health health() {
    if (health == null) {
      health = new Health(unit);
    }
    return health;
  }

  Reservations reservations() {
    if (reservations == null) {
      reservations = new Reservations();
      unit.setFence(reservations);
    }
    return reservations;
  }

  BufferCommands buffers() {
    if (buffers == null) {
      buffers = new BufferCommands();
    }
    return buffers;
  }

  private boolean isInUse() {
    return pass != null || accesses.isInUse();
  }

  private void reset() {
    interruptPass();
    pages.all().forEach(ModePage::restore);
    power.setTimersSuspended(false);
    buffers = null;
    if (health != null) {
      health.reset();
    }
  }

  private static boolean refuse(ScsiTask task, Sense sense) {
    task.fail(sense);
    return true;
  }
}
