package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TlrControl;

/** Reads and writes under random faults, against a model of the medium. */
@Checked
class RandomFaultsTest {
  private static final int BLOCK = 512;
  private static final int EXTENT_BLOCKS = 24;

  /** Reads and writes one extent, one operation after the other, and knows what it may hold. */
  private static final class Worker {
    final Initiator host;
    final SasDisk disk;
    final long start;
    final SplittableRandom random;

    /** For each block, the last GOOD write and every failed one since. */
    final List<List<byte[]>> possible = new ArrayList<>();

    int begun;
    int ended;
    int failed;

    Worker(Initiator host, SasDisk disk, long start, SplittableRandom random) {
      this.host = host;
      this.disk = disk;
      this.start = start;
      this.random = random;
      for (int block = 0; block < EXTENT_BLOCKS; block++) {
        possible.add(new ArrayList<>(List.<byte[]>of(new byte[BLOCK])));
      }
    }

    boolean isIdle() {
      return ended == begun;
    }

    void run(int operations) {
      if (operations == 0) {
        return;
      }
      begun++;
      int first = random.nextInt(EXTENT_BLOCKS);
      int blocks = 1 + random.nextInt(EXTENT_BLOCKS - first);
      Runnable next =
          () -> {
            ended++;
            run(operations - 1);
          };
      (random.nextBoolean() ? write(first, blocks) : read(first, blocks))
          .onSuccess(unused -> next.run())
          .onFailure(
              failure -> {
                assertThat(failure.reason()).isNotBlank();
                failed++;
                next.run();
              });
    }

    Pending<?> write(int first, int blocks) {
      byte[] data = Frames.randomBytes(blocks * BLOCK, random.nextLong());
      for (int i = 0; i < blocks; i++) {
        possible.get(first + i).add(blockOf(data, i));
      }
      return host.write(disk, start + first, data)
          .onSuccess(
              unused ->
                  possible
                      .subList(first, first + blocks)
                      .forEach(values -> values.subList(0, values.size() - 1).clear()));
    }

    Pending<?> read(int first, int blocks) {
      return host.read(disk, start + first, blocks)
          .onSuccess(
              data -> {
                for (int i = 0; i < blocks; i++) {
                  byte[] block = blockOf(data, i);
                  assertThat(
                          possible.get(first + i).stream()
                              .anyMatch(value -> Arrays.equals(value, block)))
                      .as("block %s of %s holds what was written", start + first + i, disk)
                      .isTrue();
                }
              });
    }

    static byte[] blockOf(byte[] data, int block) {
      return Arrays.copyOfRange(data, block * BLOCK, (block + 1) * BLOCK);
    }
  }

  private static void injectAFault(
      Domain domain,
      Expander jbod,
      List<Cable> cables,
      List<Worker> workers,
      SplittableRandom random) {
    Cable cable = cables.get(random.nextInt(cables.size()));
    Worker worker = workers.get(random.nextInt(workers.size()));
    Primitive[] primitives = {
      Primitive.ACK,
      Primitive.RRDY_NORMAL,
      Primitive.DONE_NORMAL,
      Primitive.OPEN_ACCEPT,
      Primitive.CLOSE_NORMAL
    };
    switch (random.nextInt(19)) {
      case 13 -> jbod.notifyPowerLossExpected();
      case 0 -> cable.burst(Duration.ofNanos(random.nextInt(1, 3_000)));
      case 1 -> cable.flap(Duration.ofMillis(random.nextInt(1, 3_000)), Duration.ofMillis(1), 1);
      case 2 -> cable.setBitErrorRate(Math.pow(10, -random.nextInt(6, 10)));
      case 3 -> cable.heal();
      case 4 ->
          worker.host.manage(
              worker.disk,
              random.nextBoolean() ? TaskFunction.LOGICAL_UNIT_RESET : TaskFunction.ABORT_TASK_SET);
      case 5 -> worker.disk.phy(0).linkReset();
      case 12 -> worker.host.smp(jbod, Smp.phyControl(random.nextInt(2), PhyOperation.HARD_RESET));
      case 6, 7 -> cable.flip(BitAddress.inFrame(random.nextInt(8)));
      case 8, 9, 10 ->
          cable.flip(BitAddress.inFrame(random.nextInt(8)).dword(1 + random.nextInt(9)));
      case 11 -> cable.flip(BitAddress.inAddressFrame(0).dword(random.nextInt(9)));
      default ->
          cable.flip(
              BitAddress.inPrimitive(
                  primitives[random.nextInt(primitives.length)], random.nextInt(4)));
    }
    domain.runFor(Duration.ofNanos(random.nextInt(random.nextInt(4) == 0 ? 3_000_000 : 100_000)));
  }

  @Property(tries = 30)
  void noGoodWriteIsLostAndNoGoodReadIsWrong(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Domain domain = CheckedDomains.create(seed);
    Expander jbod = domain.addExpander("jbod", 8);
    List<Cable> cables = new ArrayList<>();
    List<SasDisk> disks = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      disks.add(
          domain.addSasDisk(
              "disk" + i,
              options -> {
                options
                    .portWidth(2)
                    .mediaLatency(
                        Duration.ofNanos(random.nextBoolean() ? 0 : random.nextInt(50_000)));
                if (random.nextBoolean()) {
                  options.broadcastAsynchronousEvent();
                }
              }));
      cables.add(domain.connect(jbod, disks.get(i)));
    }
    List<Worker> workers = new ArrayList<>();
    for (TlrControl retries : TlrControl.values()) {
      Initiator host =
          domain.addInitiator("host" + retries.code(), 2, options -> options.tlrControl(retries));
      cables.add(domain.connect(host, jbod, 1 + random.nextInt(2)));
      for (int i = 0; i < 4; i++) {
        workers.add(
            new Worker(
                host, disks.get(i % 2), (long) workers.size() * EXTENT_BLOCKS, random.split()));
      }
    }
    Initiator direct = domain.addInitiator("direct", 2);
    cables.add(domain.connect(direct.phy(0), disks.get(0).phy(2)));
    cables.add(domain.connect(direct.phy(1), disks.get(0).phy(3)));
    for (int i = 0; i < 3; i++) {
      workers.add(
          new Worker(direct, disks.get(0), (long) workers.size() * EXTENT_BLOCKS, random.split()));
    }
    domain.powerOn();
    domain.settle();
    for (int fault = 0; fault < 30; fault++) {
      workers.stream().filter(Worker::isIdle).forEach(worker -> worker.run(3));
      injectAFault(domain, jbod, cables, workers, random);
    }
    cables.forEach(Cable::heal);
    domain.settle();

    for (Worker worker : workers) {
      assertThat(worker.ended).isEqualTo(worker.begun);
      worker.read(0, EXTENT_BLOCKS).await();
      worker.failed = 0;
      worker.run(3);
    }
    domain.settle();
    assertThat(workers).allMatch(worker -> worker.isIdle() && worker.failed == 0);
  }

  @Property(tries = 40)
  void atAnyBitErrorRateAReadIsRightOrFailsWithAReason(
      @ForAll long seed,
      @ForAll @IntRange(min = 40, max = 120) int tenthsOfExponent,
      @ForAll TlrControl retries) {
    Domain domain = CheckedDomains.create(seed);
    Initiator host = domain.addInitiator("host", 1, options -> options.tlrControl(retries));
    Expander jbod = domain.addExpander("jbod", 2);
    SasDisk disk = domain.addSasDisk("disk");
    List<Cable> cables = List.of(domain.connect(host, jbod), domain.connect(jbod, disk));
    byte[] data = Frames.randomBytes(64 * 1_024, seed);
    domain.powerOn();
    domain.settle();
    host.write(disk, 0, data).await();

    cables.get((int) (seed & 1)).setBitErrorRate(Math.pow(10, -tenthsOfExponent / 10.0));
    try {
      assertThat(host.read(disk, 0, 128).await()).isEqualTo(data);
    } catch (OperationFailedException failure) {
      assertThat(failure.reason()).isNotBlank();
      assertThat(tenthsOfExponent).as("only a bad cable makes a read fail").isLessThan(70);
    }
  }
}
