package org.sassim.testkit.benchmark;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.SasDisk;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.explore.Explorer;
import org.sassim.testkit.explore.Scenario;
import org.sassim.testkit.generate.Fault.Kind;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/**
 * The work that {@link Race} times. It uses the first release's API alone, so it runs on every
 * build. A workload prepares its next step off the clock, and the step returns the units it did.
 */
public final class Workloads {
  private Workloads() {}

  /** The names of those that scale end in a size, as zoning:1000 does. */
  public static Supplier<LongSupplier> named(String name) {
    int colon = name.indexOf(':');
    int size = colon < 0 ? 0 : Integer.parseInt(name.substring(colon + 1));
    return switch (colon < 0 ? name : name.substring(0, colon + 1)) {
      case "chain" -> repeated(chain());
      case "x4-4k" -> repeated(new Shelves(Domain::addSasDisk).reading(4 << 10));
      case "x4-4k-checked" ->
          repeated(new Shelves(Domain::addSasDisk, ProtocolChecker::watch).reading(4 << 10));
      case "x4-write" -> repeated(new Shelves(Domain::addSasDisk).writing(128 << 10));
      case "x4-sata" -> repeated(new Shelves(Domain::addSataDisk).reading(128 << 10));
      case "seeds" -> repeated(seeds());
      case "outstanding:" -> repeated(outstanding(size));
      case "zoning:" -> () -> firstZoning(new Tree(size, /* subtractive= */ true));
      case "power-cycle:" -> repeated(powerCycle(new Tree(size, /* subtractive= */ false)));
      case "power-cycle-zoned:" ->
          repeated(powerCycle(zoned(new Tree(size, /* subtractive= */ true))));
      default -> throw new IllegalArgumentException("there is no workload " + name);
    };
  }

  private static Supplier<LongSupplier> repeated(LongSupplier step) {
    return () -> step;
  }

  /** DATA frames. */
  private static LongSupplier chain() {
    Chain chain = Chain.ofSasDisk();
    return () -> {
      chain.verify();
      return Chain.FRAMES;
    };
  }

  /** Seeds of a shelf with six SAS and two SATA disks, on one thread. */
  private static LongSupplier seeds() {
    Scenario shelf =
        trial -> {
          Domain domain = trial.domain();
          Expander jbod = domain.addExpander("jbod", 16);
          domain.connect(domain.addInitiator("host", 4), jbod, 4);
          for (int bay = 0; bay < 8; bay++) {
            String name = "disk" + bay;
            domain.connect(jbod, bay < 6 ? domain.addSasDisk(name) : domain.addSataDisk(name));
          }
        };
    int perStep = 4;
    AtomicLong next = new AtomicLong(1);
    return () -> {
      Explorer.of(shelf)
          .seeds(next.getAndAdd(perStep), perStep)
          .faults(
              Kind.UNPLUG,
              Kind.CUT,
              Kind.BIT_ERRORS,
              Kind.BURST,
              Kind.LINK_RESET,
              Kind.HARD_RESET,
              Kind.POWER_OFF)
          .threads(1)
          .progress(line -> {})
          .run();
      return perStep;
    };
  }

  /** Batches of raw reads, all given to a x4 host at once for one disk. */
  private static LongSupplier outstanding(int commands) {
    Tree tree = new Tree(1, /* subtractive= */ true);
    return () -> {
      List<Pending<ScsiResult>> batch = new ArrayList<>();
      while (batch.size() < commands) {
        batch.add(
            tree.host.scsi(
                tree.disks.get(0),
                ScsiRequest.of(0x28, 0, 0, 0, 0, 0, 0, 0, 1, 0).withDataIn(512)));
      }
      batch.forEach(Pending::await);
      return 1;
    };
  }

  private static LongSupplier firstZoning(Tree tree) {
    return () -> {
      checkState(!zoned(tree).host.sees(tree.disks.get(1)));
      return 1;
    };
  }

  /** Gives the host every other disk. */
  private static Tree zoned(Tree tree) {
    tree.host
        .zone(
            zones -> {
              for (int number = 0; number < tree.disks.size(); number += 2) {
                zones.allow(tree.host, tree.disks.get(number));
              }
            })
        .await();
    tree.domain.settle();
    return tree;
  }

  /** Power cycles of one disk, each until all have learned that it went and came back. */
  private static LongSupplier powerCycle(Tree tree) {
    SasDisk disk = tree.disks.get(0);
    return () -> {
      disk.powerOff();
      tree.domain.settle();
      checkState(!tree.host.sees(disk));
      disk.powerOn();
      tree.domain.settle();
      checkState(tree.host.sees(disk));
      return 1;
    };
  }
}
