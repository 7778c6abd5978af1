package org.sassim.domain.scsi.primary;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.ModePage;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.BlockDescriptor;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.ModeForm;
import org.sassim.transport.scsi.layout.PageFormat;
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
  }

  static void modeSense(ScsiTask task, Peripheral peripheral) {
    new ModeCommands(task, peripheral).sense();
  }

  static void modeSelect(ScsiTask task, Peripheral peripheral) {
    new ModeCommands(task, peripheral).select();
  }

  private void sense() {
    int code = ModeForm.PAGE.get(cdb);
    int subpage = ModeForm.SUBPAGE.get(cdb);
    List<ModePage> ofCode =
        pages.stream()
            .filter(page -> code == ModeForm.ALL_PAGES || page.format().code() == code)
            .toList();
    ModePage.Values values = ModePage.Values.values()[ModeForm.VALUES.get(cdb)];
    byte[][] chosen =
        ofCode.stream()
            .filter(page -> subpage == ModeForm.ALL_SUBPAGES || page.format().subpage() == subpage)
            .map(page -> page.read(values))
            .toArray(byte[][]::new);
    if (ofCode.isEmpty()) {
      task.fail(Senses.inCdb(ModeForm.PAGE));
      return;
    }
    boolean reserved =
        code == ModeForm.ALL_PAGES && subpage != 0 && subpage != ModeForm.ALL_SUBPAGES;
    byte[] data = Bytes.concat(header(), Bytes.concat(chosen));
    int length = data.length - form.dataLength().end();
    if (chosen.length == 0 || reserved || length > form.dataLength().max()) {
      task.fail(Senses.inCdb(ModeForm.SUBPAGE));
      return;
    }
    form.dataLength().set(data, length);
    task.reply(Cdb.allocated(data, cdb, form.allocation()));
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
    Sense refusal = parse(list, changes);
    if (!refusal.isEmpty()) {
      task.fail(refusal);
    } else if (!task.hasEnded()) {
      apply(changes);
    }
  }

  /** The header and the block descriptor, without the MODE DATA LENGTH. */
  private byte[] header() {
    byte[] header = new byte[form.headerLength()];
    Medium medium = peripheral.medium().orElse(null);
    if (medium == null) {
      return header;
    }
    form.deviceSpecific()
        .set(
            header,
            ModeForm.DPO_AND_FUA | (unit.pages().writeProtected() ? ModeForm.WRITE_PROTECTED : 0));
    if (ModeForm.NO_DESCRIPTOR.get(cdb)) {
      return header;
    }
    BlockDescriptor descriptor = BlockDescriptor.SHORT;
    if (form.equals(ModeForm.LONG) && ModeForm.LONG_ACCEPTED.get(cdb)) {
      descriptor = BlockDescriptor.LONG;
      ModeForm.LONG_DESCRIPTOR.set(header, true);
    }
    form.descriptorLength().set(header, descriptor.length());
    return Bytes.concat(header, descriptor.describe(medium.blocks(), medium.blockSize()));
  }

  private Sense parse(byte[] list, Map<ModePage, byte[]> changes) {
    Sense cutShort = Senses.illegalRequest(AdditionalSense.PARAMETER_LIST_LENGTH_ERROR);
    int at = form.headerLength() + form.descriptorLength().getOrZero(list);
    Sense refusal = at > list.length ? cutShort : checkDescriptor(list);
    while (refusal.isEmpty() && at < list.length) {
      int end = at + PageFormat.sizeAt(list, at);
      refusal =
          end > list.length ? cutShort : parsePage(Arrays.copyOfRange(list, at, end), at, changes);
      at = end;
    }
    return refusal;
  }

  private Sense checkDescriptor(byte[] list) {
    int length = form.descriptorLength().get(list);
    if (length == 0) {
      return Sense.NONE;
    }
    BlockDescriptor descriptor =
        form.equals(ModeForm.LONG) && ModeForm.LONG_DESCRIPTOR.get(list)
            ? BlockDescriptor.LONG
            : BlockDescriptor.SHORT;
    return peripheral
        .medium()
        .filter(medium -> length == descriptor.length())
        .map(medium -> checkGeometry(descriptor, list, medium))
        .orElseGet(() -> Senses.inList(form.descriptorLength(), 0));
  }

  /** Refuses another capacity or block size. Zero blocks mean as many as now, all ones the most. */
  private Sense checkGeometry(BlockDescriptor descriptor, byte[] list, Medium medium) {
    int base = form.headerLength();
    long asked = descriptor.blocks().getLong(list, base);
    if (asked != 0 && asked != descriptor.blocks().max() && asked != medium.blocks()) {
      return Senses.inList(descriptor.blocks(), base);
    }
    return descriptor.blockSize().get(list, base) == medium.blockSize()
        ? Sense.NONE
        : Senses.inList(descriptor.blockSize(), base);
  }

  private Sense parsePage(byte[] bytes, int base, Map<ModePage, byte[]> changes) {
    ModePage page =
        pages.stream().filter(known -> known.format().matches(bytes)).findFirst().orElse(null);
    if (page == null) {
      return Senses.inList(PageFormat.PAGE_CODE, base);
    }
    if (bytes.length != page.read(ModePage.Values.CURRENT).length) {
      return Senses.inList(page.format().length(), base);
    }
    changes.put(page, bytes);
    int refused = page.firstRefusedBit(bytes);
    return refused == ModePage.ACCEPTED ? Sense.NONE : Senses.inList(refused, base);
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
