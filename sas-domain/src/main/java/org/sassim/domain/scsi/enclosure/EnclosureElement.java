package org.sassim.domain.scsi.enclosure;

import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** One element of the enclosure, with its indicators. A slot belongs to one expander phy. */
final class EnclosureElement {
  static final Layout LAYOUT = new Layout("control or status element", 4);
  static final Flag SELECT = LAYOUT.bit("SELECT", 0, 7);
  private static final Field STATUS = LAYOUT.bits("ELEMENT STATUS CODE", 0, 3, 0);
  private static final Flag IDENT = LAYOUT.bit("IDENT", 2, 1);
  private static final Flag FAULT_SENSED = LAYOUT.bit("FAULT SENSED", 3, 6);
  private static final Flag FAULT_REQUESTED = LAYOUT.bit("FAULT REQSTD", 3, 5);
  private static final int OK = 0x1;
  private static final int CRITICAL = 0x2;
  private static final int NOT_INSTALLED = 0x5;
  private static final int NO_ACCESS_ALLOWED = 0x8;

  private final ExpanderChip chip;
  private final ElementType type;
  private final int number;
  private byte[] requests = LAYOUT.allocate();

  EnclosureElement(ExpanderChip chip, ElementType type, int number) {
    this.chip = chip;
    this.type = type;
    this.number = number;
  }

  Optional<ChipPhy> phy() {
    return type == ElementType.SLOT
        ? Optional.of(chip.phy(hardware().slotPhys().get(number)))
        : Optional.empty();
  }

  ElementType type() {
    return type;
  }

  /** Its place among the elements of its type. */
  int number() {
    return number;
  }

  boolean isFaultSensed() {
    return type == ElementType.SLOT && hardware().isFaultSensed(number);
  }

  void control(byte[] page, int base) {
    requests = Ints.toByteArray(ByteBuffer.wrap(page).getInt(base) & type.requests);
    if (type == ElementType.SLOT) {
      hardware().setLocateIndicator(number, IDENT.get(requests));
      hardware().setFaultIndicator(number, FAULT_REQUESTED.get(requests));
    }
  }

  /** What the enclosure itself notices, as a status code. */
  int condition() {
    boolean installed =
        phy()
            .map(
                phy ->
                    phy.partner().isPresent()
                        || chip.describe(phy.identifier()).attachedSataDevice())
            .orElse(true);
    return isFaultSensed() ? CRITICAL : installed ? OK : NOT_INSTALLED;
  }

  byte[] status() {
    byte[] status = requests.clone();
    STATUS.set(status, condition());
    if (type == ElementType.SLOT) {
      FAULT_SENSED.set(status, isFaultSensed());
      IDENT.set(status, hardware().isLocateIndicatorOn(number));
      FAULT_REQUESTED.set(status, hardware().isFaultIndicatorOn(number));
    }
    return status;
  }

  /** 10.2.9.4. */
  static byte[] hiddenStatus() {
    byte[] status = LAYOUT.allocate();
    STATUS.set(status, NO_ACCESS_ALLOWED);
    return status;
  }

  @Override
  public String toString() {
    return type == ElementType.SLOT ? type.label + " " + number : type.label;
  }

  private EnclosureHardware hardware() {
    return chip.enclosure().orElseThrow();
  }
}
