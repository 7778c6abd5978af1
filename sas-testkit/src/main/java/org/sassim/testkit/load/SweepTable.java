package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.output.OutputFiles;

/** What a {@link Sweep} found: a row for each point, in the order of the values. Immutable. */
public final class SweepTable {
  /** One point, and what came of it. */
  public static final class Row {
    private final Sweep.Point point;
    private final Function<Sweep.Point, Object> experiment;

    /** A report, a number, or what was thrown. */
    private final Object outcome;

    private Row(Sweep.Point point, Function<Sweep.Point, Object> experiment, Object outcome) {
      this.point = point;
      this.experiment = experiment;
      this.outcome = outcome;
    }

    static Row of(Sweep.Point point, Function<Sweep.Point, Object> experiment) {
      try {
        return new Row(point, experiment, experiment.apply(point));
      } catch (Exception | AssertionError | StackOverflowError | LinkageError thrown) {
        return new Row(point, experiment, thrown);
      }
    }

    /** The values of the parameters. */
    public Sweep.Point point() {
      return point;
    }

    /**
     * The report that the experiment of {@link Sweep#run} returned.
     *
     * @throws IllegalStateException if it threw, with that as the cause
     */
    public LoadReport report() {
      checkState(result() instanceof LoadReport, "this sweep measured a number; call value()");
      return (LoadReport) outcome;
    }

    /**
     * The number that the experiment of {@link Sweep#measure} returned.
     *
     * @throws IllegalStateException if it threw, with that as the cause
     */
    public double value() {
      checkState(result() instanceof Double, "this sweep ran loads; call report()");
      return (Double) outcome;
    }

    /** What the experiment threw, if it did. */
    public Optional<Throwable> failure() {
      return outcome instanceof Throwable thrown ? Optional.of(thrown) : Optional.empty();
    }

    /**
     * Runs the experiment again at this point alone, on the caller's thread, as for a debugger or a
     * trace. What it throws comes out.
     */
    @CanIgnoreReturnValue
    public Row replay() {
      return new Row(point, experiment, experiment.apply(point));
    }

    @Override
    public String toString() {
      return point
          + (failure().isPresent() ? " failed: " : outcome instanceof LoadReport ? "\n" : ": ")
          + outcome;
    }

    private Object result() {
      if (outcome instanceof Throwable thrown) {
        throw new IllegalStateException(toString(), thrown);
      }
      return outcome;
    }
  }

  private final List<Parameter> parameters;
  private final List<Row> rows;
  private final SweepLayout layout;

  SweepTable(List<Parameter> parameters, @Nullable String figure, List<Row> rows) {
    this.parameters = parameters;
    this.rows = rows;
    layout = new SweepLayout(parameters, figure, rows);
  }

  /** Every row. The last parameter changes fastest. */
  public List<Row> rows() {
    return rows;
  }

  /** The row with these values or labels, one for each parameter in order. */
  public Row row(Object... values) {
    checkArgument(
        values.length == parameters.size(),
        "a row is named by one value for each of %s, not by %s",
        Lists.transform(parameters, Parameter::name),
        Arrays.toString(values));
    int index = 0;
    for (int place = 0; place < values.length; place++) {
      Parameter parameter = parameters.get(place);
      Object wanted = values[place];
      int found = Iterables.indexOf(parameter.values(), value -> value.is(wanted));
      checkArgument(found >= 0, "%s is not among the values of %s", wanted, parameter);
      index = index * parameter.values().size() + found;
    }
    return rows.get(index);
  }

  /**
   * Writes the table, and returns the file: a page with plots that works offline if its name ends
   * in {@code .html}, a table for {@code .csv}, or text for {@code .txt}.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  @CanIgnoreReturnValue
  public Path write(Path file) {
    String content =
        switch (OutputFiles.extensionOf(file, "a sweep is written to", "html", "csv", "txt")) {
          case "html" -> layout.html(MoreFiles.getNameWithoutExtension(file));
          case "csv" -> layout.csv();
          default -> this + "\n";
        };
    return OutputFiles.replace(file, out -> out.write(content));
  }

  /** The table as text, and below it what the points that failed threw. */
  @Override
  public String toString() {
    return layout.text();
  }
}
