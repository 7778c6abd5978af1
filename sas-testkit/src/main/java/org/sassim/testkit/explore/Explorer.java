package org.sassim.testkit.explore;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSet;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.generate.Fault;

/**
 * Runs a scenario over many seeds, on all cores. Each seed varies cable lengths, the order of power
 * on, the time that expanders take over SMP, the traffic and up to eight faults. A failure is
 * shrunk to the fewest faults, and comes with Java that replays it.
 *
 * <pre>{@code
 * Scenario scenario = trial -> {
 *   Domain domain = trial.domain();
 *   Initiator host = domain.addInitiator("host", 4, options -> options.discovery(Mine::new));
 *   domain.connect(host, Shapes.shelf(domain, "jbod").expander(), 4);
 * };
 * Explorer.of(scenario).seeds(500).run();
 * }</pre>
 */
public final class Explorer {
  private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

  private final Scenario scenario;
  private long firstSeed = 1;
  private long seeds = 100;
  private int shard = 1;
  private int shards = 1;
  private int threads = Runtime.getRuntime().availableProcessors();
  private ImmutableSet<Fault.Kind> kinds = ImmutableSet.copyOf(Fault.Kind.values());
  private boolean twice;
  private @Nullable Consumer<String> progress;
  private final Set<Object> mustReach = new LinkedHashSet<>();
  private ExplorationReport report = new ExplorationReport(Set.of());

  private Explorer(Scenario scenario) {
    this.scenario = requireNonNull(scenario);
  }

  /**
   * Explores seeds 1 to 100 unless told otherwise. The system property {@code sas.shard}, such as
   * {@code 2/8}, sets the {@link #shard}.
   */
  public static Explorer of(Scenario scenario) {
    Explorer explorer = new Explorer(scenario);
    String property = System.getProperty("sas.shard", "1/1");
    Matcher shard = SHARD.matcher(property.strip());
    checkArgument(
        shard.matches(),
        "sas.shard must be like 2/8, for the second of eight, but is %s",
        property);
    return explorer.shard(Integer.parseInt(shard.group(1)), Integer.parseInt(shard.group(2)));
  }

  /** Explores seeds 1 to {@code count}. */
  @CanIgnoreReturnValue
  public Explorer seeds(long count) {
    return seeds(1, count);
  }

  /** Explores so many seeds from the first on. */
  @CanIgnoreReturnValue
  public Explorer seeds(long first, long count) {
    checkArgument(count > 0, "explore at least one seed, not %s", count);
    firstSeed = first;
    seeds = count;
    return this;
  }

  /** Takes one machine's share of the seeds. The machines are numbered from 1. */
  @CanIgnoreReturnValue
  public Explorer shard(int number, int of) {
    checkArgument(
        number >= 1 && number <= of,
        "there is no shard %s of %s; they are numbered from 1",
        number,
        of);
    shard = number;
    shards = of;
    return this;
  }

  /** Uses so many threads instead of one for each core. The outcome is the same. */
  @CanIgnoreReturnValue
  public Explorer threads(int count) {
    checkArgument(count > 0, "the explorer needs at least one thread, not %s", count);
    threads = count;
    return this;
  }

  /** Draws each seed's kinds of fault from these alone; with none, the seeds vary timing alone. */
  @CanIgnoreReturnValue
  public Explorer faults(Fault.Kind... only) {
    kinds = ImmutableSet.copyOf(only);
    return this;
  }

  /**
   * Runs each seed twice and fails if the digests differ, which shows non-determinism in a model.
   */
  @CanIgnoreReturnValue
  public Explorer twice() {
    twice = true;
    return this;
  }

  /**
   * Makes {@link #run} fail unless some seed meets each of these: the branches that a model marks
   * by {@code scheduler.mark}, or anything else that the {@link #report} counts.
   */
  @CanIgnoreReturnValue
  public Explorer mustReach(Object... things) {
    mustReach.addAll(List.of(things));
    return this;
  }

  /**
   * Gets a line every two seconds and one at the end. Without this they go to standard error, and
   * so does the {@link #report} of a pass.
   */
  @CanIgnoreReturnValue
  public Explorer progress(Consumer<String> lines) {
    progress = requireNonNull(lines);
    return this;
  }

  /**
   * Explores until a seed fails.
   *
   * @throws ExplorationFailure for the first seed that does
   * @throws AssertionError if none does, but none has met something that it {@link #mustReach}
   */
  public void run() {
    List<ExplorationFailure> failures = collect(1);
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    List<Object> missed =
        mustReach.stream().filter(thing -> report.seedsThatMet(thing) == 0).toList();
    if (!missed.isEmpty()) {
      throw new AssertionError("No seed has reached " + missed + ".\n" + report);
    }
    if (progress == null) {
      System.err.println(report);
    }
  }

  /** What the last {@link #run} or {@link #collect} has reached. */
  public ExplorationReport report() {
    return report;
  }

  /**
   * Explores until so many seeds have failed or none is left, and returns the failures in order.
   */
  public List<ExplorationFailure> collect(int most) {
    checkArgument(most > 0, "collect at least one failure, not %s", most);
    long count = (seeds - shard + shards) / shards;
    report = new ExplorationReport(mustReach);
    SeedRuns runs =
        new SeedRuns(
            count,
            most,
            requireNonNullElse(progress, System.err::println),
            report,
            index -> check(firstSeed + shard - 1 + index * shards, run -> run.drawFaults(kinds)));
    return runs.run(threads).stream().map(this::shrunk).toList();
  }

  /**
   * Runs one seed with exactly these faults.
   *
   * @throws ExplorationFailure if it fails
   */
  public void replay(long seed, Fault... faults) {
    ScenarioRun.Outcome outcome =
        new ScenarioRun(seed).run(scenario, run -> List.of(faults), /* recorded= */ true);
    if (outcome.failure() != null) {
      throw new ExplorationFailure(outcome, outcome.failure());
    }
  }

  private ScenarioRun.Outcome check(long seed, Function<ScenarioRun, List<Fault>> faults) {
    ScenarioRun.Outcome first = new ScenarioRun(seed).run(scenario, faults, /* recorded= */ false);
    if (!twice || first.failure() != null) {
      return first;
    }
    ScenarioRun.Outcome second = new ScenarioRun(seed).run(scenario, faults, /* recorded= */ false);
    if (second.failure() != null || second.digest().equals(first.digest())) {
      return second;
    }
    String differs =
        "Two runs gave the digests %s and %s. A model depends on something outside the simulation: a clock, static state, a hash order or an unseeded random."
            .formatted(first.digest(), second.digest());
    return new ScenarioRun.Outcome(
        seed, first.faults(), first.digest(), new IllegalStateException(differs), "", first.met());
  }

  private ExplorationFailure shrunk(ScenarioRun.Outcome failed) {
    List<Fault> fewest =
        new Shrinker(failed, faults -> check(failed.seed(), run -> faults)).shrink();
    ScenarioRun.Outcome recorded =
        new ScenarioRun(failed.seed()).run(scenario, run -> fewest, /* recorded= */ true);
    // What is not deterministic may pass this time.
    ScenarioRun.Outcome shown = recorded.failure() == null ? failed : recorded;
    return new ExplorationFailure(shown, requireNonNull(shown.failure()));
  }

  @Override
  public String toString() {
    return "explorer of seeds %s to %s, shard %s/%s, on %s threads"
        .formatted(firstSeed, firstSeed + seeds - 1, shard, shards, threads);
  }
}
