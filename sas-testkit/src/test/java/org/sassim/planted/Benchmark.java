package org.sassim.planted;

import com.google.common.base.Enums;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;
import org.sassim.testkit.explore.ExplorationFailure;

/** Prints what catches each planted bug, or tries the sound models. See docs/explorer.md. */
public final class Benchmark {
  private static final String USAGE =
      "Usage: planted [BUG…], planted why BUG, or planted sound SEEDS [ROLE [FIRST]]";
  private static final int SEEDS = 500;
  private static final int FAILURES_SHOWN = 3;

  private Benchmark() {}

  public static void main(String[] arguments) {
    List<String> words = List.of(arguments);
    String command = words.isEmpty() ? "" : words.get(0);
    if (command.equals("sound") && words.size() >= 2 && words.size() <= 4) {
      List<Role> roles =
          words.size() > 2 ? List.of(named(Role.class, words.get(2))) : List.of(Role.values());
      long first = words.size() > 3 ? number(words.get(3)) : 1;
      long seeds = number(words.get(1));
      int failures = roles.stream().mapToInt(role -> trySound(role, first, seeds)).sum();
      System.exit(failures == 0 ? 0 : 1);
    } else if (command.equals("why") && words.size() == 2) {
      Bug bug = named(Bug.class, words.get(1));
      System.out.println(firstFailure(bug).map(Throwable::getMessage).orElse("No seed fails."));
    } else {
      printTable(
          words.isEmpty()
              ? List.of(Bug.values())
              : words.stream().map(word -> named(Bug.class, word)).toList());
    }
  }

  private static void printTable(List<Bug> bugs) {
    System.out.println("| Model | Bug | First seed | First suite case |\n|---|---|---|---|");
    int caught = 0;
    for (Bug bug : bugs) {
      Optional<String> seed = firstFailure(bug).map(failure -> Long.toString(failure.seed()));
      Optional<String> suiteCase = firstFailingCase(bug);
      boolean missed = seed.isEmpty() && suiteCase.isEmpty();
      caught += missed ? 0 : 1;
      System.out.printf(
          "| %s | `%s` | %s | %s |%n",
          bug.role.name().toLowerCase(Locale.ROOT),
          bug,
          seed.orElse(missed ? "**missed**" : "none"),
          suiteCase.orElse(""));
    }
    System.out.printf("%n%d of %d are caught.%n", caught, bugs.size());
  }

  /** The first seed that fails with the bug, and passes without it. */
  static Optional<ExplorationFailure> firstFailure(Bug bug) {
    long next = 1;
    while (next <= SEEDS) {
      List<ExplorationFailure> failures =
          bug.role.explorer(Bugs.only(bug)).seeds(next, SEEDS - next + 1).collect(1);
      if (failures.isEmpty()) {
        break;
      }
      long seed = failures.get(0).seed();
      if (bug.role.explorer(Bugs.NONE).seeds(seed, 1).collect(1).isEmpty()) {
        return Optional.of(failures.get(0));
      }
      System.err.println("Seed " + seed + " fails the sound model too, and does not count.");
      next = seed + 1;
    }
    return Optional.empty();
  }

  /** The first case that fails with the bug, and passes without it. */
  private static Optional<String> firstFailingCase(Bug bug) {
    List<DynamicTest> sound = bug.role.cases(Bugs.NONE);
    List<DynamicTest> buggy = bug.role.cases(Bugs.only(bug));
    return IntStream.range(0, buggy.size())
        .filter(i -> failureOf(buggy.get(i)).isPresent() && failureOf(sound.get(i)).isEmpty())
        .mapToObj(i -> buggy.get(i).getDisplayName())
        .findFirst();
  }

  /** Returns the number of failures. */
  private static int trySound(Role role, long first, long seeds) {
    List<String> failures = new ArrayList<>();
    List<DynamicTest> cases = role.cases(Bugs.NONE);
    for (DynamicTest test : cases) {
      failureOf(test).ifPresent(thrown -> failures.add(test.getDisplayName() + "\n" + thrown));
    }
    role.explorer(Bugs.NONE)
        .seeds(first, seeds)
        .progress(System.err::println)
        .collect(FAILURES_SHOWN)
        .forEach(failure -> failures.add(failure.getMessage()));
    failures.forEach(failure -> System.out.println(failure + "\n"));
    System.out.printf(
        "%s %s %d suite cases and %d seeds.%n",
        role, failures.isEmpty() ? "passes" : "does not pass", cases.size(), seeds);
    return failures.size();
  }

  static Optional<Throwable> failureOf(DynamicTest test) {
    try {
      test.getExecutable().execute();
      return Optional.empty();
    } catch (TestAbortedException optionalFeature) {
      return Optional.empty();
    } catch (Throwable thrown) {
      return Optional.of(thrown);
    }
  }

  private static <E extends Enum<E>> E named(Class<E> type, String word) {
    return Enums.getIfPresent(type, word.toUpperCase(Locale.ROOT))
        .toJavaUtil()
        .orElseThrow(() -> quit(word + " is none of " + EnumSet.allOf(type)));
  }

  private static long number(String word) {
    return Optional.ofNullable(Longs.tryParse(word))
        .filter(number -> number > 0)
        .orElseThrow(() -> quit(word + " is not a number of 1 or more"));
  }

  private static AssertionError quit(String mistake) {
    System.err.println(mistake + ".\n" + USAGE);
    System.exit(2);
    return new AssertionError("not reached");
  }
}
