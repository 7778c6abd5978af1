package org.sassim.testkit.generate;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import net.jqwik.api.Arbitrary;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.support.Truth;

/**
 * Reads and writes for any domain. They overlap in time, and on the first 64 blocks of each disk.
 * Immutable.
 */
public final class Workload {
  private static final int MOST_STEPS = 12;
  private static final int BLOCKS = 64;

  /** The longest gap between two operations, and the most blocks that one moves. */
  private record Size(long gapNanos, int blocks) {
    static final Size USUAL = new Size(80_000, BLOCKS / 2);
    static final Size SMALL = new Size(1_000, 2);
  }

  private final List<List<Integer>> rows;

  private final @Nullable String mainDisk;
  private final Size size;

  private Workload(List<List<Integer>> rows) {
    this(rows, null, Size.USUAL);
  }

  private Workload(List<List<Integer>> rows, @Nullable String mainDisk, Size size) {
    this.rows = rows;
    this.mainDisk = mainDisk;
    this.size = size;
  }

  /** Up to twelve operations, which shrink to fewer and shorter ones. */
  public static Arbitrary<Workload> arbitrary() {
    return Choices.rows(1, MOST_STEPS).map(Workload::new);
  }

  /** One to twelve operations. */
  public static Workload random(RandomGenerator random) {
    return new Workload(Choices.rows(1, MOST_STEPS, random));
  }

  /** So many short operations at nearly the same time, to fill a queue. */
  public static Workload burst(int operations, RandomGenerator random) {
    checkArgument(operations > 0, "a burst needs at least one operation, not %s", operations);
    return new Workload(Choices.rows(operations, operations, random), null, Size.SMALL);
  }

  /** The same, but two of three operations go to the disk of this name if they can. */
  public Workload mostlyTo(String disk) {
    return new Workload(rows, requireNonNull(disk), size);
  }

  static int blocksUsedOf(long blocks) {
    return (int) Math.min(BLOCKS, blocks);
  }

  /**
   * Starts the operations within the next millisecond, each from an initiator that then has power
   * to a disk that it sees. Only one initiator uses a SATA disk, since it keeps its affiliation.
   *
   * @return the failures, once every operation has ended
   */
  @CanIgnoreReturnValue
  public Pending<List<OperationFailedException>> start(Domain domain, DataChecker data) {
    return new Run(domain, data).start();
  }

  @Override
  public String toString() {
    return rows.size() + " operations " + rows;
  }

  private final class Run {
    private final Domain domain;
    private final DataChecker data;
    private final Promise<List<OperationFailedException>> promise;
    private final List<OperationFailedException> failures = new ArrayList<>();
    private int left = rows.size();

    Run(Domain domain, DataChecker data) {
      this.domain = domain;
      this.data = data;
      this.promise = domain.scheduler().promise(() -> left + " operations of a workload");
    }

    Pending<List<OperationFailedException>> start() {
      long nanos = 0;
      for (Choices choose : Choices.of(rows)) {
        nanos += choose.between(1, size.gapNanos);
        domain.scheduler().delay(Duration.ofNanos(nanos)).onSuccess(due -> begin(choose));
      }
      return promise.pending();
    }

    private void begin(Choices choose) {
      List<Initiator> hosts = Stage.of(domain).hosts().stream().filter(Device::isPowered).toList();
      Initiator host = hosts.isEmpty() ? null : choose.among(hosts);
      List<Device> disks =
          host == null
              ? List.of()
              : data.disks(domain).stream()
                  .filter(disk -> host.sees(disk) && Truth.mayUse(host, disk))
                  .toList();
      if (host == null || disks.isEmpty()) {
        ended();
        return;
      }
      Device disk = choose.among(disks);
      if (mainDisk != null && !choose.oneIn(3)) {
        disk = disks.stream().filter(each -> each.name().equals(mainDisk)).findAny().orElse(disk);
      }
      int room = blocksUsedOf(data.blocksOf(disk));
      int blocks = (int) choose.between(1, Ints.constrainToRange(room / 2, 1, size.blocks));
      int address = choose.below(room - blocks + 1);
      Pending<?> operation =
          choose.oneIn(2)
              ? data.write(host, disk, address, blocks)
              : data.read(host, disk, address, blocks);
      operation.onSuccess(result -> ended());
      operation.onFailure(
          failure -> {
            failures.add(failure);
            ended();
          });
    }

    private void ended() {
      if (--left == 0) {
        promise.succeed(List.copyOf(failures));
      }
    }
  }
}
