package org.sassim.testkit.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.domain.Chassis;
import org.sassim.domain.access.Call;
import org.sassim.domain.scsi.Media;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.testkit.support.JavaText;

/** Writes the recorded calls of one device or chassis as Java. */
final class CallText {
  private static final int WIDTH = 110;
  private static final int SHORTEST_RANGE = 10;
  private static final int NUMBERS_IN_LINE = 20;
  private static final String INDENT = "    ";

  /** Sizes and block numbers are below this, and addresses and names above. */
  private static final long LOWEST_ADDRESS = 1L << 56;

  private static final ImmutableMap<Media, String> PRESETS =
      ImmutableMap.of(
          Media.HDD_7200,
          "Media.HDD_7200",
          Media.HDD_15000,
          "Media.HDD_15000",
          Media.SSD,
          "Media.SSD");

  private final Variables variables;
  private final Set<String> leftOut = new LinkedHashSet<>();

  CallText(Variables variables) {
    this.variables = variables;
  }

  /** The options that were left out so far, since an argument of theirs is code. */
  Set<String> leftOut() {
    return leftOut;
  }

  /** A call such as {@code domain.addExpander(…)}, which begins at a column. */
  Code creation(Call call, int column) {
    List<Object> arguments = call.arguments();
    Code code = new Code().add("domain." + call.method() + "(").name((String) arguments.get(0));
    for (Object argument : arguments.subList(1, arguments.size() - 1)) {
      code.add(", ").add(value(argument, "").orElseGet(this::emptyFirmware));
    }
    Call.Lambda options = (Call.Lambda) arguments.get(arguments.size() - 1);
    List<Code> calls = callsOf(options, INDENT);
    if (!calls.isEmpty()) {
      code.add(", ")
          .add(chain(options.parameter(), calls, column + code.toString().length(), INDENT));
    }
    return code.add(")");
  }

  /** {@code .method(arguments)}, unless an argument is code. */
  Optional<Code> call(Call call, String indent) {
    Code code = new Code().add("." + call.method() + "(");
    if (call.method().equals("sspTarget")
        && call.arguments().get(0) instanceof Call.Lambda disk
        && disk.calls().isEmpty()) {
      return Optional.of(code.add(")"));
    }
    String separator = "";
    for (Object argument : call.arguments()) {
      Optional<Code> value = value(argument, indent);
      if (value.isEmpty()) {
        leftOut.add(call.method());
        return Optional.empty();
      }
      if (!value.get().toString().isEmpty()) {
        code.add(separator).add(value.get());
        separator = ", ";
      }
    }
    return Optional.of(code.add(")"));
  }

  private Code emptyFirmware() {
    leftOut.add("firmware");
    return new Code().add("hardware -> new EndDeviceFirmware() {}");
  }

  private List<Code> callsOf(Call.Lambda lambda, String indent) {
    return lambda.calls().stream().flatMap(call -> call(call, indent).stream()).toList();
  }

  private static Code chain(String parameter, List<Code> calls, int column, String indent) {
    if (calls.isEmpty()) {
      return new Code().add(parameter + " -> {}");
    }
    Code code = new Code().add(parameter + " -> " + parameter);
    String all = code + Joiner.on("").join(calls);
    boolean fits = column + all.length() <= WIDTH && !all.contains("\n");
    calls.forEach(call -> code.add(fits ? "" : "\n" + indent).add(call));
    return code;
  }

  private Optional<Code> value(Object value, String indent) {
    if (value instanceof Call.Lambda lambda) {
      String deeper = indent + INDENT;
      return Optional.of(
          chain(lambda.parameter(), callsOf(lambda, deeper), 4 * indent.length(), deeper));
    }
    if (value instanceof Long number && Long.compareUnsigned(number, LOWEST_ADDRESS) >= 0) {
      return Optional.of(new Code().address(number));
    }
    return constant(value, indent).map(new Code()::add);
  }

  private Optional<String> constant(Object value, String indent) {
    if (value instanceof int[] numbers) {
      return Optional.of(numbers(numbers, indent));
    } else if (value instanceof long[] numbers) {
      return list(Longs.asList(numbers));
    } else if (value instanceof Object[] values) {
      return list(List.of(values));
    } else if (value instanceof Set<?> values) {
      return list(values).map(all -> "Set.of(" + all + ")");
    } else if (value instanceof Long number) {
      return Optional.of(grouped(number));
    } else if (value instanceof Integer || value instanceof Double || value instanceof Boolean) {
      return Optional.of(value.toString());
    } else if (value instanceof String text) {
      return Optional.of(JavaText.of(text));
    } else if (value instanceof Duration time) {
      return Optional.of(JavaText.of(time));
    } else if (value instanceof Enum<?> constant) {
      return Optional.of(constant.getDeclaringClass().getSimpleName() + "." + constant.name());
    }
    return libraryValue(value);
  }

  private Optional<String> libraryValue(Object value) {
    if (value instanceof Chassis) {
      return Optional.of(variables.of(value));
    } else if (value instanceof Media media && PRESETS.containsKey(media)) {
      return Optional.ofNullable(PRESETS.get(media));
    } else if (value instanceof Media.Platters disk) {
      return made(
          "new Media.Platters",
          disk.rpm(),
          disk.trackToTrack(),
          disk.fullStroke(),
          disk.outerRate(),
          disk.innerRate());
    } else if (value instanceof Media.Flash flash) {
      return made(
          "new Media.Flash",
          flash.readLatency(),
          flash.writeLatency(),
          flash.parallelism(),
          flash.rate());
    } else if (value instanceof ZonePhyInformation phy) {
      return made(
          "new ZonePhyInformation",
          phy.zoneGroup(),
          phy.zoneGroupPersistent(),
          phy.requestedInsideZpsds(),
          phy.insideZpsdsPersistent());
    } else if (value instanceof ZonePassword password) {
      return Optional.of(password(password));
    } else if (value instanceof SmpResult result) {
      return made("SmpResult.of", result.code());
    } else if (value instanceof SmpFunction function) {
      return made("SmpFunction.of", function.code());
    }
    return Optional.empty();
  }

  private Optional<String> made(String maker, Object... arguments) {
    return list(List.of(arguments)).map(all -> maker + "(" + all + ")");
  }

  private Optional<String> list(Collection<?> values) {
    List<String> texts = values.stream().flatMap(value -> constant(value, "").stream()).toList();
    return texts.size() == values.size() ? Optional.of(String.join(", ", texts)) : Optional.empty();
  }

  private static String numbers(int[] numbers, String indent) {
    if (numbers.length >= SHORTEST_RANGE
        && IntStream.range(0, numbers.length).allMatch(i -> numbers[i] == numbers[0] + i)) {
      return "IntStream.rangeClosed("
          + numbers[0]
          + ", "
          + numbers[numbers.length - 1]
          + ").toArray()";
    }
    return Lists.partition(Ints.asList(numbers), NUMBERS_IN_LINE).stream()
        .map(Joiner.on(", ")::join)
        .collect(joining(",\n" + indent + INDENT));
  }

  private static String grouped(long number) {
    return JavaText.literal(number).replaceAll("(?<=\\d)(?=(\\d{3})+L?$)", "_");
  }

  private static String password(ZonePassword password) {
    String text = CharMatcher.is('\0').trimTrailingFrom(new String(password.bytes(), ISO_8859_1));
    return CharMatcher.inRange(' ', '~').matchesAllOf(text)
        ? "ZonePassword.of(" + JavaText.of(text) + ")"
        : "ZonePassword.of(HexFormat.of().parseHex(\""
            + HexFormat.of().formatHex(password.bytes())
            + "\"))";
  }
}
