package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.Trace;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.Pending;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.topology.TopologyProblem;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.transport.ata.AtaCommand;

/** Faults of real SATA disks and expanders, each as it heals and as it stays. */
class SataFaultsTest {
  private final Rack rack = new Rack();

  @AfterEach
  void hostsEndWithTheTruth() {
    rack.verify();
    SasAssertions.assertThat(rack.red).hasTrueTopology();
    SasAssertions.assertThat(rack.blue).hasTrueTopology();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 100, 5_000, 1_000_000})
  void aDiskThatDropsOutAndReturnsGetsItsCommandsAgainWithoutATimeout(long micros) {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(5));
    rack.start();
    rack.jbod.setSmpResponseTime(Duration.ofMillis(1));
    rack.roundTrip(rack.red, 2);
    SasAddress address = rack.disk.sasAddress();
    Pending<byte[]> read = rack.red.read(rack.disk, 7, 2);
    rack.domain.runFor(Duration.ofMillis(1));
    Duration before = rack.domain.now();

    rack.disk.dropOut(Duration.ofNanos(1_000 * micros));

    assertThat(read.await()).isEqualTo(Rack.pattern(2));
    assertThat(rack.domain.now().minus(before).toMillis()).isLessThan(micros / 1_000 + 200);
    assertThat(rack.discover().attachedSasAddress()).isEqualTo(address);
  }

  @Test
  void aDiskThatStaysAwayFailsItsCommands() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(5));
    rack.start();
    Pending<byte[]> read = rack.red.read(rack.disk, 0, 1);
    rack.domain.runFor(Duration.ofMillis(1));

    rack.disk.dropOut();

    assertThatThrownBy(read::await).hasMessageContainingAll("sata", "I_T nexus loss");
    assertThat(rack.red.sees(rack.disk)).isFalse();
    rack.disk.comeBack();
    rack.roundTrip(rack.red, 1);
  }

  @Test
  void anotherDiskAtTheSameAddressIsNoticed() {
    rack.start();
    rack.roundTrip(rack.red, 1);
    rack.diskCable.remove();
    SataDisk other = rack.domain.addSataDisk("other", options -> options.blockSize(4096));
    rack.domain.connect(rack.jbod, other);
    rack.domain.settle();

    assertThat(rack.red.read(other, 7, 1).await()).isEqualTo(new byte[4096]);
    assertThat(rack.red.topology().toString()).contains("other");
  }

  @Test
  void aRawCommandWaitsForADiskThatIsStillComingUp() {
    rack.start();
    rack.disk.dropOut(Duration.ofMillis(500));
    rack.domain.runFor(Duration.ofMillis(10));

    assertThat(rack.ata(AtaCommand.flushCache()).isGood()).isTrue();
  }

  /** G.5. */
  @Test
  void aLateFirstFisShowsALinkWithoutADeviceUntilItComes() {
    rack.cable();
    rack.disk.setFirstFisDelay(Duration.ofSeconds(10));
    rack.domain.powerOn();
    rack.domain.runFor(Duration.ofSeconds(1));

    DiscoverResponse phy = rack.discover();
    assertThat(phy.attachedDeviceType()).isEqualTo(DeviceType.NONE);
    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(phy.attachedSataDevice()).isTrue();
    assertThat(phy.attachedSasAddress()).isEqualTo(rack.disk.sasAddress());
    assertThat(rack.bridge(rack.red).fis()[0]).isZero();
    Trace trace = rack.wireAt(rack.red.phy(0));
    assertThatThrownBy(() -> rack.red.read(rack.disk, 0, 1).await())
        .hasMessageContaining("I_T nexus loss");
    rack.domain.settle();

    SasAssertions.assertThat(trace)
        .hasSequence(
            EventPattern.primitive(Primitive.OPEN_REJECT_NO_DESTINATION),
            EventPattern.primitive(Primitive.BROADCAST_CHANGE));
    rack.roundTrip(rack.red, 1);
  }

  @Test
  void aMissedFirstFisIsMendedByALinkReset() {
    rack.cable();
    rack.disk.withholdFirstFis(1);
    rack.start();

    assertThat(rack.red.sees(rack.disk)).isTrue();
    assertThat(rack.discover().reason()).isEqualTo(ResetReason.LINK_RESET);
  }

  @Test
  void aDiskThatNeverSendsItsFirstFisIsReportedAndLeftAlone() {
    rack.cable();
    rack.disk.withholdFirstFis(Long.MAX_VALUE);
    rack.start();

    assertThat(rack.red.topology().problems())
        .extracting(TopologyProblem::kind)
        .containsExactly(TopologyProblem.Kind.SILENT_SATA_DEVICE);
    int changes = rack.jbod.changeCount();
    rack.domain.runFor(Duration.ofMinutes(10));
    assertThat(rack.jbod.changeCount()).isEqualTo(changes);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, Long.MAX_VALUE})
  void aSilentDiskOnAnInitiatorPhyGetsItsResets(long silentResets) {
    Initiator host = rack.domain.addInitiator("host", 1);
    SataDisk disk = rack.domain.addSataDisk("direct");
    rack.domain.connect(host, disk);
    disk.withholdFirstFis(silentResets);
    rack.start();

    assertThat(host.sees(disk)).isEqualTo(silentResets == 1);
    assertThat(host.topology().problems()).hasSize(silentResets == 1 ? 0 : 1);
    if (silentResets > 1) {
      assertThat(host.topology().problems().get(0))
          .hasToString(
              "silent SATA device: host phy 0: no Register FIS came, even after 2 link resets");
      assertThatThrownBy(() -> host.read(disk, 0, 1).await())
          .hasMessageContaining("sends no Register - Device to Host FIS");
    }
  }

  @Test
  void aDiskInStandbyHangsRawCommandsAndIsSpunUpByTheDriver() {
    rack.diskOptions = options -> options.powersUpInStandby().spinUpTime(Duration.ofSeconds(8));
    rack.start();
    assertThatThrownBy(() -> rack.ata(AtaCommand.readDmaExt(0, 1)))
        .hasMessageContaining("timed out");
    assertThat(rack.disk.isSpinning()).isFalse();

    rack.roundTrip(rack.red, 1);

    rack.disk.powerOff();
    rack.disk.powerOn();
    rack.domain.settle();
    Duration before = rack.domain.now();
    rack.roundTrip(rack.red, 1);
    assertThat(rack.domain.now().minus(before).toSeconds()).isEqualTo(8);
  }

  @Test
  void aDiskThatCannotSpinUpGivesAClearError() {
    rack.diskOptions = SataDiskOptions::powersUpInStandby;
    rack.cable();
    rack.disk.setSpindleStuck(true);
    rack.start();

    assertThatThrownBy(() -> rack.red.read(rack.disk, 0, 1).await())
        .hasMessageContaining("in standby, and did not spin up");
    rack.disk.setSpindleStuck(false);
    rack.roundTrip(rack.red, 1);
  }

  @Test
  void aByteSwappedFisStillGivesItsSignature() {
    rack.cable();
    rack.jbod.setByteSwappedFis(true);
    rack.start();

    assertThat(rack.bridge(rack.red).fis()).startsWith(0x01, 0x50, 0x00, 0x34, 0, 0, 0, 0x01);
    assertThat(rack.bridge(rack.red).signature()).hasValue(0x101);
    rack.roundTrip(rack.red, 1);
    rack.jbod.setByteSwappedFis(false);
    assertThat(rack.bridge(rack.red).fis()).startsWith(0x34, 0x00, 0x50, 0x01);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theProblemOfASilentDiskOnAnInitiatorPhyGoesWithItsCause(boolean pulled) {
    Initiator host = rack.domain.addInitiator("host", 1);
    SataDisk disk = rack.domain.addSataDisk("direct");
    Cable cable = rack.domain.connect(host, disk);
    disk.withholdFirstFis(3);
    rack.start();
    assertThat(host.topology().problems()).hasSize(1);

    cable.unplug();
    if (!pulled) {
      rack.domain.runFor(Duration.ofMillis(100));
      cable.plug();
    }
    rack.domain.settle();

    assertThat(host.topology().problems()).isEmpty();
    assertThat(host.sees(disk)).isEqualTo(!pulled);
  }
}
