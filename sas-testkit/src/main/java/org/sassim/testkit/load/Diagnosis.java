package org.sassim.testkit.load;

import com.google.common.collect.Maps;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.testkit.plot.Units;

/** What held a load back, judged from how busy the parts of the domain were. */
record Diagnosis(LoadReport.Bottleneck kind, String text) {
  /** A part that is busy for this share of the time has a queue before it. */
  private static final double SATURATED = 0.9;

  /** Media as busy as this would gain nothing from a wider link or a faster host. */
  private static final double EXHAUSTED = 0.97;

  static Diagnosis of(List<Flow> flows, Measurement measurement, Usage usage) {
    if (measurement.intervals.stream().allMatch(tally -> tally.commands == 0)) {
      return new Diagnosis(LoadReport.Bottleneck.UNKNOWN, "unknown: no command ended well in time");
    }
    boolean allMedia = usage.media().values().stream().allMatch(share -> share >= EXHAUSTED);
    return (allMedia ? media(usage, EXHAUSTED) : Optional.<Diagnosis>empty())
        .or(() -> host(usage))
        .or(() -> link(usage))
        .or(() -> media(usage, SATURATED))
        .orElseGet(() -> unsaturated(flows, measurement));
  }

  private static boolean keptUp(Flow flow, Measurement measurement) {
    return flow.job.rate > 0 && flow.backlogAt(measurement.end) < flow.job.depth();
  }

  private static Optional<Diagnosis> host(Usage usage) {
    return busiest(usage.processors(), SATURATED, "hosts")
        .map(who -> new Diagnosis(LoadReport.Bottleneck.HOST, "the processor of " + who));
  }

  private static Optional<Diagnosis> media(Usage usage, double threshold) {
    return busiest(usage.media(), threshold, "disks")
        .map(who -> new Diagnosis(LoadReport.Bottleneck.MEDIA, "the media of " + who));
  }

  /**
   * A connection request that waits for a full link holds the links behind it, so those look taken
   * too. The one at fault is that which spends the most time in connections.
   */
  private static Optional<Diagnosis> link(Usage usage) {
    List<Usage.Link> full =
        usage.links().stream().filter(link -> link.taken() >= SATURATED).toList();
    return full.stream()
        .max(Comparator.comparingDouble(Usage.Link::connected))
        .filter(link -> link.connected() >= 1 - SATURATED)
        .map(
            worst -> {
              long alike =
                  full.stream().filter(link -> link.connected() >= 0.95 * worst.connected()).count()
                      - 1;
              return new Diagnosis(
                  LoadReport.Bottleneck.LINK,
                  "the link %s, in connections %s of the time%s"
                      .formatted(
                          worst.name(),
                          Units.percent(worst.connected()),
                          alike == 0 ? "" : ", and " + alike + " more like it"));
            });
  }

  private static Diagnosis unsaturated(List<Flow> flows, Measurement measurement) {
    if (!measurement.failures.isEmpty()) {
      return new Diagnosis(
          LoadReport.Bottleneck.UNKNOWN, "unknown: commands failed, and nothing was saturated");
    }
    return flows.stream().allMatch(flow -> keptUp(flow, measurement))
        ? new Diagnosis(LoadReport.Bottleneck.RATE, "none, the domain keeps up with the rate")
        : new Diagnosis(
            LoadReport.Bottleneck.DEPTH,
            "the queue depth of the load, a host or a disk, since nothing was saturated");
  }

  private static Optional<String> busiest(Map<String, Double> shares, double least, String plural) {
    Map<String, Double> busy = Maps.filterValues(shares, share -> share >= least);
    if (busy.isEmpty()) {
      return Optional.empty();
    }
    String who =
        busy.size() <= 2
            ? String.join(" and ", busy.keySet())
            : "%s of %s %s".formatted(busy.size(), shares.size(), plural);
    double mean = busy.values().stream().mapToDouble(share -> share).average().orElseThrow();
    return Optional.of(who + ", busy " + Units.percent(mean) + " of the time");
  }
}
