package org.sassim.planted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The part of the {@link Benchmark} that takes seconds. */
class PlantedBugsTest {
  @ParameterizedTest
  @CsvSource({
    "RESET_LOSES_COMMANDS, Gave up waiting",
    "GOOD_BEFORE_THE_MEDIUM, older data than a write that had ended GOOD",
    "RETURNING_DISK_NOT_SPUN_UP, NOT READY"
  })
  void theExplorerCatches(Bug bug, String complaint) {
    assertThat(Benchmark.firstFailure(bug).orElseThrow()).hasMessageContaining(complaint);
  }

  @ParameterizedTest
  @CsvSource({
    "DISK_DROPPED_DURING_RESET, RESET_IN_PROGRESS",
    "SILENT_SATA_LINK_LEFT, needs another link reset",
    "TASKS_KEYED_BY_TAG_ALONE, tags of two initiators",
    "ROUTES_FLUSHED_FOR_EACH_PASS, keeps unaffected routes"
  })
  void aSuiteCatches(Bug bug, String name) {
    assertThat(failuresOf(bug.role.cases(Bugs.only(bug)), name)).isNotEmpty();
    assertThat(failuresOf(bug.role.cases(Bugs.NONE), name)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void theSoundModelPasses(Role role) {
    role.explorer(Bugs.NONE).seeds(10).run();
  }

  private static List<Throwable> failuresOf(List<DynamicTest> cases, String name) {
    return cases.stream()
        .filter(test -> test.getDisplayName().contains(name))
        .map(Benchmark::failureOf)
        .flatMap(Optional::stream)
        .toList();
  }
}
