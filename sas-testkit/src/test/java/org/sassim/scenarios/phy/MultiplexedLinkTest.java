package org.sassim.scenarios.phy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;

@Checked
class MultiplexedLinkTest {
  private static final int BLOCKS = 2_048;

  @Test
  void twoLogicalLinksCarryTwoConnectionsAtOnce() {
    // A MiB takes 3.5 ms at 3 Gbps.
    assertThat(timeOfTwoReads(true)).isBetween(Duration.ofMillis(3), Duration.ofMillis(4));
    assertThat(timeOfTwoReads(false)).isGreaterThan(Duration.ofMillis(7));
  }

  private static Duration timeOfTwoReads(boolean multiplexed) {
    Domain domain = CheckedDomains.create();
    Initiator host =
        domain.addInitiator(
            "host", 1, options -> options.multiplexing(multiplexed ? LinkRate.G2 : LinkRate.G3));
    Expander jbod =
        domain.addExpander(
            "jbod", 4, options -> options.multiplexing(multiplexed ? LinkRate.G2 : LinkRate.G3));
    domain.connect(host, jbod);
    List<SasDisk> disks =
        Stream.of("a", "b")
            .map(name -> domain.addSasDisk(name, options -> options.maxRate(LinkRate.G2)))
            .toList();
    disks.forEach(disk -> domain.connect(jbod, disk));
    domain.powerOn();
    domain.settle();
    assertThat(host.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(host.phy(0).logicalRate())
        .isEqualTo(multiplexed ? NegotiatedRate.G2 : NegotiatedRate.G3);
    byte[][] data = new byte[2][BLOCKS * 512];
    for (int index = 0; index < 2; index++) {
      new SplittableRandom(index).nextBytes(data[index]);
      host.write(disks.get(index), 0, data[index]).await();
    }

    Duration began = domain.now();
    List<Pending<byte[]>> reads = disks.stream().map(disk -> host.read(disk, 0, BLOCKS)).toList();

    assertThat(reads.get(0).await()).isEqualTo(data[0]);
    assertThat(reads.get(1).await()).isEqualTo(data[1]);
    return domain.now().minus(began);
  }
}
