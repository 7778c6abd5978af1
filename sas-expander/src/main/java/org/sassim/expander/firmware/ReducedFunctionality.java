package org.sassim.expander.firmware;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ContiguousSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.RejectRule;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.layout.ReportGeneral;

/**
 * A period in which some destinations answer OPEN_REJECT (RETRY), as during a microcode update
 * (4.6.8). Its delays are in the background: a domain settles before, during and after it.
 */
public final class ReducedFunctionality {
  private static final Duration LONGEST = Duration.ofSeconds(60);
  private static final Duration MICROCODE_UPDATE_TIME = Duration.ofSeconds(5);
  private static final String REASON = "reduced functionality";

  private final ExpanderChip chip;
  private final FirmwareSettings settings;
  private final Runnable whenEnded;

  /** At first what 10.4.3.4 recommends. */
  private Duration initialTime = Duration.ofSeconds(2);

  /** Null unless a reduction is to come, or under way. */
  private @Nullable Duration beginsAt;

  private @Nullable Runnable afterRestart;

  public ReducedFunctionality(ExpanderChip chip, FirmwareSettings settings, Runnable whenEnded) {
    this.chip = chip;
    this.settings = settings;
    this.whenEnded = whenEnded;
  }

  /** Originates a Broadcast (Expander), and reduces functionality after the initial time. */
  public void announce(Duration time, Set<Integer> phys, boolean smpTarget) {
    checkState(
        !settings.sas11,
        "%s is a SAS-1.1 expander, which has no reduced functionality",
        chip.name());
    checkState(beginsAt == null, "%s has already announced reduced functionality", chip.name());
    checkArgument(
        !time.isNegative() && time.compareTo(LONGEST) <= 0,
        "%s can reduce its functionality for at most %s s, not for %s",
        chip.name(),
        LONGEST.toSeconds(),
        time);
    int[] blocked = phys.stream().mapToInt(phy -> chip.phy(phy).identifier()).toArray();
    chip.broadcast(BroadcastType.EXPANDER, BroadcastReasons.REDUCED_FUNCTIONALITY);
    beginsAt = chip.scheduler().now().plus(initialTime);
    chip.scheduler().backgroundDelay(initialTime).onSuccess(due -> begin(time, blocked, smpTarget));
  }

  /**
   * Reduces all functionality for a start with new microcode, unless a reduction is announced
   * already. A SAS-1.1 expander cannot, and only lets the time pass.
   */
  public void restart(Runnable whenRestarted) {
    if (settings.sas11) {
      chip.scheduler()
          .backgroundDelay(initialTime.plus(MICROCODE_UPDATE_TIME))
          .onSuccess(due -> whenRestarted.run());
      return;
    }
    afterRestart = whenRestarted;
    if (beginsAt == null) {
      announce(
          MICROCODE_UPDATE_TIME,
          ContiguousSet.closedOpen(0, chip.phys().size()),
          /* smpTarget= */ true);
    }
  }

  /** Sets the delay of the next announcement; one that runs is not restarted. */
  public void setInitialTime(Duration time) {
    initialTime = time;
  }

  /** Sets its fields of a REPORT GENERAL response. */
  public void report(byte[] response) {
    if (beginsAt != null) {
      // It is rounded down, so that it can be relied on.
      long units =
          beginsAt
              .minus(chip.scheduler().now())
              .dividedBy(ReportGeneral.TIME_TO_REDUCED_FUNCTIONALITY.unit());
      ReportGeneral.REDUCED_FUNCTIONALITY.set(response, true);
      ReportGeneral.TIME_TO_REDUCED_FUNCTIONALITY.field().set(response, Math.max(0, units));
    }
    ReportGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.set(response, initialTime);
    ReportGeneral.MAXIMUM_REDUCED_FUNCTIONALITY_TIME.set(response, LONGEST);
  }

  private void begin(Duration time, int[] phys, boolean smpTarget) {
    List<RejectRule> rules = new ArrayList<>();
    rules.add(chip.reject(Primitive.OPEN_REJECT_RETRY, REASON).toPhys(phys));
    if (smpTarget) {
      rules.add(chip.reject(Primitive.OPEN_REJECT_RETRY, REASON).to(chip.sasAddress()));
    }
    chip.scheduler().backgroundDelay(time).onSuccess(due -> end(rules));
  }

  private void end(List<RejectRule> rules) {
    beginsAt = null;
    rules.forEach(RejectRule::cancel);
    whenEnded.run();
    if (afterRestart != null) {
      afterRestart.run();
      afterRestart = null;
    }
    if (settings.resetsLinksAfterReducedFunctionality) {
      chip.phys().stream()
          .filter(phy -> phy.physicalRate().linkRate().isPresent())
          .forEach(phy -> phy.linkReset(ResetReason.REDUCED_FUNCTIONALITY));
    } else {
      chip.broadcast(BroadcastType.CHANGE);
    }
  }
}
