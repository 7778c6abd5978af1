package org.sassim.domain.scsi.primary;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.ModeForm;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.scsi.server.ModeParameters;
import org.sassim.transport.scsi.server.Senses;

/** MODE SENSE and MODE SELECT (SPC-4), for one command. */
final class ModeCommands {
  private final ScsiTask task;
  private final Unit unit;
  private final Peripheral peripheral;
  private final ModeForm form;
  private final byte[] cdb;

  /** The pages that all logical units share. */
  private final List<ModePage> shared;

  private final List<ModePage> pages;
  private final ModeParameters parameters;

  private ModeCommands(ScsiTask task, Peripheral peripheral) {
    this.task = task;
    this.unit = peripheral.unit();
    this.peripheral = peripheral;
    this.cdb = task.cdb();
    this.form = ModeForm.of(cdb);
    this.shared =
        ImmutableList.copyOf(
            Iterables.concat(unit.target().pages().all(), unit.target().phyPages().all()));
    this.pages =
        ImmutableList.sortedCopyOf(
            Comparator.comparingInt((ModePage page) -> page.format().code())
                .thenComparingInt(page -> page.format().subpage()),
            Iterables.concat(shared, unit.pages().all(), peripheral.modePages()));
    this.parameters =
        new ModeParameters(
            cdb,
            pages,
            peripheral
                .medium()
                .map(medium -> new ModeParameters.Geometry(medium.blocks(), medium.blockSize())));
  }

  static void modeSense(ScsiTask task, Peripheral peripheral) {
    new ModeCommands(task, peripheral).sense();
  }

  static void modeSelect(ScsiTask task, Peripheral peripheral) {
    new ModeCommands(task, peripheral).select();
  }

  private void sense() {
    TaskServices.send(task, parameters.sense(unit.pages().writeProtected()));
  }

  private void select() {
    int length = form.listLength().get(cdb);
    if (length == 0) {
      apply(Map.of());
    } else if (!ModeForm.PAGE_FORMAT.get(cdb)) {
      task.fail(Senses.inCdb(ModeForm.PAGE_FORMAT));
    } else {
      task.receiveLastData(length).onSuccess(this::select);
    }
  }

  /** Changes nothing unless the whole list is good. */
  private void select(byte[] list) {
    Map<ModePage, byte[]> changes = new LinkedHashMap<>();
    Sense refusal = parameters.parse(list, changes);
    if (!refusal.isEmpty()) {
      task.fail(refusal);
    } else if (!task.hasEnded()) {
      apply(changes);
    }
  }

  private void apply(Map<ModePage, byte[]> changes) {
    List<ModePage> changed = new ArrayList<>();
    changes.forEach(
        (page, bytes) -> {
          if (page.write(bytes)) {
            changed.add(page);
          }
        });
    if (ModeForm.SAVE.get(cdb)) {
      pages.forEach(ModePage::save);
    }
    task.complete();
    if (!changed.isEmpty()) {
      unit.target().configurePorts();
      peripheral.modePagesChanged();
      unit.tellOthers(
          task,
          AdditionalSense.MODE_PARAMETERS_CHANGED,
          changed.stream().anyMatch(shared::contains));
    }
  }
}
