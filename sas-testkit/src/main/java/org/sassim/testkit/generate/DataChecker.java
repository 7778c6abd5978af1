package org.sassim.testkit.generate;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.Pending;

/**
 * Reads and writes disks, and checks that a GOOD write is never lost and a GOOD read never wrong.
 * Operations may overlap, from several hosts. Blocks that it has not written must be zero.
 *
 * <p>A write that failed may have reached the medium, or may still. Wrong data comes out of the
 * running simulation as an exception that names the block.
 */
public final class DataChecker {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  /** A write, with the ranks of its start and its GOOD end among all starts and ends. */
  private static final class Write {
    final long start;
    long end = Long.MAX_VALUE;

    Write(long start) {
      this.start = start;
    }
  }

  private record Geometry(long blocks, int blockSize) {}

  private record Block(String disk, long address) {}

  private final ListMultimap<Block, Write> writes =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();
  private final Map<Device, Geometry> ownDisks = new LinkedHashMap<>();
  private long rank;

  /** Starts with every disk blank. */
  public DataChecker() {}

  /**
   * Lets workloads read and write an SSP target of your own too. It must begin with blank blocks,
   * and keep them without power.
   */
  public void treatAsDisk(Device target, long blocks, int blockSize) {
    checkArgument(
        blocks > 0 && blockSize >= Long.BYTES,
        "%s needs at least one block of 8 bytes, not %s of %s",
        target,
        blocks,
        blockSize);
    ownDisks.put(target, new Geometry(blocks, blockSize));
  }

  /** The disks of a domain, and the targets that it treats as such. */
  public List<Device> disks(Domain domain) {
    return domain.devices().stream()
        .filter(device -> device instanceof Disk || ownDisks.containsKey(device))
        .toList();
  }

  /** Writes blocks whose content is unique to this write. */
  @CanIgnoreReturnValue
  public Pending<Void> write(Initiator host, Disk disk, long blockAddress, int blocks) {
    return write(host, (Device) disk, blockAddress, blocks);
  }

  /** The same for any of the {@link #disks}. */
  @CanIgnoreReturnValue
  public Pending<Void> write(Initiator host, Device disk, long blockAddress, int blocks) {
    int size = geometryOf(disk).blockSize;
    Write write = new Write(++rank);
    byte[] data = new byte[Math.multiplyExact(blocks, size)];
    for (int index = 0; index < blocks; index++) {
      fill(data, index * size, size, write.start, blockAddress + index);
    }
    Pending<Void> pending = host.write(disk, blockAddress, data);
    for (long address = blockAddress; address < blockAddress + blocks; address++) {
      writes.put(new Block(disk.name(), address), write);
    }
    return pending.onSuccess(done -> write.end = ++rank);
  }

  /** Reads blocks, and checks them if the read succeeds. */
  @CanIgnoreReturnValue
  public Pending<byte[]> read(Initiator host, Disk disk, long blockAddress, int blocks) {
    return read(host, (Device) disk, blockAddress, blocks);
  }

  /** The same for any of the {@link #disks}. */
  @CanIgnoreReturnValue
  public Pending<byte[]> read(Initiator host, Device disk, long blockAddress, int blocks) {
    long start = ++rank;
    int size = geometryOf(disk).blockSize;
    return host.read(disk, blockAddress, blocks)
        .onSuccess(
            data -> {
              if (data.length != blocks * size) {
                throw new AssertionError(
                    "%s read %s bytes of %s, not %s"
                        .formatted(host, data.length, disk, blocks * size));
              }
              byte[] expected = new byte[size];
              for (int index = 0; index < blocks; index++) {
                long writer = (long) LONGS.get(data, index * size);
                fill(expected, 0, size, writer, blockAddress + index);
                boolean intact =
                    Arrays.equals(data, index * size, (index + 1) * size, expected, 0, size);
                check(host, new Block(disk.name(), blockAddress + index), writer, intact, start);
              }
            });
  }

  /** Reads and checks every block of a disk up to the last that was written, and at least one. */
  @CanIgnoreReturnValue
  public Pending<byte[]> readBack(Initiator host, Disk disk) {
    return readBack(host, (Device) disk);
  }

  /** The same for any of the {@link #disks}. */
  @CanIgnoreReturnValue
  public Pending<byte[]> readBack(Initiator host, Device disk) {
    long last =
        writes.keySet().stream()
            .filter(block -> block.disk.equals(disk.name()))
            .mapToLong(Block::address)
            .max()
            .orElse(0);
    return read(host, disk, 0, Math.toIntExact(last + 1));
  }

  long blocksOf(Device disk) {
    return geometryOf(disk).blocks;
  }

  private Geometry geometryOf(Device device) {
    Geometry geometry =
        device instanceof Disk disk
            ? new Geometry(disk.blocks(), disk.blockSize())
            : ownDisks.get(device);
    checkArgument(geometry != null, "%s is no disk; call treatAsDisk first", device);
    return geometry;
  }

  private void check(Initiator host, Block block, long writer, boolean intact, long readStart) {
    List<Write> history = writes.get(block);
    long end = writer == 0 ? 0 : -1;
    for (Write write : history) {
      end = write.start == writer ? write.end : end;
    }
    if (end < 0 || !intact) {
      throw wrongRead(host, block, "data that nobody wrote there");
    }
    for (Write later : history) {
      if (later.start > end && later.end < readStart) {
        throw wrongRead(host, block, "older data than a write that had ended GOOD");
      }
    }
  }

  private static AssertionError wrongRead(Initiator host, Block block, String got) {
    return new AssertionError(
        "%s read block %s of %s and got %s".formatted(host, block.address, block.disk, got));
  }

  /** A block is the number of its write and noise that follows from it, or else all zeros. */
  private static void fill(byte[] into, int offset, int size, long writer, long address) {
    int end = offset + size;
    if (writer == 0) {
      Arrays.fill(into, offset, end, (byte) 0);
      return;
    }
    SplittableRandom noise = new SplittableRandom(writer << Integer.SIZE ^ address);
    LONGS.set(into, offset, writer);
    int at = offset + Long.BYTES;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      LONGS.set(into, at, noise.nextLong());
    }
    for (; at < end; at++) {
      into[at] = (byte) noise.nextInt();
    }
  }

  @Override
  public String toString() {
    return "data checker of " + writes.keySet().size() + " written blocks";
  }
}
