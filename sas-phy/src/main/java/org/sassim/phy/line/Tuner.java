package org.sassim.phy.line;

import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Signal;

/**
 * The signal that reaches a receiver, and whether the receiver follows it: it does if the signal is
 * dwords at a rate that SP has allowed, and then takes a while to lock.
 *
 * <p>A <em>slot</em> is the time at which the transmitter began a dword.
 */
final class Tuner {
  private static final long SHORTEST_LOCK = Ticks.MICROSECOND;
  private static final long LONGEST_LOCK = 20 * Ticks.MICROSECOND;

  private final Site site;
  private final SplittableRandom lockTimes;
  private Signal signal = new DcIdle(0);
  private Set<LinkRate> acceptedRates = Set.of();
  private LinkRate rate = LinkRate.G1;
  private @Nullable DwordSignal dwords;
  private long lockedAt;

  Tuner(Site site) {
    this.site = site;
    this.lockTimes = site.newRandom("lock times");
  }

  /** Locks afresh, to whichever of the rates arrives. Without rates it follows nothing. */
  void accept(Set<LinkRate> rates) {
    acceptedRates = rates;
    dwords = null;
    follow(signal);
  }

  /** Accepts only the rate that it has locked to. */
  void keepRate() {
    acceptedRates = Set.of(rate);
  }

  /** Takes the next signal. Locking takes time, unless the dwords go on at the same rate. */
  void follow(Signal next) {
    signal = next;
    DwordSignal before = dwords;
    dwords =
        signal instanceof DwordSignal stream && acceptedRates.contains(stream.rate())
            ? stream
            : null;
    if (dwords != null && (before == null || before.rate() != dwords.rate())) {
      rate = dwords.rate();
      lockedAt = slotAtOrAfter(site.now() + lockTimes.nextLong(SHORTEST_LOCK, LONGEST_LOCK));
    }
  }

  /** When the present signal began. */
  long signalStart() {
    return signal.start();
  }

  /** The signal, if it is dwords at an accepted rate. */
  @Nullable DwordSignal dwords() {
    return dwords;
  }

  /** What lies between the runs, if those dwords are a link layer's and not a pattern. */
  @Nullable LinkDwords traffic() {
    return dwords != null && dwords.pattern() instanceof LinkDwords traffic ? traffic : null;
  }

  /** The rate of the dwords that it last locked to. */
  LinkRate rate() {
    return rate;
  }

  long lockedAt() {
    return lockedAt;
  }

  int period() {
    return Ticks.perDword(rate);
  }

  long slotAround(long time) {
    return time - time % period();
  }

  long slotAtOrAfter(long time) {
    return slotAround(time + period() - 1);
  }
}
