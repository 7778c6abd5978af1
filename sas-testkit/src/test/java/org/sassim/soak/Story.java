package org.sassim.soak;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.sassim.domain.Domain;

/** What happened in one seed: as text, and as the shapes, disturbances and excuses that it met. */
final class Story {
  private final Domain domain;
  private final List<String> lines = new ArrayList<>();
  private final Set<Enum<?>> reached = new LinkedHashSet<>();

  Story(Domain domain) {
    this.domain = domain;
  }

  void tell(String what) {
    lines.add(String.format(Locale.ROOT, "%14.9f  %s", domain.now().toNanos() / 1e9, what));
  }

  void reach(Enum<?> what) {
    reached.add(what);
  }

  void excuse(Excuse excuse, String what) {
    reach(excuse);
    tell("excused, " + excuse + ": " + what);
  }

  Set<Enum<?>> reached() {
    return reached;
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
