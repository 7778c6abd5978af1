package org.sassim.testkit.benchmark;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.Pending;

/** A x4 host that keeps two commands outstanding for each disk of two cascaded shelves of 12. */
final class Shelves {
  private static final int DEPTH = 2;
  private static final Duration STEP = Duration.ofNanos(200_000);

  private interface Command {
    Pending<?> send(Disk disk, long block, byte[] data);
  }

  private final Domain domain = Domain.create();
  private final Initiator host;
  private final List<Disk> disks = new ArrayList<>();
  private long completed;

  Shelves(BiFunction<Domain, String, Disk> diskMaker) {
    this(diskMaker, domain -> {});
  }

  Shelves(BiFunction<Domain, String, Disk> diskMaker, Consumer<Domain> watcher) {
    watcher.accept(domain);
    host = domain.addInitiator("host", 4);
    List<Expander> shelves = List.of(domain.addExpander("near", 24), domain.addExpander("far", 24));
    domain.connect(host, shelves.get(0), 4);
    domain.connect(shelves.get(0), shelves.get(1), 4);
    for (int bay = 0; bay < 24; bay++) {
      disks.add(diskMaker.apply(domain, "disk" + bay));
      domain.connect(shelves.get(bay / 12), disks.get(bay));
    }
    domain.powerOn();
    domain.settle();
  }

  /** Each step returns the commands that ended in it. */
  LongSupplier reading(int bytes) {
    return start(
        bytes,
        (disk, block, data) ->
            host.read(disk, block, bytes / disk.blockSize())
                .onSuccess(read -> checkState(Arrays.equals(read, data), "wrong data")));
  }

  LongSupplier writing(int bytes) {
    return start(bytes, host::write);
  }

  private LongSupplier start(int bytes, Command command) {
    byte[] data = new byte[bytes];
    new SplittableRandom(1).nextBytes(data);
    for (Disk disk : disks) {
      for (long slot = 0; slot < DEPTH; slot++) {
        host.write(disk, slot * bytes / disk.blockSize(), data).await();
      }
    }
    for (Disk disk : disks) {
      for (long slot = 0; slot < DEPTH; slot++) {
        keepSending(command, disk, slot * bytes / disk.blockSize(), data);
      }
    }
    return () -> {
      completed = 0;
      domain.runFor(STEP);
      return completed;
    };
  }

  private void keepSending(Command command, Disk disk, long block, byte[] data) {
    command
        .send(disk, block, data)
        .onFailure(
            failure -> {
              throw failure;
            })
        .onSuccess(
            result -> {
              completed++;
              keepSending(command, disk, block, data);
            });
  }
}
