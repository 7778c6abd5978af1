package org.sassim.testkit.explore;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.sassim.domain.Device;
import org.sassim.testkit.generate.Fault;
import org.sassim.testkit.generate.FaultSchedule;

/**
 * The faults of one seed. Each seed allows only some of the kinds: in an even mix of all, no kind
 * would come often enough to meet itself or any one other.
 */
final class Swarm {
  private static final ImmutableList<Integer> SIZES =
      ImmutableList.of(1, 1, 2, 2, 2, 3, 3, 4, 6, Integer.MAX_VALUE);

  /** These stand for many faults each, so they get more tickets in the draw. */
  private static final ImmutableMap<Fault.Kind, Integer> TICKETS =
      ImmutableMap.of(
          Fault.Kind.HANG,
          3,
          Fault.Kind.LOST,
          3,
          Fault.Kind.DAMAGED,
          2,
          Fault.Kind.OWN,
          3,
          Fault.Kind.UNPLUG,
          2,
          Fault.Kind.POWER_OFF,
          2);

  /**
   * A later change hides a missed one, so these may stay until the hosts have been checked. A kind
   * of the scenario's own is left out, since what the hosts should see during it is unknown.
   */
  private static final ImmutableSet<Fault.Kind> LEFT_UNTIL_CHECKED =
      Sets.immutableEnumSet(
          Fault.Kind.UNPLUG,
          Fault.Kind.POWER_OFF,
          Fault.Kind.HANG,
          Fault.Kind.MEDIUM_ERROR,
          Fault.Kind.DISK_REPLACED,
          Fault.Kind.DISK_MOVED,
          Fault.Kind.ZONING_CHANGE);

  private Swarm() {}

  static List<Fault> draw(List<Device> exposed, Set<Fault.Kind> allowed, RandomGenerator random) {
    FaultSchedule schedule = FaultSchedule.random(random);
    List<Fault.Kind> hat = new ArrayList<>();
    for (Fault.Kind kind : Sets.immutableEnumSet(allowed)) {
      if (!schedule.faults(exposed, Set.of(kind)).isEmpty()) {
        hat.addAll(Collections.nCopies(TICKETS.getOrDefault(kind, 1), kind));
      }
    }
    Set<Fault.Kind> kinds = EnumSet.noneOf(Fault.Kind.class);
    for (int left = SIZES.get(random.nextInt(SIZES.size())); left > 0 && !hat.isEmpty(); left--) {
      kinds.add(hat.get(random.nextInt(hat.size())));
      hat.removeAll(kinds);
    }
    return schedule.faults(exposed, kinds).stream()
        .map(
            fault ->
                LEFT_UNTIL_CHECKED.contains(fault.kind()) && random.nextBoolean()
                    ? fault.untilMended()
                    : fault)
        .toList();
  }
}
