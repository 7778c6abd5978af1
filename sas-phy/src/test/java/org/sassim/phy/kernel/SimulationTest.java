package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.phy.LinkRate;

class SimulationTest {
  private final Simulation simulation = new Simulation(7);
  private final Site site = simulation.site("box");
  private final List<String> log = new ArrayList<>();

  private Timer logging(String name) {
    return site.timer(name, () -> log.add(name + "@" + site.now()));
  }

  @Test
  void simultaneousTimersRunInTheOrderOfTheirLastStart() {
    Timer a = logging("a");
    Timer b = logging("b");
    a.start(5);
    b.start(5);
    a.start(5);

    simulation.settle();

    assertThat(log).containsExactly("b@5", "a@5");
  }

  @Test
  void aStoppedTimerNeitherRunsNorMovesTheClock() {
    Timer timer = logging("a");
    timer.start(500);
    timer.stop();
    logging("b").start(3);

    simulation.settle();

    assertThat(log).containsExactly("b@3");
    assertThat(simulation.now()).isEqualTo(3);
  }

  /** The model is a plain list, searched for its earliest entry. */
  @Property(tries = 200)
  void anyStartsAndStopsRunInTheOrderOfASimpleModel(@ForAll long seed) {
    Simulation fresh = new Simulation(0);
    Random random = new Random(seed);
    List<long[]> model = new ArrayList<>();
    List<String> actual = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    List<Timer> timers = new ArrayList<>();
    for (int i = random.nextInt(1, 150); i > 0; i--) {
      int id = timers.size();
      timers.add(fresh.site("box").timer("t", () -> actual.add(id + "@" + fresh.now())));
    }
    long[] spans = {3, 1_000, 100 * Ticks.MICROSECOND};
    int rareness = random.nextInt(4, 100);
    for (int step = 0; step < 1_500; step++) {
      int id = random.nextInt(timers.size());
      long span = random.nextLong(spans[random.nextInt(spans.length)]);
      if (random.nextInt(rareness) == 0) {
        fresh.runFor(span);
        model.sort(Comparator.comparingLong(entry -> entry[1]));
        while (!model.isEmpty() && model.get(0)[1] <= fresh.now()) {
          long[] due = model.remove(0);
          expected.add(due[0] + "@" + due[1]);
        }
        continue;
      }
      model.removeIf(entry -> entry[0] == id);
      int choice = random.nextInt(8);
      if (choice == 0) {
        timers.get(id).discard();
      } else if (choice == 1) {
        timers.get(id).stop();
      } else {
        timers.get(id).start(span);
        model.add(new long[] {id, fresh.now() + span});
      }
    }
    assertThat(actual).isNotEmpty().isEqualTo(expected);
  }

  @Test
  void settleRunsHousekeepingOnlyWhileThereIsWork() {
    logging("early chore").startHousekeeping(1);
    logging("work").start(2);
    logging("late chore").startHousekeeping(3);

    simulation.settle();

    assertThat(log).containsExactly("early chore@1", "work@2");
  }

  @Test
  void aDomainThatNeverSettlesSaysWhoWaitsForWhat() {
    Timer[] timer = new Timer[1];
    timer[0] = site.phy(3).timer("the next beat", () -> timer[0].start(Ticks.SECOND));
    timer[0].start(0);
    simulation.setLimits(10 * Ticks.SECOND, 1_000);

    assertThatThrownBy(simulation::settle)
        .hasMessageContainingAll(
            "to settle", "PT10S", "seed 7", "box phy 3 waits for the next beat");
  }

  @Test
  void aLoopThatTakesNoTimeEndsAtTheEventLimit() {
    Timer[] timer = new Timer[1];
    timer[0] = site.timer("itself", () -> timer[0].start(0));
    timer[0].start(0);
    simulation.setLimits(Ticks.SECOND, 1_000);

    assertThatThrownBy(simulation::settle).hasMessageContaining("1000 events");
    assertThatThrownBy(() -> simulation.runFor(5)).hasMessageContaining("time stood still");
  }

  @Test
  void anEventCannotRunTheSimulationAndLeavesItUsable() {
    site.timer("a careless model", simulation::settle).start(1);
    logging("later").start(2);

    assertThatThrownBy(simulation::settle).hasMessageContaining("from inside the simulation");
    simulation.settle();

    assertThat(log).containsExactly("later@2");
  }

  @Test
  void aRandomStreamDependsOnSeedNameAndPurposeAlone() {
    long drawn = site.newRandom("noise").nextLong();
    Simulation other = new Simulation(7);
    other.site("earlier device").newRandom("noise").nextLong();

    assertThat(other.site("box").newRandom("noise").nextLong()).isEqualTo(drawn);
    assertThat(
            List.of(
                drawn,
                new Simulation(8).site("box").newRandom("noise").nextLong(),
                site.phy(0).newRandom("noise").nextLong(),
                site.newRandom("jitter").nextLong()))
        .doesNotHaveDuplicates();
  }

  @Test
  void durationsOutsideTheClocksRangeAreRefused() {
    assertThat(Ticks.of(Duration.ofNanos(20))).isEqualTo(3L * Ticks.perDword(LinkRate.G3));
    assertThatThrownBy(() -> Ticks.of(Duration.ofNanos(-1))).hasMessageContaining("between zero");
    assertThatThrownBy(() -> Ticks.of(Duration.ofDays(99_999))).hasMessageContaining("ten years");
  }
}
