package org.sassim.transport.queue;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

/**
 * The wait of an {@link AtaQueue} after a refused connection. The longer a disk has been absent
 * without news, the less often it is asked: its return brings a Broadcast, which ends the wait.
 */
final class RetryPause {
  /** A long wait is this fraction of the time without news. */
  private static final int SHARE_OF_SILENCE = 8;

  private final Scheduler scheduler;
  private final AtaPort port;
  private final Runnable whenOver;
  private final Refusals refusals = new Refusals();
  private @Nullable Duration lastNews;
  private boolean on;

  /** Ends a long wait. */
  private @Nullable Promise<Void> news;

  RetryPause(Scheduler scheduler, AtaPort port, Runnable whenOver) {
    this.scheduler = scheduler;
    this.port = port;
    this.whenOver = whenOver;
  }

  boolean isOn() {
    return on;
  }

  /** Returns false if the disk has been tried for long enough. */
  boolean begin(Failure refusal) {
    Duration now = scheduler.now();
    Optional<Duration> usual = refusals.next(now);
    if (usual.isEmpty()) {
      return false;
    }
    on = true;
    lastNews = Refusals.isBusy(refusal) ? now : requireNonNullElse(lastNews, now);
    Duration share = Duration.ofNanos(now.minus(lastNews).toNanos() / SHARE_OF_SILENCE);
    Duration wait = Comparators.min(share, refusals.timeLeft(now));
    if (wait.compareTo(Refusals.LONGEST_WAIT) > 0) {
      awaitNews(wait, refusal);
    } else {
      scheduler.delay(usual.get()).onSuccess(over -> end());
    }
    port.unreachable(refusal);
    return true;
  }

  /** The disk may be back. */
  void hurry() {
    lastNews = null;
    if (news != null) {
      news.succeed(null);
      news = null;
    }
  }

  /** The next refusal is a first one. */
  void reset() {
    refusals.reset();
    hurry();
  }

  private void awaitNews(Duration limit, Failure refusal) {
    news = scheduler.promise(() -> "news of an absent SATA disk");
    news.pending()
        .timeout(limit)
        .onSuccess(come -> end())
        .onFailure(
            none -> {
              news = null;
              port.unreachable(refusal); // For all that is known, it has been so until now.
              end();
            });
  }

  private void end() {
    on = false;
    whenOver.run();
  }
}
