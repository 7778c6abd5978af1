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
    for (int slot = 0; slot < hardware().slotPhys().size(); slot++) {
      all.add(new EnclosureElement(chip, ElementType.SLOT, slot));
    }
    all.add(new EnclosureElement(chip, ElementType.EXPANDER, 0));
    all.add(new EnclosureElement(chip, ElementType.ENCLOSURE, 0));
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
    return element
        .phy()
        .map(
            phy ->
                zones.permits(
                    zones.zoneGroupOf(task.initiator()), zones.zoneGroupOf(phy.identifier())))
        .orElse(true);
  }

  /** A page with an entry for each type, followed by one for each of its elements. */
  byte[] page(byte[] overall, Function<EnclosureElement, byte[]> entry) {
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    page.writeBytes(HEADER.allocate());
    for (ElementType type : ElementType.values()) {
      page.writeBytes(overall);
      ofType(type).forEach(element -> page.writeBytes(entry.apply(element)));
    }
    return page.toByteArray();
  }
}
