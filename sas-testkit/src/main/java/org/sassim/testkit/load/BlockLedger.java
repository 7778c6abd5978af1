package org.sassim.testkit.load;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Target;
import org.sassim.domain.access.DomainAccess;

/**
 * What each block of one disk may hold, after all the writes of loads. It lasts as long as the
 * domain, and its size depends on the blocks that are verified, never on the number of commands.
 *
 * <p>Starts and ends of commands are ranked in one sequence. A write's rank at its start is its
 * name, which its data carries. A read may give any write that was live when the read began, or
 * that began later. A write stays live until another, begun after its end, has ended well.
 */
final class BlockLedger {
  /** Ranks start here, so that the small numbers in other data are not taken for them. */
  private static final long FIRST_RANK = 0x4C6F_6164L << Integer.SIZE;

  private static final class Disks {
    final Map<Target, BlockLedger> ledgers = new LinkedHashMap<>();
  }

  /**
   * What one block may hold.
   *
   * @param original the hash of what it held before any load wrote it, until that is overwritten
   * @param failed the first to the last of the writes that failed, which may land at any time
   */
  private record Content(
      @Nullable HashCode original, ImmutableList<Write> live, @Nullable Range<Long> failed) {
    boolean admits(long rank) {
      return live.stream().anyMatch(write -> write.start == rank)
          || (failed != null && failed.contains(rank));
    }

    Content keeping(Predicate<Write> stays, @Nullable HashCode stillOriginal) {
      return new Content(
          stillOriginal, live.stream().filter(stays).collect(toImmutableList()), failed);
    }
  }

  private final Target disk;
  private final int blockSize;
  private final RangeSet<Long> covered = TreeRangeSet.create();
  private final Map<Long, Content> written = new HashMap<>();
  private long rank = FIRST_RANK;

  private BlockLedger(Target disk, int blockSize) {
    this.disk = disk;
    this.blockSize = blockSize;
  }

  /** The one ledger of a disk, by whichever port it is reached. */
  static BlockLedger of(Domain domain, Target target, int blockSize) {
    return DomainAccess.get()
        .attachment(domain, Disks.class, unused -> new Disks())
        .ledgers
        .compute(
            Region.deviceOf(target),
            (disk, old) ->
                old != null && old.blockSize == blockSize ? old : new BlockLedger(disk, blockSize));
  }

  /** From now on, every load's writes to these blocks can be told apart. */
  void cover(long firstBlock, long endBlock) {
    covered.add(Range.closedOpen(firstBlock, endBlock));
  }

  Write write(long firstBlock, int blocks) {
    Write write = new Write(firstBlock, blocks);
    write.update(
        old ->
            new Content(
                old.original,
                ImmutableList.<Write>builder().addAll(old.live).add(write).build(),
                old.failed));
    return write;
  }

  Read read(long firstBlock, int blocks) {
    return new Read(firstBlock, blocks);
  }

  private Content contentOf(long block) {
    Content known = written.get(block);
    if (known != null) {
      return known;
    }
    byte[] held = disk instanceof Disk ours ? ours.medium().read(block, 1) : new byte[blockSize];
    return new Content(hash(held), ImmutableList.of(), null);
  }

  /** It depends on the disk and the block too, so that data in the wrong place shows. */
  private byte[] dataOf(long writer, long block) {
    byte[] data = new byte[blockSize];
    long seed =
        Hashing.murmur3_128()
            .newHasher()
            .putLong(writer)
            .putLong(block)
            .putUnencodedChars(disk.toString())
            .hash()
            .asLong();
    new SplittableRandom(seed).nextBytes(data);
    ByteBuffer.wrap(data).putLong(writer);
    return data;
  }

  private static HashCode hash(byte[] data) {
    return Hashing.farmHashFingerprint64().hashBytes(data);
  }

  /** One write, from its start. */
  final class Write {
    private final long start = ++rank;
    private final long firstBlock;
    private final int blocks;
    private final ImmutableList<Range<Long>> coveredBlocks;
    private long end = Long.MAX_VALUE;

    private Write(long firstBlock, int blocks) {
      this.firstBlock = firstBlock;
      this.blocks = blocks;
      coveredBlocks =
          covered.isEmpty()
              ? ImmutableList.of()
              : ImmutableList.copyOf(
                  covered
                      .subRangeSet(Range.closedOpen(firstBlock, firstBlock + blocks))
                      .asRanges());
    }

    /** What to write: zeros where no load verifies. */
    byte[] data() {
      byte[] data = new byte[blocks * blockSize];
      eachBlock(
          block ->
              System.arraycopy(
                  dataOf(start, block),
                  0,
                  data,
                  (int) (block - firstBlock) * blockSize,
                  blockSize));
      return data;
    }

    void succeeded() {
      end = ++rank;
      update(old -> old.keeping(other -> other.end > start, null));
    }

    void failed() {
      Range<Long> own = Range.singleton(start);
      update(
          old ->
              new Content(old.original, old.live, old.failed == null ? own : old.failed.span(own))
                  .keeping(other -> other.start != start, old.original));
    }

    private void update(UnaryOperator<Content> change) {
      eachBlock(block -> written.put(block, change.apply(contentOf(block))));
    }

    private void eachBlock(LongConsumer action) {
      for (Range<Long> range : coveredBlocks) {
        LongStream.range(range.lowerEndpoint(), range.upperEndpoint()).forEach(action);
      }
    }
  }

  /** One read, with what its blocks could hold as it began. */
  final class Read {
    private final long start = ++rank;
    private final long firstBlock;
    private final List<Content> contents;

    private Read(long firstBlock, int blocks) {
      this.firstBlock = firstBlock;
      contents =
          LongStream.range(firstBlock, firstBlock + blocks)
              .mapToObj(BlockLedger.this::contentOf)
              .toList();
    }

    /** What is wrong with the data, in words that follow "host read ". */
    Optional<String> faultIn(byte[] data) {
      if (data.length != contents.size() * blockSize) {
        return Optional.of(
            "%s bytes of %s, not %s".formatted(data.length, disk, contents.size() * blockSize));
      }
      for (int index = 0; index < contents.size(); index++) {
        byte[] got = Arrays.copyOfRange(data, index * blockSize, (index + 1) * blockSize);
        Content content = contents.get(index);
        long block = firstBlock + index;
        long writer = ByteBuffer.wrap(got).getLong();
        boolean isOfALoad = writer > FIRST_RANK && Arrays.equals(got, dataOf(writer, block));
        if (!(isOfALoad && (writer > start || content.admits(writer)))
            && !hash(got).equals(content.original)) {
          return Optional.of(
              "block %s of %s and got %s"
                  .formatted(
                      block,
                      disk,
                      isOfALoad
                          ? "older data than a write that had ended GOOD"
                          : content.original == null
                              ? "other data than a write that had ended GOOD"
                              : "data that nobody wrote there"));
        }
      }
      return Optional.empty();
    }
  }
}
