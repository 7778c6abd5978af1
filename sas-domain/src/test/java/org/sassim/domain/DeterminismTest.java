package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeterminismTest {
  /** What the other JVM runs. */
  public static void main(String[] args) {
    System.out.print(digest(Long.parseLong(args[0])));
  }

  @Test
  void seedsGiveDifferentRuns() {
    assertThat(digest(1)).isNotEqualTo(digest(2));
  }

  @Test
  void anotherJvmGivesTheSameDigest() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    // Constant identity hashes would change any order that depended on them.
    Process other =
        new ProcessBuilder(
                java,
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:hashCode=2",
                "-cp",
                System.getProperty("java.class.path"),
                DeterminismTest.class.getName(),
                "7")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(other.getInputStream()).hasContent(digest(7));
    assertThat(other.waitFor()).isZero();
  }

  @Test
  void domainsOnOtherThreadsChangeNothing() throws Exception {
    List<String> alone = List.of(digest(7), digest(8));
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      List<Future<String>> together =
          IntStream.range(0, 8).mapToObj(run -> threads.submit(() -> digest(7 + run % 2))).toList();
      for (int run = 0; run < together.size(); run++) {
        assertThat(together.get(run).get()).isEqualTo(alone.get(run % 2));
      }
    } finally {
      threads.shutdownNow();
    }
  }

  /** Two hosts contend behind a noisy cable, while a disk is replugged. */
  private static String digest(long seed) {
    Domain domain = Domain.create(seed);
    Expander near = domain.addExpander("near", 8);
    Expander far = domain.addExpander("far", 8);
    List<Initiator> hosts = List.of(domain.addInitiator("a", 2), domain.addInitiator("b", 2));
    List<SasDisk> disks =
        IntStream.range(0, 3).mapToObj(bay -> domain.addSasDisk("disk" + bay)).toList();
    hosts.forEach(host -> domain.connect(host, near, 2));
    Cable trunk = domain.connect(near, far, 2);
    List<Cable> bays = disks.stream().map(disk -> domain.connect(far, disk)).toList();
    domain.powerOn();
    domain.settle();
    trunk.setBitErrorRate(1e-6);
    hosts.forEach(
        host ->
            disks.forEach(
                disk ->
                    host.write(disk, 0, new byte[65536]).then(done -> host.read(disk, 0, 128))));
    domain.runFor(Duration.ofNanos(300_000));
    bays.get(1).unplug();
    domain.runFor(Duration.ofMillis(5));
    trunk.heal();
    bays.get(1).plug();
    domain.settle();
    return domain.digest();
  }
}
