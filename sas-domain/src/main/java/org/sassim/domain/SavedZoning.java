package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.sassim.domain.access.Call;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.smp.ZonePhyInformation;

/**
 * The saved values of an expander that starts out zoned. A phy that is not named is in group 0.
 *
 * <pre>{@code
 * options.zoned(saved -> saved.group(8, 0, 1).group(16, 4, 5).allow(8, 8, 16).inside(10, 11));
 * }</pre>
 */
public final class SavedZoning {
  private final IntConsumer checkPhy;
  ZoneConfiguration values;

  final List<Call> calls = new ArrayList<>();

  SavedZoning(ZoneConfiguration values, IntConsumer checkPhy) {
    this.values = values;
    this.checkPhy = checkPhy;
  }

  /** Puts phys on the boundary into a zone group. */
  public SavedZoning group(int zoneGroup, int... phys) {
    set(ZonePhyInformation.group(zoneGroup), phys);
    return chose("group", zoneGroup, phys);
  }

  /**
   * Puts phys inside the ZPSDS whenever the expander at the other end asks for the same. With
   * anything else attached they are in group 0.
   */
  public SavedZoning inside(int... phys) {
    set(ZonePhyInformation.DEFAULT.inside(), phys);
    return chose("inside", phys);
  }

  /** Gives phys any zone phy information. */
  public SavedZoning phys(ZonePhyInformation information, int... phys) {
    set(information, phys);
    return chose("phys", information, phys);
  }

  /**
   * Gives one zone group and each of the others access to each other. A group has none to itself
   * unless it is given.
   */
  public SavedZoning allow(int zoneGroup, int... others) {
    for (int other : others) {
      values = values.allowing(zoneGroup, other);
    }
    return chose("allow", zoneGroup, others);
  }

  private void set(ZonePhyInformation information, int[] phys) {
    for (int phy : phys) {
      checkPhy.accept(phy);
      values = values.withPhy(phy, requireNonNull(information));
    }
  }

  private SavedZoning chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    return this;
  }
}
