package org.sassim.domain.scsi.enclosure;

import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.math.RoundingMode;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.link.layout.Flag;
import org.sassim.smp.layout.ConnectorTypes;

/**
 * The types of element, in the order of the pages (SES-2). Each knows the bits of its control and
 * status elements. A control bit that no type names is ignored, as SES allows.
 */
enum ElementType {
  /** Keeps PRDFAIL, the array states, DO NOT REMOVE, INSERT and REMOVE. */
  SLOT(
      EnclosurePart.Kind.SLOT,
      0x17,
      "Slot",
      0x40FF_4C00,
      ElementBits.SLOT_IDENT,
      ElementBits.FAULT_REQUESTED) {
    @Override
    void addControl(EnclosurePart slot, byte[] control) {
      slot.set(EnclosurePart.Output.POWER_OFF, ElementBits.DEVICE_OFF.get(control));
    }

    @Override
    void addStatus(EnclosurePart slot, byte[] status) {
      ElementBits.FAULT_SENSED.set(status, slot.isFaultSensed());
      ElementBits.FAULT_REQUESTED.set(status, slot.isOn(EnclosurePart.Output.FAULT));
      ElementBits.DEVICE_OFF.set(status, slot.isOn(EnclosurePart.Output.POWER_OFF));
    }
  },

  EXPANDER(
      EnclosurePart.Kind.EXPANDER, 0x18, "Expander", 0, ElementBits.IDENT, ElementBits.EARLY_FAIL),

  POWER_SUPPLY(
      EnclosurePart.Kind.POWER_SUPPLY,
      0x02,
      "Power supply",
      0,
      ElementBits.IDENT,
      ElementBits.FAIL) {
    @Override
    void addStatus(EnclosurePart supply, byte[] status) {
      addRunning(supply, status);
      ElementBits.DC_FAIL.set(status, supply.isFaultSensed());
    }
  },

  FAN(EnclosurePart.Kind.FAN, 0x03, "Fan", 0, ElementBits.IDENT, ElementBits.FAIL) {
    @Override
    void addControl(EnclosurePart fan, byte[] control) {
      int code = ElementBits.SPEED_CODE.get(control);
      if (code != 0) { // Zero leaves the speed as it is.
        fan.setRpm(code * RPM_PER_SPEED_CODE);
      }
    }

    @Override
    void addStatus(EnclosurePart fan, byte[] status) {
      addRunning(fan, status);
      ElementBits.FAN_SPEED.set(status, fan.rpm() / RPM_PER_UNIT);
      ElementBits.SPEED_CODE.set(
          status,
          Math.min(
              ElementBits.SPEED_CODE.max(),
              IntMath.divide(fan.rpm(), RPM_PER_SPEED_CODE, RoundingMode.UP)));
    }
  },

  TEMPERATURE_SENSOR(
      EnclosurePart.Kind.TEMPERATURE_SENSOR,
      0x04,
      "Temperature sensor",
      0,
      ElementBits.IDENT,
      ElementBits.EARLY_FAIL) {
    @Override
    void addStatus(EnclosurePart sensor, byte[] status) {
      ElementBits.EARLY_FAIL.set(
          status, sensor.isOn(EnclosurePart.Output.FAULT) || sensor.celsius().isEmpty());
      sensor
          .celsius()
          .ifPresent(
              celsius -> {
                boolean hot = celsius > ROOM_CELSIUS;
                ElementBits.TEMPERATURE.set(status, celsius + TEMPERATURE_OFFSET);
                (hot ? ElementBits.OT_FAILURE : ElementBits.UT_FAILURE)
                    .set(status, sensor.isFaultSensed());
                (hot ? ElementBits.OT_WARNING : ElementBits.UT_WARNING)
                    .set(status, sensor.isWarningSensed());
              });
    }
  },

  CONNECTOR(
      EnclosurePart.Kind.CONNECTOR, 0x19, "Connector", 0, ElementBits.IDENT, ElementBits.FAIL) {
    @Override
    void addStatus(EnclosurePart connector, byte[] status) {
      ElementBits.CONNECTOR_TYPE.set(status, ConnectorTypes.MINI_SAS_4X_RECEPTACLE);
      // FFh means the whole connector, and not one of its lanes.
      ElementBits.PHYSICAL_LINK.set(status, ElementBits.PHYSICAL_LINK.max());
      ElementBits.MATED.set(status, connector.isOccupied());
    }
  },

  /** Keeps REQUEST WARNING. */
  ENCLOSURE(
      EnclosurePart.Kind.ENCLOSURE,
      0x0E,
      "Enclosure",
      0x0000_0001,
      ElementBits.IDENT,
      ElementBits.FAILURE_REQUESTED) {
    @Override
    void addStatus(EnclosurePart box, byte[] status) {
      boolean requested = box.isOn(EnclosurePart.Output.FAULT);
      ElementBits.FAILURE_REQUESTED.set(status, requested);
      ElementBits.FAILURE_INDICATION.set(status, requested || box.isFaultSensed());
      ElementBits.WARNING_INDICATION.set(
          status, ElementBits.WARNING_REQUESTED.get(status) || box.isWarningSensed());
    }
  };

  private static final int RPM_PER_SPEED_CODE = 1_500;
  private static final int RPM_PER_UNIT = 10;
  private static final int TEMPERATURE_OFFSET = 20;
  private static final int ROOM_CELSIUS = 25;

  final EnclosurePart.Kind kind;
  final int code;
  final String label;

  /** The bits of a control element that the status element only gives back in the same place. */
  private final int kept;

  private final Flag locate;
  private final Flag fault;

  ElementType(EnclosurePart.Kind kind, int code, String label, int kept, Flag locate, Flag fault) {
    this.kind = kind;
    this.code = code;
    this.label = label;
    this.kept = kept;
    this.locate = locate;
    this.fault = fault;
  }

  final void control(EnclosurePart part, byte[] control) {
    part.setLatch(Ints.fromByteArray(control) & kept);
    part.set(EnclosurePart.Output.LOCATE, locate.get(control));
    part.set(EnclosurePart.Output.FAULT, fault.get(control));
    addControl(part, control);
  }

  /** A status element without its status code and SWAP. */
  final byte[] status(EnclosurePart part) {
    byte[] status = Ints.toByteArray(part.latch() & kept);
    locate.set(status, part.isOn(EnclosurePart.Output.LOCATE));
    fault.set(status, part.isOn(EnclosurePart.Output.FAULT) || part.isFaultSensed());
    addStatus(part, status);
    return status;
  }

  void addControl(EnclosurePart part, byte[] control) {}

  void addStatus(EnclosurePart part, byte[] status) {}

  /** Power supplies and fans run until they fail. */
  private static void addRunning(EnclosurePart part, byte[] status) {
    ElementBits.HOT_SWAP.set(status, true);
    ElementBits.REQUESTED_ON.set(status, true);
    ElementBits.OFF.set(status, part.isFaultSensed());
  }
}
