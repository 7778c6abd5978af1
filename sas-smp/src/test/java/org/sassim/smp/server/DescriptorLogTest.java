package org.sassim.smp.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DescriptorLogTest {
  private final DescriptorLog<Integer> log = new DescriptorLog<>(3);

  private void record(int count) {
    IntStream.rangeClosed(1, count).forEach(log::add);
  }

  @Test
  void indexZeroAndAnEmptyLogGiveNothing() {
    assertThat(log.from(1, 9)).isEqualTo(new DescriptorLog.Page<>(0, List.of()));
    record(2);
    assertThat(log.from(0, 9)).isEqualTo(new DescriptorLog.Page<>(0, List.of()));
  }

  @Test
  void anIndexThatHoldsNothingLeadsToTheOldest() {
    record(5);
    assertThat(log.from(1, 9)).isEqualTo(new DescriptorLog.Page<>(3, List.of(3, 4, 5)));
    assertThat(log.from(6, 2)).isEqualTo(new DescriptorLog.Page<>(3, List.of(3, 4)));
    assertThat(log.from(5, 9)).isEqualTo(new DescriptorLog.Page<>(5, List.of(5)));
  }

  @Test
  void indexesWrapFromFfffToOne() {
    record(0x10000);
    assertThat(log.lastIndex()).isEqualTo(1);
    assertThat(log.from(0xFFFF, 9))
        .isEqualTo(new DescriptorLog.Page<>(0xFFFF, List.of(0xFFFF, 0x10000)));
    assertThat(log.from(2, 1)).isEqualTo(new DescriptorLog.Page<>(0xFFFE, List.of(0xFFFE)));
  }
}
