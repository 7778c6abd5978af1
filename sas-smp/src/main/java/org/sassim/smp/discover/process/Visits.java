package org.sassim.smp.discover.process;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When one expander was last asked, how that went, and when to ask it again. */
final class Visits {
  private static final long NEVER = -1;

  /** However long an expander asks to be left alone, it gets this many tries. */
  private static final int LEAST_TRIES = 3;

  private long askedInEpoch = NEVER;
  private long readAtChangeCount = NEVER;
  private @Nullable Duration nextLook;
  private Duration notBefore = Duration.ZERO;
  private Duration excusedUntil = Duration.ZERO;
  private @Nullable Setback setback;
  private Duration setbackSince = Duration.ZERO;
  private int tries;
  private int unsteadyReads;
  private boolean gaveUp;

  /** Whether to ask now, in an epoch that began with the last Broadcast (Change). */
  boolean isDue(long epoch, Duration now) {
    return now.compareTo(notBefore) >= 0
        && (askedInEpoch != epoch || (nextLook != null && now.compareTo(nextLook) >= 0));
  }

  /** Whether the expander has answered since the link to it came up. */
  boolean isFamiliar() {
    return askedInEpoch != NEVER && setback == null;
  }

  void begin(long epoch) {
    askedInEpoch = epoch;
    nextLook = null;
  }

  boolean wasReadAt(int changeCount) {
    return readAtChangeCount == changeCount;
  }

  void readAt(int changeCount) {
    readAtChangeCount = changeCount;
  }

  /** Whether to repeat a read. A count that never stands still is left to the Broadcasts. */
  boolean mustRepeat(boolean changedMeanwhile) {
    unsteadyReads = changedMeanwhile ? Math.min(unsteadyReads + 1, LEAST_TRIES) : 0;
    return changedMeanwhile && unsteadyReads < LEAST_TRIES;
  }

  /** Reads the phys again at this time, whatever the change count says. */
  void readAgainAt(Duration time) {
    mistrustChangeCount();
    lookAgainAt(time);
  }

  void mistrustChangeCount() {
    readAtChangeCount = NEVER;
  }

  void lookAgainAt(Duration time) {
    nextLook = nextLook == null ? time : Comparators.min(nextLook, time);
  }

  Optional<Duration> nextLook() {
    return Optional.ofNullable(nextLook).map(time -> Comparators.max(time, notBefore));
  }

  /** Until when reduced functionality (4.6.8) explains silence, here and beyond. */
  Duration excusedUntil() {
    return excusedUntil;
  }

  void excuseUntil(Duration time) {
    excusedUntil = time;
  }

  Optional<Setback> setback() {
    return Optional.ofNullable(setback);
  }

  /** An expander that is configuring itself still reports its phys. */
  boolean wasReadLastTime() {
    return setback == null || setback.kind() == Setback.Kind.CONFIGURING;
  }

  boolean isUnreachable() {
    return setback != null && setback.kind() == Setback.Kind.UNREACHABLE;
  }

  /** Whether only another Broadcast (Change) will bring another try. */
  boolean gaveUp() {
    return gaveUp;
  }

  void succeeded() {
    setback = null;
    gaveUp = false;
  }

  /** Plans the next try or gives up, and returns whether this is news. */
  boolean suffered(Setback latest, Duration now, Duration excused) {
    boolean isConfiguring = latest.kind() == Setback.Kind.CONFIGURING;
    // The end of configuring is not broadcast to every port, so each Broadcast renews that wait.
    boolean isFirst =
        setback == null || setback.kind() != latest.kind() || (gaveUp && isConfiguring);
    if (isFirst) {
      setbackSince = now;
      tries = 0;
      gaveUp = false;
    }
    setback = latest;
    nextLook = null;
    tries++;
    boolean hadGivenUp = gaveUp;
    Duration deadline =
        Comparators.max(setbackSince, excused)
            .plus(isConfiguring ? Patience.CONFIGURING : Patience.EXPANDER);
    gaveUp = tries >= LEAST_TRIES && now.compareTo(deadline) >= 0;
    if (!gaveUp) {
      notBefore = now.plus(latest.pause());
      lookAgainAt(Patience.nextLook(setbackSince, now));
    }
    return isFirst || gaveUp != hadGivenUp;
  }

  void forget() {
    askedInEpoch = NEVER;
    readAtChangeCount = NEVER;
    nextLook = null;
    notBefore = Duration.ZERO;
    succeeded();
  }
}
