package org.sassim.testkit.benchmark;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.List;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;

/** A host above racks of eight shelves with 32 disks each, on x4 links, brought up. */
final class Tree {
  private static final int LANES = 4;
  private static final int DISKS_PER_SHELF = 32;
  private static final int DISKS_PER_RACK = 8 * DISKS_PER_SHELF;

  final Domain domain = Domain.create();
  final Initiator host = domain.addInitiator("host", LANES);
  final List<SasDisk> disks = new ArrayList<>();
  private final boolean subtractive;

  /** Uplinks that are not subtractive are table-routed, as an expander's phys are by default. */
  Tree(int size, boolean subtractive) {
    this.subtractive = subtractive;
    int racks = (size + DISKS_PER_RACK - 1) / DISKS_PER_RACK;
    Expander root = domain.addExpander("root", LANES * (racks + 1));
    domain.connect(host, root, LANES);
    while (disks.size() < size) {
      Expander rack = below(root, "rack" + disks.size() / DISKS_PER_RACK);
      do {
        Expander shelf = below(rack, "shelf" + disks.size() / DISKS_PER_SHELF);
        for (int bay = 0; bay < DISKS_PER_SHELF && disks.size() < size; bay++) {
          SasDisk disk = domain.addSasDisk("disk" + disks.size());
          disks.add(disk);
          domain.connect(shelf, disk);
        }
      } while (disks.size() < size && disks.size() % DISKS_PER_RACK != 0);
    }
    domain.powerOn();
    domain.settle();
    checkState(host.topology().equals(domain.topology()), "discovery missed part of the tree");
  }

  private Expander below(Expander parent, String name) {
    int phys = LANES + DISKS_PER_SHELF;
    Expander expander =
        subtractive
            ? domain.addExpander(name, phys, options -> options.subtractive(0, 1, 2, 3))
            : domain.addExpander(name, phys);
    domain.connect(parent, expander, LANES);
    return expander;
  }
}
