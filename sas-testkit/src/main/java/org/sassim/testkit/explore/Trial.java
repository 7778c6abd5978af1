package org.sassim.testkit.explore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.generate.Fault;

/** One run of a scenario. */
public final class Trial {
  private final Domain domain;
  private final ProtocolChecker checker;
  private final SplittableRandom random;
  final Set<Device> spared = new LinkedHashSet<>();
  final List<Runnable> tasks = new ArrayList<>();
  final List<Runnable> finalChecks = new ArrayList<>();
  final DataChecker data = new DataChecker();
  boolean builtInTraffic = true;

  Trial(Domain domain, ProtocolChecker checker, SplittableRandom random) {
    this.domain = domain;
    this.checker = checker;
    this.random = random;
  }

  /** The domain, with the seed of this run. */
  public Domain domain() {
    return domain;
  }

  /** The checker that watches it. */
  public ProtocolChecker checker() {
    return checker;
  }

  /** A stream that follows from the seed, for a scenario that varies what it builds. */
  public RandomGenerator random() {
    return random;
  }

  /**
   * Puts no fault on these devices' own phys or power. Their neighbors' faults still reach them.
   */
  public void spare(Device... devices) {
    spared.addAll(List.of(devices));
  }

  /**
   * Sends the explorer's reads and writes to an SSP target of your own too. It must begin with
   * blank blocks, and keep them without power.
   */
  public void treatAsDisk(Device target, long blocks, int blockSize) {
    data.treatAsDisk(target, blocks, blockSize);
  }

  /**
   * Adds a kind of fault of your own, which the explorer times, aims, shrinks and replays as it
   * does the others. It counts as {@link Fault.Kind#OWN}. Neither piece of code may block, and the
   * second must leave the device sound.
   */
  public void addFault(String name, Device device, Runnable strike, Runnable mend) {
    Stage.of(domain).define(new Stage.OwnKind(requireNonNull(name), device.name()), strike, mend);
  }

  /**
   * Runs blocking code from power on, beside the faults. It must end, and throw if it finds harm.
   */
  public void during(Runnable code) {
    tasks.add(requireNonNull(code));
  }

  /** Runs a check when the faults have mended and the domain has settled. */
  public void afterwards(Runnable check) {
    finalChecks.add(requireNonNull(check));
  }

  /**
   * Leaves out the explorer's own reads and writes, and its final check that each initiator has the
   * true topology and can use its disks. For domains that are illegal, or whose blocks hold data.
   */
  public void onlyOwnChecks() {
    builtInTraffic = false;
  }
}
