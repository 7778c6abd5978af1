package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.time.Duration;
import org.sassim.link.layout.Field;

/** A field that counts a unit of time. */
public record TimeField(Field field, Duration unit) {
  /** The time in the field; zero when the frame ends before it. */
  public Duration get(byte[] frame) {
    return Duration.ofNanos(unit.toNanos() * field.getOrZero(frame));
  }

  /** Writes the time, rounded up to the field's unit. */
  public void set(byte[] frame, Duration time) {
    // Duration's own multiplication and division go through BigDecimal.
    long unitNanos = unit.toNanos();
    Duration max = Duration.ofNanos(unitNanos * field.max());
    checkArgument(
        !time.isNegative() && time.compareTo(max) <= 0,
        "%s must be from zero to %s, but is %s",
        field.name(),
        max,
        time);
    field.set(frame, LongMath.divide(time.toNanos(), unitNanos, RoundingMode.CEILING));
  }
}
