package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableSet;
import java.util.Set;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.smp.BroadcastType;

/**
 * A period in which some destinations answer OPEN_REJECT (RETRY), as during a microcode update
 * (4.6.8). Its timers are housekeeping: a domain settles before, during and after it.
 */
public final class ReducedFunctionality {
  /** The unit of both TIME TO REDUCED FUNCTIONALITY fields. */
  private static final long TIME_UNIT = 100 * Ticks.MILLISECOND;

  /** Two seconds, as 10.4.3.4 recommends. */
  private static final int DEFAULT_INITIAL_TIME = 20;

  private static final int FIELD_MAX = 0xFF;
  private static final int MAXIMUM_SECONDS = 60;

  private final Expander expander;
  private final Timer delay;
  private final Timer reduction;
  private int initialTime = DEFAULT_INITIAL_TIME;
  private long duration;
  private ImmutableSet<Integer> phys = ImmutableSet.of();
  private boolean smpTarget;
  private boolean endsWithLinkResets;

  ReducedFunctionality(Expander expander) {
    this.expander = expander;
    this.delay = expander.site().timer("the reduced functionality delay", this::begin);
    this.reduction = expander.site().timer("the end of reduced functionality", this::end);
  }

  /**
   * Originates a Broadcast (Expander), and reduces functionality after the initial time.
   * Connections that are open then go on.
   *
   * @param ticks how long the reduction lasts
   * @param blockedPhys the phys to which no request is routed meanwhile
   * @param blockSmpTarget whether the SMP target port is out of reach too
   */
  public void announce(long ticks, Set<Integer> blockedPhys, boolean blockSmpTarget) {
    Site site = expander.site();
    checkState(expander.isPowered(), "%s is not powered on", site);
    checkState(
        !expander.settings().sas11(),
        "%s is a SAS-1.1 expander, which has no reduced functionality",
        site);
    checkState(!isAnnounced(), "%s has already announced reduced functionality", site);
    checkArgument(
        ticks >= 0 && ticks <= MAXIMUM_SECONDS * Ticks.SECOND,
        "%s can reduce its functionality for at most %s s, not for %s",
        site,
        MAXIMUM_SECONDS,
        Ticks.toDuration(ticks));
    phys =
        blockedPhys.stream()
            .map(phy -> expander.phy(phy).identifier())
            .collect(ImmutableSet.toImmutableSet());
    duration = ticks;
    smpTarget = blockSmpTarget;
    expander.bpp().originate(BroadcastType.EXPANDER, Bpp.REASON_REDUCED_FUNCTIONALITY);
    delay.startHousekeeping(initialTime * TIME_UNIT);
  }

  /** The REDUCED FUNCTIONALITY bit: a reduction is to come, or under way. */
  public boolean isAnnounced() {
    return delay.isRunning() || reduction.isRunning();
  }

  public boolean isUnderWay() {
    return reduction.isRunning();
  }

  /** TIME TO REDUCED FUNCTIONALITY in units of 100 ms, rounded down so that it can be relied on. */
  public int timeToReduction() {
    return delay.isRunning() ? (int) ((delay.deadline() - expander.site().now()) / TIME_UNIT) : 0;
  }

  /** INITIAL TIME TO REDUCED FUNCTIONALITY, in units of 100 ms. */
  public int initialTime() {
    return initialTime;
  }

  /** Sets the delay of the next announcement; one that runs is not restarted. */
  public void setInitialTime(int units) {
    checkArgument(
        units >= 0 && units <= FIELD_MAX,
        "%s: the time to reduced functionality is 0 to %s tenths of a second, not %s",
        expander.site(),
        FIELD_MAX,
        units);
    initialTime = units;
  }

  /** MAXIMUM REDUCED FUNCTIONALITY TIME. */
  public int maximumSeconds() {
    return MAXIMUM_SECONDS;
  }

  /** Chooses between the two ways to end it that 4.6.8 allows. */
  public void setEndsWithLinkResets(boolean resets) {
    endsWithLinkResets = resets;
  }

  boolean blocks(int phy) {
    return reduction.isRunning() && phys.contains(phy);
  }

  boolean blocksSmpTarget() {
    return reduction.isRunning() && smpTarget;
  }

  void reset() {
    delay.stop();
    reduction.stop();
    initialTime = DEFAULT_INITIAL_TIME;
  }

  private void begin() {
    reduction.startHousekeeping(duration);
    expander.ecm().routesChanged();
  }

  private void end() {
    expander.zoning().reducedFunctionalityEnded();
    expander.ecm().routesChanged();
    if (endsWithLinkResets) {
      expander.phys().stream()
          .filter(phy -> phy.link().negotiatedPhysicalRate().linkRate().isPresent())
          .forEach(phy -> phy.link().linkReset(ResetReason.REDUCED_FUNCTIONALITY));
    } else {
      expander.bpp().originate(BroadcastType.CHANGE, Bpp.REASON_UNSPECIFIED);
    }
  }
}
