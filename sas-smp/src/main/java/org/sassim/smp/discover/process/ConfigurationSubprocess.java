package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.link.SasAddress;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * Fills the route tables of externally configurable expanders (4.8), and writes only entries that
 * are not known to be right. Several clients may do so at once: each ends with the same entries.
 */
final class ConfigurationSubprocess {
  /** How many entries after the last are disabled unseen: all that one expander can take. */
  private static final int LONGEST_TAIL = 255;

  private final DiscoverRequests requests;
  private final boolean optimized;
  private final BiConsumer<Node, Setback> onSetback;

  ConfigurationSubprocess(
      DiscoverRequests requests, boolean optimized, BiConsumer<Node, Setback> onSetback) {
    this.requests = requests;
    this.optimized = optimized;
    this.onSetback = onSetback;
  }

  /** Whether the origin must configure this expander, or another does (4.7.1). */
  static boolean isOurs(Node expander) {
    return expander.isExternallyConfigurable() && expander.path().noneMatch(Node::configuresOthers);
  }

  /**
   * Writes what the pass needs to go deeper. In level order that is the start of the final table,
   * so nothing that another client has written further on is disturbed.
   */
  void extend(Survey survey, Runnable then) {
    run(survey, survey::expander, /* complete= */ false, then);
  }

  /** Writes every table, and disables the entries after the last. */
  void complete(Survey survey, Function<SasAddress, Optional<Node>> expanders, Runnable then) {
    run(survey, expanders, /* complete= */ true, then);
  }

  private void run(
      Survey survey,
      Function<SasAddress, Optional<Node>> expanders,
      boolean complete,
      Runnable then) {
    List<Job> jobs = new ArrayList<>();
    for (Node expander : survey.expanders()) {
      if (isOurs(expander) && expander.visits.isFamiliar()) {
        List<Entry> entries =
            expander.phys().stream()
                .filter(phy -> phy.routing() == RoutingAttribute.TABLE)
                .filter(
                    phy -> phy.leadsToExpander() || expander.written.containsKey(phy.identifier()))
                .filter(phy -> complete || !phy.leadsTo(requireNonNull(expander.parent).address))
                .flatMap(
                    phy ->
                        differences(
                            expander,
                            phy,
                            new RoutePlan(expander, phy, expanders, optimized).entries(),
                            complete))
                .toList();
        if (!entries.isEmpty()) {
          jobs.add(new Job(expander, entries.iterator(), complete));
        } else if (complete) {
          expander.writes.forget();
        }
      }
    }
    DiscoverRequests.inTurn(jobs.iterator(), this::write, then);
  }

  /** What to write at an index; {@link SasAddress#NONE} disables it. */
  private record Entry(int phy, int index, SasAddress address) {}

  private record Job(Node expander, Iterator<Entry> entries, boolean complete) {}

  private static Stream<Entry> differences(
      Node expander, PhyState phy, List<SasAddress> plan, boolean complete) {
    List<SasAddress> written = expander.written.getOrDefault(phy.identifier(), List.of());
    int end = complete ? Math.max(written.size(), plan.size() + LONGEST_TAIL) : plan.size();
    return IntStream.range(
            0, Math.min(end, expander.general().orElseThrow().expanderRouteIndexes()))
        .mapToObj(
            index ->
                new Entry(
                    phy.identifier(),
                    index,
                    index < plan.size() ? plan.get(index) : SasAddress.NONE))
        .filter(
            entry ->
                entry.index >= written.size() || !entry.address.equals(written.get(entry.index)));
  }

  private void write(Job job, Runnable then) {
    Node expander = job.expander;
    if (!job.entries.hasNext()) {
      if (job.complete) {
        expander.writes.forget();
      }
      then.run();
      return;
    }
    Entry entry = job.entries.next();
    SmpRequest<SmpResponse> request =
        entry.address.equals(SasAddress.NONE)
            ? Smp.disableRouteEntry(entry.phy, entry.index)
            : Smp.configureRouteInformation(entry.phy, entry.index, entry.address);
    requests.demand(
        expander,
        expander.inItsFormat(request),
        accepted -> {
          remember(expander, entry);
          write(job, then);
        },
        setback -> {
          expander.written.clear();
          onSetback.accept(expander, setback);
          then.run();
        });
  }

  /** Only an unbroken run from index zero is kept. It breaks if the expander is distrusted. */
  private static void remember(Node expander, Entry entry) {
    List<SasAddress> written =
        expander.written.computeIfAbsent(entry.phy, unused -> new ArrayList<>());
    if (entry.index < written.size()) {
      written.set(entry.index, entry.address);
    } else if (entry.index == written.size()) {
      written.add(entry.address);
    }
  }
}
