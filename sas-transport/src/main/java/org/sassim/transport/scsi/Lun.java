package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Locale;
import java.util.OptionalInt;

/**
 * A logical unit number.
 *
 * @param field the eight bytes of the LOGICAL UNIT NUMBER field (SAM-4)
 */
public record Lun(long field) {
  /** The logical unit that every target has. */
  public static final Lun ZERO = new Lun(0);

  private static final int LEVEL_SHIFT = 48;
  private static final int LARGEST_PERIPHERAL = 0xFF;
  private static final int FLAT_SPACE = 0x4000;

  /** A single level number: peripheral device addressing up to 255, and flat space above. */
  public static Lun of(int number) {
    checkArgument(
        number >= 0 && number < FLAT_SPACE, "a LUN must be from 0 to 16383, but is %s", number);
    return new Lun(
        (long) (number <= LARGEST_PERIPHERAL ? number : FLAT_SPACE | number) << LEVEL_SHIFT);
  }

  /** The number that {@link #of} turns into this LUN, if there is one. */
  public OptionalInt number() {
    int number = (int) (field >>> LEVEL_SHIFT) % FLAT_SPACE;
    return of(number).field == field ? OptionalInt.of(number) : OptionalInt.empty();
  }

  @Override
  public String toString() {
    OptionalInt number = number();
    return number.isPresent()
        ? "LUN " + number.getAsInt()
        : String.format(Locale.ROOT, "LUN %016Xh", field);
  }
}
