package org.sassim.testkit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sassim.domain.Chassis;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.SavedZoning;
import org.sassim.domain.access.DomainAccess;
import org.sassim.smp.ZonePhyInformation;

/**
 * Ready-made parts of a domain. A shelf's expander has 36 phys: 0 to 11 are free for three cables
 * of four lanes, and 12 to 35 lead to the bays. Its disks are called {@code NAME-disk0} and so on.
 * The options apply to each expander. If they ask for an {@code enclosure()}, that is on a further
 * phy, and its {@link Chassis} has the bays, two power supplies, four fans, two temperature sensors
 * and a connector for each cable.
 */
public final class Shapes {
  private static final int BAYS = 24;
  private static final int FIRST_BAY_PHY = 12;
  private static final int LANES = 4;
  private static final ImmutableList<List<Integer>> SHELF_CONNECTORS =
      ImmutableList.copyOf(Lists.partition(range(0, FIRST_BAY_PHY), LANES));
  private static final int SIDES = 2;
  private static final int DRAWERS = 3;
  private static final int BAYS_PER_DRAWER = 20;
  private static final int LANES_TO_DRAWER = 8;
  private static final int GROUP_FOR_ALL = 1;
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
   * A chassis of 60 disks with two paths. Each side has an expander {@code NAME-a} or {@code
   * NAME-b} with an enclosure and with phys 0 to 11 free. Eight lanes lead from it to each of three
   * more, {@code NAME-a0} and so on, which have 20 bays each on their phys 8 to 27.
   */
  public static Shelf sixtyBayShelf(Domain domain, String name) {
    return sixtyBayShelf(domain, name, options -> {});
  }

  /** A 60-bay shelf with options for its eight expanders. */
  public static Shelf sixtyBayShelf(Domain domain, String name, Consumer<ExpanderOptions> options) {
    return sixtyBayShelf(domain, name, options, disk -> {});
  }

  /** A 60-bay shelf with options for its expanders and for its disks. */
  public static Shelf sixtyBayShelf(
      Domain domain,
      String name,
      Consumer<ExpanderOptions> options,
      Consumer<SasDiskOptions> diskOptions) {
    Housing housing = new Housing(domain, name, SIDES, SHELF_CONNECTORS);
    Chassis chassis = housing.chassis(DRAWERS * BAYS_PER_DRAWER);
    List<Expander> tops = new ArrayList<>();
    ListMultimap<Integer, Phy> bays = LinkedListMultimap.create();
    for (int side = 0; side < SIDES; side++) {
      Expander top =
          domain.addExpander(
              name + (side == 0 ? "-a" : "-b"),
              FIRST_BAY_PHY + DRAWERS * LANES_TO_DRAWER,
              housing.fitting(side, List.of(), chosen -> options.accept(chosen.enclosure())));
      tops.add(top);
      for (int drawer = 0; drawer < DRAWERS; drawer++) {
        Expander inner = addDrawer(top, chassis, side, drawer, options);
        for (int bay = 0; bay < BAYS_PER_DRAWER; bay++) {
          bays.put(drawer * BAYS_PER_DRAWER + bay, inner.phy(LANES_TO_DRAWER + bay));
        }
      }
    }
    return new Shelf(tops, addDisks(domain, name, bays, diskOptions));
  }

  /**
   * An expander that starts out zoned, and is cabled to every tenant's devices: by one lane to a
   * disk, and by up to four to any other. The tenants get zone groups 8, 9 and so on, and reach
   * only their own devices.
   */
  public static Expander zonedSwitch(
      Domain domain, String name, List<? extends List<? extends Device>> tenants) {
    return zonedSwitch(domain, name, tenants, options -> {});
  }

  /**
   * A zoned switch with options. In an enclosure each disk has a slot, and each other device a
   * connector. All tenants reach it, and see only their own slots.
   */
  public static Expander zonedSwitch(
      Domain domain,
      String name,
      List<? extends List<? extends Device>> tenants,
      Consumer<ExpanderOptions> options) {
    List<Integer> bays = new ArrayList<>();
    List<List<Integer>> connectors = new ArrayList<>();
    int phys = 0;
    for (Device device : Iterables.concat(tenants)) {
      if (device instanceof Disk) {
        bays.add(phys);
      } else {
        connectors.add(range(phys, lanes(device)));
      }
      phys += lanes(device);
    }
    Consumer<ExpanderOptions> zoning =
        chosen -> chosen.zoned(saved -> assignGroups(saved, tenants));
    Expander zoned =
        domain.addExpander(
            name,
            Math.max(2, phys),
            new Housing(domain, name, 1, connectors)
                .fitting(0, bays, zoning.andThen(options))
                .andThen(Shapes::shareEnclosure));
    tenants.stream()
        .flatMap(List::stream)
        .forEach(device -> domain.connect(zoned, device, lanes(device)));
    return zoned;
  }

  private static void shareEnclosure(ExpanderOptions options) {
    ZonePhyInformation everyone = ZonePhyInformation.group(GROUP_FOR_ALL).persistent();
    DomainAccess.get()
        .virtualPhy(options)
        .ifPresent(phy -> options.zoned(saved -> saved.phys(everyone, phy)));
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
    Housing housing = new Housing(domain, name, expanderNames.size(), SHELF_CONNECTORS);
    List<Expander> expanders = new ArrayList<>();
    ListMultimap<Integer, Phy> bays = LinkedListMultimap.create();
    for (int side = 0; side < expanderNames.size(); side++) {
      Expander expander =
          domain.addExpander(
              expanderNames.get(side),
              FIRST_BAY_PHY + BAYS,
              housing.fitting(side, range(FIRST_BAY_PHY, BAYS), options));
      expanders.add(expander);
      for (int bay = 0; bay < BAYS; bay++) {
        bays.put(bay, expander.phy(FIRST_BAY_PHY + bay));
      }
    }
    return new Shelf(expanders, addDisks(domain, name, bays, disk -> {}));
  }

  /** An expander with some of the bays, cabled to the top one of its side. */
  private static Expander addDrawer(
      Expander top, Chassis chassis, int side, int drawer, Consumer<ExpanderOptions> options) {
    int[] bays = Ints.toArray(range(LANES_TO_DRAWER, BAYS_PER_DRAWER));
    Expander inner =
        top.domain()
            .addExpander(
                top.name() + drawer,
                LANES_TO_DRAWER + BAYS_PER_DRAWER,
                chosen -> {
                  options.accept(
                      chosen
                          .subtractive(Ints.toArray(range(0, LANES_TO_DRAWER)))
                          .chassis(
                              chassis,
                              wiring -> wiring.side(side).slots(drawer * BAYS_PER_DRAWER, bays)));
                  DomainAccess.get().houseEnclosure(chosen, unused -> {});
                });
    top.domain()
        .connect(top.phy(FIRST_BAY_PHY + drawer * LANES_TO_DRAWER), inner.phy(0), LANES_TO_DRAWER);
    return inner;
  }

  /** Cables a disk to the phys of each bay, which has one for each path. */
  private static List<SasDisk> addDisks(
      Domain domain,
      String name,
      ListMultimap<Integer, Phy> bays,
      Consumer<SasDiskOptions> options) {
    List<SasDisk> disks = new ArrayList<>();
    for (int bay : bays.keySet()) {
      SasDisk disk = domain.addSasDisk(name + "-disk" + bay, options);
      List<Phy> paths = bays.get(bay);
      for (int path = 0; path < paths.size(); path++) {
        domain.connect(paths.get(path), disk.phy(path * disk.phys().size() / SIDES));
      }
      disks.add(disk);
    }
    return disks;
  }

  private static List<Integer> range(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList();
  }
}
