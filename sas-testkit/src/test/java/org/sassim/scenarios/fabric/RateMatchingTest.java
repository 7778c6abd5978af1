package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;

/** Two hosts and two disks of 6 Gbps, with one link between their expanders (7.13). */
@Checked
class RateMatchingTest {
  private static final int BYTES = 128 * 1024;

  /** A link of 1.5 Gbps carries 150 MB/s, of which frame headers and handshakes take a little. */
  @ParameterizedTest
  @CsvSource({
    "G1, , 150, 150",
    "G2, , 300, 300",
    "G3, , 600, 600",
    "G2, G1, 150, 300",
    "G3, G2, 300, 600"
  })
  void dataCrossesAtTheRateOfTheSlowestLogicalLink(
      LinkRate physical, LinkRate logical, double alone, double together) {
    Domain domain = CheckedDomains.create();
    Consumer<ExpanderOptions> multiplexing =
        options -> {
          if (logical != null) {
            options.multiplexing(logical);
          }
        };
    Expander near = domain.addExpander("near", 4, multiplexing);
    Expander far = domain.addExpander("far", 4, multiplexing);
    domain.connect(near, far);
    List<Initiator> hosts = List.of(domain.addInitiator("a", 1), domain.addInitiator("b", 1));
    List<SasDisk> disks = List.of(domain.addSasDisk("c"), domain.addSasDisk("d"));
    hosts.forEach(host -> domain.connect(host, near));
    disks.forEach(disk -> domain.connect(far, disk));
    domain.powerOn();
    domain.settle();
    hosts
        .get(0)
        .smp(near, Smp.phyControl(0, PhyOperation.LINK_RESET).maximumRate(physical))
        .await()
        .checkAccepted();
    domain.settle();
    byte[] data = new byte[BYTES];
    new Random(1).nextBytes(data);
    for (int i = 0; i < 2; i++) {
      hosts.get(i).write(disks.get(i), 0, data).await();
    }

    for (int readers = 1; readers <= 2; readers++) {
      Duration start = domain.now();
      List<Pending<byte[]>> reads =
          IntStream.range(0, readers)
              .mapToObj(i -> hosts.get(i).read(disks.get(i), 0, BYTES / 512))
              .toList();
      assertThat(reads).allSatisfy(read -> assertThat(read.await()).isEqualTo(data));

      double megabytesPerSecond =
          1e3 * readers * BYTES / (double) domain.now().minus(start).toNanos();
      double limit = readers == 1 ? alone : together;
      assertThat(megabytesPerSecond).isBetween(0.9 * limit, limit);
    }
  }
}
