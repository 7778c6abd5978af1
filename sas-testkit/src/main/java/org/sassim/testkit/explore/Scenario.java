package org.sassim.testkit.explore;

/**
 * What the explorer runs. It is called once for each run, on several threads at once, so it must
 * keep its state in what it builds.
 */
@FunctionalInterface
public interface Scenario {
  /** Adds devices and cables to the trial's empty domain. The explorer powers them on. */
  void build(Trial trial);
}
