package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import org.sassim.link.layout.Field;

/** A field that counts a unit of time. */
public record TimeField(Field field, Duration unit) {
  /** The time in the field; zero when the frame ends before it. */
  public Duration get(byte[] frame) {
    return unit.multipliedBy(field.getOrZero(frame));
  }

  /** Writes the time, rounded up to the field's unit. */
  public void set(byte[] frame, Duration time) {
    Duration max = unit.multipliedBy(field.max());
    checkArgument(
        !time.isNegative() && time.compareTo(max) <= 0,
        "%s must be from zero to %s, but is %s",
        field.name(),
        max,
        time);
    field.set(frame, time.plus(unit).minusNanos(1).dividedBy(unit));
  }
}
