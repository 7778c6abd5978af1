package org.sassim.planted;

import java.util.Set;

/** The bugs that are switched on in a model. */
record Bugs(Set<Bug> planted) {
  static final Bugs NONE = new Bugs(Set.of());

  static Bugs only(Bug bug) {
    return new Bugs(Set.of(bug));
  }

  boolean has(Bug bug) {
    return planted.contains(bug);
  }
}
