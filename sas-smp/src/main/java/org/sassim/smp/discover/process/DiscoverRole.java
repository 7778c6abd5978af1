package org.sassim.smp.discover.process;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** What differs between the discover process of an initiator and that of an expander. */
interface DiscoverRole extends Ways.Listener {
  /** What the process does with a port that is attached to an expander. */
  enum Interest {
    NONE,
    /** Explores only to configure others, and so only if the attached expander does not. */
    UNLESS_MANAGED,
    ROUTES
  }

  Interest interestIn(List<PhyState> lanes);

  boolean configuresOthers();

  /** Whether to ask for the phys that zoning hides. */
  boolean ignoresZoneGroups();

  /** Whether to wait for an expander that is configuring itself, and for silent SATA devices. */
  boolean waitsForDevices();

  /** The origin's own phys have changed. */
  void attachmentsChanged(Collection<PortProcess> ports);

  /** The origin's own phys have been read. This comes before {@link #attachmentsChanged}. */
  default void physRead(Consumer<Duration> readAgainAt, Runnable onProblem) {}

  /** An expander has newly failed, or has been given up. */
  void setbackMet(Node expander, Setback setback, boolean isFinal);

  /** Acts on the result of a pass, and then runs {@code then}. */
  void passEnded(PortProcess port, boolean changed, Runnable then);
}
