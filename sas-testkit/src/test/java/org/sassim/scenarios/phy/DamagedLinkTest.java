package org.sassim.scenarios.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.sassim.phy.PhyEventSource.BREAK_TIMEOUT;
import static org.sassim.phy.PhyEventSource.CONNECTION;
import static org.sassim.phy.PhyEventSource.ELASTICITY_BUFFER_OVERFLOW;
import static org.sassim.phy.PhyEventSource.INVALID_DWORD;
import static org.sassim.phy.PhyEventSource.LOSS_OF_DWORD_SYNC;
import static org.sassim.phy.PhyEventSource.PEAK_ARBITRATION_TIME;
import static org.sassim.phy.PhyEventSource.PEAK_CONNECTION_TIME;
import static org.sassim.phy.PhyEventSource.PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME;
import static org.sassim.phy.PhyEventSource.RECEIVED_ABANDON_CLASS_OPEN_REJECT;
import static org.sassim.phy.PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR;
import static org.sassim.phy.PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION;
import static org.sassim.phy.PhyEventSource.RECEIVED_BREAK;
import static org.sassim.phy.PhyEventSource.RECEIVED_ERROR;
import static org.sassim.phy.PhyEventSource.RECEIVED_RETRY_CLASS_OPEN_REJECT;
import static org.sassim.phy.PhyEventSource.RECEIVED_SMP_FRAME;
import static org.sassim.phy.PhyEventSource.RECEIVED_SMP_FRAME_ERROR;
import static org.sassim.phy.PhyEventSource.RECEIVED_SSP_FRAME;
import static org.sassim.phy.PhyEventSource.RECEIVED_SSP_FRAME_ERROR;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_BREAK;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_RETRY_CLASS_OPEN_REJECT;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_SMP_FRAME;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_SSP_FRAME;
import static org.sassim.phy.PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.link.SasAddress;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;

@Checked
class DamagedLinkTest {
  private static final int DISK_PHY = 4;

  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod = domain.addExpander("jbod", 8);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final Cable uplink = domain.connect(host, jbod);
  private final Cable bay = domain.connect(jbod.phy(DISK_PHY), disk.phy(0));
  private final byte[] data = new byte[4096];

  @BeforeEach
  void writeData() {
    new SplittableRandom(1).nextBytes(data);
    domain.powerOn();
    domain.settle();
    host.write(disk, 0, data).await();
    domain.settle();
  }

  @Test
  void aBadDwordBecomesErrorBeyondTheExpanderAndIsAnsweredWithNak() {
    bay.from(disk).flip(BitAddress.inFrame(1).dword(50).bit(7));

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);

    assertThat(host.smp(jbod, Smp.reportPhyErrorLog(DISK_PHY)).await().invalidDwordCount())
        .isPositive()
        .isEqualTo(host.phy(0).count(RECEIVED_ERROR));
    assertThat(host.phy(0).count(INVALID_DWORD)).isZero();
    assertThat(host.phy(0).count(RECEIVED_SSP_FRAME_ERROR)).isOne();
    assertThat(disk.phy(0).count(TRANSMITTED_SSP_FRAME_ERROR)).isOne();
  }

  @Test
  void aLostAckTimesOut() {
    Duration began = domain.now();
    bay.from(disk).flip(BitAddress.inPrimitive(Primitive.ACK, 0));

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    domain.settle();

    assertThat(domain.now().minus(began)).isGreaterThan(Duration.ofMillis(1));
    assertThat(host.phy(0).count(TRANSMITTED_SSP_FRAME_ERROR)).isOne();
  }

  @Test
  void aDamagedOpenIsCountedAndBrokenOffAfterTheOpenTimeout() {
    uplink.from(host).flip(BitAddress.inAddressFrame(0).dword(2));

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);

    assertThat(jbod.phy(0).count(RECEIVED_ADDRESS_FRAME_ERROR)).isOne();
    assertThat(host.phy(0).count(TRANSMITTED_BREAK)).isOne();
    assertThat(jbod.phy(0).count(RECEIVED_BREAK)).isOne();
    assertThat(host.phy(0).count(BREAK_TIMEOUT)).isZero();
  }

  @Test
  void anOpenThatNobodyAnswersShowsInThePeakArbitrationTimeOfEachPhyThatSentIt() {
    bay.from(jbod).flip(BitAddress.inAddressFrame(0).dword(2));

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    assertThat(List.of(host.phy(0), jbod.phy(DISK_PHY)))
        .allSatisfy(phy -> assertThat(phy.count(PEAK_ARBITRATION_TIME)).isBetween(999L, 1_001L));
  }

  @Test
  void aBreakThatGetsNoReplyResetsTheLink() {
    uplink.from(host).flip(BitAddress.inAddressFrame(0).dword(2));
    for (int copy = 0; copy < 4; copy++) {
      uplink
          .from(jbod)
          .flip(BitAddress.inPrimitive(Primitive.BREAK_REPLY, 0).dword(copy + copy / 2));
    }

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);

    assertThat(host.phy(0).count(BREAK_TIMEOUT)).isOne();
    assertThat(host.smp(jbod, Smp.discover(0)).await().attachedReason())
        .isEqualTo(ResetReason.BREAK_TIMEOUT);
  }

  @Test
  void aDamagedSmpRequestIsAnsweredWithBreak() {
    uplink.from(host).flip(BitAddress.inFrame(0).dword(1));

    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(() -> host.smp(jbod, Smp.reportGeneral()).await());

    assertThat(host.phy(0).count(RECEIVED_BREAK)).isOne();
    assertThat(jbod.phy(0).count(RECEIVED_SMP_FRAME_ERROR)).isOne();
  }

  @Test
  void framesAndConnectionsAreCountedAtEachPhyOnTheWay() {
    List<Phy> path = List.of(host.phy(0), jbod.phy(0), jbod.phy(DISK_PHY), disk.phy(0));
    Runnable read =
        () -> {
          host.read(disk, 0, 8).await();
          domain.settle();
        };
    Runnable smp =
        () -> {
          host.smp(jbod, Smp.reportGeneral()).await();
          domain.settle();
        };

    assertThat(increase(path, TRANSMITTED_SSP_FRAME, read)).containsExactly(1L, 5L, 1L, 5L);
    assertThat(increase(path, RECEIVED_SSP_FRAME, read)).containsExactly(5L, 1L, 5L, 1L);
    assertThat(increase(path, TRANSMITTED_SMP_FRAME, smp)).containsExactly(1L, 1L, 0L, 0L);
    assertThat(increase(path, RECEIVED_SMP_FRAME, smp)).containsExactly(1L, 1L, 0L, 0L);
    assertThat(increase(path, CONNECTION, smp)).containsExactly(1L, 1L, 0L, 0L);
    // 4 KiB take 7 us at 6 Gbps.
    assertThat(path)
        .allSatisfy(phy -> assertThat(phy.count(PEAK_CONNECTION_TIME)).isBetween(7L, 20L));
  }

  @Test
  void anExpanderCountsOnlyTheRejectsThatItOriginates() {
    List<Phy> path = List.of(host.phy(0), jbod.phy(0), jbod.phy(DISK_PHY), disk.phy(0));
    Runnable smpToDisk = () -> fails(disk);
    Runnable smpToNobody = () -> fails(Target.at(SasAddress.of(0x5000000000099900L)));

    assertThat(increase(path, TRANSMITTED_ABANDON_CLASS_OPEN_REJECT, smpToDisk))
        .containsExactly(0L, 0L, 0L, 1L);
    assertThat(increase(path, RECEIVED_ABANDON_CLASS_OPEN_REJECT, smpToDisk))
        .containsExactly(1L, 0L, 0L, 0L);
    assertThat(increase(path, TRANSMITTED_RETRY_CLASS_OPEN_REJECT, smpToNobody).get(1))
        .isPositive()
        .isEqualTo(host.phy(0).count(RECEIVED_RETRY_CLASS_OPEN_REJECT));
  }

  @Test
  void waitingForABusyDiskShowsInAipsAndPeaks() {
    Initiator rival = domain.addInitiator("rival", 1);
    domain.connect(rival, jbod);
    domain.settle();
    rival.read(disk, 0, 1).await();
    Pending<byte[]> longRead = rival.read(disk, 0, 512);
    domain.runFor(Duration.ofNanos(20_000));

    host.read(disk, 0, 1).await();
    longRead.await();

    assertThat(host.phy(0).count(RECEIVED_AIP_WAITING_ON_CONNECTION)).isPositive();
    assertThat(host.phy(0).count(PEAK_ARBITRATION_TIME)).isGreaterThan(20);
    assertThat(jbod.phy(DISK_PHY).count(PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME)).isGreaterThan(20);
  }

  @Test
  void aMarginalCableTrainsDownAndCarriesDataAtTheLowerRate() {
    bay.setBitErrorRate(LinkRate.G3, 1e-4);
    disk.phy(0).linkReset();
    domain.settle();

    assertThat(disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G2);
    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
  }

  @Test
  void aClockErrorOverflowsTheElasticityBuffer() {
    bay.from(disk).setClockError(7_820);
    domain.runFor(Duration.ofMillis(10));

    assertThat(jbod.phy(DISK_PHY).count(ELASTICITY_BUFFER_OVERFLOW)).isBetween(11L, 12L);
  }

  @Test
  void powerOnClearsTheCounters() {
    bay.burst(Duration.ofMillis(2));
    domain.settle();
    assertThat(disk.phy(0).count(INVALID_DWORD)).isPositive();

    disk.powerOff();
    disk.powerOn();
    domain.settle();

    assertThat(disk.phy(0).count(INVALID_DWORD)).isZero();
    assertThat(jbod.phy(DISK_PHY).count(LOSS_OF_DWORD_SYNC)).isEqualTo(2);
  }

  @Test
  void aSettledDomainWithEmptyPhysCostsNoEvents() {
    String digest = domain.digest();
    Trace trace = domain.trace();
    domain.runFor(Duration.ofHours(1));

    assertThat(trace.events()).isEmpty();
    assertThat(domain.digest()).isEqualTo(digest);
  }

  private void fails(Target target) {
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(() -> host.smp(target, Smp.reportGeneral()).await());
  }

  private static List<Long> increase(List<Phy> phys, PhyEventSource source, Runnable action) {
    List<Long> before = phys.stream().map(phy -> phy.count(source)).toList();
    action.run();
    return IntStream.range(0, phys.size())
        .mapToObj(index -> phys.get(index).count(source) - before.get(index))
        .toList();
  }
}
