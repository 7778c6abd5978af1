package org.sassim.testkit.generate;

import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import net.jqwik.api.Arbitrary;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;

/**
 * Faults for any domain. They come in episodes: after a first fault, the others of an episode fall
 * into the recovery from it, often at the same place. Immutable.
 */
public final class FaultSchedule {
  private static final int MOST_FAULTS = 8;

  private final List<List<Integer>> rows;

  private FaultSchedule(List<List<Integer>> rows) {
    this.rows = rows;
  }

  /** Up to eight faults, which shrink to fewer and plainer ones. */
  public static Arbitrary<FaultSchedule> arbitrary() {
    return Choices.rows(0, MOST_FAULTS, FaultDraw.CHOICES).map(FaultSchedule::new);
  }

  /** One to eight faults. */
  public static FaultSchedule random(RandomGenerator random) {
    return new FaultSchedule(Choices.rows(1, MOST_FAULTS, FaultDraw.CHOICES, random));
  }

  /** The faults as they fall on the cabled phys of a domain, if only links and power fail. */
  public List<Fault> faults(Domain domain) {
    return faults(domain.devices(), FaultKinds.OF_LINKS_AND_POWER);
  }

  /**
   * The faults, if only these kinds fall on the cabled phys of only these devices. A kind that has
   * no place there is left out.
   */
  public List<Fault> faults(List<? extends Device> devices, Set<Fault.Kind> kinds) {
    FaultDraw draw = new FaultDraw(devices, kinds);
    return draw.isPossible() ? Choices.of(rows).stream().map(draw::next).toList() : List.of();
  }

  /** Injects the {@link #faults(Domain)}. A domain that settles has seen them all mend. */
  public void inject(Domain domain) {
    faults(domain).forEach(fault -> fault.inject(domain));
  }

  @Override
  public String toString() {
    return rows.size() + " faults " + rows;
  }
}
