package org.sassim.testkit.conformance;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.wire.Jammer;

/**
 * The initiator under test, a disk that cases trouble, and a healthy neighbour. The disk has been
 * read once, so the driver knows it.
 *
 * <p>Cases ask only for reads and writes, which every driver has, and judge by what those yield, by
 * the medium and by the wire. They name no timeout, no number of retries and no order of steps.
 *
 * @param <D> the kind of disk
 */
abstract class HostBench<D extends Disk> {
  /** Requests move one extent each. The first ones hold known data, and the rest are to write. */
  static final int EXTENTS_TO_READ = 16;

  static final int EXTENT_BLOCKS = 8;
  static final int EXTENT_BYTES = 512 * EXTENT_BLOCKS;
  static final int DISK_PHY = 1;

  /** Less than the shortest timeout of a sound driver. */
  static final Duration BRIEFLY = Duration.ofMillis(40);

  /** Enough for four requests in turn, each tried six times, with five minutes for each try. */
  static final Duration PATIENCE = Duration.ofHours(2);

  /** For a disk that keeps answering, so that no timeout runs out. */
  static final Duration PATIENCE_WITH_ANSWERS = Duration.ofMinutes(10);

  static final int MOST_RESETS = 1_000;
  private static final long MOST_EVENTS = 5_000_000;
  private static final int TRIES = 5;

  /** How the disk is cabled. */
  enum Cabling {
    EXPANDER,
    DIRECT,
    BOTH_PORTS
  }

  final Domain domain;
  final Initiator host;
  final Expander expander;
  final D disk;
  final D neighbour;
  final Cable cable;
  final Jammer toDisk;
  final Jammer fromDisk;
  final News news;

  /** The aborting task management functions, SRSTs and link resets that have reached the disk. */
  int resets;

  private int writes;

  HostBench(
      Domain domain, Consumer<InitiatorOptions> firmware, D disk, D neighbour, Cabling cabling) {
    this.domain = domain;
    this.disk = disk;
    this.neighbour = neighbour;
    domain.setLimits(PATIENCE.multipliedBy(2), MOST_EVENTS);
    news = new News(domain);
    host = domain.addInitiator("host", 4, firmware);
    expander = domain.addExpander("expander", 4);
    domain.connect(host.phy(0), expander.phy(0));
    Phy slot = cabling == Cabling.DIRECT ? host.phy(1) : expander.phy(DISK_PHY);
    cable = domain.connect(slot, disk.phy(0));
    domain.connect(expander.phy(2), cabling == Cabling.BOTH_PORTS ? disk.phy(1) : neighbour.phy(0));
    toDisk = Jammer.on(cable.from(slot));
    fromDisk = Jammer.on(cable.from(disk));
    for (Disk each : List.of(disk, neighbour)) {
      IntStream.range(0, EXTENTS_TO_READ)
          .forEach(
              extent -> each.medium().write(blockOf(extent), Blocks.pattern(extent, EXTENT_BYTES)));
    }
    domain.watch(TraceFilter.WIRE.at(disk), this::observe);
  }

  static long blockOf(int extent) {
    return (long) extent * EXTENT_BLOCKS;
  }

  /** Makes the disk sit on the next read or write. */
  abstract Held holdNext();

  /** Whether a frame tells the disk to drop commands. */
  abstract boolean isReset(WireFrame frame);

  /** Throws if the disk has had to complain of the host. */
  void checkDisk() {}

  final void getReady() {
    domain.powerOn();
    domain.settle();
    expectRecovery();
    domain.runFor(Duration.ofMillis(1));
    resets = 0;
  }

  final HostRequest read(int extent) {
    return read(disk, extent);
  }

  final HostRequest read(Disk from, int extent) {
    return new HostRequest(
        this,
        "the read of block " + blockOf(extent) + " of " + from,
        host.read(from, blockOf(extent), EXTENT_BLOCKS),
        data ->
            Blocks.expect(
                Blocks.pattern(extent, EXTENT_BYTES), "block " + blockOf(extent) + " on", data));
  }

  /** Reads of so many extents, all at once. */
  final List<HostRequest> reads(int count) {
    return IntStream.range(0, count).mapToObj(this::read).toList();
  }

  /** A write of new data, always to the same extent. */
  final HostRequest write() {
    byte[] data = Blocks.pattern(EXTENTS_TO_READ + ++writes, EXTENT_BYTES);
    return new HostRequest(
        this,
        "the write to " + disk,
        host.write(disk, blockOf(EXTENTS_TO_READ), data),
        unused ->
            Blocks.expect(data, "the write that succeeded to be on the medium", written(disk)));
  }

  /** What is on the medium where {@link #write} writes. */
  static byte[] written(Disk disk) {
    return disk.medium().read(blockOf(EXTENTS_TO_READ), EXTENT_BLOCKS);
  }

  /** Expects the disk to be usable again. A driver may fail a few requests while it finds that. */
  final void expectRecovery() {
    eventually(() -> read(0));
  }

  final void eventually(Supplier<HostRequest> request) {
    for (int tries = 1; tries < TRIES; tries++) {
      if (request.get().ends()) {
        return;
      }
      pause();
    }
    request.get().succeeds();
  }

  /**
   * Has the disk sit on a write while something happens. Once a later write has succeeded, the disk
   * goes on with the first if it still has it, which would bring back the older data.
   */
  final void expectNoLateWrite(Consumer<HostRequest> trouble) {
    Held held = holdNext();
    HostRequest first = write();
    held.awaitArrival();
    trouble.accept(first);
    first.ends();
    eventually(this::write);
    byte[] latest = written(disk);
    held.release();
    pause();
    check(
        Arrays.equals(latest, written(disk)),
        "the write that the driver gave up on to be aborted, but it landed after a later one");
  }

  /** A host of the library's, which is plugged in and has found the disks. */
  final Initiator addOtherHost() {
    Initiator other = domain.addInitiator("other-host", 1);
    domain.connect(other, expander);
    other.powerOn();
    domain.settle();
    return other;
  }

  final void pause() {
    domain.scheduler().sleep(Duration.ofSeconds(1));
  }

  final void await(String expected, BooleanSupplier condition) {
    await(expected, condition, PATIENCE);
  }

  final void await(String expected, BooleanSupplier condition, Duration limit) {
    boolean met = news.await(() -> condition.getAsBoolean() || resets > MOST_RESETS, limit);
    check(
        resets <= MOST_RESETS,
        expected + ", but " + disk + " has had " + MOST_RESETS + " aborts and resets");
    check(met, expected + " within " + limit.toMinutes() + " min, but waited in vain");
    checkDisk();
  }

  static void check(boolean holds, String expected) {
    if (!holds) {
      throw new AssertionError("expected " + expected);
    }
  }

  private void observe(TraceEvent event) {
    if (event.kind() == TraceEvent.Kind.LINK_DOWN
        || (event.kind() == TraceEvent.Kind.RECEIVED
            && event.frame().filter(frame -> frame.isIntact() && isReset(frame)).isPresent())) {
      resets++;
    }
    if (event.primitive().isEmpty()) {
      news.tell();
    }
  }
}
