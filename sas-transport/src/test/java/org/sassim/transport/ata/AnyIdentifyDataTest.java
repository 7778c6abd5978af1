package org.sassim.transport.ata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AnyIdentifyDataTest {
  @Property(tries = 100)
  void anyWordsRead(@ForAll long seed) {
    byte[] bytes = new byte[512];
    new SplittableRandom(seed).nextBytes(bytes);
    IdentifyData data = IdentifyData.of(bytes);

    assertThat(data.toString()).contains(data.model());
    assertThat(data.blocks()).isNotNegative();
    assertThat(data.blockSize()).isNotNegative();
    assertThat(data.queueDepth()).isBetween(0, 32);
  }
}
