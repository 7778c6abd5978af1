package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.link.DeviceType;
import org.sassim.phy.LinkRate;
import org.sassim.scenarios.Checked;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.wire.Jammer;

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

  private static Shelf busyShelf() {
    return new Shelf(options -> options.phyBusy(Duration.ofMillis(100)).enclosure());
  }

  /**
   * Asks without pause for 5 ms. Returns what DISCOVER said of a phy, each time that it changed.
   */
  private static List<String> poll(Shelf shelf, int phy) {
    List<String> answers = new ArrayList<>();
    Duration end = shelf.domain.now().plusMillis(5);
    while (shelf.domain.now().compareTo(end) < 0) {
      DiscoverResponse response = shelf.discover(phy);
      String answer = response.isAccepted() ? response.attachedDeviceType().name() : "BUSY";
      if (!answer.equals(Iterables.getLast(answers, ""))) {
        answers.add(answer);
      }
      shelf.domain.runFor(Duration.ofNanos(3_000));
    }
    return answers;
  }

  @ParameterizedTest
  @CsvSource({"true, false", "true, true", "false, false", "false, true"})
  void aDiskNeverSeemsGoneWhoeverResetsItsLink(boolean byDisk, boolean hard) {
    Shelf shelf = busyShelf();
    Phy phy = byDisk ? shelf.disk.phy(0) : shelf.jbod.phy(DISK_PHY);
    if (hard) {
      phy.hardReset();
    } else {
      phy.linkReset();
    }
    assertThat(poll(shelf, DISK_PHY)).contains("BUSY").doesNotContain("NONE");
    assertThat(shelf.host.sees(shelf.disk)).isTrue();
    shelf.domain.settle();
    assertThat(poll(shelf, DISK_PHY)).containsExactly("END_DEVICE");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFirstLinkResetOfANewDiskCountsToo(boolean sata) {
    Shelf shelf = busyShelf();
    Device disk = sata ? shelf.domain.addSataDisk("new") : shelf.domain.addSasDisk("new");
    shelf.domain.connect(shelf.jbod.phy(Shelf.EMPTY_PHY), disk.phy(0));
    assertThat(poll(shelf, 0)).contains("BUSY").endsWith("END_DEVICE");
    shelf.domain.settle();
    assertThat(shelf.host.sees((Disk) disk)).isTrue();
  }

  @Test
  void aPulledDiskSoonCountsAsGone() {
    Shelf shelf = busyShelf();
    shelf.diskCable.unplug();
    assertThat(poll(shelf, DISK_PHY)).endsWith("BUSY", "NONE");
    shelf.domain.settle();
    assertThat(shelf.host.sees(shelf.disk)).isFalse();
  }

  @Test
  void aLinkThatNeverIdentifiesDoesNotKeepTheExpanderBusy() {
    Shelf shelf = busyShelf();
    Jammer.on(shelf.diskCable.from(shelf.disk)).onIdentify().always().drop();
    shelf.disk.phy(0).linkReset();
    shelf.domain.runFor(Duration.ofMillis(10));
    assertThat(poll(shelf, DISK_PHY)).containsExactly("NONE");
  }

  @Test
  void norDoesOneWithoutACommonRate() {
    Shelf shelf =
        new Shelf(options -> options.phyBusy(Duration.ofMillis(100)).minRate(LinkRate.G2));
    SasDisk slow = shelf.domain.addSasDisk("slow", options -> options.maxRate(LinkRate.G1));
    shelf.domain.connect(shelf.jbod.phy(Shelf.EMPTY_PHY), slow.phy(0));
    shelf.domain.settle();
    slow.phy(0).linkReset();
    assertThat(poll(shelf, 0)).containsExactly("END_DEVICE");
  }
}
