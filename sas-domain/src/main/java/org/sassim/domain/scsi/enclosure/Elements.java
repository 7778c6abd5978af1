package org.sassim.domain.scsi.enclosure;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.transport.scsi.layout.Diagnostics;

/** The elements of an enclosure in the order of their indexes, and who may see each. */
final class Elements {
  /** What most SES pages begin with. The configuration never changes, so the code stays zero. */
  static final Layout HEADER = new Layout("SES page", 8).including(Diagnostics.HEADER);

  static final Field GENERATION = HEADER.bytes("GENERATION CODE", 4, 7);

  private final ExpanderChip chip;
  private final List<EnclosureElement> all = new ArrayList<>();

  Elements(ExpanderChip chip) {
    this.chip = chip;
    for (ElementType type : ElementType.values()) {
      hardware().parts(type.kind).forEach(part -> all.add(new EnclosureElement(type, part)));
    }
  }

  /** The types of which it has any element. */
  List<ElementType> types() {
    return all.stream().map(EnclosureElement::type).distinct().toList();
  }

  ExpanderChip chip() {
    return chip;
  }

  EnclosureHardware hardware() {
    return chip.enclosure().orElseThrow();
  }

  List<EnclosureElement> all() {
    return all;
  }

  List<EnclosureElement> ofType(ElementType type) {
    return all.stream().filter(element -> element.type() == type).toList();
  }

  /** Whether the zone permission table gives the sender of a command access (10.2.9.1). */
  boolean isVisible(EnclosureElement element, ScsiTask task) {
    ZoneTables zones = chip.zones();
    return element.type() != ElementType.SLOT
        || zones.permits(
            zones.zoneGroupOf(task.initiator()),
            element.part().describePhy().map(this::zoneGroupOf).orElse(ZoneGroups.NO_ACCESS));
  }

  /**
   * A phy of another expander that has zoning disabled counts as in the zone group that this
   * expander has for that one's address.
   */
  private int zoneGroupOf(DiscoverResponse phy) {
    if (phy.sasAddress().equals(chip.sasAddress())) {
      return chip.zones().zoneGroupOf(phy.phyIdentifier());
    }
    return phy.zoningEnabled() ? phy.zoneGroup() : chip.zones().zoneGroupOf(phy.sasAddress());
  }

  /** A page with an entry for each type, followed by one for each of its elements. */
  byte[] page(byte[] overall, Function<EnclosureElement, byte[]> entry) {
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    page.writeBytes(HEADER.allocate());
    for (ElementType type : types()) {
      page.writeBytes(overall);
      ofType(type).forEach(element -> page.writeBytes(entry.apply(element)));
    }
    return page.toByteArray();
  }
}
