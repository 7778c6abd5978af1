package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableMap.toImmutableMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.support.Workers;

/**
 * Runs an experiment for every combination of some named parameters, on all cores.
 *
 * <pre>{@code
 * SweepTable table = Sweep.over("lanes", 4, 8).and("media", Media.HDD_7200, Media.SSD).run(point -> {
 *   Domain domain = Domain.create();
 *   // Build it from point.getInt("lanes") and point.get("media").
 *   return Load.randomRead(4096).on(host, disks).runFor(Duration.ofMillis(100));
 * });
 * table.write(Path.of("plots.html"));
 * }</pre>
 *
 * <p>The experiment runs on several threads at once, so it must build a domain of its own and
 * change nothing else. The table is then the same on any number of threads. A sweep is immutable.
 */
public final class Sweep {
  private static final int MOST_POINTS = 100_000;

  /** One value of each parameter. */
  public static final class Point {
    final ImmutableMap<String, Parameter.Value> values;

    private Point(List<Parameter> parameters, List<Parameter.Value> chosen) {
      values =
          IntStream.range(0, chosen.size())
              .boxed()
              .collect(toImmutableMap(index -> parameters.get(index).name(), chosen::get));
    }

    /** The value of a parameter, which must be of the type that the caller takes it for. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // It spares scripts the casts.
    public <T> T get(String name) {
      return (T) valueOf(name);
    }

    /** The value of a parameter that is a whole number. */
    public int getInt(String name) {
      double number = getDouble(name);
      checkArgument(number == (int) number, "%s is %s, which is no int", name, valueOf(name));
      return (int) number;
    }

    /** The value of a parameter that is any number. */
    public double getDouble(String name) {
      Object value = valueOf(name);
      checkArgument(value instanceof Number, "%s is %s, which is no number", name, value);
      return ((Number) value).doubleValue();
    }

    /** Such as {@code lanes 4, media SSD}. */
    @Override
    public String toString() {
      return describe(values.keySet());
    }

    String describe(Collection<String> names) {
      return names.stream()
          .map(name -> name + " " + requireNonNull(values.get(name)).label())
          .collect(joining(", "));
    }

    private Object valueOf(String name) {
      Parameter.Value value = values.get(name);
      checkArgument(
          value != null, "the sweep has no parameter \"%s\", only %s", name, values.keySet());
      return value.value();
    }
  }

  private final ImmutableList<Parameter> parameters;
  private final int threads;
  private final Consumer<String> progress;

  private Sweep(ImmutableList<Parameter> parameters, int threads, Consumer<String> progress) {
    this.parameters = parameters;
    this.threads = threads;
    this.progress = progress;
  }

  /**
   * A sweep over the values of one parameter. Numbers and durations are plotted on a scale, and all
   * else as categories, under its {@code toString()}. {@code Map.entry("label", value)} gives a
   * value another label.
   */
  public static Sweep over(String name, Object... values) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new Sweep(ImmutableList.of(), cores, line -> System.err.println(line)).and(name, values);
  }

  /** Like {@link #over(String, Object...)}. */
  public static Sweep over(String name, Collection<?> values) {
    return over(name, values.toArray());
  }

  /** Adds a parameter, whose values change faster than those before it. */
  public Sweep and(String name, Object... values) {
    checkArgument(
        parameters.stream().noneMatch(other -> other.name().equals(name)),
        "the sweep already has a parameter \"%s\"",
        name);
    Parameter added = Parameter.of(name, values);
    long points = added.values().size();
    for (Parameter other : parameters) {
      points *= other.values().size();
    }
    checkArgument(points <= MOST_POINTS, "a sweep has at most 100,000 points, not %s", points);
    return new Sweep(
        ImmutableList.<Parameter>builder().addAll(parameters).add(added).build(),
        threads,
        progress);
  }

  /** Like {@link #and(String, Object...)}. */
  public Sweep and(String name, Collection<?> values) {
    return and(name, values.toArray());
  }

  /** Uses so many threads instead of one for each core. */
  public Sweep threads(int count) {
    checkArgument(count > 0, "a sweep needs at least one thread, not %s", count);
    return new Sweep(parameters, count, progress);
  }

  /**
   * Gets a line as points end, at most every two seconds. By default the lines go to standard
   * error.
   */
  public Sweep progress(Consumer<String> lines) {
    return new Sweep(parameters, threads, requireNonNull(lines));
  }

  /**
   * Runs a load at every point. A point that throws is marked in the table, and the others go on.
   *
   * @throws IllegalStateException if every point throws, with what the first threw as its cause
   */
  public SweepTable run(Function<Point, LoadReport> experiment) {
    requireNonNull(experiment);
    return sweep(null, point -> requireNonNull(experiment.apply(point), "it returned no report"));
  }

  /**
   * Like {@link #run}, for an experiment that yields one number, such as the time of discovery.
   *
   * @param figure the name of that number, with its unit
   */
  public SweepTable measure(String figure, ToDoubleFunction<Point> experiment) {
    return sweep(requireNonNull(figure), experiment::applyAsDouble);
  }

  @Override
  public String toString() {
    return parameters.stream()
        .map(Parameter::toString)
        .collect(joining(" and ", "sweep over ", ""));
  }

  private SweepTable sweep(@Nullable String figure, Function<Point, Object> experiment) {
    List<List<Parameter.Value>> points =
        Lists.cartesianProduct(parameters.stream().map(Parameter::values).toList());
    Map<Long, SweepTable.Row> rows = new ConcurrentSkipListMap<>();
    AtomicInteger failed = new AtomicInteger();
    AtomicLong told = new AtomicLong(-1);
    new Workers(points.size(), "points")
        .run(
            threads,
            () -> true,
            index -> {
              Point point = new Point(parameters, points.get((int) index));
              SweepTable.Row row = SweepTable.Row.of(point, experiment);
              failed.addAndGet(row.failure().isPresent() ? 1 : 0);
              rows.put(index, row);
            },
            done -> {
              if (told.getAndSet(done) != done) {
                progress.accept(
                    "swept %s of %s points, %s failed".formatted(done, points.size(), failed));
              }
            });
    List<SweepTable.Row> all = List.copyOf(rows.values());
    if (failed.get() == all.size()) {
      Throwable first = all.get(0).failure().orElseThrow();
      throw new IllegalStateException(
          "every point failed; at " + all.get(0).point() + ": " + first, first);
    }
    return new SweepTable(parameters, figure, all);
  }
}
