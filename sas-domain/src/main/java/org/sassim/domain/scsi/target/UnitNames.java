package org.sassim.domain.scsi.target;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalLong;

/** What a user has chosen for the VPD pages 80h and 83h, in place of names that are derived. */
public record UnitNames(OptionalLong name, Optional<String> serialNumber) {
  public static final UnitNames DERIVED = new UnitNames(OptionalLong.empty(), Optional.empty());

  private static final int LONGEST_SERIAL_NUMBER = 64;

  /** The NAA formats of eight bytes (SPC-4). */
  private static final ImmutableSet<Long> SHORT_FORMATS = ImmutableSet.of(2L, 3L, 5L);

  private static final int NAA_SHIFT = 60;

  public UnitNames withName(long chosen) {
    checkArgument(
        SHORT_FORMATS.contains(chosen >>> NAA_SHIFT),
        "a logical unit name has 16 hex digits, of which the first is 2, 3 or 5, unlike %s",
        HexFormat.of().withUpperCase().toHexDigits(chosen));
    return new UnitNames(OptionalLong.of(chosen), serialNumber);
  }

  public UnitNames withSerialNumber(String chosen) {
    checkArgument(
        !chosen.isEmpty()
            && chosen.length() <= LONGEST_SERIAL_NUMBER
            && CharMatcher.inRange(' ', '~').matchesAllOf(chosen),
        "a serial number has 1 to %s printable ASCII characters, unlike \"%s\"",
        LONGEST_SERIAL_NUMBER,
        chosen);
    return new UnitNames(name, Optional.of(chosen));
  }
}
