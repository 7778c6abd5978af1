package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.topology.TopologyProblem;

/**
 * The phys of one expander, or of the host itself, whose SATA link is up without a first Register
 * FIS. Such a device gets time, and then a link reset, which is all that helps one that missed its
 * first.
 */
final class SilentSataDevices {
  private static final int MOST_RESETS = 2;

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

  private final Node node;
  private final Map<Integer, Wait> waits = new TreeMap<>();

  SilentSataDevices(Node node) {
    this.node = node;
  }

  /** Whether a phy is being waited for, or has been given up. */
  boolean concerns(PhyState phy) {
    return waits.containsKey(phy.identifier());
  }

  Optional<TopologyProblem> problem() {
    List<Integer> silent =
        List.copyOf(
            Maps.filterValues(waits, wait -> wait.gaveUp && wait.downSince == null).keySet());
    return silent.isEmpty()
        ? Optional.empty()
        : Optional.of(
            TopologyProblem.of(
                TopologyProblem.Kind.SILENT_SATA_DEVICE,
                node.address,
                silent,
                "no Register FIS came, even after " + MOST_RESETS + " link resets"));
  }

  /** Reviews the phys of an expander, and resets by SMP those whose time is up. */
  void attend(DiscoverRequests requests, Runnable onGivingUp, Runnable then) {
    DiscoverRequests.inTurn(
        review(requests.now(), node.visits::readAgainAt, onGivingUp).iterator(),
        (phy, next) -> requests.control(node, phy, PhyOperation.LINK_RESET, next),
        then);
  }

  /** Takes note of the phys as they were last read, and returns those to reset now. */
  List<Integer> review(Duration now, Consumer<Duration> readAgainAt, Runnable onGivingUp) {
    List<Integer> toReset = new ArrayList<>();
    for (PhyState phy : node.phys()) {
      forgetUnlessResetting(phy, now, readAgainAt);
      if (phy.condition() != PhyState.Condition.AWAITING_FIS) {
        continue;
      }
      Wait wait = waits.computeIfAbsent(phy.identifier(), unused -> new Wait(now));
      boolean isBack = wait.downSince != null;
      wait.downSince = null;
      if (now.minus(wait.since).compareTo(Patience.FIRST_FIS) < 0) {
        readAgainAt.accept(Patience.nextLook(wait.since, now));
      } else if (wait.resets < MOST_RESETS) {
        wait.resets++;
        wait.since = now;
        toReset.add(phy.identifier());
        readAgainAt.accept(Patience.nextLook(now, now));
      } else if (!wait.gaveUp || isBack) {
        wait.gaveUp = true;
        onGivingUp.run();
      }
    }
    return toReset;
  }

  /** The count of resets outlasts a reset, or two hosts would start each other afresh for ever. */
  private void forgetUnlessResetting(PhyState phy, Duration now, Consumer<Duration> readAgainAt) {
    Wait wait = waits.get(phy.identifier());
    if (wait == null) {
      return;
    }
    Duration downSince = requireNonNullElse(wait.downSince, now);
    if (phy.attached() != null || now.minus(downSince).compareTo(Patience.RESET) >= 0) {
      waits.remove(phy.identifier());
    } else if (phy.condition() != PhyState.Condition.AWAITING_FIS) {
      wait.downSince = downSince;
      readAgainAt.accept(Patience.nextLook(downSince, now));
    }
  }
}
