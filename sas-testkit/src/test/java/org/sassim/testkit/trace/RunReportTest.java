package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.link.Protocol;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.transport.scsi.ScsiRequest;

class RunReportTest {
  private final Shelf shelf = new Shelf("disk");

  @Test
  void aLongReadFillsItsLinkAndTakesTheTimeOfItsDwords() {
    shelf.trace.clear();
    shelf.host.read(shelf.disk, 0, 512).await();
    shelf.domain.settle();
    RunReport report = RunReport.of(shelf.trace);

    RunReport.LinkUse use = report.use(shelf.disk.phy(0));
    assertThat(use.frames()).isEqualTo(256 + 1 + report.connections(Protocol.SSP) - 1);
    assertThat(use.bytes()).isGreaterThan(256 * (24 + 1_024 + 4));
    assertThat(use.busy()).isBetween(0.97, 127.0 / 128);
    assertThat(report.use(shelf.slowDisk.phy(0)))
        .extracting(
            RunReport.LinkUse::frames,
            RunReport.LinkUse::bytes,
            RunReport.LinkUse::busy,
            RunReport.LinkUse::connections)
        .containsExactly(0L, 0L, 0.0, 0L);
    // 256 frames of 265 dwords at 150 million a second, and an ALIGN in every 128: 455.8 us.
    assertThat(report.latencies()).containsOnlyKeys("READ (10)");
    assertThat(report.latencies().get("READ (10)").percentile(50).toNanos())
        .isBetween(455_800L, 465_000L);
  }

  @Test
  void eachConnectionAndRejectCountsOnceHoweverManyLinksItCrosses() {
    RunReport report = RunReport.start(shelf.domain);
    shelf.host.smp(shelf.jbod, new byte[] {0x40, 0, 0, 0}).await();
    // A disk has no SMP target port.
    assertThatThrownBy(() -> shelf.host.smp(shelf.disk, new byte[] {0x40, 0, 0, 0}).await());
    shelf.domain.settle();
    report.close();
    shelf.write();

    assertThat(report.connections(Protocol.SMP)).isEqualTo(1);
    assertThat(report.connections(Protocol.SSP)).isZero();
    assertThat(report.rejects()).isEqualTo(Map.of(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED, 1));
    assertThat(report.arbitrationWaits().count()).isEqualTo(2);
    assertThat(report.toString())
        .containsPattern("SMP REPORT GENERAL +1 ")
        .containsPattern("PROTOCOL NOT SUPPORTED\\) +1\n");
  }

  @Test
  void aLiveReportAgreesWithThatOfATraceAndWithTheCountersOfThePhys() {
    shelf.host.read(shelf.slowDisk, 0, 1).await();
    shelf.domain.settle();
    shelf.trace.clear();
    long before =
        shelf.disk.phy(0).count(PhyEventSource.CONNECTION)
            + shelf.slowDisk.phy(0).count(PhyEventSource.CONNECTION);
    RunReport live = RunReport.start(shelf.domain);
    for (int command = 0; command < 20; command++) {
      shelf.host.read(command % 2 == 0 ? shelf.disk : shelf.slowDisk, 0, 8);
      shelf.host.write(command % 3 == 0 ? shelf.disk : shelf.slowDisk, 0, new byte[2_048]);
    }
    shelf.domain.settle();

    assertThat(live).hasToString(RunReport.of(shelf.trace).toString());
    assertThat(Maps.transformValues(live.latencies(), Percentiles::count))
        .isEqualTo(Map.of("READ (10)", 20, "WRITE (10)", 20));
    assertThat((long) live.connections(Protocol.SSP))
        .isEqualTo(
            shelf.disk.phy(0).count(PhyEventSource.CONNECTION)
                + shelf.slowDisk.phy(0).count(PhyEventSource.CONNECTION)
                - before);
  }

  @Test
  void queuedAndPlainAtaCommandsCountOnceBehindABridgeAndOnAHostsPhy() {
    Initiator server = shelf.domain.addInitiator("server", 2);
    List<SataDisk> disks =
        List.of(shelf.domain.addSataDisk("far"), shelf.domain.addSataDisk("near"));
    shelf.domain.connect(server, shelf.jbod);
    shelf.domain.connect(shelf.jbod, disks.get(0));
    shelf.domain.connect(server, disks.get(1));
    shelf.domain.settle();
    disks.forEach(disk -> server.read(disk, 0, 1).await());
    shelf.domain.settle();
    RunReport report = RunReport.start(shelf.domain);

    for (SataDisk disk : disks) {
      for (int command = 0; command < 5; command++) {
        server.read(disk, 100 + 8 * command, 8);
        server.write(disk, 8L * command, new byte[4_096]);
      }
      shelf.domain.settle();
      server
          .scsi(
              disk, ScsiRequest.of(0xA1, 0x08, 0x0E, 0, 1, 0, 0, 0, 0, 0xEC, 0, 0).withDataIn(512))
          .await();
    }
    shelf.domain.settle();

    assertThat(Maps.transformValues(report.latencies(), Percentiles::count))
        .isEqualTo(Map.of("READ FPDMA QUEUED", 10, "WRITE FPDMA QUEUED", 10, "IDENTIFY DEVICE", 2));
    // 1,024 dwords at 150 million a second.
    assertThat(report.latencies().get("READ FPDMA QUEUED").percentile(0).toNanos())
        .isGreaterThan(6_826);
  }

  @Test
  void aPercentileIsTheNearestRank() {
    Percentiles times =
        new Percentiles(LongStream.rangeClosed(1, 1_000).map(nanos -> 1_001 - nanos));

    assertThat(
            DoubleStream.of(0, 0.01, 50, 99.9, 99.91, 100)
                .mapToObj(times::percentile)
                .map(Duration::toNanos))
        .containsExactly(1L, 1L, 500L, 999L, 1_000L, 1_000L);
    assertThatIllegalArgumentException().isThrownBy(() -> times.percentile(101));
    assertThatIllegalStateException()
        .isThrownBy(() -> new Percentiles(LongStream.empty()).percentile(50));
  }
}
