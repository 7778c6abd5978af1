package org.sassim.testkit.generate;

import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import net.jqwik.api.Arbitrary;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;

/**
 * Faults for any domain. They come in episodes: after a first fault, the others of an episode fall
 * into the recovery from it, often at the same place. Immutable.
 */
public final class FaultSchedule {
  private static final int MOST_FAULTS = 8;
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;

  /** Time enough for a link to come back and for discovery to follow. */
  private static final long QUIET_TIME = 600 * MILLISECOND;

  private final List<List<Integer>> rows;

  private FaultSchedule(List<List<Integer>> rows) {
    this.rows = rows;
  }

  /** Up to eight faults, which shrink to fewer and plainer ones. */
  public static Arbitrary<FaultSchedule> arbitrary() {
    return Choices.rows(0, MOST_FAULTS).map(FaultSchedule::new);
  }

  /** One to eight faults. */
  public static FaultSchedule random(RandomGenerator random) {
    return new FaultSchedule(Choices.rows(1, MOST_FAULTS, random));
  }

  /** The faults as they fall on the cabled phys of a domain. */
  public List<Fault> faults(Domain domain) {
    return faults(domain.devices(), EnumSet.allOf(Fault.Kind.class));
  }

  /** The faults, if only these kinds fall on the cabled phys of only these devices. */
  public List<Fault> faults(List<? extends Device> devices, Set<Fault.Kind> kinds) {
    List<List<Phy>> places =
        devices.stream()
            .map(device -> device.phys().stream().filter(phy -> phy.cable().isPresent()).toList())
            .filter(phys -> !phys.isEmpty())
            .toList();
    if (places.isEmpty() || kinds.isEmpty()) {
      return List.of();
    }
    List<Fault.Kind> inOrder = Sets.immutableEnumSet(kinds).asList();
    List<Fault> faults = new ArrayList<>();
    Phy place = null;
    long start = 0;
    long end = 0;
    for (Choices choose : Choices.of(rows)) {
      Fault.Kind kind = choose.among(inOrder);
      Phy elsewhere = choose.among(choose.among(places));
      place = choose.oneIn(3) && place != null ? place : elsewhere;
      long offset = choose.between(MICROSECOND, 150 * MILLISECOND);
      start = offset + choose.among(List.of(end + QUIET_TIME, end, start));
      long length = length(kind, choose);
      end = Math.max(end, start + length);
      int frames =
          choose.among(
              List.of(0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 29, 38, 50, 70, 100));
      faults.add(
          Fault.of(kind, place.device().name(), place.identifier())
              .at(Duration.ofNanos(start))
              .afterFrames(frames)
              .lasting(Duration.ofNanos(length)));
    }
    return List.copyOf(faults);
  }

  /** Injects the {@link #faults(Domain)}. A domain that settles has seen them all mend. */
  public void inject(Domain domain) {
    faults(domain).forEach(fault -> fault.inject(domain));
  }

  @Override
  public String toString() {
    return rows.size() + " faults " + rows;
  }

  /** Contact is lost for longer than an I_T nexus lives; noise is short, as it costs events. */
  private static long length(Fault.Kind kind, Choices choose) {
    return switch (kind) {
      case UNPLUG, CUT, POWER_OFF -> choose.between(10 * MICROSECOND, 4_000 * MILLISECOND);
      case BIT_ERRORS -> choose.between(10 * MICROSECOND, 5 * MILLISECOND);
      case BURST, LINK_RESET, HARD_RESET -> choose.between(2, 20 * MICROSECOND);
    };
  }
}
