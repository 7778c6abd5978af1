package org.sassim.testkit.conformance;

import java.util.function.Consumer;
import org.sassim.domain.Domain;

/**
 * One thing that the standard demands, and the test of it.
 *
 * @param requirement completes "The firmware …"
 * @param test builds what it needs in an empty domain, and throws if the demand is not met
 */
record Case(String clause, String requirement, Consumer<Domain> test) {
  @Override
  public String toString() {
    return clause + ": " + requirement;
  }
}
