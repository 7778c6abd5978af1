package org.sassim.expander.chip;

import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.smp.DiscoverResponse;

/**
 * One part of an enclosure, as the backplane shows it to firmware. All expanders in a chassis share
 * its parts, but for the {@link Kind#EXPANDER}. What firmware sets lasts until the last of them
 * loses its power. Only the library implements this interface.
 */
public interface EnclosurePart {
  /** What an enclosure is made of. */
  enum Kind {
    /** A bay for one disk. */
    SLOT,
    /** The firmware's own expander. */
    EXPANDER,
    /** A power supply. One that works is enough for the chassis. */
    POWER_SUPPLY,
    /** A fan. */
    FAN,
    /** A temperature sensor. */
    TEMPERATURE_SENSOR,
    /** A receptacle for a cable of four lanes. */
    CONNECTOR,
    /** The chassis as a whole. It senses the faults and warnings of all its parts. */
    ENCLOSURE
  }

  /** What firmware can switch. Each is off at first. */
  enum Output {
    /** The indicator by which a person finds the part. */
    LOCATE,
    /** The fault indicator, which the part's own failure lights too. */
    FAULT,
    /** Cuts the power of a slot, and does nothing to other parts. */
    POWER_OFF
  }

  /** What it is. */
  Kind kind();

  /** Its place among the parts of its kind, from 0. */
  int number();

  /** Whether something is plugged into a slot or a connector, whatever its links do. */
  boolean isOccupied();

  /** How often something was taken out of a slot or a connector, and something put in again. */
  int swaps();

  /** Whether the part has failed, or a temperature is below 0 or from 60 degrees on. */
  boolean isFaultSensed();

  /** Whether a temperature is below 5 or from 50 degrees on. */
  boolean isWarningSensed();

  /** What a temperature sensor measures in degrees Celsius, unless it has failed. */
  OptionalInt celsius();

  /** How fast a fan turns: at first at 4,500 rpm, and not at all once it has failed. */
  int rpm();

  /** Sets the speed of a fan, from 0 to 20,000 rpm. */
  void setRpm(int rpm);

  /** Whether firmware has switched an output on. */
  boolean isOn(Output output);

  /** Switches an output. */
  void set(Output output, boolean on);

  /** A word that the backplane keeps, at first zero. The built-in firmware has SES bits in it. */
  int latch();

  /** Replaces the {@link #latch}. */
  void setLatch(int word);

  /**
   * The registers of the expander phy that leads to a slot on this firmware's side of the chassis,
   * as the backplane's management bus reads them. Empty if there is none, or it has no power.
   */
  Optional<DiscoverResponse> describePhy();
}
