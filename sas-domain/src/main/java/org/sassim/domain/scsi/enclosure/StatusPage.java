package org.sassim.domain.scsi.enclosure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.server.Senses;

/** The Enclosure Status and Enclosure Control diagnostic pages (SES-2, 10.2.9.3, 10.2.9.4). */
record StatusPage(Elements elements) implements DiagnosticPage {
  private static final Layout SUMMARY = new Layout("Enclosure Status", 2);
  private static final Flag NONCRITICAL = SUMMARY.bit("NON-CRIT", 1, 2);
  private static final Flag CRITICAL = SUMMARY.bit("CRIT", 1, 1);
  private static final int ENTRY = ElementBits.COMMON.length();

  @Override
  public int code() {
    return 0x02;
  }

  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    byte[] page =
        elements.page(
            ElementBits.COMMON.allocate(),
            element ->
                elements.isVisible(element, task)
                    ? element.status(task.initiator())
                    : EnclosureElement.hiddenStatus());
    CRITICAL.set(page, shows(EnclosureElement.Condition.CRITICAL, task));
    NONCRITICAL.set(page, shows(EnclosureElement.Condition.NONCRITICAL, task));
    return Optional.of(page);
  }

  /** An element that is not selected follows the overall element of its type, if that is. */
  @Override
  public Sense send(ScsiTask task, byte[] page) {
    if (page.length
        != Elements.HEADER.length() + ENTRY * (elements.types().size() + elements.all().size())) {
      return Senses.inList(Diagnostics.PAGE_LENGTH, 0);
    }
    if (Elements.GENERATION.getLong(page) != 0) {
      return Senses.inList(Elements.GENERATION, 0);
    }
    Map<EnclosureElement, Integer> controls = new LinkedHashMap<>();
    int at = Elements.HEADER.length();
    for (ElementType type : elements.types()) {
      int overall = at;
      at += ENTRY;
      for (EnclosureElement element : elements.ofType(type)) {
        boolean selected = ElementBits.SELECT.get(page, at);
        boolean visible = elements.isVisible(element, task);
        if (selected && !visible) {
          return Senses.inList(ElementBits.SELECT, at);
        }
        if (selected || (visible && ElementBits.SELECT.get(page, overall))) {
          controls.put(element, selected ? at : overall);
        }
        at += ENTRY;
      }
    }
    controls.forEach(
        (element, base) ->
            element.control(task.initiator(), Arrays.copyOfRange(page, base, base + ENTRY)));
    return Sense.NONE;
  }

  private boolean shows(EnclosureElement.Condition condition, ScsiTask task) {
    return elements.all().stream()
        .anyMatch(element -> element.condition() == condition && elements.isVisible(element, task));
  }
}
