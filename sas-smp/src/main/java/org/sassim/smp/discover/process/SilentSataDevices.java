package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.PhyOperation;

/**
 * The phys of one expander whose SATA link is up without a first Register FIS. Such a device gets
 * time, and then a link reset, which is all that helps one that missed its first.
 */
final class SilentSataDevices {
  static final int MOST_RESETS = 2;

  private static final class Wait {
    Duration since;
    int resets;
    boolean gaveUp;

    /**
     * Since when the phy has had no link, as it has none during a reset by this host or another.
     */
    @Nullable Duration downSince;

    Wait(Duration since) {
      this.since = since;
    }
  }

  private final Node expander;
  private final Map<Integer, Wait> waits = new TreeMap<>();

  SilentSataDevices(Node expander) {
    this.expander = expander;
  }

  /** The phys that stayed silent through every reset. */
  List<Integer> givenUp() {
    return List.copyOf(
        Maps.filterValues(waits, wait -> wait.gaveUp && wait.downSince == null).keySet());
  }

  void attend(Requests requests, Runnable onGivingUp, Runnable then) {
    Duration now = requests.now();
    List<Integer> toReset = new ArrayList<>();
    for (PhyState phy : expander.phys()) {
      forgetUnlessResetting(phy, now);
      if (phy.condition() != PhyState.Condition.AWAITING_FIS) {
        continue;
      }
      Wait wait = waits.computeIfAbsent(phy.identifier(), unused -> new Wait(now));
      boolean isBack = wait.downSince != null;
      wait.downSince = null;
      if (now.minus(wait.since).compareTo(Patience.FIRST_FIS) < 0) {
        expander.visits.readAgainAt(Patience.nextLook(wait.since, now));
      } else if (wait.resets < MOST_RESETS) {
        wait.resets++;
        wait.since = now;
        toReset.add(phy.identifier());
        expander.visits.readAgainAt(Patience.nextLook(now, now));
      } else if (!wait.gaveUp || isBack) {
        wait.gaveUp = true;
        onGivingUp.run();
      }
    }
    Requests.inTurn(
        toReset.iterator(),
        (phy, next) -> requests.control(expander, phy, PhyOperation.LINK_RESET, next),
        then);
  }

  /** The count of resets outlasts a reset, or two hosts would start each other afresh for ever. */
  private void forgetUnlessResetting(PhyState phy, Duration now) {
    Wait wait = waits.get(phy.identifier());
    if (wait == null) {
      return;
    }
    Duration downSince = requireNonNullElse(wait.downSince, now);
    if (phy.attached() != null || now.minus(downSince).compareTo(Patience.RESET) >= 0) {
      waits.remove(phy.identifier());
    } else if (phy.condition() != PhyState.Condition.AWAITING_FIS) {
      wait.downSince = downSince;
      expander.visits.readAgainAt(Patience.nextLook(downSince, now));
    }
  }
}
