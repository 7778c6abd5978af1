package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.collect.MoreCollectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;

@Checked
class LargestExpanderTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander big = domain.addExpander("big", 255);

  @Test
  void everyPhyIsListedAndCarriesARead() {
    List<SasDisk> disks =
        IntStream.range(0, 254).mapToObj(i -> domain.addSasDisk("disk" + i)).toList();
    disks.forEach(disk -> domain.connect(big, disk));
    domain.connect(host, big);
    domain.powerOn();
    domain.settle();

    List<SasAddress> attached = new ArrayList<>();
    for (int first = 0; first < 255; first += 40) {
      host.smp(big, Smp.discoverList(first))
          .await()
          .descriptors()
          .forEach(phy -> attached.add(phy.attachedSasAddress()));
    }
    List<Pending<byte[]>> reads = disks.stream().map(disk -> host.read(disk, 0, 1)).toList();

    assertThat(attached)
        .containsExactlyElementsOf(
            Stream.concat(disks.stream(), Stream.of(host)).map(Device::sasAddress).toList());
    assertThat(reads).allSatisfy(read -> assertThat(read.await()).hasSize(512));
    assertThat(host.smp(big, Smp.reportGeneral()).await().numberOfPhys()).isEqualTo(255);
    assertThat(host.smp(big, Smp.discover(255)).await().result())
        .isEqualTo(SmpResult.PHY_DOES_NOT_EXIST);
    assertThat(host.smp(big, Smp.phyControl(254, PhyOperation.DISABLE)).await().result())
        .isEqualTo(SmpResult.SMP_FUNCTION_FAILED);
  }

  @Test
  void theRouteTableIsReportedInWindowsOf48Phys() {
    Expander next = domain.addExpander("next", 4);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, big);
    domain.connect(big.phy(239), next.phy(0));
    domain.connect(big.phy(254), next.phy(1));
    domain.connect(next, disk);
    domain.powerOn();
    domain.settle();

    assertThat(physFor(disk, 0)).isEmpty();
    assertThat(physFor(disk, 192)).containsExactly(239);
    assertThat(physFor(disk, 240)).containsExactly(254);
  }

  @Test
  void thereIsNoLarger() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> domain.addExpander("bigger", 256))
        .withMessageContaining("255");
  }

  private List<Integer> physFor(SasDisk disk, int startingPhy) {
    return host
        .smp(big, Smp.reportExpanderRouteTableList(0).startingPhy(startingPhy))
        .await()
        .descriptors()
        .stream()
        .filter(route -> route.routedSasAddress().equals(disk.sasAddress()))
        .collect(MoreCollectors.onlyElement())
        .phys();
  }
}
