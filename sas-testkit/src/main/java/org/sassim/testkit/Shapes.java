package org.sassim.testkit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SavedZoning;
import org.sassim.smp.ZonePhyInformation;

/**
 * Ready-made parts of a domain. A shelf's expander has 36 phys: 0 to 11 are free for three cables
 * of four lanes, and 12 to 35 lead to the bays. Its disks are called {@code NAME-disk0} and so on.
 * The options apply to each expander.
 */
public final class Shapes {
  private static final int BAYS = 24;
  private static final int FIRST_BAY_PHY = 12;
  private static final int LANES = 4;
  private static final int FIRST_CONFIGURABLE_GROUP = 8;

  private Shapes() {}

  /** An expander with 24 disks. */
  public static Shelf shelf(Domain domain, String name) {
    return shelf(domain, name, options -> {});
  }

  /** An expander with options, and 24 disks. */
  public static Shelf shelf(Domain domain, String name, Consumer<ExpanderOptions> options) {
    return build(domain, name, List.of(name), options);
  }

  /**
   * Shelves {@code NAME0}, {@code NAME1} and so on, each cabled by its subtractive phys 0 to 3 to
   * phys 4 to 7 of the one before.
   */
  public static List<Shelf> cascade(Domain domain, String name, int count) {
    return cascade(domain, name, count, options -> {});
  }

  /** A cascade with options. */
  public static List<Shelf> cascade(
      Domain domain, String name, int count, Consumer<ExpanderOptions> options) {
    checkArgument(count > 0, "the cascade %s needs at least one shelf, not %s", name, count);
    List<Shelf> shelves = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      Shelf shelf =
          shelf(domain, name + index, chosen -> options.accept(chosen.subtractive(0, 1, 2, 3)));
      if (index > 0) {
        domain.connect(
            shelves.get(index - 1).expander().phy(LANES), shelf.expander().phy(0), LANES);
      }
      shelves.add(shelf);
    }
    return List.copyOf(shelves);
  }

  /** Expanders {@code NAME-a} and {@code NAME-b}, each cabled to one port of the same 24 disks. */
  public static Shelf dualPathShelf(Domain domain, String name) {
    return dualPathShelf(domain, name, options -> {});
  }

  /** A dual-path shelf with options. */
  public static Shelf dualPathShelf(Domain domain, String name, Consumer<ExpanderOptions> options) {
    return build(domain, name, List.of(name + "-a", name + "-b"), options);
  }

  /**
   * An expander that starts out zoned, and is cabled to every tenant's devices: by one lane to a
   * disk, and by up to four to any other. The tenants get zone groups 8, 9 and so on, and reach
   * only their own devices.
   */
  public static Expander zonedSwitch(
      Domain domain, String name, List<? extends List<? extends Device>> tenants) {
    int phys = tenants.stream().mapToInt(Shapes::lanes).sum();
    Expander zoned =
        domain.addExpander(
            name,
            Math.max(2, phys),
            options -> options.zoned(saved -> assignGroups(saved, tenants)));
    tenants.stream()
        .flatMap(List::stream)
        .forEach(device -> domain.connect(zoned, device, lanes(device)));
    return zoned;
  }

  private static void assignGroups(
      SavedZoning saved, List<? extends List<? extends Device>> tenants) {
    int group = FIRST_CONFIGURABLE_GROUP;
    int phy = 0;
    for (List<? extends Device> tenant : tenants) {
      int end = phy + lanes(tenant);
      saved
          .phys(ZonePhyInformation.group(group).persistent(), IntStream.range(phy, end).toArray())
          .allow(group, group);
      phy = end;
      group++;
    }
  }

  private static int lanes(List<? extends Device> tenant) {
    return tenant.stream().mapToInt(Shapes::lanes).sum();
  }

  private static int lanes(Device device) {
    return device instanceof Disk ? 1 : Math.min(LANES, device.phys().size());
  }

  private static Shelf build(
      Domain domain, String name, List<String> expanderNames, Consumer<ExpanderOptions> options) {
    List<Expander> expanders =
        expanderNames.stream()
            .map(each -> domain.addExpander(each, FIRST_BAY_PHY + BAYS, options))
            .toList();
    List<SasDisk> disks = new ArrayList<>();
    for (int bay = 0; bay < BAYS; bay++) {
      SasDisk disk = domain.addSasDisk(name + "-disk" + bay);
      for (int path = 0; path < expanders.size(); path++) {
        domain.connect(expanders.get(path).phy(FIRST_BAY_PHY + bay), disk.phy(path));
      }
      disks.add(disk);
    }
    return new Shelf(expanders, disks);
  }
}
