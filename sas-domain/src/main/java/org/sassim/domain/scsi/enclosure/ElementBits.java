package org.sassim.domain.scsi.enclosure;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/**
 * The fields of control and status elements (SES-2). Most bits of a control element have the same
 * position as the status bit that reports them.
 */
final class ElementBits {
  static final Layout COMMON = new Layout("control or status element", 4);
  static final Flag SELECT = COMMON.bit("SELECT", 0, 7);
  static final Flag SWAP = COMMON.bit("SWAP or RST SWAP", 0, 4);
  static final Field STATUS = COMMON.bits("ELEMENT STATUS CODE", 0, 3, 0);

  private static final Layout SLOT = ofType("Array Device Slot");
  static final Flag SLOT_IDENT = SLOT.bit("IDENT", 2, 1);
  static final Flag FAULT_SENSED = SLOT.bit("FAULT SENSED", 3, 6);
  static final Flag FAULT_REQUESTED = SLOT.bit("FAULT REQSTD", 3, 5);
  static final Flag DEVICE_OFF = SLOT.bit("DEVICE OFF", 3, 4);

  private static final Layout OTHER = ofType("any element but a slot");
  static final Flag IDENT = OTHER.bit("IDENT", 1, 7);

  /** A SAS Expander element has this FAIL bit too. */
  private static final Layout SENSOR = new Layout("Temperature Sensor", 4).including(OTHER);

  static final Flag EARLY_FAIL = SENSOR.bit("FAIL", 1, 6);
  static final Field TEMPERATURE = SENSOR.oneByte("TEMPERATURE", 2);
  static final Flag OT_FAILURE = SENSOR.bit("OT FAILURE", 3, 3);
  static final Flag OT_WARNING = SENSOR.bit("OT WARNING", 3, 2);
  static final Flag UT_FAILURE = SENSOR.bit("UT FAILURE", 3, 1);
  static final Flag UT_WARNING = SENSOR.bit("UT WARNING", 3, 0);

  private static final Layout RUNNING = new Layout("Power Supply or Cooling", 4).including(OTHER);
  static final Flag HOT_SWAP = RUNNING.bit("HOT SWAP", 3, 7);
  static final Flag FAIL = RUNNING.bit("FAIL", 3, 6);
  static final Flag REQUESTED_ON = RUNNING.bit("RQSTED ON", 3, 5);
  static final Flag OFF = RUNNING.bit("OFF", 3, 4);

  private static final Layout SUPPLY = new Layout("Power Supply", 4).including(RUNNING);
  static final Flag DC_FAIL = SUPPLY.bit("DC FAIL", 3, 0);

  private static final Layout FAN = new Layout("Cooling", 4).including(RUNNING);
  static final Field FAN_SPEED = FAN.span("ACTUAL FAN SPEED", 1, 2, 2, 0, Formats.decimal());
  static final Field SPEED_CODE = FAN.bits("SPEED CODE", 3, 2, 0);

  /** It has the FAIL bit of a power supply. MATED is of SES-3. */
  private static final Layout CONNECTOR = new Layout("SAS Connector", 4).including(OTHER);

  static final Field CONNECTOR_TYPE = CONNECTOR.bits("CONNECTOR TYPE", 1, 6, 0);
  static final Field PHYSICAL_LINK = CONNECTOR.oneByte("CONNECTOR PHYSICAL LINK", 2);
  static final Flag MATED = CONNECTOR.bit("MATED", 3, 7);

  private static final Layout ENCLOSURE = new Layout("Enclosure", 4).including(OTHER);
  static final Flag FAILURE_INDICATION = ENCLOSURE.bit("FAILURE INDICATION", 2, 1);
  static final Flag WARNING_INDICATION = ENCLOSURE.bit("WARNING INDICATION", 2, 0);
  static final Flag FAILURE_REQUESTED = ENCLOSURE.bit("FAILURE REQUESTED", 3, 1);
  static final Flag WARNING_REQUESTED = ENCLOSURE.bit("WARNING REQUESTED", 3, 0);

  private ElementBits() {}

  private static Layout ofType(String name) {
    return new Layout(name, COMMON.length()).including(COMMON);
  }
}
