package org.sassim.testkit.conformance;

import java.util.function.BiConsumer;
import org.sassim.domain.Domain;
import org.sassim.testkit.check.ProtocolChecker;

/**
 * One thing that the standard demands, and the test of it.
 *
 * @param clause of SAS-2, or another source and its topic, such as {@code SAM-4 (ABORT TASK)}
 * @param requirement completes "The firmware …"
 * @param test builds what it needs in an empty domain, and throws if the demand is not met
 */
record Case(String clause, String requirement, BiConsumer<Domain, ProtocolChecker> test) {
  /** Whether it cites this clause or source or a part of it, or has this very name. */
  boolean cites(String prefix) {
    return clause.equals(prefix)
        || toString().equals(prefix)
        || clause.startsWith(prefix + ".")
        || clause.startsWith(prefix + " ");
  }

  /** Completes "By …". */
  String authority() {
    return Character.isDigit(clause.charAt(0)) ? "clause " + clause : clause;
  }

  @Override
  public String toString() {
    return clause + ": " + requirement;
  }
}
