package org.sassim.domain.scsi.enclosure;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.expander.device.Expander;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.layout.Diagnostics;

/** The elements of an enclosure in the order of their indexes, and who may see each. */
final class Elements {
  /** What most SES pages begin with. The configuration never changes, so the code stays zero. */
  static final Layout HEADER = new Layout("SES page", 8).including(Diagnostics.HEADER);

  static final Field GENERATION = HEADER.bytes("GENERATION CODE", 4, 7);

  private final Expander expander;
  private final List<EnclosureElement> all = new ArrayList<>();

  Elements(Expander expander, List<Integer> slotPhys) {
    this.expander = expander;
    for (int phy : slotPhys) {
      all.add(new EnclosureElement(ElementType.SLOT, all.size(), expander.phy(phy)));
    }
    all.add(new EnclosureElement(ElementType.EXPANDER, 0, null));
    all.add(new EnclosureElement(ElementType.ENCLOSURE, 0, null));
  }

  Expander expander() {
    return expander;
  }

  List<EnclosureElement> all() {
    return all;
  }

  List<EnclosureElement> ofType(ElementType type) {
    return all.stream().filter(element -> element.type() == type).toList();
  }

  /** Whether the zone permission table gives the sender of a command access (10.2.9.1). */
  boolean isVisible(EnclosureElement element, ScsiTask task) {
    return element
        .phy()
        .map(phy -> expander.zoning().permits(task.initiator(), phy.identifier()))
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
