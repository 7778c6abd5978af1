package org.sassim.testkit.explore;

import com.google.common.collect.Comparators;
import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.generate.Fault;
import org.sassim.testkit.generate.FaultSchedule;
import org.sassim.testkit.generate.Workload;
import org.sassim.testkit.support.Recorder;
import org.sassim.testkit.support.Truth;

/**
 * Runs a scenario once. Safety is checked throughout: the protocol, the data, and whatever a model
 * throws. Progress is checked when the faults have mended.
 */
final class Run {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(20);
  private static final long EVENT_LIMIT = 50_000_000;
  private static final int LONGEST_CABLE_METERS = 10;
  private static final int POWER_ON_SCALES = 26;

  /** Traffic starts this long before each fault, so that the fault finds it under way. */
  private static final Duration HEAD_START = Duration.ofNanos(20_000);

  /**
   * How a run ended.
   *
   * @param report the last events and the trace file, if the run was recorded
   */
  record Outcome(
      long seed, List<Fault> faults, String digest, @Nullable Throwable failure, String report) {}

  private final long seed;
  private final Domain domain;
  private final Trial trial;
  private final DataChecker data = new DataChecker();
  private final List<Pending<?>> work = new ArrayList<>();
  private List<Fault> faults = List.of();

  Run(long seed) {
    this.seed = seed;
    domain = Domain.create(seed);
    domain.setLimits(TIME_LIMIT, EVENT_LIMIT);
    trial = new Trial(domain, ProtocolChecker.watch(domain), random("scenario"));
  }

  /** The faults that the seed puts on the domain, once that is built. */
  List<Fault> drawFaults(Set<Fault.Kind> kinds) {
    List<Device> exposed =
        domain.devices().stream().filter(device -> !trial.spared.contains(device)).toList();
    return FaultSchedule.random(random("faults")).faults(exposed, kinds);
  }

  Outcome run(Scenario scenario, Function<Run, List<Fault>> faultSource, boolean recorded) {
    Recorder recorder = recorded ? new Recorder(domain) : null;
    Throwable failure = null;
    try (domain) {
      scenario.build(trial);
      faults = faultSource.apply(this);
      start();
      domain.settle();
      work.forEach(Pending::await);
      domain.settle();
      trial.checker().verify();
      checkProgress();
      trial.checker().verify();
    } catch (RuntimeException | AssertionError thrown) {
      failure = thrown;
    }
    String report =
        recorder == null || failure == null
            ? ""
            : recorder.report("seed-" + seed + "-" + domain.digest(), trial.checker().findings());
    return new Outcome(seed, faults, domain.digest(), failure, report);
  }

  private void start() {
    SplittableRandom timing = random("timing");
    Scheduler scheduler = domain.scheduler();
    for (Device device : domain.devices()) {
      device
          .phys()
          .forEach(
              phy ->
                  phy.cable()
                      .ifPresent(
                          cable -> cable.setLength(timing.nextDouble(LONGEST_CABLE_METERS))));
      Duration delay = Duration.ofNanos(timing.nextLong(1L << timing.nextInt(POWER_ON_SCALES)));
      scheduler.delay(delay).onSuccess(due -> device.powerOn());
    }
    Duration allOn = Duration.ofNanos(1L << POWER_ON_SCALES);
    Pending<?> powered = scheduler.delay(allOn).onSuccess(due -> domain.powerOn());
    trial.tasks.forEach(
        task -> work.add(powered.then(on -> scheduler.start("the scenario", task))));
    for (Fault fault : faults) {
      work.add(fault.inject(domain));
      if (trial.builtInTraffic) {
        // It depends on this fault alone, and so stays the same while others are shrunk away.
        Workload workload = Workload.random(random("traffic at " + fault.time()));
        Duration start = Comparators.max(fault.time().minus(HEAD_START), Duration.ZERO);
        work.add(scheduler.delay(start).then(due -> workload.start(domain, data)));
      }
    }
  }

  private void checkProgress() {
    if (trial.builtInTraffic) {
      List<Initiator> hosts = Truth.all(domain, Initiator.class);
      hosts.forEach(host -> SasAssertions.assertThat(host).hasTrueTopology());
      for (Disk disk : Truth.all(domain, Disk.class)) {
        hosts.stream()
            .filter(host -> host.sees(disk) && Truth.mayUse(host, disk))
            .forEach(host -> use(host, disk));
      }
    }
    trial.finalChecks.forEach(Runnable::run);
  }

  private void use(Initiator host, Disk disk) {
    data.readBack(host, disk).await();
    data.write(host, disk, 0, 1).await();
  }

  private SplittableRandom random(String purpose) {
    return new SplittableRandom(
        Hashing.murmur3_128().newHasher().putLong(seed).putUnencodedChars(purpose).hash().asLong());
  }
}
