package org.sassim.domain.backplane;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.collect.Range;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.expander.chip.EnclosurePart;

/**
 * The sensed state of one part of a chassis, and the outputs that firmware has set. See {@link
 * EnclosurePart}.
 */
public final class PartState {
  private static final Range<Integer> COMFORTABLE = Range.closedOpen(5, 50);
  private static final Range<Integer> TOLERABLE = Range.closedOpen(0, 60);

  /** What a Temperature Sensor element can report (SES-2). */
  private static final Range<Integer> MEASURABLE = Range.closed(-19, 235);

  private static final int USUAL_CELSIUS = 25;
  private static final int USUAL_RPM = 4_500;
  private static final int HIGHEST_RPM = 20_000;

  private final Backplane backplane;
  private final EnclosurePart.Kind kind;
  private final int number;

  private boolean failed;
  private boolean occupied;
  private int insertions;
  private int celsius = USUAL_CELSIUS;

  private final Set<EnclosurePart.Output> outputs = EnumSet.noneOf(EnclosurePart.Output.class);
  private int rpm = USUAL_RPM;
  private int latch;

  PartState(Backplane backplane, EnclosurePart.Kind kind, int number) {
    this.backplane = backplane;
    this.kind = kind;
    this.number = number;
  }

  public EnclosurePart.Kind kind() {
    return kind;
  }

  public int number() {
    return number;
  }

  public void setFailed(boolean fails) {
    if (failed != fails) {
      failed = fails;
      backplane.changed(this);
    }
  }

  public void setOccupied(boolean plugged) {
    if (occupied != plugged) {
      occupied = plugged;
      insertions += plugged ? 1 : 0;
      backplane.changed(this);
    }
  }

  public void setCelsius(int degrees) {
    checkArgument(
        MEASURABLE.contains(degrees),
        "%s measures %s to %s degrees Celsius, not %s",
        this,
        MEASURABLE.lowerEndpoint(),
        MEASURABLE.upperEndpoint(),
        degrees);
    if (celsius != degrees) {
      celsius = degrees;
      backplane.changed(this);
    }
  }

  public boolean isFaultSensed() {
    return kind == EnclosurePart.Kind.ENCLOSURE
        ? backplane.components().anyMatch(PartState::isFaultSensed)
        : failed || !TOLERABLE.contains(celsius);
  }

  public boolean isOn(EnclosurePart.Output output) {
    return outputs.contains(output);
  }

  /** Whether the fault indicator is lit. A sensor that measures too much is not at fault. */
  public boolean showsFault() {
    boolean sensed = kind == EnclosurePart.Kind.TEMPERATURE_SENSOR ? failed : isFaultSensed();
    return sensed || isOn(EnclosurePart.Output.FAULT);
  }

  @Override
  public String toString() {
    return backplane + " " + nameOf(kind) + " " + number;
  }

  static String nameOf(EnclosurePart.Kind kind) {
    return Ascii.toLowerCase(kind.name()).replace('_', ' ');
  }

  boolean isOccupied() {
    return occupied;
  }

  int swaps() {
    return Math.max(0, insertions - 1);
  }

  boolean isWarningSensed() {
    return kind == EnclosurePart.Kind.ENCLOSURE
        ? backplane.components().anyMatch(PartState::isWarningSensed)
        : !failed && !COMFORTABLE.contains(celsius);
  }

  OptionalInt celsius() {
    return kind == EnclosurePart.Kind.TEMPERATURE_SENSOR && !failed
        ? OptionalInt.of(celsius)
        : OptionalInt.empty();
  }

  int rpm() {
    return kind == EnclosurePart.Kind.FAN && !failed ? rpm : 0;
  }

  void setRpm(int speed) {
    checkArgument(
        speed >= 0 && speed <= HIGHEST_RPM,
        "%s turns at 0 to %s rpm, not %s",
        this,
        HIGHEST_RPM,
        speed);
    rpm = speed;
  }

  void set(EnclosurePart.Output output, boolean on) {
    boolean switched = on ? outputs.add(output) : outputs.remove(output);
    if (switched && output == EnclosurePart.Output.POWER_OFF && kind == EnclosurePart.Kind.SLOT) {
      backplane.changed(this);
    }
  }

  int latch() {
    return latch;
  }

  void setLatch(int word) {
    latch = word;
  }

  void clearOutputs() {
    outputs.clear();
    rpm = USUAL_RPM;
    latch = 0;
  }
}
