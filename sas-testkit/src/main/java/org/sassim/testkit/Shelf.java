package org.sassim.testkit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.sassim.domain.Chassis;
import org.sassim.domain.Expander;
import org.sassim.domain.SasDisk;

/** An enclosure that {@link Shapes} has built: its expanders, and its disks by bay. */
public final class Shelf {
  private final ImmutableList<Expander> expanders;
  private final ImmutableList<SasDisk> disks;

  Shelf(List<Expander> expanders, List<SasDisk> disks) {
    this.expanders = ImmutableList.copyOf(expanders);
    this.disks = ImmutableList.copyOf(disks);
  }

  /** The first expander, whose lowest free phys take the uplink. */
  public Expander expander() {
    return expanders.get(0);
  }

  /** One expander for each path: the one that takes its cables. */
  public List<Expander> expanders() {
    return expanders;
  }

  /**
   * Its slots, power supplies, fans, sensors and connectors.
   *
   * @throws IllegalStateException if it was built without an enclosure
   */
  public Chassis chassis() {
    return expander().enclosure().chassis();
  }

  /** The disks, by bay. */
  public List<SasDisk> disks() {
    return disks;
  }

  /** The disk in a bay, counted from 0. */
  public SasDisk disk(int bay) {
    checkArgument(
        bay >= 0 && bay < disks.size(),
        "%s has bays 0 to %s, and no bay %s",
        expander(),
        disks.size() - 1,
        bay);
    return disks.get(bay);
  }

  @Override
  public String toString() {
    return "shelf of " + disks.size() + " disks on " + expanders;
  }
}
