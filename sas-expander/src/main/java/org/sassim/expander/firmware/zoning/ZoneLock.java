package org.sassim.expander.firmware.zoning;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Arrangement;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;

/** The lock that gives one zone manager the shadow values, and its inactivity timer (4.9.6). */
final class ZoneLock {
  private final ExpanderChip chip;
  private final ZonePolicy zoning;
  private @Nullable Arrangement inactivity;

  /** The current values when the lock was taken; null while unlocked. */
  private @Nullable ZoneConfiguration atLock;

  private SasAddress manager = SasAddress.NONE;
  private Duration inactivityTimeLimit = Duration.ZERO;
  private boolean configuring;
  private boolean activated;

  ZoneLock(ExpanderChip chip, ZonePolicy zoning) {
    this.chip = chip;
    this.zoning = zoning;
  }

  /** The ZONE LOCKED bit. */
  boolean isLocked() {
    return atLock != null;
  }

  /** The ZONE CONFIGURING bit. */
  boolean isConfiguring() {
    return configuring;
  }

  boolean isHeldBy(SasAddress requester) {
    return isLocked() && manager.equals(requester);
  }

  /**
   * Reserves a function for the active zone manager, whose refused requests restart the timer too
   * (4.9.6.6).
   */
  SmpHandler guard(SmpHandler work) {
    return new SmpHandler() {
      @Override
      public byte[] perform(SmpCall call) {
        return work.perform(call);
      }

      @Override
      public boolean refuses(SmpResult result, SmpCall call) {
        return result == SmpResult.ZONE_LOCK_VIOLATION && !isHeldBy(call.requester());
      }

      @Override
      public byte[] refusal(SmpResult result, SmpCall call) {
        if (isHeldBy(call.requester())) {
          restartTimer();
        }
        return call.refuse(result);
      }
    };
  }

  /** The manager that last took the lock. */
  SasAddress manager() {
    return manager;
  }

  Duration inactivityTimeLimit() {
    return inactivityTimeLimit;
  }

  /** Whether the activate step has been done, and nothing loaded since. */
  boolean isActivated() {
    return activated;
  }

  void lock(SasAddress requester, Duration limit) {
    if (!isLocked()) {
      atLock = zoning.current();
      chip.zones().set(ZoneValues.SHADOW, atLock);
      chip.zones().setLocked(true);
    }
    manager = requester;
    inactivityTimeLimit = limit;
    restartTimer();
  }

  /** Ends a zone configuration function. */
  void loaded(ZoneSave save) {
    configuring = true;
    chip.zones().setConfiguring(true);
    activated &= save == ZoneSave.ONLY;
    restartTimer();
  }

  void activate() {
    zoning.activateShadow();
    activated = true;
    restartTimer();
  }

  /**
   * The Broadcast comes from group 1 even if nothing changed: a manager that lost waits for it
   * (4.9.6.2).
   */
  void unlock() {
    ZoneConfiguration before = requireNonNull(atLock);
    release();
    zoning.announceChangesSince(before);
    chip.broadcast(BroadcastType.CHANGE);
  }

  /** Returns to the state of power on. */
  void reset() {
    release();
    manager = SasAddress.NONE;
    inactivityTimeLimit = Duration.ZERO;
  }

  private void release() {
    atLock = null;
    configuring = false;
    activated = false;
    chip.zones().setLocked(false);
    chip.zones().setConfiguring(false);
    stopTimer();
  }

  private void restartTimer() {
    stopTimer();
    if (!inactivityTimeLimit.isZero()) {
      // A periodic task, since a delay cannot be cancelled. The unlock step cancels it.
      inactivity = chip.scheduler().every(inactivityTimeLimit, this::unlock);
    }
  }

  private void stopTimer() {
    if (inactivity != null) {
      inactivity.cancel();
      inactivity = null;
    }
  }
}
