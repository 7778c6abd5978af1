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

  /** More follows on the heels of a recovery, when the disk may still hold what was given up. */
  @Override
  public void isNear(Stage.Occasion fault) {
    Duration start = domain.now();
    start("traffic at ", fault)
        .onSuccess(
            failures -> {
              if (!fault.plain() && domain.now().minus(start).compareTo(TROUBLED) > 0) {
                start("traffic behind ", fault);
              }
            });
  }

  @Override
  public void hasMended(Stage.Occasion fault) {
    if (!fault.plain()) {
      start("traffic after ", fault);
    }
  }

  @CanIgnoreReturnValue
  private Pending<?> start(String purpose, Stage.Occasion fault) {
    Workload workload = Workload.random(random.apply(purpose + fault.time()));
    Pending<?> ended =
        (fault.plain() ? workload : workload.favoring(fault.device())).start(domain, data);
    work.add(ended);
    return ended;
  }
}
