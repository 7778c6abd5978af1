package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.EnumMap;
import java.util.Map;
import org.sassim.expander.chip.EnclosurePart;

/** The parts that a chassis has beside its slots. By default it has none. */
public final class ChassisOptions {
  /** The slots and the expander after them each need an ELEMENT INDEX below FFh (SES-2). */
  private static final int MOST_PARTS = 254;

  final Map<EnclosurePart.Kind, Integer> counts = new EnumMap<>(EnclosurePart.Kind.class);

  ChassisOptions(int slots) {
    count(EnclosurePart.Kind.SLOT, slots, "slots");
  }

  /** Power supplies, of which one is enough. */
  @CanIgnoreReturnValue
  public ChassisOptions powerSupplies(int count) {
    return count(EnclosurePart.Kind.POWER_SUPPLY, count, "power supplies");
  }

  /** Fans. */
  @CanIgnoreReturnValue
  public ChassisOptions fans(int count) {
    return count(EnclosurePart.Kind.FAN, count, "fans");
  }

  /** Temperature sensors. */
  @CanIgnoreReturnValue
  public ChassisOptions temperatureSensors(int count) {
    return count(EnclosurePart.Kind.TEMPERATURE_SENSOR, count, "temperature sensors");
  }

  /** Mini SAS 4x receptacles for cables, which {@link ChassisWiring#connector} leads to phys. */
  @CanIgnoreReturnValue
  public ChassisOptions connectors(int count) {
    return count(EnclosurePart.Kind.CONNECTOR, count, "connectors");
  }

  @CanIgnoreReturnValue
  private ChassisOptions count(EnclosurePart.Kind kind, int count, String parts) {
    checkArgument(
        count >= 0 && count <= MOST_PARTS,
        "a chassis has 0 to %s %s, not %s",
        MOST_PARTS,
        parts,
        count);
    counts.put(kind, count);
    return this;
  }
}
