package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.transport.scsi.ScsiRequest;

/** What is too large is refused before it costs time or memory, and the domain goes on. */
class LimitsTest {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod = domain.addExpander("jbod", 8);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final SataDisk sata = domain.addSataDisk("sata");

  @BeforeEach
  void bringUp() {
    List.of(host, disk, sata).forEach(device -> domain.connect(jbod, device));
    domain.powerOn();
    domain.settle();
  }

  @AfterEach
  void theDomainStillWorks() {
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
    assertThat(host.read(sata, 0, 1).await()).hasSize(512);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 256, Integer.MAX_VALUE})
  void phys(int count) {
    assertThatThrownBy(() -> domain.addInitiator("wide", count))
        .hasMessageContainingAll("wide", "1 to 255 phys");
    assertThatThrownBy(() -> domain.addExpander("wide", count))
        .hasMessageContainingAll("wide", "1 to 255 phys");
  }

  @Test
  void lanes() {
    assertThatThrownBy(() -> domain.connect(jbod.phy(4), disk.phy(1), Integer.MAX_VALUE))
        .hasMessageContainingAll("jbod", "0 to 7", "2147483647 lanes");
  }

  @Test
  void devices() {
    Inventory.checkRoom("last", 32_767);
    assertThatThrownBy(() -> Inventory.checkRoom("extra", 32_768))
        .hasMessageContainingAll("extra", "at most 32768 devices");
  }

  @ParameterizedTest
  @ValueSource(ints = {524_289, 4_000_000, Integer.MAX_VALUE})
  void blocksInARead(int blocks) {
    for (Target target : List.<Target>of(disk, sata)) {
      assertThatThrownBy(() -> host.read(target, 0, blocks).await())
          .hasMessageContainingAll(target.toString(), "at most 256 MiB");
    }
  }

  @Test
  void dataOfARawCommand() {
    assertThatThrownBy(() -> ScsiRequest.of(0x12).withDataIn(Integer.MAX_VALUE))
        .hasMessageContainingAll("256 MiB", "data in");
  }

  @Test
  void eventsInATrace() {
    assertThatThrownBy(() -> domain.trace().keepLast(Integer.MAX_VALUE))
        .hasMessageContaining("1 to 5000000 events");
  }
}
