package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskFunction;

@Checked
class ReadWriteTest {
  private static final byte[] DATA = Frames.randomBytes(8_192, 1);

  private final Domain domain = CheckedDomains.create();
  private Initiator host;
  private SasDisk disk;
  private Cable cable;

  private void build(Consumer<InitiatorOptions> hostOptions, Consumer<SasDiskOptions> diskOptions) {
    host = domain.addInitiator("host", 4, hostOptions);
    disk = domain.addSasDisk("disk", diskOptions);
    cable = domain.connect(host, disk, disk.phys().size() / 2);
    domain.powerOn();
  }

  private void build(Consumer<SasDiskOptions> diskOptions) {
    build(options -> {}, diskOptions);
    domain.settle();
  }

  private double megabytesPerSecond(long bytes, Runnable start) {
    Duration begin = domain.now();
    start.run();
    return bytes * 1e3 / domain.now().minus(begin).toNanos();
  }

  @Test
  void aLongReadOrWriteFillsA6GbpsLink() {
    build(options -> {});
    host.read(disk, 0, 1).await();
    assertThat(megabytesPerSecond(8 << 20, () -> host.read(disk, 0, 16_384).await()))
        .isBetween(540.0, 576.0);
    assertThat(megabytesPerSecond(8 << 20, () -> host.write(disk, 0, new byte[8 << 20]).await()))
        .isBetween(540.0, 576.0);
  }

  @Test
  void aLongReadFillsTheLinksThroughTwoExpanders() {
    host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 2);
    Expander far = domain.addExpander("far", 2);
    disk = domain.addSasDisk("disk");
    domain.connect(host, near);
    domain.connect(near, far);
    domain.connect(far, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    assertThat(megabytesPerSecond(8 << 20, () -> host.read(disk, 0, 16_384).await()))
        .isBetween(540.0, 576.0);
  }

  @Test
  void aWideTargetPortCarriesCommandsInParallel() {
    build(options -> options.portWidth(4));
    host.read(disk, 0, 1).await();
    Runnable reads =
        () ->
            IntStream.range(0, 8)
                .mapToObj(i -> host.read(disk, 0, 2_048))
                .toList()
                .forEach(Pending::await);
    assertThat(megabytesPerSecond(8 << 20, reads)).isBetween(3.5 * 540, 4 * 576.0);
  }

  @Test
  void aReadAndAWriteShareALinkInFullDuplex() {
    build(options -> {});
    host.read(disk, 0, 1).await();
    Runnable both =
        () ->
            List.of(host.write(disk, 0, new byte[4 << 20]), host.read(disk, 1 << 20, 8_192))
                .forEach(Pending::await);
    assertThat(megabytesPerSecond(8 << 20, both))
        .as("more than one direction carries")
        .isGreaterThan(600);
  }

  @Test
  void theFirstWriteWaitsForTheLinkTheUnitAttentionAndTheSpinUp() {
    build(options -> {}, options -> options.spinUpTime(Duration.ofSeconds(10)).blockSize(4_096));
    host.write(disk, 5, DATA).await();
    assertThat(domain.now()).isBetween(Duration.ofSeconds(10), Duration.ofSeconds(11));
    assertThat(host.read(disk, 6, 1).await()).isEqualTo(Arrays.copyOfRange(DATA, 4_096, 8_192));
  }

  @Test
  void blocksBeyond32BitsUseTheLongCommands() {
    build(options -> options.capacity(4_000_000_000_000L).logicalUnits(2));
    host.write(disk, Lun.of(1), 1L << 32, DATA).await();
    assertThat(host.read(disk, Lun.of(1), 1L << 32, 16).await()).isEqualTo(DATA);
    assertThat(host.read(disk, Lun.of(1), 0, 16).await()).containsOnly(0);
    assertThat(host.read(disk, 1L << 32, 16).await()).containsOnly(0);
  }

  @Test
  void misuseNamesTheDeviceAndTheCauseAndHarmsNothing() {
    build(options -> options.capacity(1_024 * 512));
    SasDisk foreign = CheckedDomains.create().addSasDisk("foreign");

    assertThatThrownBy(host.read(disk, 1_020, 8)::await)
        .hasMessageStartingWith("host's read of 8 blocks at block 1020 from disk failed:")
        .hasMessageContaining(
            "LOGICAL BLOCK ADDRESS OUT OF RANGE (21h/00h); the last block is 1023");
    assertThatThrownBy(host.write(disk, 0, new byte[100])::await)
        .hasMessageContainingAll("disk", "whole blocks of 512 bytes");
    assertThatThrownBy(host.read(disk, 0, Integer.MAX_VALUE)::await)
        .hasMessageContaining("read fewer blocks");
    assertThatThrownBy(host.read(disk, Lun.of(9), 0, 1)::await)
        .hasMessageContaining("LOGICAL UNIT NOT SUPPORTED");
    assertThatThrownBy(() -> host.read(disk, -1, 1)).hasMessageContaining("disk has no block -1");
    assertThatThrownBy(() -> host.read(disk, 0, -1)).hasMessageContaining("cannot read -1 blocks");
    assertThatThrownBy(() -> host.read(foreign, 0, 1)).hasMessageContaining("foreign");
    assertThat(host.read(disk, 1_023, 1).await()).hasSize(512);
    assertThat(host.read(disk, 0, 0).await()).isEmpty();
  }

  @Test
  void aWriteKeepsItsOwnCopyOfTheData() {
    build(options -> {});
    byte[] data = DATA.clone();
    Pending<Void> write = host.write(disk, 0, data);
    Arrays.fill(data, (byte) 0);
    write.await();
    assertThat(host.read(disk, 0, 16).await()).isEqualTo(DATA);
  }

  @Test
  void theQueueDepthBoundsWhatIsOutstanding() {
    build(options -> options.queueDepth(4), options -> options.mediaLatency(Duration.ofMillis(10)));
    host.read(disk, 0, 1).await();
    Duration start = domain.now();
    IntStream.range(0, 12).mapToObj(i -> host.read(disk, i, 1)).toList().forEach(Pending::await);
    assertThat(domain.now().minus(start)).isBetween(Duration.ofMillis(30), Duration.ofMillis(31));
  }

  @Test
  void aFullTaskSetOnlyDelaysReads() {
    build(options -> options.queueDepth(2).mediaLatency(Duration.ofMillis(1)));
    Frames frames = new Frames(domain);
    List<Pending<byte[]>> reads =
        IntStream.range(0, 20).mapToObj(i -> host.read(disk, i, 1)).toList();
    assertThat(reads).allSatisfy(read -> assertThat(read.await()).hasSize(512));
    assertThat(frames.sentBy(disk)).contains("RESPONSE: TASK SET FULL");
  }

  @Test
  void goodStatusWithTooLittleDataIsNoSuccess() {
    build(
        options ->
            options.deviceServer(
                (unit, builtIn) ->
                    task -> {
                      if (task.operationCode() == 0x28) {
                        task.reply(new byte[512]);
                      } else {
                        builtIn.execute(task);
                      }
                    }));
    assertThatThrownBy(host.read(disk, 0, 2)::await)
        .hasMessageEndingWith("GOOD after only 512 of 1024 bytes (at attempt 7)");
  }

  @Test
  void manyReadsOfAnAbsentDiskFailTogether() {
    build(options -> {});
    host.read(disk, 0, 1).await();
    cable.unplug();
    Duration start = domain.now();
    List<Pending<byte[]>> reads =
        IntStream.range(0, 200).mapToObj(i -> host.read(disk.port(0), i, 1)).toList();
    assertThat(reads)
        .allSatisfy(
            read -> assertThatThrownBy(read::await).isInstanceOf(OperationFailedException.class));
    assertThat(domain.now().minus(start)).isLessThan(Duration.ofSeconds(5));
  }

  @Test
  void aHostThatLosesPowerFailsEverythingAndStartsAfresh() {
    build(options -> options.mediaLatency(Duration.ofSeconds(1)));
    host.write(disk, 0, DATA).await();
    List<Pending<?>> operations =
        List.of(
            host.read(disk, 0, 1),
            host.scsi(disk, ScsiRequest.testUnitReady()),
            host.manage(disk, TaskFunction.ABORT_TASK_SET),
            host.scsi(disk, ScsiRequest.testUnitReady()));
    host.powerOff();
    assertThat(operations)
        .allSatisfy(
            operation -> assertThatThrownBy(operation::await).hasMessageContaining("lost power"));
    host.powerOn();
    assertThat(host.read(disk, 0, 16).await()).isEqualTo(DATA);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteOutlastsALackOfCredit(boolean announced) {
    build(options -> {});
    host.read(disk, 0, 1).await();
    byte[] data = Frames.randomBytes(64 << 10, 2);
    Pending<Void> write = host.write(disk, 0, data);
    domain.runFor(Duration.ofNanos(20_000));
    Duration start = domain.now();
    try (var trace =
        domain.trace(
            TraceFilter.WIRE
                .at(host)
                .and(
                    event ->
                        event.primitive().equals(Optional.of(Primitive.DONE_CREDIT_TIMEOUT))))) {
      if (announced) {
        disk.port(0).blockCredit(Duration.ofMillis(5));
      } else {
        disk.port(0).withholdCredit(Duration.ofMillis(5));
      }
      write.await();
      assertThat(trace.events()).hasSize(1);
      assertThat(trace.events().get(0).time().minus(start).toMillis()).isEqualTo(announced ? 0 : 1);
    }
    assertThat(domain.now().minus(start)).isGreaterThan(Duration.ofMillis(5));
    assertThat(host.phy(0).count(PhyEventSource.RECEIVED_CREDIT_BLOCKED))
        .isEqualTo(announced ? 1 : 0);
    assertThat(host.read(disk, 0, 128).await()).isEqualTo(data);
  }
}
