package org.sassim.phy.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Comparators;
import java.time.Duration;

/** Waits that double, up to a limit, so that the first retries are prompt and later ones cheap. */
public final class Backoff {
  private final Duration first;
  private final Duration longest;
  private Duration next;

  /** Waits from the first to the longest. */
  public Backoff(Duration first, Duration longest) {
    checkArgument(
        first.compareTo(Duration.ZERO) > 0 && first.compareTo(longest) <= 0,
        "a back-off begins above zero and ends no lower, not at %s and %s",
        first,
        longest);
    this.first = first;
    this.longest = longest;
    this.next = first;
  }

  /** The wait before the next retry. */
  public Duration next() {
    Duration wait = next;
    next = Comparators.min(wait.plus(wait), longest);
    return wait;
  }

  /** Begins again with the first wait. */
  public void reset() {
    next = first;
  }

  @Override
  public String toString() {
    return "a back-off, next of " + next;
  }
}
