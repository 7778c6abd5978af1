package org.sassim.testkit.script;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sassim.testkit.support.JavaText;

/**
 * Java text in which the numbers that differ from disk to disk are kept apart, so that {@link
 * LoopWriter} can tell which statements are alike. Control characters mark their places; Java text
 * has none of its own, since {@link JavaText} escapes them.
 */
final class Code {
  private static final char PHY = '\1';
  private static final char ADDRESS = '\2';

  /** Stands for the digits that end a name, and for its closing quote. */
  private static final char SUFFIX = '\3';

  private static final char VARIABLE = '\4';
  private static final Pattern NUMBERED = Pattern.compile("(0|[1-9]\\d{0,8})\\z");

  private final StringBuilder text = new StringBuilder();
  private final List<Long> numbers = new ArrayList<>();
  private String variable = "";

  /** Writes one of the numbers. */
  interface Filler {
    /** Returns an expression for the number at an index, or nothing to keep its literal. */
    Optional<String> expression(int index, boolean isAddress);
  }

  @CanIgnoreReturnValue
  Code add(String java) {
    text.append(java);
    return this;
  }

  @CanIgnoreReturnValue
  Code add(Code other) {
    text.append(other.text);
    numbers.addAll(other.numbers);
    variable = other.variable.isEmpty() ? variable : other.variable;
    return this;
  }

  @CanIgnoreReturnValue
  Code phy(int identifier) {
    return number(PHY, identifier);
  }

  @CanIgnoreReturnValue
  Code address(long address) {
    return number(ADDRESS, address);
  }

  /** The name of a device, as a string. */
  @CanIgnoreReturnValue
  Code name(String name) {
    Matcher suffix = NUMBERED.matcher(name);
    if (!suffix.find()) {
      return add(JavaText.of(name));
    }
    String prefix = JavaText.of(name.substring(0, suffix.start()));
    text.append(prefix, 0, prefix.length() - 1);
    return number(SUFFIX, Long.parseLong(suffix.group()));
  }

  /** The one variable that this code declares, which a loop renames. */
  @CanIgnoreReturnValue
  Code variable(String name) {
    variable = name;
    text.append(VARIABLE);
    return this;
  }

  boolean isLike(Code other) {
    return text.compareTo(other.text) == 0;
  }

  long number(int index) {
    return numbers.get(index);
  }

  String write(String variableName, Filler filler) {
    StringBuilder java = new StringBuilder();
    int index = 0;
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next == VARIABLE) {
        java.append(variableName);
      } else if (next == PHY || next == ADDRESS || next == SUFFIX) {
        Optional<String> expression = filler.expression(index, next == ADDRESS);
        String literal = literal(numbers.get(index++), next == ADDRESS);
        java.append(
            next == SUFFIX
                ? expression.map(Code::suffix).orElse(literal + '"')
                : expression.orElse(literal));
      } else {
        java.append(next);
      }
    }
    return java.toString();
  }

  static String literal(long number, boolean isAddress) {
    return isAddress
        ? "0x" + HexFormat.of().withUpperCase().toHexDigits(number) + "L"
        : Long.toString(number);
  }

  @Override
  public String toString() {
    return write(variable, (index, isAddress) -> Optional.empty());
  }

  private static String suffix(String expression) {
    return "\" + " + (expression.contains(" ") ? "(" + expression + ")" : expression);
  }

  private Code number(char mark, long number) {
    text.append(mark);
    numbers.add(number);
    return this;
  }
}
