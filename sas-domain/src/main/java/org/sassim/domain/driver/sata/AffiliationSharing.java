package org.sassim.domain.driver.sata;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.queue.AtaQueue;
import org.sassim.transport.queue.Refusals;

/**
 * Gives up the affiliation with a bridge when the disk is idle, and now and then when it is not, so
 * that other hosts get their turns (G.3.3).
 */
final class AffiliationSharing {
  private static final Duration TENURE = Duration.ofMillis(50);

  /** Long enough for another host's next try. */
  private static final Duration GIVING_WAY = Refusals.LONGEST_WAIT.plusNanos(200_000);

  private final Scheduler scheduler;
  private final AtaQueue queue;
  private final Supplier<Submission<Void>> clear;
  private final Refusals refusals = new Refusals();

  /** When the bridge may have given this host its affiliation; null if it has none. */
  private @Nullable Duration affiliatedAt;

  private @Nullable Submission<Void> release;
  private boolean givingWay;

  AffiliationSharing(Scheduler scheduler, AtaQueue queue, Supplier<Submission<Void>> clear) {
    this.scheduler = scheduler;
    this.queue = queue;
    this.clear = clear;
  }

  /** A command or a reset is about to go out. */
  void busy() {
    if (release != null) {
      release.forget();
      release = null;
    }
    affiliatedAt = requireNonNullElse(affiliatedAt, scheduler.now());
    if (!givingWay && scheduler.now().minus(affiliatedAt).compareTo(TENURE) >= 0) {
      givingWay = true;
      scheduler.delay(Duration.ZERO).onSuccess(now -> queue.setPaused(givingWay));
    }
  }

  /** Another host has the affiliation. */
  void refused() {
    affiliatedAt = null;
    resume();
  }

  void drained() {
    if (affiliatedAt != null && release == null) {
      Submission<Void> asked = clear.get();
      release = asked;
      asked.onSuccess(done -> released(asked)).onFailure(cause -> failed(asked, cause.failure()));
    }
  }

  private void released(Submission<Void> asked) {
    refusals.reset();
    if (release == asked) {
      release = null;
      affiliatedAt = null;
      if (givingWay) {
        scheduler.delay(GIVING_WAY).onSuccess(over -> resume());
      }
    }
  }

  private void failed(Submission<Void> asked, Failure failure) {
    if (release != asked) {
      return;
    }
    Optional<Duration> wait =
        Refusals.mayPass(failure) && !Refusals.isBusy(failure)
            ? refusals.next(scheduler.now())
            : Optional.empty();
    if (wait.isEmpty()) {
      released(asked);
      return;
    }
    scheduler
        .delay(wait.get())
        .onSuccess(
            over -> {
              if (release == asked) {
                release = null;
                drained();
              }
            });
  }

  private void resume() {
    if (givingWay) {
      givingWay = false;
      queue.setPaused(false);
    }
  }
}
