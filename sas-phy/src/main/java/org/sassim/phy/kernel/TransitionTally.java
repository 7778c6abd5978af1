package org.sassim.phy.kernel;

import java.util.List;

/**
 * A service through which a build measures which transitions its tests take. It only reads, and
 * there is none outside such a build.
 */
public interface TransitionTally {
  /**
   * A simulation has begun to count these edges, and goes on while {@code counter} is reachable.
   */
  void add(Object counter, List<? extends Edge<?>> edges, long[] counts);
}
