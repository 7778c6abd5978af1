package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private record Report(long time, boolean received, int phy) {}

  private static final class Bench {
    final Simulation simulation = new Simulation(1);
    final Site site = simulation.site("device");
    final List<Report> reports = new ArrayList<>();

    void addSource(int phy, boolean receives, List<Integer> ends) {
      new Backlog.Source() {
        final Queue<Integer> left = new ArrayDeque<>(ends.stream().sorted().toList());
        final int place = site.backlog().add(this, phy, 0, receives);

        @Override
        public void reportDue() {
          reports.add(new Report(left.remove(), receives, phy));
          audienceChanged();
        }

        @Override
        public void audienceChanged() {
          site.backlog().expect(place, left.isEmpty() ? Backlog.NOTHING_DUE : left.element());
        }
      }.audienceChanged();
    }
  }

  @Property(tries = 200)
  void reportsWhatIsOverInTheOrderOfTimeAndTheSentBeforeTheReceived(
      @ForAll @Size(max = 24) List<@Size(max = 5) List<@IntRange(max = 20) Integer>> sources,
      @ForAll @IntRange(max = 20) int now) {
    Bench bench = new Bench();
    List<Report> expected = new ArrayList<>();
    for (int index = 0; index < sources.size(); index++) {
      bench.addSource(index / 2, index % 2 == 1, sources.get(index));
      for (int end : sources.get(index)) {
        expected.add(new Report(end, index % 2 == 1, index / 2));
      }
    }
    expected.removeIf(report -> report.time > now);
    expected.sort(
        Comparator.comparingLong(Report::time)
            .thenComparing(Report::received)
            .thenComparing(Report::phy));

    bench.simulation.runFor(now);

    assertThat(bench.reports).isEqualTo(expected);
  }

  @Test
  void isWorkedOffBeforeAModelHasItsTurn() {
    Bench bench = new Bench();
    bench.addSource(0, false, List.of(5, 15));
    List<Report> seenByModel = new ArrayList<>();
    bench
        .site
        .timer("a model", () -> bench.site.runModelLater(() -> seenByModel.addAll(bench.reports)))
        .start(10);

    bench.simulation.runFor(20);

    assertThat(seenByModel).containsExactly(new Report(5, false, 0));
  }
}
