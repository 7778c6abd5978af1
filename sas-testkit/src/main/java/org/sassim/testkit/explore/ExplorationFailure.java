package org.sassim.testkit.explore;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.List;
import org.sassim.testkit.generate.Fault;
import org.sassim.testkit.support.JavaText;

/** A seed under which a scenario fails. The message ends with Java that replays it. */
public final class ExplorationFailure extends AssertionError {
  private static final long serialVersionUID = 1;

  private final long seed;
  private final transient List<Fault> faults;

  ExplorationFailure(ScenarioRun.Outcome outcome, Throwable cause) {
    super(message(outcome, cause), cause);
    this.seed = outcome.seed();
    this.faults = List.copyOf(outcome.faults());
  }

  /** The seed of the run. */
  public long seed() {
    return seed;
  }

  /** The faults that it takes. */
  public List<Fault> faults() {
    return faults;
  }

  /** A statement that runs it again, given a variable {@code scenario}. */
  public String replay() {
    return replay(seed, faults);
  }

  private static String replay(long seed, List<Fault> faults) {
    return faults.stream()
        .map(fault -> ",\n    " + fault)
        .collect(joining("", "Explorer.of(scenario).replay(" + JavaText.literal(seed), ");"));
  }

  private static String message(ScenarioRun.Outcome outcome, Throwable cause) {
    int faults = outcome.faults().size();
    return "Seed %s fails with %s:\n%s\n\n%sTo replay it:\n%s"
        .formatted(
            outcome.seed(),
            faults == 0 ? "no fault" : faults == 1 ? "1 fault" : faults + " faults",
            requireNonNullElse(cause.getMessage(), cause.toString()),
            outcome.report(),
            replay(outcome.seed(), outcome.faults()));
  }
}
