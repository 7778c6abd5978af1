package org.sassim.testkit.plot;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Numbers, sizes and times as people read them, the same in every locale. */
public final class Units {
  private static final MathContext THREE_DIGITS = new MathContext(3);

  private Units() {}

  /** Three digits, or all before the point, such as {@code 0.0125} or {@code 72,310}. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : Double.toString(value);
    }
    if (Math.abs(value) >= 100 || value == Math.rint(value)) {
      return String.format(Locale.ROOT, "%,.0f", value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(THREE_DIGITS);
    return Math.abs(value) < 1e-6
        ? rounded.stripTrailingZeros().toString()
        : rounded.toPlainString();
  }

  /** All digits of a finite number, without separators, in a form that programs read. */
  public static String exact(Number number) {
    boolean isDecimal = number instanceof BigDecimal || number instanceof Float;
    boolean isWhole = number instanceof Long || number instanceof BigInteger;
    BigDecimal value =
        (isDecimal || isWhole
                ? new BigDecimal(number.toString())
                : BigDecimal.valueOf(number.doubleValue()))
            .stripTrailingZeros();
    return Math.abs(value.scale()) > 20 || value.abs().compareTo(BigDecimal.valueOf(1e-4)) < 0
        ? value.toString()
        : value.toPlainString();
  }

  /** A share from 0 to 1, such as {@code 97%}. */
  public static String percent(double share) {
    return (share >= 0.01 ? Long.toString(Math.round(100 * share)) : number(100 * share)) + "%";
  }

  /** Such as {@code 4 KiB} or {@code 520 bytes}. */
  public static String bytes(int bytes) {
    if (bytes % (1 << 20) == 0) {
      return (bytes >> 20) + " MiB";
    }
    return bytes % (1 << 10) == 0 ? (bytes >> 10) + " KiB" : bytes + " bytes";
  }

  /** To three digits, such as {@code 13.3 ms}. */
  public static String time(Duration time) {
    return time(time, value -> number(value.doubleValue()));
  }

  /** With all its digits, such as {@code 1.2505 ms}. */
  public static String exactTime(Duration time) {
    return time(time, Units::exact);
  }

  /** The text with nothing that would end a line or steer a terminal. */
  public static String oneLine(String text) {
    return CharMatcher.javaIsoControl().replaceFrom(text, ' ');
  }

  private static String time(Duration time, Function<BigDecimal, String> digits) {
    BigDecimal value =
        BigDecimal.valueOf(time.getSeconds()).add(BigDecimal.valueOf(time.getNano(), 9));
    for (String unit : List.of("s", "ms", "us")) {
      if (value.abs().compareTo(BigDecimal.ONE) >= 0 || time.isZero()) {
        return digits.apply(value) + " " + unit;
      }
      value = value.movePointRight(3);
    }
    return digits.apply(value) + " ns";
  }
}
