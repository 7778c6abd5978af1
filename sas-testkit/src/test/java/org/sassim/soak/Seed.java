package org.sassim.soak;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;

/** One seed: a domain, a few rounds of disturbances under traffic, and a verdict after each. */
final class Seed {
  /** A wait that needs more is a hang. */
  private static final Duration TIME_LIMIT = Duration.ofMinutes(30);

  private static final long EVENT_LIMIT = 20_000_000;

  /** How a seed ended. */
  record Outcome(long seed, String digest, Story story, Optional<Throwable> failure) {
    @Override
    public String toString() {
      return "Seed "
          + seed
          + "\n"
          + story
          + "\n"
          + failure.map(Outcome::describe).orElse("Passed.");
    }

    private static String describe(Throwable failure) {
      return "Failed: "
          + Throwables.getCausalChain(failure).stream()
              .map(Throwable::toString)
              .collect(joining("\n"));
    }
  }

  private final Rig rig;

  Seed(long seed) {
    rig = new Rig(seed);
  }

  /** To be watched, before the run. */
  Domain domain() {
    return rig.domain;
  }

  Outcome run() {
    Optional<Throwable> failure = Optional.empty();
    try (Domain domain = rig.domain) {
      domain.setLimits(TIME_LIMIT, EVENT_LIMIT);
      play();
    } catch (RuntimeException | AssertionError thrown) {
      rig.story.tell("stopped");
      failure = Optional.of(thrown);
    }
    return new Outcome(rig.domain.seed(), rig.domain.digest(), rig.story, failure);
  }

  private void play() {
    Traffic traffic = new Traffic(rig);
    Zoning zoning = new Zoning(rig, traffic);
    Judge judge = new Judge(rig, traffic, zoning);
    new Builder(rig).build();
    Storm storm = new Storm(rig, traffic, zoning);
    powerOnInAnyOrder();
    if (!rig.dice.oneIn(6)) { // Otherwise the first disturbances meet the first discovery.
      rig.domain.settle();
      if (rig.has(Shape.ZONES) && rig.isWhole()) {
        zoning.repair();
      }
    }
    for (int rounds = rig.dice.between(1, 2); rounds > 0; rounds--) {
      storm.rage();
      judge.judge();
    }
    if (storm.endLasting()) {
      judge.judge();
    }
  }

  private void powerOnInAnyOrder() {
    List<Device> off = new ArrayList<>(rig.domain.devices());
    while (!off.isEmpty()) {
      off.remove(rig.dice.between(0, off.size() - 1)).powerOn();
      rig.domain.runFor(rig.dice.upTo(Duration.ofMillis(5)));
    }
    rig.domain.powerOn(); // From now on a new disk comes with power.
    rig.story.tell("all have power");
  }
}
