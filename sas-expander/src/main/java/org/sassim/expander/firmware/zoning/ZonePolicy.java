package org.sassim.expander.firmware.zoning;

import java.time.Duration;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.ZoneGroups;

/** Who may change an expander's zoning values, and the steps by which they change (4.9.6). */
public final class ZonePolicy {
  /** How long the SAVING bit stays set. */
  private static final Duration SAVING_TIME = Duration.ofMillis(1);

  /**
   * How long after the unlock step the zone groups in the route table are taken to be learned anew.
   */
  private static final Duration RELEARNING_TIME = Duration.ofMillis(10);

  final ExpanderChip chip;
  final ZoneTables tables;
  final FirmwareSettings settings;
  private final ZoneLock lock;
  private final Runnable rediscover;
  private Duration savingUntil = Duration.ZERO;

  /**
   * Whether the zone groups in the route table may be stale, since other expanders have activated
   * new zoning too.
   */
  private boolean doubtsRouteGroups;

  /** Grows to cancel a running wait for those zone groups to be learned anew. */
  private int relearnings;

  public ZonePolicy(ExpanderChip chip, FirmwareSettings settings, Runnable rediscover) {
    this.chip = chip;
    this.tables = chip.zones();
    this.settings = settings;
    this.rediscover = rediscover;
    lock = new ZoneLock(chip, this);
  }

  /** Returns to the saved values, while the links stay up (4.9.1). */
  public void reducedFunctionalityEnded() {
    if (tables.zoneGroups() > 0) {
      ZoneConfiguration before = current();
      lock.reset();
      tables.set(ZoneValues.SHADOW, tables.values(ZoneValues.SAVED));
      activateShadow();
      announceChangesSince(before);
    }
  }

  ZoneLock lock() {
    return lock;
  }

  ZoneConfiguration current() {
    return tables.values(ZoneValues.CURRENT);
  }

  boolean isEnabled() {
    return current().isEnabled();
  }

  /**
   * Whether a requester has the rights that come with access to group 2. While zoning is disabled,
   * none has.
   */
  boolean mayManage(int group) {
    return isEnabled() && tables.permits(group, ZoneGroups.MANAGEMENT);
  }

  /** Whether a password, or someone at the enclosure, vouches for a requester. */
  boolean admits(ZonePassword presented) {
    return tables.isPhysicalPresenceAsserted()
        || (presented.equals(current().password()) && !presented.equals(ZonePassword.DISABLED));
  }

  /** Whether a SAVE field earns SAVING NOT SUPPORTED (table 304). */
  boolean refuses(ZoneSave save, ZoneSetting setting) {
    return (save == ZoneSave.ONLY || save == ZoneSave.ALSO) && !settings.savable.contains(setting);
  }

  boolean isSaving() {
    return chip.scheduler().now().compareTo(savingUntil) < 0;
  }

  /** Applies a change to the copies that a SAVE field names. The password has no activate step. */
  void configure(ZoneSetting setting, ZoneSave save, UnaryOperator<ZoneConfiguration> change) {
    if (save != ZoneSave.NO && settings.savable.contains(setting)) {
      apply(change, ZoneValues.SAVED);
      savingUntil = chip.scheduler().now().plus(SAVING_TIME);
    }
    if (save != ZoneSave.ONLY) {
      apply(change, ZoneValues.SHADOW);
      if (setting == ZoneSetting.MANAGER_PASSWORD) {
        apply(change, ZoneValues.CURRENT);
      }
    }
  }

  void activateShadow() {
    tables.set(ZoneValues.CURRENT, tables.values(ZoneValues.SHADOW));
    setDoubtsRouteGroups(isEnabled());
    relearnings++;
  }

  /**
   * Moves the change count of each phy that may now look different to someone, and learns the
   * groups of far devices anew.
   */
  void announceChangesSince(ZoneConfiguration before) {
    if (doubtsRouteGroups) {
      trustRouteGroupsLater();
    }
    if (!before.isEnabled() && before.equals(current())) {
      return;
    }
    chip.phys().stream()
        .filter(phy -> looksDifferent(phy.identifier(), before))
        .forEach(ChipPhy::countChange);
    rediscover.run();
  }

  private boolean looksDifferent(int phy, ZoneConfiguration before) {
    ZoneConfiguration now = current();
    int group = tables.zoneGroupOf(phy);
    return before.isEnabled() != now.isEnabled()
        || !before.phy(phy).equals(now.phy(phy))
        || IntStream.range(0, tables.zoneGroups())
            .anyMatch(source -> before.permits(source, group) != now.permits(source, group));
  }

  private void trustRouteGroupsLater() {
    int relearning = ++relearnings;
    chip.scheduler()
        .delay(RELEARNING_TIME)
        .onSuccess(
            due -> {
              if (relearning == relearnings) {
                setDoubtsRouteGroups(false);
              }
            });
  }

  private void setDoubtsRouteGroups(boolean doubts) {
    doubtsRouteGroups = doubts;
    tables.setTrustsRoutedZoneGroups(!doubts);
  }

  private void apply(UnaryOperator<ZoneConfiguration> change, ZoneValues copy) {
    tables.set(copy, change.apply(tables.values(copy)));
  }
}
