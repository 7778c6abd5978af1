package org.sassim.testkit.conformance;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.Domain;
import org.sassim.testkit.check.ProtocolChecker;

/**
 * A table of cases, each of which gets a new bench.
 *
 * @param <B> the bench
 */
final class Cases<B> {
  private final BiFunction<Domain, ProtocolChecker, B> bench;
  private final List<Case> cases;

  Cases(BiFunction<Domain, ProtocolChecker, B> bench) {
    this(bench, new ArrayList<>());
  }

  private Cases(BiFunction<Domain, ProtocolChecker, B> bench, List<Case> cases) {
    this.bench = bench;
    this.cases = cases;
  }

  /** The same table, for adding cases with another bench. */
  Cases<B> on(BiFunction<Domain, ProtocolChecker, B> otherBench) {
    return new Cases<>(otherBench, cases);
  }

  @CanIgnoreReturnValue
  Cases<B> add(String clause, String requirement, Consumer<B> test) {
    cases.add(
        new Case(clause, requirement, (domain, checker) -> test.accept(setUp(domain, checker))));
    return this;
  }

  /** Adds a case for each row, whose text takes the place of {@code %s} in the requirement. */
  @CanIgnoreReturnValue
  <T> Cases<B> addEach(
      String clause, String requirement, List<Row<T>> rows, BiConsumer<B, T> test) {
    for (Row<T> row : rows) {
      add(clause, requirement.replace("%s", row.text()), each -> test.accept(each, row.value()));
    }
    return this;
  }

  private B setUp(Domain domain, ProtocolChecker checker) {
    try {
      return bench.apply(domain, checker);
    } catch (TestAbortedException skipped) {
      throw skipped;
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError(
          "it failed already as the test was being set up: " + failure.getMessage(), failure);
    }
  }

  List<Case> list() {
    return List.copyOf(cases);
  }
}
