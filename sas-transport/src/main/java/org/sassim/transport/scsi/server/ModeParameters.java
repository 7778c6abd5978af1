package org.sassim.transport.scsi.server;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.BlockDescriptor;
import org.sassim.transport.scsi.layout.ModeForm;
import org.sassim.transport.scsi.layout.PageFormat;

/** The parameter list of one MODE SENSE or MODE SELECT (SPC-4). It changes no page. */
public final class ModeParameters {
  /** What the block descriptor of a disk says. */
  public record Geometry(long blocks, int blockSize) {}

  private final byte[] cdb;
  private final ModeForm form;
  private final List<ModePage> pages;
  private final Optional<Geometry> geometry;

  /** Takes the pages by ascending code and subpage. */
  public ModeParameters(byte[] cdb, List<ModePage> pages, Optional<Geometry> geometry) {
    this.cdb = cdb;
    this.form = ModeForm.of(cdb);
    this.pages = pages;
    this.geometry = geometry;
  }

  /** The answer to MODE SENSE. */
  public Reply sense(boolean writeProtected) {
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
      return Reply.refusing(Senses.inCdb(ModeForm.PAGE));
    }
    boolean reserved =
        code == ModeForm.ALL_PAGES && subpage != 0 && subpage != ModeForm.ALL_SUBPAGES;
    byte[] data = Bytes.concat(header(writeProtected), Bytes.concat(chosen));
    int length = data.length - form.dataLength().end();
    if (chosen.length == 0 || reserved || length > form.dataLength().max()) {
      return Reply.refusing(Senses.inCdb(ModeForm.SUBPAGE));
    }
    form.dataLength().set(data, length);
    return Reply.of(data, cdb, form.allocation());
  }

  /** The header and the block descriptor, without the MODE DATA LENGTH. */
  private byte[] header(boolean writeProtected) {
    byte[] header = new byte[form.headerLength()];
    Geometry medium = geometry.orElse(null);
    if (medium == null) {
      return header;
    }
    form.deviceSpecific()
        .set(header, ModeForm.DPO_AND_FUA | (writeProtected ? ModeForm.WRITE_PROTECTED : 0));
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

  /** Reads the list of MODE SELECT into a map, and returns why it is refused, if it is. */
  public Sense parse(byte[] list, Map<ModePage, byte[]> changes) {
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
    return geometry
        .filter(medium -> length == descriptor.length())
        .map(medium -> checkGeometry(descriptor, list, medium))
        .orElseGet(() -> Senses.inList(form.descriptorLength(), 0));
  }

  /** Refuses another capacity or block size. Zero blocks mean as many as now, all ones the most. */
  private Sense checkGeometry(BlockDescriptor descriptor, byte[] list, Geometry medium) {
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
}
