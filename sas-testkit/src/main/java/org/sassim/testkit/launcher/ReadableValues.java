package org.sassim.testkit.launcher;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.primitives.Bytes;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/** JShell's usual execution in a second process, with each value laid out for a person. */
public final class ReadableValues implements ExecutionControlProvider {
  static final String NAME = "sas";

  private static final int MOST_LINES = 80;
  private static final int MOST_LINES_OF_BYTES = 18;
  private static final int MOST_BYTES = 2048;
  private static final int LONGEST_LINE = 1000;

  /** JShell brings no more characters than this from the other process. */
  private static final int LONGEST_VALUE = 0xFFFF / 3;

  private static final Pattern NUMBER = Pattern.compile("-?\\d+");
  private static final Pattern BYTES = Pattern.compile("byte\\[(\\d+)] \\{");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ExecutionControl generate(ExecutionEnv env, @Nullable Map<String, String> parameters)
      throws Throwable {
    String loopback = InetAddress.getLoopbackAddress().getHostAddress();
    ExecutionControl usual =
        ExecutionControl.generate(
            env, "failover:0(jdi:hostname(" + loopback + ")),1(jdi:launch(true))");
    return Reflection.newProxy(
        ExecutionControl.class,
        (proxy, method, arguments) -> {
          try {
            Object result = method.invoke(usual, arguments);
            // Only invoke and varValue return a String, which is the text of a value.
            return result instanceof String value ? layOut(value) : result;
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
        });
  }

  /** Bytes become a dump, a table starts on a line of its own, and what is long is cut short. */
  static String layOut(String value) {
    Matcher bytes = BYTES.matcher(value);
    if (!bytes.lookingAt()) {
      String text = cut(value, MOST_LINES, value.length() >= LONGEST_VALUE);
      return text.isEmpty() ? "(empty)" : text.contains("\n") ? "\n" + text : text;
    }
    int length = Integer.parseInt(bytes.group(1));
    List<Integer> first =
        NUMBER
            .matcher(value)
            .region(bytes.end(), value.length())
            .results()
            .limit(MOST_BYTES)
            .map(number -> Integer.valueOf(number.group()))
            .toList();
    return cut(
        "byte[" + length + "]\n" + HexDump.of(Bytes.toArray(first)),
        MOST_LINES_OF_BYTES,
        first.size() < length);
  }

  private static String cut(String text, int most, boolean isPartial) {
    return text.lines()
            .limit(most)
            .map(line -> Ascii.truncate(line, LONGEST_LINE, " ..."))
            .collect(joining("\n"))
        + (isPartial || text.lines().count() > most
            ? "\n... and more; save(x) writes all of it"
            : "");
  }
}
