package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.sassim.link.DeviceType;
import org.sassim.scenarios.Checked;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;

@Checked
class PhyBusyTest {
  @Test
  void discoveryIsRefusedWhileAnyPhyIsReset() {
    Shelf shelf = new Shelf(options -> options.phyBusy(Duration.ofMillis(250)));

    shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.HARD_RESET)).checkAccepted();

    assertThat(Arrays.copyOfRange(shelf.raw("40 10 00 00 00*8"), 0, 8))
        .startsWith(Shelf.bytes("41 10 1B 00"))
        .endsWith(Shelf.bytes("0003"));
    DiscoverListResponse list = shelf.smp(Smp.discoverList(0));
    assertThat(list.result()).isEqualTo(SmpResult.PHY_BUSY);
    assertThat(list.retryDelay()).contains(Duration.ofMillis(300));
    assertThat(shelf.discover(12).result()).isEqualTo(SmpResult.PHY_DOES_NOT_EXIST);
    assertThat(shelf.smp(Smp.reportGeneral()).isAccepted()).isTrue();

    shelf.domain.settle();
    assertThat(shelf.discover(DISK_PHY).attachedSasAddress()).isEqualTo(shelf.disk.sasAddress());
  }

  @Test
  void aResetThatFindsNoDiskDoesNotKeepTheExpanderBusy() {
    Shelf shelf = new Shelf(options -> options.phyBusy(SmpResult.of(0x7E), Duration.ZERO));
    shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.LINK_RESET)).checkAccepted();
    shelf.diskCable.unplug();
    assertThat(shelf.discover(0).result().code()).isEqualTo(0x7E);

    shelf.domain.runFor(Duration.ofSeconds(1));

    assertThat(shelf.discover(DISK_PHY).attachedDeviceType()).isEqualTo(DeviceType.NONE);
  }

  @Test
  void aCodeOfTheStandardIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Shelf(options -> options.phyBusy(SmpResult.BUSY, Duration.ZERO)))
        .withMessageContaining("BUSY (05h)");
  }
}
