package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.sassim.domain.access.Call;
import org.sassim.expander.chip.EnclosurePart;

/** The parts that a chassis has beside its slots. By default it has none. */
public final class ChassisOptions {
  /** The slots and the expander after them each need an ELEMENT INDEX below FFh (SES-2). */
  private static final int MOST_PARTS = 254;

  final Map<EnclosurePart.Kind, Integer> counts = new EnumMap<>(EnclosurePart.Kind.class);

  final List<Call> calls = new ArrayList<>();

  ChassisOptions(int slots) {
    count(EnclosurePart.Kind.SLOT, slots, "slots");
  }

  /** Power supplies, of which one is enough. */
  @CanIgnoreReturnValue
  public ChassisOptions powerSupplies(int count) {
    count(EnclosurePart.Kind.POWER_SUPPLY, count, "power supplies");
    return chose("powerSupplies", count);
  }

  /** Fans. */
  @CanIgnoreReturnValue
  public ChassisOptions fans(int count) {
    count(EnclosurePart.Kind.FAN, count, "fans");
    return chose("fans", count);
  }

  /** Temperature sensors. */
  @CanIgnoreReturnValue
  public ChassisOptions temperatureSensors(int count) {
    count(EnclosurePart.Kind.TEMPERATURE_SENSOR, count, "temperature sensors");
    return chose("temperatureSensors", count);
  }

  /** Mini SAS 4x receptacles for cables, which {@link ChassisWiring#connector} leads to phys. */
  @CanIgnoreReturnValue
  public ChassisOptions connectors(int count) {
    count(EnclosurePart.Kind.CONNECTOR, count, "connectors");
    return chose("connectors", count);
  }

  private void count(EnclosurePart.Kind kind, int count, String parts) {
    checkArgument(
        count >= 0 && count <= MOST_PARTS,
        "a chassis has 0 to %s %s, not %s",
        MOST_PARTS,
        parts,
        count);
    counts.put(kind, count);
  }

  private ChassisOptions chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    return this;
  }
}
