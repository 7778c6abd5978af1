package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableMap.toImmutableMap;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sassim.domain.Cable;
import org.sassim.domain.Target;
import org.sassim.phy.model.Failure;
import org.sassim.testkit.output.OutputFiles;

/**
 * What a {@link Load} measured. Its own figures are the totals. They are those of a model, and were
 * not checked against hardware. It is immutable, and does not keep the domain in memory.
 */
public final class LoadReport extends LoadFigures {
  /** What held a load back. A later release may add constants. */
  public enum Bottleneck {
    /** A link had no free lane. */
    LINK,
    /** The platters or the flash of disks. */
    MEDIA,
    /** A host's {@code commandOverhead}. */
    HOST,
    /** Nothing was saturated, so the queue depth of the load, the host or the disk set the pace. */
    DEPTH,
    /** Nothing was saturated, and the domain kept up with the load's arrival rate. */
    RATE,
    /** No command ended well, or some failed and nothing was saturated. */
    UNKNOWN
  }

  final String load;
  final Duration warmUp;
  final ListMultimap<Duration, String> marks = MultimapBuilder.treeKeys().arrayListValues().build();
  final Measurement measurement;
  final Usage usage;
  final Diagnosis diagnosis;
  final boolean isVerified;

  LoadReport(Load load, Measurement measurement, Usage usage, Diagnosis diagnosis) {
    super(
        Tally.sum(measurement.accounts.stream().flatMap(Measurement.Account::tallies)),
        Duration.ZERO,
        Duration.ofNanos(measurement.end - measurement.start));
    this.load = load.toString();
    this.measurement = measurement;
    this.usage = usage;
    this.diagnosis = diagnosis;
    warmUp = load.warmUp;
    isVerified = load.jobs.stream().anyMatch(job -> job.verifies);
    load.actions.forEach(action -> marks.put(action.time(), action.label()));
  }

  /** The figures of the reads alone. */
  public LoadFigures reads() {
    return figures(measurement.accounts.stream().map(Measurement.Account::reads));
  }

  /** The figures of the writes alone. */
  public LoadFigures writes() {
    return figures(measurement.accounts.stream().map(Measurement.Account::writes));
  }

  /** The figures of one host, one disk, or one port that the load named. */
  public LoadFigures of(Target hostOrDisk) {
    String name = hostOrDisk.toString();
    List<Measurement.Account> own =
        measurement.accounts.stream()
            .filter(each -> List.of(each.host(), each.target(), each.disk()).contains(name))
            .toList();
    checkArgument(!own.isEmpty(), "%s is no host or disk of this load", name);
    return figures(own.stream().flatMap(Measurement.Account::tallies));
  }

  /** The figures of each host, by its name. */
  public Map<String, LoadFigures> byHost() {
    return by(Measurement.Account::host);
  }

  /** The figures of each disk, by its name. */
  public Map<String, LoadFigures> byDisk() {
    return by(Measurement.Account::disk);
  }

  /** The figures of each of the loads that ran at once, by its name or else its description. */
  public Map<String, LoadFigures> byLoad() {
    return by(Measurement.Account::load);
  }

  /** The figures of each {@link Load#interval(Duration)}, in which a command counts as it ends. */
  public List<LoadFigures> overTime() {
    List<LoadFigures> steps = new ArrayList<>();
    Duration step = Duration.ofNanos(measurement.interval);
    for (Tally tally : measurement.intervals) {
      Duration start = step.multipliedBy(steps.size());
      steps.add(new LoadFigures(tally, start, Comparators.min(step, duration().minus(start))));
    }
    return List.copyOf(steps);
  }

  /**
   * Jain's index of the bytes of each load from each host to each disk: 1 if all moved the same,
   * and 1/n if one of n moved everything.
   */
  public double fairness() {
    double[] bytes =
        measurement.accounts.stream()
            .mapToDouble(each -> (double) (each.reads().bytes + each.writes().bytes))
            .toArray();
    double sum = Arrays.stream(bytes).sum();
    double squares = Arrays.stream(bytes).map(each -> each * each).sum();
    return squares == 0 ? 1 : sum * sum / (bytes.length * squares);
  }

  /**
   * The share of the time, from 0 to 1, that a cable's working lanes were in connections, or a SATA
   * link passed FISes. A connection takes both directions of its lane, whatever it carries.
   */
  public double use(Cable cable) {
    return usage.cables().getOrDefault(cable.toString(), 0.0);
  }

  /** The {@link #use} of each link, with all lanes between two ports as one, the busiest first. */
  public Map<String, Double> linkUse() {
    return usage.links().stream()
        .sorted(Comparator.comparingDouble(Usage.Link::connected).reversed())
        .collect(toImmutableMap(Usage.Link::name, Usage.Link::connected, Math::max));
  }

  /** The kind of part that held the load back. {@link #toString} names the part. */
  public Bottleneck bottleneck() {
    return diagnosis.kind();
  }

  /** How many of the {@link #errors} were failures of each kind. */
  public Map<Failure.Kind, Long> failures() {
    return ImmutableMap.copyOf(
        Maps.transformValues(measurement.failures, Measurement.Trouble::count));
  }

  /**
   * How many of the {@link #errors} were reads in which {@link Load#verify} found wrong data. Those
   * of the warm-up count too.
   */
  public long wrongReads() {
    return measurement.wrongReads == null ? 0 : measurement.wrongReads.count();
  }

  /**
   * The commands of a {@link Load#rate} that had arrived by the end, and were never begun. For a
   * {@link Load#poissonRate} it is an estimate.
   */
  public long backlog() {
    return measurement.backlog;
  }

  /**
   * Writes the whole report, and returns the file: a page with plots that works offline if its name
   * ends in {@code .html}, a table for {@code .csv}, or text for {@code .txt}.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  @CanIgnoreReturnValue
  public Path write(Path file) {
    ReportLayout layout = new ReportLayout(this);
    String content =
        switch (OutputFiles.extensionOf(file, "a report is written to", "html", "csv", "txt")) {
          case "html" -> layout.html(MoreFiles.getNameWithoutExtension(file));
          case "csv" -> layout.csv();
          default -> layout.text(Integer.MAX_VALUE) + "\n";
        };
    return OutputFiles.replace(file, out -> out.write(content));
  }

  /** The report as text. Of many disks and links, it has those at the extremes. */
  @Override
  public String toString() {
    return new ReportLayout(this).text(4);
  }

  private Map<String, LoadFigures> by(Function<Measurement.Account, String> key) {
    ImmutableListMultimap<String, Measurement.Account> groups =
        Multimaps.index(measurement.accounts, key::apply);
    return Maps.toMap(
        groups.keySet(),
        name -> figures(groups.get(name).stream().flatMap(Measurement.Account::tallies)));
  }

  private LoadFigures figures(Stream<Tally> tallies) {
    return new LoadFigures(Tally.sum(tallies), Duration.ZERO, duration());
  }
}
