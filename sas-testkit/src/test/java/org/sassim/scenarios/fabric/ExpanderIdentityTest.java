package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.transport.scsi.ScsiRequest;

/** What DISCOVER shows of devices that are in a reset, or only claimed. */
@Checked
class ExpanderIdentityTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final SasDisk disk = domain.addSasDisk("disk");
  private Expander jbod;
  private Cable cable;

  private void start(Consumer<ExpanderOptions> options) {
    jbod = domain.addExpander("jbod", 3, options);
    domain.connect(host, jbod);
    cable = domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
  }

  private DiscoverResponse discover() {
    return host.smp(jbod, Smp.discover(1)).await();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "true, true"})
  void anOptionKeepsTheDeviceThroughAHardReset(boolean keeps, boolean sas11) {
    start(
        options -> {
          if (keeps) {
            options.keepsAttachedDuringReset();
          }
          if (sas11) {
            options.sas11();
          }
        });
    Set<String> seen = new LinkedHashSet<>();

    host.smp(jbod, Smp.phyControl(1, PhyOperation.HARD_RESET)).await();
    int polls = 0;
    do {
      DiscoverResponse phy = discover();
      seen.add(
          phy.attachedDeviceType()
              + " "
              + phy.attachedSasAddress()
              + " "
              + phy.attachedTargetProtocols());
      polls++;
    } while (jbod.phy(1).physicalRate().linkRate().isEmpty());

    assertThat(polls).isGreaterThan(10);
    String kept = DeviceType.END_DEVICE + " " + disk.sasAddress() + " [SSP]";
    assertThat(seen.equals(Set.of(kept))).as("%s", seen).isEqualTo(keeps);
    domain.settle();
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void aKeptDeviceThatDoesNotReturnIsAnnouncedAsGone() {
    start(options -> options.keepsAttachedDuringReset());
    host.smp(jbod, Smp.phyControl(1, PhyOperation.HARD_RESET)).await();
    domain.runFor(Duration.ofNanos(50_000));
    cable.unplug();
    DiscoverResponse during = discover();

    domain.settle();

    assertThat(during.attachedSasAddress()).isEqualTo(disk.sasAddress());
    assertThat(discover().attachedDeviceType()).isEqualTo(DeviceType.NONE);
    assertThat(discover().phyChangeCount()).isGreaterThan(during.phyChangeCount());
    assertThat(host.sees(disk)).isFalse();
  }

  @Test
  void aPulledDeviceIsNotKept() {
    start(options -> options.keepsAttachedDuringReset());

    cable.unplug();
    domain.runFor(Duration.ofMillis(2));

    assertThat(discover().attachedDeviceType()).isEqualTo(DeviceType.NONE);
  }

  @Test
  void aVirtualPhyRejectsWhatItOnlyClaims() {
    start(
        options ->
            options.virtualPhy(
                phy -> phy.at(3).claims(Set.of(), Set.of(Protocol.STP, Protocol.SMP))));
    Enclosure port = jbod.enclosure();

    assertThat(host.smp(jbod, Smp.discover(3)).await().attachedTargetProtocols())
        .containsExactlyInAnyOrder(Protocol.STP, Protocol.SMP);
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(() -> host.smp(port, Smp.reportGeneral()).await())
        .satisfies(
            failure ->
                assertThat(failure.openReject())
                    .contains(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED));
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(() -> host.scsi(port, ScsiRequest.inquiry()).await());
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void defaultAddressesAvoidThoseOfBridges() {
    start(options -> options.bridgeAddresses(0x5000_0000_0000_0400L));

    assertThat(domain.addSasDisk("next").sasAddress().toLong()).isEqualTo(0x5000_0000_0000_0500L);
  }

  @Test
  void misuseNamesItsCause() {
    assertThatThrownBy(() -> start(options -> options.virtualPhy(phy -> phy.at(4))))
        .hasMessageContaining("no phy 4");
    assertThatThrownBy(() -> start(options -> options.enclosure(1).virtualPhy(phy -> phy.at(1))))
        .hasMessageContaining("phy 1 leads to the enclosure");
    assertThatThrownBy(
            () ->
                start(
                    options -> options.zoned(saved -> saved.phys(ZonePhyInformation.group(8), 3))))
        .hasMessageContaining("no phy 3");
    assertThatThrownBy(() -> start(options -> options.bridgeAddress(3, 5)))
        .hasMessageContaining("no phy 3");
    assertThatThrownBy(() -> start(options -> options.component("X", 65_536, 0)))
        .hasMessageContaining("COMPONENT ID");
  }
}
