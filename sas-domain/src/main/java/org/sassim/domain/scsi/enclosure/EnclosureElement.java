package org.sassim.domain.scsi.enclosure;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.link.SasAddress;

/** One part of the enclosure, as SES shows it. */
final class EnclosureElement {
  /** The ELEMENT STATUS CODEs in use. */
  enum Condition {
    OK(0x1),
    CRITICAL(0x2),
    NONCRITICAL(0x3),
    NOT_INSTALLED(0x5),

    /** Installed, but switched off. */
    NOT_AVAILABLE(0x7),
    NO_ACCESS_ALLOWED(0x8);

    private final int code;

    Condition(int code) {
      this.code = code;
    }
  }

  private final ElementType type;
  private final EnclosurePart part;
  private final int swapsAtPowerOn;

  /** SWAP is kept for each I_T nexus: the part's swaps at that initiator's last RST SWAP. */
  private final Map<SasAddress, Integer> swapsAtReset = new LinkedHashMap<>();

  EnclosureElement(ElementType type, EnclosurePart part) {
    this.type = type;
    this.part = part;
    swapsAtPowerOn = part.swaps();
  }

  ElementType type() {
    return type;
  }

  EnclosurePart part() {
    return part;
  }

  void control(SasAddress initiator, byte[] control) {
    if (ElementBits.SWAP.get(control)) {
      swapsAtReset.put(initiator, swaps());
    }
    type.control(part, control);
  }

  /** The enclosure's own element tells of the other parts by its indicators alone. */
  Condition condition() {
    if (type == ElementType.ENCLOSURE) {
      return Condition.OK;
    } else if (part.isFaultSensed()) {
      return Condition.CRITICAL;
    } else if (type != ElementType.SLOT) {
      return part.isWarningSensed() ? Condition.NONCRITICAL : Condition.OK;
    } else if (!part.isOccupied()) {
      return Condition.NOT_INSTALLED;
    }
    return part.isOn(EnclosurePart.Output.POWER_OFF) ? Condition.NOT_AVAILABLE : Condition.OK;
  }

  /** How often the element itself was replaced. A connector stays when its cable is. */
  int swaps() {
    return type == ElementType.SLOT ? part.swaps() - swapsAtPowerOn : 0;
  }

  byte[] status(SasAddress initiator) {
    byte[] status = type.status(part);
    ElementBits.STATUS.set(status, condition().code);
    ElementBits.SWAP.set(status, swaps() != swapsAtReset.getOrDefault(initiator, 0));
    return status;
  }

  /** 10.2.9.4. */
  static byte[] hiddenStatus() {
    byte[] status = ElementBits.COMMON.allocate();
    ElementBits.STATUS.set(status, Condition.NO_ACCESS_ALLOWED.code);
    return status;
  }

  @Override
  public String toString() {
    return type == ElementType.EXPANDER || type == ElementType.ENCLOSURE
        ? type.label
        : type.label + " " + part.number();
  }
}
