package org.sassim.testkit.explore;

import com.google.common.base.Throwables;
import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sassim.testkit.generate.Fault;

/** Drops and simplifies faults for as long as the run still fails in the same way. */
final class Shrinker {
  private final Function<List<Fault>, ScenarioRun.Outcome> rerun;
  private ScenarioRun.Outcome smallest;

  Shrinker(ScenarioRun.Outcome failed, Function<List<Fault>, ScenarioRun.Outcome> rerun) {
    this.smallest = failed;
    this.rerun = rerun;
  }

  /**
   * Tries every subset, smallest first, so no fewer of these faults fail. There are at most 256.
   */
  List<Fault> shrink() {
    List<Fault> all = smallest.faults();
    Set<Integer> indexes = ContiguousSet.closedOpen(0, all.size());
    boolean ignored =
        IntStream.range(0, all.size())
            .boxed()
            .flatMap(size -> Sets.combinations(indexes, size).stream())
            .anyMatch(subset -> stillFails(subset.stream().map(all::get).toList()));
    for (int index = 0; index < smallest.faults().size(); index++) {
      simplify(index, fault -> fault.afterFrames(0));
      simplify(index, fault -> fault.inScan(0));
      simplify(index, fault -> fault.at(fault.time().truncatedTo(ChronoUnit.MILLIS)));
      simplify(index, fault -> fault.lasting(Duration.ofMillis(1)));
    }
    return smallest.faults();
  }

  private void simplify(int index, UnaryOperator<Fault> change) {
    List<Fault> faults = new ArrayList<>(smallest.faults());
    faults.set(index, change.apply(faults.get(index)));
    if (!faults.equals(smallest.faults())) {
      stillFails(faults);
    }
  }

  @CanIgnoreReturnValue
  private boolean stillFails(List<Fault> faults) {
    ScenarioRun.Outcome outcome = rerun.apply(faults);
    boolean same = kindOfFailure(outcome).equals(kindOfFailure(smallest));
    if (same) {
      smallest = outcome;
    }
    return same;
  }

  private static Optional<Class<?>> kindOfFailure(ScenarioRun.Outcome outcome) {
    return Optional.ofNullable(outcome.failure())
        .map(failure -> Throwables.getRootCause(failure).getClass());
  }
}
