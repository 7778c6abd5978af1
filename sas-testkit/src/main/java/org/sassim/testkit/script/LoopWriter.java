package org.sassim.testkit.script;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sassim.testkit.support.JavaText;

/**
 * Writes many statements as a few snippets, since JShell compiles each snippet by itself.
 * Statements that differ only in their numbers become a loop, and the others share blocks.
 */
final class LoopWriter {
  private static final int SHORTEST_LOOP = 4;

  /** Keeps a block far below the 64 KiB of a method, and quick to cut out of its script. */
  private static final int LINES_IN_BLOCK = 120;

  private static final int ADDRESSES_IN_LINE = 4;
  private static final int NUMBERS_IN_LINE = 20;

  private final StringBuilder script = new StringBuilder();
  private final List<String> block = new ArrayList<>();

  /** The names of the block's arrays, by their numbers. */
  private final Map<List<Long>, String> arrays = new HashMap<>();

  private long lines;

  private LoopWriter() {}

  static String of(List<Code> statements) {
    LoopWriter loops = new LoopWriter();
    int start = 0;
    while (start < statements.size()) {
      int end = start + 1;
      while (end < statements.size()
          && end - start < LINES_IN_BLOCK * ADDRESSES_IN_LINE
          && statements.get(end).isLike(statements.get(start))) {
        end++;
      }
      List<Code> alike = statements.subList(start, end);
      if (alike.size() < SHORTEST_LOOP) {
        alike.forEach(statement -> loops.add(statement.toString()));
      } else {
        loops.addLoop(alike);
      }
      if (loops.lines >= LINES_IN_BLOCK) {
        loops.endBlock();
      }
      start = end;
    }
    loops.endBlock();
    return loops.script.toString();
  }

  private void addLoop(List<Code> alike) {
    List<String> locals = new ArrayList<>();
    String body =
        alike
            .get(0)
            .write(
                "disk",
                (index, isAddress) -> {
                  Optional<String> expression =
                      expression(Lists.transform(alike, code -> code.number(index)), isAddress);
                  if (!isAddress || expression.isEmpty()) {
                    return expression;
                  }
                  // An address stands in a lambda, which cannot use the loop's counter.
                  String local = "address" + (locals.isEmpty() ? "" : locals.size() + 1);
                  locals.add("long " + local + " = " + expression.get() + ";\n");
                  return Optional.of(local);
                });
    add(
        "for (int i = 0; i < "
            + alike.size()
            + "; i++) {\n"
            + (String.join("", locals) + body).indent(2)
            + "}\n");
  }

  /** Nothing if the numbers are equal, arithmetic if they are evenly spaced, and else an array. */
  private Optional<String> expression(List<Long> numbers, boolean isAddress) {
    long first = numbers.get(0);
    long step = numbers.get(1) - first;
    if (IntStream.range(0, numbers.size()).anyMatch(i -> numbers.get(i) != first + i * step)) {
      return Optional.of(
          (arrays.containsKey(numbers) ? arrays.get(numbers) : declare(numbers, isAddress))
              + "[i]");
    }
    if (step == 0) {
      return Optional.empty();
    }
    String steps = Math.abs(step) == 1 ? "i" : JavaText.literal(Math.abs(step)) + " * i";
    return Optional.of(
        first == 0 && step > 0
            ? steps
            : Code.literal(first, isAddress) + (step > 0 ? " + " : " - ") + steps);
  }

  private String declare(List<Long> numbers, boolean isAddress) {
    String kind = isAddress ? "addresses" : "numbers";
    long earlier = arrays.values().stream().filter(other -> other.startsWith(kind)).count();
    String name = kind + (earlier == 0 ? "" : earlier + 1);
    arrays.put(List.copyOf(numbers), name);
    String rows =
        Lists.partition(numbers, isAddress ? ADDRESSES_IN_LINE : NUMBERS_IN_LINE).stream()
            .map(row -> row.stream().map(n -> Code.literal(n, isAddress)).collect(joining(", ")))
            .collect(joining(",\n    "));
    add(
        (isAddress ? "long[] " : "int[] ")
            + name
            + (rows.contains("\n") ? " = {\n    " : " = {")
            + rows
            + "};\n");
    return name;
  }

  private void add(String statement) {
    block.add(statement);
    lines += statement.lines().count();
  }

  private void endBlock() {
    String all = String.join("", block);
    boolean isOneSnippet = lines <= 1 || (block.size() == 1 && all.startsWith("for "));
    script.append(isOneSnippet ? all : "{\n" + all.indent(2) + "}\n");
    block.clear();
    arrays.clear();
    lines = 0;
  }
}
