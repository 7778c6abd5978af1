package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Target;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Pending;

/** One run of a load: the warm-up, the measurement with its actions, and the last commands. */
final class LoadRun {
  /** Longer than the built-in driver's timeouts and retries. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final Duration FIRST_STEP = Duration.ofNanos(10_000);

  private final Load load;
  private final Duration length;
  private final Domain domain;
  private final List<Flow> flows = new ArrayList<>();

  LoadRun(Load load, Duration length) {
    this.load = load;
    this.length = length;
    domain = load.jobs.get(0).pairs.get(0).host().domain();
  }

  LoadReport run() {
    Measurement measurement = prepare();
    Usage.Meter meter = new Usage.Meter(domain);
    // An action may run the domain past the end, so the clock itself takes the readings.
    after(load.warmUp).onSuccess(unused -> meter.begin());
    Pending<Void> end = after(load.warmUp.plus(length)).onSuccess(unused -> meter.end());
    try {
      flows.forEach(Flow::start);
      for (Load.Action action :
          ImmutableList.sortedCopyOf(Comparator.comparing(Load.Action::time), load.actions)) {
        runUntil(measurement.start + action.time().toNanos());
        action.code().run();
      }
      runUntil(measurement.end);
      if (!end.isDone()) {
        end.await(); // An action has moved the clock by a fraction of a nanosecond.
      }
      measurement.backlog = flows.stream().mapToLong(flow -> flow.backlogAt(measurement.end)).sum();
      drain();
    } finally {
      flows.forEach(Flow::stop);
    }
    Usage usage = meter.usage(flows, length);
    return new LoadReport(load, measurement, usage, Diagnosis.of(flows, measurement, usage));
  }

  private Measurement prepare() {
    Simulation simulation = DomainAccess.get().simulation(domain);
    simulation.checkNotRunning();
    Stream.of(load.warmUp, length, load.interval).forEach(Ticks::of); // Refuses absurd times.
    load.jobs.forEach(job -> job.pairs.forEach(this::check));
    if (domain.now().isZero()) {
      domain.settle();
    }
    // To learn a target's capacity may take time, so all are known before the clock is read.
    List<Region> regions = new ArrayList<>();
    for (Job job : load.jobs) {
      job.pairs.forEach(pair -> regions.add(Region.of(job, pair.host(), pair.target())));
    }
    Measurement measurement =
        new Measurement(
            domain.now().plus(load.warmUp).toNanos(), length.toNanos(), load.interval.toNanos());
    SplittableRandom random = simulation.site("a load").newRandom("at " + simulation.now());
    Multiset<String> names = HashMultiset.create();
    for (Job job : load.jobs) {
      // Loads that were given one name count as one.
      int earlier = job.name == null ? names.add(job.toString(), 1) : 0;
      String name = job + (earlier == 0 ? "" : " (" + (earlier + 1) + ")");
      for (Job.Pair pair : job.pairs) {
        Region region = regions.get(flows.size());
        flows.add(
            new Flow(job, pair, region, random.split(), measurement, measurement.open(name, pair)));
      }
    }
    return measurement;
  }

  private void check(Job.Pair pair) {
    for (Target each : List.of(pair.host(), Region.deviceOf(pair.target()))) {
      checkArgument(
          !(each instanceof Device device) || device.domain().equals(domain),
          "%s is a device of another domain, and a load runs in one",
          each);
    }
    checkState(
        pair.host().isPowered(), "%s has no power; call domain.powerOn() first", pair.host());
  }

  private Pending<Void> after(Duration time) {
    return domain.scheduler().backgroundDelay(time);
  }

  private void runUntil(long nanos) {
    domain.runFor(Duration.ofNanos(Math.max(0, nanos - domain.now().toNanos())));
  }

  /** In growing steps, since settling would also wait for whatever else the user has begun. */
  private void drain() {
    Duration waited = Duration.ZERO;
    while (flows.stream().anyMatch(flow -> flow.outstanding() > 0)) {
      if (waited.compareTo(PATIENCE) >= 0) {
        flows.forEach(flow -> flow.giveUp(" had not ended five minutes after the run"));
        return;
      }
      Duration step = FIRST_STEP.plus(waited.dividedBy(8));
      domain.runFor(step);
      waited = waited.plus(step);
    }
  }
}
