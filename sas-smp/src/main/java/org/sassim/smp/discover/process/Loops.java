package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.collect.TreeMultiset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sassim.link.SasAddress;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.topology.TopologyProblem;

/**
 * Finds the loops beyond one port, and breaks them (4.8.2). Of each loop it picks the link between
 * the highest address and the higher of its two neighbours. Clients that act at the same time agree
 * on that link, and such links together never cut a domain in two.
 */
final class Loops {
  private static final int MOST_ATTEMPTS = 3;

  /** The links between two expanders, or between two phys of one. */
  private record Pair(SasAddress lower, SasAddress higher) implements Comparable<Pair> {
    static Pair of(Node one, Node other) {
      return new Pair(
          Comparators.min(one.address, other.address), Comparators.max(one.address, other.address));
    }

    @Override
    public int compareTo(Pair other) {
      return Comparator.comparing(Pair::higher).thenComparing(Pair::lower).compare(this, other);
    }
  }

  /** The phys of each end of the links that close loops now, or did until they were disabled. */
  private final Map<Pair, Map<SasAddress, List<Integer>>> closing = new TreeMap<>();

  private Set<Pair> present = Set.of();
  private Set<Pair> confirmed = Set.of();
  private final Multiset<Pair> attempts = TreeMultiset.create();

  /** Whether a loop showed only in a view that may be out of date. */
  private boolean suspected;

  boolean mayExist() {
    return suspected || !present.isEmpty();
  }

  /** Returns whether the set of loops has changed. */
  boolean update(Survey survey) {
    Set<Pair> found = new TreeSet<>();
    suspected = false;
    for (Node expander : survey.expanders()) {
      for (PhyState phy : expander.phys()) {
        if (phy.leadsToExpander()) {
          survey
              .expander(phy.far().sasAddress())
              .filter(
                  far ->
                      far != expander.parent
                          && far.parent != expander
                          && far.farEndOf(phy).leadsTo(expander.address))
              .ifPresent(
                  far -> {
                    if (isCertain(expander, phy, far)) {
                      found.add(linkToBreak(expander, far));
                    } else {
                      suspected = true;
                    }
                  });
        }
      }
    }
    confirmed = Sets.intersection(found, present).immutableCopy();
    boolean differ = !found.equals(present);
    present = found;
    attempts.retainAll(found);
    closing.keySet().removeIf(pair -> !found.contains(pair) && disabledEnd(survey, pair).isEmpty());
    for (Pair pair : found) {
      Map<SasAddress, List<Integer>> ends = new TreeMap<>();
      ends.put(pair.lower, lanes(survey, pair.lower, pair.higher));
      ends.put(pair.higher, lanes(survey, pair.higher, pair.lower));
      closing.put(pair, ends);
    }
    return differ;
  }

  /**
   * A cable that has moved looks like a loop while its old end is still remembered: in an expander
   * that could not be read, or on a phy that is being reset.
   */
  private static boolean isCertain(Node one, PhyState closing, Node other) {
    return closing.heldSince() == null
        && Stream.concat(one.path(), other.path())
            .allMatch(
                node ->
                    node.visits.wasReadLastTime()
                        && node.uplink().stream().anyMatch(lane -> lane.heldSince() == null));
  }

  List<TopologyProblem> problems(Survey survey) {
    List<TopologyProblem> problems = new ArrayList<>();
    closing.forEach(
        (pair, ends) -> {
          Optional<SasAddress> disabled =
              present.contains(pair) ? Optional.empty() : disabledEnd(survey, pair);
          SasAddress end = disabled.orElse(pair.lower);
          problems.add(
              TopologyProblem.of(
                  TopologyProblem.Kind.LOOP,
                  end,
                  requireNonNull(ends.get(end)),
                  end.equals(pair.lower) ? pair.higher : pair.lower,
                  disabled.isPresent() ? "disabled" : "closes a loop"));
        });
    return problems;
  }

  /** Waits for a second pass to show a loop, since a cable that moves during one looks the same. */
  void disable(PortProcess port, Runnable then) {
    if (!confirmed.containsAll(present)) {
      port.changeReported();
    }
    Iterator<Pair> pairs =
        confirmed.stream().filter(pair -> attempts.count(pair) < MOST_ATTEMPTS).toList().iterator();
    DiscoverRequests.inTurn(pairs, (pair, next) -> disable(port, pair, next), then);
  }

  /** A phy cannot be disabled through itself, so the end that is nearer must act. */
  private void disable(PortProcess port, Pair pair, Runnable then) {
    attempts.add(pair);
    Survey survey = port.survey();
    Node lower = survey.expander(pair.lower).orElseThrow();
    Node higher = survey.expander(pair.higher).orElseThrow();
    Node end = higher.level < lower.level ? higher : lower;
    List<Integer> phys = requireNonNull(requireNonNull(closing.get(pair)).get(end.address));
    port.changeReported();
    DiscoverRequests.inTurn(
        phys.iterator(),
        (phy, next) -> port.requests().control(end, phy, PhyOperation.DISABLE, next),
        then);
  }

  private Optional<SasAddress> disabledEnd(Survey survey, Pair pair) {
    return requireNonNull(closing.get(pair)).entrySet().stream()
        .filter(
            end ->
                survey.expander(end.getKey()).stream()
                    .flatMap(expander -> expander.phys().stream())
                    .anyMatch(
                        phy ->
                            phy.condition() == PhyState.Condition.DISABLED
                                && end.getValue().contains(phy.identifier())))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static List<Integer> lanes(Survey survey, SasAddress from, SasAddress to) {
    return survey.expander(from).orElseThrow().physTo(to).stream()
        .map(PhyState::identifier)
        .toList();
  }

  /** Climbs from both ends of a link that the tree lacks to where their paths meet. */
  private static Pair linkToBreak(Node one, Node other) {
    Pair highest = Pair.of(one, other);
    Node left = one;
    Node right = other;
    while (left != right) {
      Node deeper = left.level >= right.level ? left : right;
      right = deeper == left ? right : left;
      left = requireNonNull(deeper.parent);
      highest = Comparators.max(highest, Pair.of(deeper, left));
    }
    return highest;
  }
}
