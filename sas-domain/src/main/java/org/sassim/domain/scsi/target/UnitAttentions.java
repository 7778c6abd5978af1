package org.sassim.domain.scsi.target;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.sassim.transport.scsi.AdditionalSense;

/**
 * The unit attention conditions of one logical unit, a queue for each I_T nexus (SAM-4). A nexus
 * that has not been heard from since power on has only that condition, which covers all others.
 */
final class UnitAttentions {
  /** The resets, each of which tells all that the later ones and any other condition would. */
  private static final ImmutableList<Integer> BY_PRECEDENCE =
      ImmutableList.of(
          AdditionalSense.POWER_ON_OCCURRED.code(),
          AdditionalSense.SCSI_BUS_RESET_OCCURRED.code(),
          AdditionalSense.BUS_DEVICE_RESET_FUNCTION_OCCURRED.code(),
          AdditionalSense.I_T_NEXUS_LOSS_OCCURRED.code());

  private final Map<Nexus, List<Integer>> queues = new LinkedHashMap<>();

  void powerOn() {
    queues.clear();
  }

  /** The additional sense codes that wait for a nexus, the next first. */
  List<Integer> of(Nexus nexus) {
    return queues.computeIfAbsent(nexus, unused -> new ArrayList<>(BY_PRECEDENCE.subList(0, 1)));
  }

  /** Whether the next condition of a nexus is that of a reset or of its loss. */
  boolean tellsOfReset(Nexus nexus) {
    List<Integer> queue = of(nexus);
    return !queue.isEmpty() && BY_PRECEDENCE.contains(queue.get(0));
  }

  /** Establishes a condition for the chosen nexuses, and returns whether there was one. */
  boolean establish(int code, Predicate<Nexus> chosen) {
    List<Nexus> nexuses = queues.keySet().stream().filter(chosen).toList();
    nexuses.forEach(nexus -> add(of(nexus), code));
    return !nexuses.isEmpty();
  }

  private static void add(List<Integer> queue, int code) {
    if (!BY_PRECEDENCE.contains(code)) {
      if (!queue.contains(code)) {
        queue.add(code);
      }
    } else if (queue.isEmpty() || rank(queue.get(0)) >= rank(code)) {
      queue.clear();
      queue.add(code);
    }
  }

  private static int rank(int code) {
    return BY_PRECEDENCE.contains(code) ? BY_PRECEDENCE.indexOf(code) : BY_PRECEDENCE.size();
  }
}
