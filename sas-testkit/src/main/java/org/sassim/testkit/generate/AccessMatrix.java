package org.sassim.testkit.generate;

import com.google.common.collect.ImmutableSetMultimap;
import java.util.List;
import java.util.random.RandomGenerator;
import net.jqwik.api.Arbitrary;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Zones;
import org.sassim.testkit.support.Truth;

/**
 * A zoning for any domain: which initiators may use which disks. Immutable.
 *
 * <pre>{@code
 * admin.zone(zones -> matrix.fill(domain, zones)).await();
 * }</pre>
 */
public final class AccessMatrix {
  private static final int MOST_GRANTS = 10;

  private final List<List<Integer>> rows;

  private AccessMatrix(List<List<Integer>> rows) {
    this.rows = rows;
  }

  /** Up to ten pairs of an initiator and a disk, which shrink to none. */
  public static Arbitrary<AccessMatrix> arbitrary() {
    return Choices.rows(0, MOST_GRANTS).map(AccessMatrix::new);
  }

  /** Up to ten pairs of an initiator and a disk. */
  public static AccessMatrix random(RandomGenerator random) {
    return new AccessMatrix(Choices.rows(0, MOST_GRANTS, random));
  }

  /** Allows the pairs in a zone manager's plan. */
  public void fill(Domain domain, Zones zones) {
    grants(domain).forEach(zones::allow);
  }

  /** Whether it lets this initiator use this disk. */
  public boolean allows(Initiator host, Disk disk) {
    return grants(host.domain()).containsEntry(host, disk);
  }

  @Override
  public String toString() {
    return rows.size() + " grants " + rows;
  }

  private ImmutableSetMultimap<Initiator, Disk> grants(Domain domain) {
    List<Initiator> hosts = Truth.all(domain, Initiator.class);
    List<Disk> disks = Truth.all(domain, Disk.class);
    ImmutableSetMultimap.Builder<Initiator, Disk> grants = ImmutableSetMultimap.builder();
    if (!hosts.isEmpty() && !disks.isEmpty()) {
      Choices.of(rows).forEach(choose -> grants.put(choose.among(hosts), choose.among(disks)));
    }
    return grants.build();
  }
}
