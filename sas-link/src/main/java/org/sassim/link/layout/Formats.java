package org.sassim.link.layout;

import com.google.common.collect.ImmutableMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.ToIntFunction;

/** Ways to print the value of a {@link Field}. */
public final class Formats {
  private Formats() {}

  /** Unsigned decimal: the default. */
  public static LongFunction<String> decimal() {
    return Long::toUnsignedString;
  }

  /** Hexadecimal as the standard writes it, such as {@code 0Ah}. */
  public static LongFunction<String> hex(int digits) {
    return value -> String.format(Locale.ROOT, "%0" + digits + "Xh", value);
  }

  /** The 16 hexadecimal digits of a SAS address or device name. */
  public static LongFunction<String> address() {
    return value -> String.format(Locale.ROOT, "%016X", value);
  }

  /** The names of the codes 0, 1, 2 and so on; other codes print in hexadecimal. */
  public static LongFunction<String> names(String... names) {
    ImmutableMap.Builder<Integer, String> byCode = ImmutableMap.builder();
    for (int code = 0; code < names.length; code++) {
      byCode.put(code, names[code]);
    }
    return names(byCode.buildOrThrow());
  }

  /** The names of an enum's constants; other codes print in hexadecimal. */
  public static <E extends Enum<E>> LongFunction<String> names(E[] all, ToIntFunction<E> code) {
    ImmutableMap.Builder<Integer, String> byCode = ImmutableMap.builder();
    for (E constant : all) {
      byCode.put(code.applyAsInt(constant), constant.name());
    }
    return names(byCode.buildKeepingLast());
  }

  /** The given names; other codes print in hexadecimal. */
  public static LongFunction<String> names(Map<Integer, String> names) {
    ImmutableMap<Integer, String> byCode = ImmutableMap.copyOf(names);
    return value -> {
      String name = byCode.get((int) value);
      return name != null ? name : hex(2).apply(value);
    };
  }
}
