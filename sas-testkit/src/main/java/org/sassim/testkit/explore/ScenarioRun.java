package org.sassim.testkit.explore;

import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.generate.Fault;
import org.sassim.testkit.support.Recorder;
import org.sassim.testkit.support.Truth;

/**
 * Runs a scenario once. Safety is checked throughout: the protocol, the data, and whatever a model
 * throws. Progress is checked when the faults have mended.
 */
final class ScenarioRun {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(20);
  private static final long EVENT_LIMIT = 50_000_000;
  private static final Duration TIME_TO_ARRIVE = Duration.ofNanos(10_000);
  private static final int LONGEST_CABLE_METERS = 10;
  private static final int POWER_ON_SCALES = 26;
  private static final long SLOWEST_SMP_NANOS = 1_500_000;

  /**
   * How a run ended.
   *
   * @param report the events that explain a failure and the trace file, if the run was recorded
   */
  record Outcome(
      long seed,
      List<Fault> faults,
      String digest,
      @Nullable Throwable failure,
      String report,
      Set<Object> met) {}

  private final long seed;
  private final Domain domain;
  private final Trial trial;
  private final Queue<Pending<?>> work = new ArrayDeque<>();
  private final LostBroadcasts lostBroadcasts;
  private final Encounters encounters;
  private List<Fault> faults = List.of();

  ScenarioRun(long seed) {
    this.seed = seed;
    domain = Domain.create(seed);
    domain.setLimits(TIME_LIMIT, EVENT_LIMIT);
    trial = new Trial(domain, ProtocolChecker.watch(domain), random("scenario"));
    lostBroadcasts = new LostBroadcasts(domain);
    encounters = new Encounters(domain);
  }

  /** The faults that the seed puts on the domain, once that is built. */
  List<Fault> drawFaults(Set<Fault.Kind> kinds) {
    List<Device> exposed =
        domain.devices().stream().filter(device -> !trial.spared.contains(device)).toList();
    return Swarm.draw(exposed, kinds, random("faults"));
  }

  Outcome run(Scenario scenario, Function<ScenarioRun, List<Fault>> faultSource, boolean recorded) {
    Recorder recorder = recorded ? new Recorder(domain) : null;
    Throwable failure = null;
    try (domain) {
      scenario.build(trial);
      faults = faultSource.apply(this);
      start();
      judge();
    } catch (RuntimeException | AssertionError thrown) {
      failure = thrown;
    }
    String report =
        recorder == null || failure == null
            ? ""
            : recorder.report("seed-" + seed + "-" + domain.digest(), trial.checker().findings());
    return new Outcome(seed, faults, domain.digest(), failure, report, encounters.all());
  }

  /** A hang that stays is the hosts' to cure, so it is mended last. */
  private void judge() {
    FinalChecks checks = new FinalChecks(domain, trial.data);
    comeToRest();
    if (trial.builtInTraffic) {
      checks.checkTopologies();
      checks.checkProgress(disk -> !hasFault(disk, Fault.Kind.MEDIUM_ERROR));
    }
    faults.stream()
        .filter(fault -> fault.kind() != Fault.Kind.HANG)
        .forEach(fault -> fault.mend(domain));
    comeToRest();
    if (trial.builtInTraffic) {
      checks.checkTopologies();
      checks.checkProgress(disk -> true);
    } else {
      checks.reseatDisksInDoubt();
    }
    Stage.of(domain).listen(new Stage.Listener() {});
    faults.stream()
        .filter(fault -> fault.kind() == Fault.Kind.HANG)
        .forEach(fault -> fault.mend(domain));
    domain.settle();
    runOwnChecks();
    trial.checker().verify();
  }

  private boolean hasFault(Device device, Fault.Kind kind) {
    return faults.stream()
        .anyMatch(fault -> fault.kind() == kind && fault.device().equals(device.name()));
  }

  private void comeToRest() {
    domain.settle();
    while (!work.isEmpty()) {
      work.remove().await();
    }
    domain.settle();
    if (lostBroadcasts.deliver()) {
      encounters.add(Encounters.Situation.LOST_BROADCAST);
      domain.runFor(TIME_TO_ARRIVE);
      domain.settle();
    }
    trial.checker().verify();
  }

  /** They see the devices that the scenario has built, and none that came with a fault and left. */
  private void runOwnChecks() {
    DomainAccess.get().unlist(domain, Stage.of(domain).guests());
    try {
      trial.finalChecks.forEach(Runnable::run);
    } finally {
      DomainAccess.get().unlist(domain, Set.of());
    }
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
    encounters.begin();
    if (trial.builtInTraffic) {
      Stage.of(domain).listen(new Traffic(domain, trial.data, this::random, work));
    }
    faults.forEach(fault -> work.add(fault.inject(domain)));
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

  private SplittableRandom random(String purpose) {
    return new SplittableRandom(
        Hashing.murmur3_128().newHasher().putLong(seed).putUnencodedChars(purpose).hash().asLong());
  }
}
