package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.UnsignedLongs;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sassim.link.SasAddress;

/** SAS addresses as the tools print them. */
final class Addresses {
  private static final Pattern PRINTED = Pattern.compile("(?i)(?:0x)?([0-9a-f]{16}|0)h?(?![\\w.])");

  private Addresses() {}

  /** The address with which a text begins. Zero has one digit; any other short one was cut. */
  static Optional<Long> parse(String text) {
    Matcher address = PRINTED.matcher(text);
    return address.lookingAt()
        ? Optional.of(Long.parseUnsignedLong(requireNonNull(address.group(1)), 16))
        : Optional.empty();
  }

  static String text(long address) {
    return SasAddress.of(address).toString();
  }

  /** How far apart two are, up to {@code Integer.MAX_VALUE}. */
  static long distance(long one, long other) {
    return UnsignedLongs.min(one - other, other - one, Integer.MAX_VALUE);
  }
}
