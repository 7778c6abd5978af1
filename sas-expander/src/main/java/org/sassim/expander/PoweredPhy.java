package org.sassim.expander;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.StpSataBridge;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.phy.model.Arrangement;
import org.sassim.port.PhyHandle;
import org.sassim.smp.BroadcastType;

/** A phy of a chip. The controls of a vacant one do nothing. */
final class PoweredPhy extends PhyHandle implements ChipPhy {
  private final PoweredChip chip;
  private final ExpanderPhy phy;

  PoweredPhy(PoweredChip chip, ExpanderPhy phy) {
    super(
        chip.expander.site(),
        phy.identifier(),
        chip.sasAddress(),
        phy.link(),
        () -> chip.isPowered() && !phy.isVacant());
    this.chip = chip;
    this.phy = phy;
  }

  @Override
  public boolean isVacant() {
    return phy.isVacant();
  }

  @Override
  public boolean isVirtual() {
    return phy.isVirtual();
  }

  @Override
  public Optional<StpSataBridge> bridge() {
    return management().supportsSata()
        ? Optional.of(new PoweredBridge(chip, phy))
        : Optional.empty();
  }

  @Override
  public void linkReset() {
    linkReset(ResetReason.LINK_RESET);
  }

  @Override
  public void linkReset(ResetReason reason) {
    requireNonNull(reason);
    control(phy::expectReset);
    control(() -> phy.link().linkReset(reason));
  }

  @Override
  public void hardReset() {
    control(phy::expectReset);
    super.hardReset();
  }

  @Override
  public void disable() {
    super.disable();
    control(() -> chip.expander.zoning().boundaries().phyDisabled(identifier()));
  }

  @Override
  public boolean isResetting() {
    return phy.link().isResetting() || phy.isResetInProgress();
  }

  @Override
  public void setPartialPathwayTimeout(Duration timeout) {
    control(
        () ->
            phy.setPartialPathwayTimeout(
                Ints.saturatedCast(Ticks.of(timeout) / Ticks.MICROSECOND)));
  }

  @Override
  public boolean supportsTest(LinkRate rate, boolean sata, int ssc) {
    return management().supportsTest(rate, sata, ssc);
  }

  @Override
  public void startTest(TestPattern pattern, LinkRate rate) {
    control(() -> management().startTest(requireNonNull(pattern), requireNonNull(rate)));
  }

  @Override
  public void stopTest() {
    control(management()::stopTest);
  }

  @Override
  public boolean isTesting() {
    return management().isTesting();
  }

  @Override
  public Arrangement onThreshold(PhyEventSource source, long threshold, Runnable callback) {
    checkArgument(threshold > 0, "%s: a threshold is at least 1, not %s", this, threshold);
    Threshold made = new Threshold(requireNonNull(callback));
    control(
        () -> made.inPhy = events().onThreshold(requireNonNull(source), threshold, made::reached));
    return made;
  }

  @Override
  public long errorLogCount(PhyEventSource source) {
    return events().saturated(source);
  }

  @Override
  public void clearErrorLog() {
    control(events()::clearErrorLog);
  }

  @Override
  public void clearPeaks() {
    control(
        () ->
            Arrays.stream(PhyEventSource.values())
                .filter(PhyEventSource::isPeak)
                .forEach(events()::clear));
  }

  @Override
  public void notifyEnableSpinUp() {
    control(() -> chip.device.notifier().notifyEnableSpinUp(identifier()));
  }

  @Override
  public void setEnablesSpinUp(boolean enables) {
    control(() -> chip.device.notifier().setEnablesSpinUp(identifier(), enables));
  }

  @Override
  public void repeatEnableSpinUp(Duration first, Duration period) {
    long ticks = Ticks.of(period);
    checkArgument(
        ticks >= Ticks.MILLISECOND,
        "%s repeats a NOTIFY after at least 1 ms, not %s",
        this,
        period);
    checkArgument(!first.isNegative(), "%s cannot transmit at the time %s", this, first);
    control(
        () ->
            chip.device
                .notifier()
                .repeatEnableSpinUp(
                    identifier(), Math.multiplyExact(first.toNanos(), Ticks.NANOSECOND), ticks));
  }

  @Override
  public void broadcast(BroadcastType type, int reason) {
    control(() -> bpp().originateForPhy(type, reason, phy));
  }

  @Override
  public void countChange() {
    control(phy::countChange);
  }

  @Override
  public void propagate(BroadcastType type, Set<Integer> sourceZoneGroups) {
    checkArgument(
        sourceZoneGroups.stream().allMatch(group -> group >= 0 && group <= 0xFF),
        "%s: zone groups are 0 to 255, not %s",
        this,
        sourceZoneGroups);
    control(
        () ->
            bpp()
                .receivedZoned(
                    requireNonNull(type), ImmutableSortedSet.copyOf(sourceZoneGroups), phy));
  }

  @Override
  public void filterBroadcastsFrom(BroadcastType type, BroadcastFilter filter) {
    control(() -> bpp().filtersFrom().set(phy, type, filter));
  }

  @Override
  public void filterBroadcastsTo(BroadcastType type, BroadcastFilter filter) {
    control(() -> bpp().filtersTo().set(phy, type, filter));
  }

  @Override
  public long broadcastCount(BroadcastType type, int reason) {
    return bpp().count(type, identifier(), reason);
  }

  private PhyManagement management() {
    return phy.layer().management();
  }

  private PhyEvents events() {
    return phy.layer().events();
  }

  private Bpp bpp() {
    return chip.expander.bpp();
  }

  /**
   * Calls back outside every state machine, unless it is cancelled or the power is gone by then.
   */
  private final class Threshold implements Arrangement {
    private final Runnable callback;

    /** Null once it is cancelled. */
    private @Nullable Arrangement inPhy;

    Threshold(Runnable callback) {
      this.callback = callback;
    }

    @Override
    public void cancel() {
      if (chip.isUsable() && inPhy != null) {
        inPhy.cancel();
        inPhy = null;
      }
    }

    void reached() {
      chip.expander
          .site()
          .runModelLater(
              () -> {
                if (inPhy != null && chip.isPowered()) {
                  callback.run();
                }
              });
    }
  }
}
