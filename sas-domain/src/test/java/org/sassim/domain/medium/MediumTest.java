package org.sassim.domain.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MediumTest {
  private static final long FOUR_TB = 4_000_000_000_000L;

  @Property(tries = 50)
  void storeBehavesLikeAnArray(
      @ForAll @IntRange(min = 1, max = 600_000) int size, @ForAll long seed) {
    assertBehavesLike(new byte[size], new SparseStore(size), new Random(seed));
  }

  @Test
  void fourTerabytesCostOnlyWhatWasWritten() {
    Medium medium = new Medium(MediumSettings.DEFAULT.withCapacity(FOUR_TB));
    byte[] block = new byte[512];
    medium.write(5, block, 0, 1);
    assertThat(medium.allocatedBytes()).isZero();

    block[511] = 7;
    medium.write(medium.blocks() - 1, block, 0, 1);
    byte[] read = new byte[512];
    medium.read(medium.blocks() - 1, 0, read, 0, 512);
    assertThat(read).isEqualTo(block);
    assertThat(medium.allocatedBytes()).isEqualTo(4096);
  }

  @Test
  void aBadBlockIsMendedByAWrite() {
    Medium medium = new Medium(MediumSettings.DEFAULT.withBadBlocks(10, 12));
    assertThat(medium.firstBadBlock(0, 10)).isEqualTo(Medium.NO_BLOCK);
    assertThat(medium.firstBadBlock(0, 11)).isEqualTo(10);
    medium.write(10, new byte[1024], 0, 2);
    assertThat(medium.firstBadBlock(0, 100)).isEqualTo(12);
  }

  @Test
  void refusesABadBlockBeyondTheEnd() {
    assertThatThrownBy(() -> new Medium(MediumSettings.DEFAULT.withCapacity(1024).withBadBlocks(2)))
        .hasMessage("it has no block 2; its blocks are 0 to 1");
  }

  @Property(tries = 30)
  void storeOverAnImageBehavesLikeAnArray(
      @ForAll @IntRange(min = 1, max = 300_000) int size, @ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] content = new byte[random.nextInt(size + 1)];
    random.nextBytes(content);
    Path file = Files.write(Files.createTempFile("medium", ".img"), content);
    try {
      SparseStore store = new SparseStore(size);
      store.load(new ImageFile(file));
      byte[] model = Arrays.copyOf(content, size);
      store.write(0, model, 0, size);
      assertThat(store.allocatedBytes()).as("memory for a write that changes nothing").isZero();
      assertBehavesLike(model, store, random);
    } finally {
      Files.delete(file);
    }
  }

  private static void assertBehavesLike(byte[] model, SparseStore store, Random random) {
    int size = model.length;
    for (int i = 0; i < 20; i++) {
      int position = random.nextInt(size);
      byte[] data = new byte[random.nextInt(Math.min(size - position, 10_000) + 1)];
      if (random.nextBoolean()) {
        random.nextBytes(data);
      }
      store.write(position, data, 0, data.length);
      System.arraycopy(data, 0, model, position, data.length);
    }
    byte[] read = new byte[size];
    Arrays.fill(read, (byte) 0x55);
    store.read(0, read, 0, size);
    assertThat(Arrays.mismatch(read, model)).isEqualTo(-1);
  }
}
