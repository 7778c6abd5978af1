package org.sassim.testkit.explore;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Queue;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.sassim.domain.Domain;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.generate.Workload;

/**
 * The explorer's reads and writes, around each fault. Each workload depends on its fault's time
 * alone, and so stays the same while other faults are shrunk away.
 */
final class Traffic implements Stage.Listener {
  /** A workload that takes longer has met trouble. */
  private static final Duration TROUBLED = Duration.ofMillis(10);

  /** Pauses in a trickle grow until they are as long as most drivers' timeouts. */
  private static final Duration LAST_PAUSE = Duration.ofSeconds(30);

  /** Two thirds of these go to one disk, which is more than NCQ has tags. */
  private static final int FEWEST_IN_A_BURST = 50;

  private static final int FAULTS_PER_BURST = 6;

  private final Domain domain;
  private final DataChecker data;
  private final Function<String, RandomGenerator> random;
  private final Queue<Pending<?>> work;

  Traffic(
      Domain domain,
      DataChecker data,
      Function<String, RandomGenerator> random,
      Queue<Pending<?>> work) {
    this.domain = domain;
    this.data = data;
    this.random = random;
    this.work = work;
  }

  /**
   * A plain fault gets one workload and no more, so that replay statements of the first release
   * meet the traffic that they were printed for.
   */
  @Override
  public void isNear(Stage.Occasion fault) {
    Pending<?> first = start(Workload.random(randomFor("traffic at ", fault)), fault);
    if (fault.plain()) {
      return;
    }
    RandomGenerator more = randomFor("more traffic at ", fault);
    if (more.nextInt(FAULTS_PER_BURST) == 0) {
      start(Workload.burst(more.nextInt(FEWEST_IN_A_BURST, 2 * FEWEST_IN_A_BURST), more), fault);
    }
    trickleBeside(first, TROUBLED, more, fault);
    // More follows on the heels of a recovery, when the disk may still hold what was given up.
    Duration start = domain.now();
    first.onSuccess(
        failures -> {
          if (domain.now().minus(start).compareTo(TROUBLED) > 0) {
            start(Workload.random(randomFor("traffic behind ", fault)), fault);
          }
        });
  }

  @Override
  public void hasMended(Stage.Occasion fault) {
    if (!fault.plain()) {
      start(Workload.random(randomFor("traffic after ", fault)), fault);
    }
  }

  /**
   * Applications go on while some of their requests are stuck. So a recovery finds commands of
   * every age, and new ones come in the middle of it.
   */
  private void trickleBeside(
      Pending<?> stuck, Duration pause, RandomGenerator more, Stage.Occasion fault) {
    stuck
        .timeout(pause)
        .onFailure(
            late -> {
              start(Workload.burst(1, more), fault);
              if (pause.compareTo(LAST_PAUSE) < 0) {
                trickleBeside(stuck, pause.multipliedBy(more.nextInt(2, 6)), more, fault);
              }
            });
  }

  private RandomGenerator randomFor(String purpose, Stage.Occasion fault) {
    return random.apply(purpose + fault.time());
  }

  @CanIgnoreReturnValue
  private Pending<?> start(Workload workload, Stage.Occasion fault) {
    Pending<?> ended =
        (fault.plain() ? workload : workload.mostlyTo(fault.device())).start(domain, data);
    work.add(ended);
    return ended;
  }
}
