package org.sassim.testkit.explore;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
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
import org.sassim.domain.Expander;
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
  private static final long SLOWEST_SMP_NANOS = 1_500_000;
  private static final ImmutableSet<Fault.Kind> MAY_STAY =
      Sets.immutableEnumSet(Fault.Kind.UNPLUG, Fault.Kind.POWER_OFF);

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
    SplittableRandom staying = random("staying");
    // A later change hides a missed one, so some devices stay away until the hosts were checked.
    return FaultSchedule.random(random("faults")).faults(exposed, kinds).stream()
        .map(
            fault ->
                MAY_STAY.contains(fault.kind()) && staying.nextBoolean()
                    ? fault.untilMended()
                    : fault)
        .toList();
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
      checkTopologies();
      faults.forEach(fault -> fault.mend(domain));
      domain.settle();
      checkTopologies();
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
    slowDownExpanders(random("firmware"));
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

  /** Discovery that takes microseconds would leave a race almost no room. */
  private void slowDownExpanders(SplittableRandom timing) {
    for (Expander expander : Truth.all(domain, Expander.class)) {
      Duration time = Duration.ofNanos(timing.nextLong(SLOWEST_SMP_NANOS));
      if (timing.nextInt(4) > 0 && expander.smpResponseTime().isZero()) {
        expander.setSmpResponseTime(time);
      }
    }
  }

  private void checkTopologies() {
    if (trial.builtInTraffic) {
      Truth.all(domain, Initiator.class).stream()
          .filter(Device::isPowered)
          .forEach(host -> SasAssertions.assertThat(host).hasTrueTopology());
    }
  }

  private void checkProgress() {
    if (trial.builtInTraffic) {
      List<Initiator> hosts = Truth.all(domain, Initiator.class);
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
