package org.sassim.testkit.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import com.google.common.collect.Multimaps;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A simple name in a stack trace, a search or the docs must lead to one main source file. */
class UniqueNamesTest {
  @Test
  void noTwoSourcesShareAName() {
    List<Sources.Source> sources = Sources.types();

    assertThat(sources).extracting(Sources.Source::simpleName).contains("Domain", "Xl");
    assertThat(clashes(sources)).isEmpty();
  }

  @Test
  void namesThatDifferOnlyInCaseClashToo() {
    List<Sources.Source> sources =
        List.of(
            new Sources.Source("link", "ShortCut", ""),
            new Sources.Source("link", "Xl", ""),
            new Sources.Source("smp", "Shortcut", ""));

    assertThat(clashes(sources)).containsExactly("link.ShortCut", "smp.Shortcut");
  }

  private static Stream<String> clashes(List<Sources.Source> sources) {
    return Multimaps.index(sources, source -> Ascii.toLowerCase(source.simpleName()))
        .asMap()
        .values()
        .stream()
        .filter(sharing -> sharing.size() > 1)
        .flatMap(sharing -> sharing.stream())
        .map(source -> source.packageName() + "." + source.simpleName());
  }
}
