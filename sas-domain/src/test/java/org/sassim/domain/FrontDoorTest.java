package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.model.Pending;

class FrontDoorTest {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 4);
  private final Expander jbod = domain.addExpander("jbod", 7);
  private final SasDisk disk = domain.addSasDisk("disk0", options -> options.capacity(1 << 24));

  @Test
  void aDuplicateNameIsRefused() {
    assertMisuse(() -> domain.addSasDisk("jbod"), "jbod", "already has a device");
  }

  @Test
  void badOptionsAddNothing() {
    assertMisuse(
        () -> domain.addExpander("edge", 4, options -> options.subtractive(9)), "edge", "no phy 9");
    assertThat(domain.devices()).containsExactly(host, jbod, disk);
  }

  @Test
  void aCableWithoutFreePhysIsRefusedWhole() {
    assertMisuse(() -> domain.connect(jbod, host, 5), "host", "only 4 free");
    assertThat(jbod.phy(0).cable().orElseThrow().toString()).startsWith("x4 cable");
  }

  @Test
  void aPhyTakesOneCable() {
    domain.connect(jbod.phy(6), disk.phy(1));
    assertMisuse(
        () -> domain.connect(host.phy(3), jbod.phy(6)),
        "jbod phy 6",
        "already cabled to disk0 phy 1");
  }

  @Test
  void aDeviceOfAnotherDomainIsRefused() {
    SasDisk stranger = Domain.create().addSasDisk("stranger");
    assertMisuse(() -> domain.connect(jbod, stranger), "stranger", "another domain");
    assertThatThrownBy(() -> host.read(stranger, 0, 1))
        .hasMessageContainingAll("stranger", "another domain");
    assertThatThrownBy(() -> host.read(stranger.port(1), 0, 1))
        .hasMessageContainingAll("stranger", "another domain");
  }

  @Test
  void aRequestNeedsPower() {
    assertMisuse(() -> host.read(disk, 0, 1), "host", "powerOn()");
  }

  @Test
  void aReadPastTheEndNamesTheDisk() {
    bringUp();
    assertThatThrownBy(() -> host.read(disk, disk.blocks() - 1, 2).await())
        .hasMessageContainingAll("disk0", "OUT OF RANGE", "32767");
    assertWorks();
  }

  @Test
  void aStuckOperationSaysWhoWaitsForWhat() {
    bringUp();
    disk.port(0).withholdCredit(Duration.ofSeconds(1));
    domain.setLimits(Duration.ofMillis(20), 1_000_000);
    assertThatThrownBy(() -> host.read(disk, 0, 1).await())
        .hasMessageContainingAll("Gave up waiting", "disk0", "host", "waits for", "seed 1");
  }

  @Test
  void aWidePortCarriesConnectionsInParallel() {
    List<SasDisk> disks = List.of(disk, domain.addSasDisk("disk1"), domain.addSasDisk("disk2"));
    bringUp();
    disks.subList(1, 3).forEach(other -> domain.connect(jbod, other));
    domain.settle();
    Duration start = domain.now();
    disks.stream().map(each -> host.read(each, 0, 8192)).toList().forEach(Pending::await);
    // One link carries at most 575 MB a second.
    assertThat(3.0 * 8192 * 512 / domain.now().minus(start).toNanos() * 1000)
        .isBetween(2.8 * 575, 3.0 * 575);
  }

  @Test
  void aDiskWorksWithoutAnExpander() {
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    assertThat(host.topology()).isEqualTo(domain.topology().seenFrom(host.sasAddress()));
    assertWorks();
  }

  private void assertMisuse(Runnable misuse, String... words) {
    assertThatThrownBy(misuse::run).hasMessageContainingAll(words);
    bringUp();
    assertWorks();
  }

  private void bringUp() {
    domain.connect(host, jbod, 4);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
  }

  private void assertWorks() {
    byte[] data = new byte[1024];
    Arrays.fill(data, (byte) 0x5A);
    host.write(disk, 3, data).await();
    assertThat(host.sees(disk)).isTrue();
    assertThat(host.read(disk, 3, 2).await()).isEqualTo(data);
  }
}
