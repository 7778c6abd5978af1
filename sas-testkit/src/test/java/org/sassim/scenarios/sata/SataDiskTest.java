package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.EventPattern.primitive;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.host.HostAdapter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.port.hardware.Route;
import org.sassim.testkit.SasAssertions;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.ata.NcqErrorLog;

/** The disk's commands, with the values of ATA8-ACS and Serial ATA. */
class SataDiskTest {
  private final Rack rack = new Rack();

  @AfterEach
  void trafficWasClean() {
    rack.verify();
    rack.domain.close();
  }

  private static List<String> fises(Trace trace) {
    return trace.events().stream()
        .flatMap(event -> event.frame().stream())
        .filter(frame -> frame.kind() == WireFrame.Kind.FIS)
        .map(frame -> HexFormat.of().toHexDigits((byte) frame.byteAt(0)))
        .toList();
  }

  @Test
  void identifyDataHasItsNameItsSizeAndItsIntegrityWord() {
    rack.diskOptions =
        options ->
            options
                .worldWideName(0x5001_2345_6789_ABCDL)
                .capacity(4096L << 30)
                .blockSize(4096)
                .queueDepth(8)
                .identity("Model", "FW1");
    rack.start();

    byte[] bytes = rack.ata(AtaCommand.identifyDevice()).data();

    IdentifyData data = IdentifyData.of(bytes);
    assertThat(IntStream.range(108, 112).map(data::word))
        .containsExactly(0x5001, 0x2345, 0x6789, 0xABCD);
    assertThat(IntStream.of(60, 61, 75, 100, 101, 106, 117).map(data::word))
        .containsExactly(0xFFFF, 0x0FFF, 7, 0, 0x4000, 0x5000, 2048);
    assertThat(data.word(27)).isEqualTo('M' << 8 | 'o');
    assertThat(bytes[510]).isEqualTo((byte) 0xA5);
    assertThat(IntStream.range(0, 512).map(index -> bytes[index]).sum() & 0xFF).isZero();
    assertThat(rack.discover().attachedDeviceName()).isEqualTo(0x5001_2345_6789_ABCDL);
  }

  @Test
  void theExampleFrameOfSerialAtaHasItsCrcAndIsDecoded() {
    rack.start();
    Trace trace = rack.wireAt(rack.disk.phy(0));

    rack.ata(
        AtaCommand.of(0x30)
            .withLba(0x23_4567)
            .withDevice(0xE1)
            .withCount(2)
            .withDataOut(Rack.pattern(2)));

    WireFrame command =
        trace.events().stream().flatMap(event -> event.frame().stream()).findFirst().orElseThrow();
    assertThat(command.name()).isEqualTo("Register - Host to Device FIS");
    assertThat(command.field("CRC").orElseThrow().value()).isEqualTo(0x319F_FF6FL);
    assertThat(command.field("LBA (23:0)").orElseThrow().value()).isEqualTo(0x23_4567);
    assertThat(command.field("COMMAND").orElseThrow().text()).isEqualTo("WRITE SECTORS");
    assertThat(fises(trace)).containsExactly("27", "5f", "46", "5f", "46", "34");
    assertThat(rack.red.read(rack.disk, 0x123_4567, 2).await()).isEqualTo(Rack.pattern(2));
  }

  @Test
  void dmaAndQueuedCommandsUseTheirFises() {
    rack.start();
    Trace trace = rack.wireAt(rack.red.phy(0));

    rack.ata(AtaCommand.writeDmaExt(0, Rack.pattern(17)));
    assertThat(fises(trace)).containsExactly("27", "39", "46", "39", "46", "34");
    trace.clear();
    assertThat(rack.ata(AtaCommand.readDmaExt(0, 17)).data()).isEqualTo(Rack.pattern(17));
    assertThat(fises(trace)).containsExactly("27", "46", "46", "34");
    trace.clear();
    rack.ata(AtaCommand.writeFpdmaQueued(0, Rack.pattern(1)));
    assertThat(fises(trace)).containsExactly("27", "34", "41", "39", "46", "a1");
    trace.clear();
    assertThat(rack.ata(AtaCommand.readFpdmaQueued(0, 1)).data()).isEqualTo(Rack.pattern(1));
    assertThat(fises(trace)).containsExactly("27", "34", "41", "46", "a1");
  }

  @Test
  void eachBlockOfAPioReadHasItsOwnSetupFis() {
    rack.start();
    rack.ata(AtaCommand.writeDmaExt(0, Rack.pattern(2)));
    Trace trace = rack.wireAt(rack.red.phy(0));

    AtaResult read = rack.ata(AtaCommand.of(0x24).withDevice(0x40).withCount(2));

    assertThat(read.data()).isEqualTo(Rack.pattern(2));
    assertThat(fises(trace)).containsExactly("27", "5f", "46", "5f", "46");
  }

  @Test
  void aTagBeyondTheQueueDepthStopsTheDiskUntilItsLogIsRead() {
    List<HostAdapter> adapters = new ArrayList<>();
    rack.diskOptions = options -> options.queueDepth(4);
    rack.hostOptions =
        options ->
            options.driver(
                (adapter, builtIn) -> {
                  adapters.add(adapter);
                  return builtIn;
                });
    rack.start();
    HostAdapter adapter = adapters.get(0);
    Route route = Route.to(rack.disk.sasAddress());
    AtaCommand read = AtaCommand.readFpdmaQueued(0, 1);
    Trace trace = rack.domain.trace(event -> event.device().equals("sata"));

    assertThat(adapter.ata(route, read.withTag(4)).await().isGood()).isFalse();
    assertThat(adapter.ata(route, read.withTag(0)).await().isGood()).isFalse();
    AtaResult log = adapter.ata(route, NcqErrorLog.read()).await();

    assertThat(NcqErrorLog.in(log).orElseThrow().tag()).isEqualTo(4);
    assertThat(adapter.ata(route, read.withTag(3)).await().isGood()).isTrue();
    assertThat(trace.events().stream().flatMap(event -> event.transition().stream()))
        .extracting(TraceEvent.Transition::to)
        .filteredOn(state -> state.startsWith("DC"))
        .containsExactly("DC4:Await_Log_Read", "DC2:Busy", "DC1:Idle", "DC3:Queuing", "DC1:Idle");
  }

  @Test
  void queuedCommandsCompleteInTheOrderOfTheirBlocks() {
    rack.diskOptions = options -> options.capacity(512_000).seekTime(Duration.ofMillis(10));
    rack.start();
    List<Integer> order = new ArrayList<>();

    for (int block : List.of(100, 900, 50, 300, 600)) {
      rack.red.read(rack.disk, block, 1).onSuccess(data -> order.add(block));
    }
    rack.domain.settle();

    assertThat(order).containsExactly(100, 300, 600, 900, 50);
  }

  @Test
  void anNcqErrorIsLoggedAndSparesTheOtherCommands() {
    rack.diskOptions = options -> options.badBlocks(21).mediaLatency(Duration.ofMillis(1));
    rack.start();

    List<Pending<AtaResult>> reads =
        IntStream.of(10, 20, 30)
            .mapToObj(block -> rack.red.ata(rack.disk, AtaCommand.readFpdmaQueued(block, 4)))
            .toList();

    assertThat(reads.stream().map(read -> read.await().error())).containsExactly(0, 0x40, 0);
    byte[] log = rack.ata(AtaCommand.readLogExt(0x10)).data();
    assertThat(Arrays.copyOf(log, 5)).containsExactly(1, 0, 0x51, 0x40, 21);
    assertThatThrownBy(() -> rack.red.read(rack.disk, 21, 1).await())
        .hasMessageContaining("MEDIUM ERROR");
    rack.red.write(rack.disk, 21, Rack.pattern(1)).await();
    assertThat(rack.red.read(rack.disk, 21, 1).await()).isEqualTo(Rack.pattern(1));
  }

  @Test
  void powerModesFollowTheirCommands() {
    rack.diskOptions = options -> options.spinUpTime(Duration.ofSeconds(3));
    rack.start();
    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isEqualTo(0xFF);
    rack.ata(AtaCommand.idleImmediate());
    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isEqualTo(0x80);
    rack.ata(AtaCommand.standbyImmediate());
    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isZero();
    Duration before = rack.domain.now();

    rack.roundTrip(rack.red, 1);

    assertThat(rack.domain.now().minus(before).toSeconds()).isEqualTo(3);
    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isEqualTo(0xFF);
  }

  @Test
  void featuresShowInIdentifyDataAndUnknownOnesAreAborted() {
    rack.start();
    IntSupplier writeCache =
        () -> IdentifyData.of(rack.ata(AtaCommand.identifyDevice()).data()).word(85) & 0x20;
    assertThat(writeCache.getAsInt()).isEqualTo(0x20);

    assertThat(rack.ata(AtaCommand.setFeatures(0x82)).isGood()).isTrue();

    assertThat(writeCache.getAsInt()).isZero();
    assertThat(rack.ata(AtaCommand.flushCache()).isGood()).isTrue();
    assertThat(rack.ata(AtaCommand.setFeatures(0x42)).error()).isEqualTo(0x04);
    assertThat(rack.ata(AtaCommand.of(0xE6)).error()).isEqualTo(0x04);
    assertThat(rack.ata(AtaCommand.readDmaExt(rack.disk.blocks() - 1, 2)).error()).isEqualTo(0x10);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5_000})
  void aRequestForThePartialStateIsRefusedWithOrWithoutAConnection(int idleMicros) {
    rack.hostOptions = options -> options.stpIdleTime(Duration.ofNanos(1_000L * idleMicros));
    rack.start();
    Trace trace = rack.wireAt(rack.disk.phy(0));

    rack.ata(AtaCommand.setFeatures(0x10).withCount(3));

    SasAssertions.assertThat(trace)
        .hasSequence(
            primitive(Primitive.SATA_PMREQ_P),
            primitive(Primitive.SATA_PMNAK),
            primitive(Primitive.SATA_SYNC).receivedBy(rack.disk));
    rack.roundTrip(rack.red, 1);
  }

  @Test
  void aSoftResetAbortsCommandsAndYieldsTheSignature() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(5));
    rack.start();
    Pending<AtaResult> read = rack.red.ata(rack.disk, AtaCommand.readFpdmaQueued(0, 1));
    rack.domain.runFor(Duration.ofMillis(1));

    AtaResult signature = rack.red.softReset(rack.disk).await();

    assertThat(List.of(signature.error(), signature.count(), (int) signature.lba()))
        .containsExactly(1, 1, 1);
    assertThatThrownBy(read::await).hasMessageContaining("soft reset");
    rack.roundTrip(rack.red, 1);
  }

  @Test
  void theDeviceWinsACollisionOfXRdy() {
    rack.start();
    Trace trace = rack.wireAt(rack.red.phy(0));

    IntStream.range(0, 4).forEach(tag -> rack.red.ata(rack.disk, AtaCommand.readFpdmaQueued(0, 1)));
    rack.domain.settle();

    List<Primitive> sent =
        trace.events(event -> event.kind() == TraceEvent.Kind.TRANSMITTED).stream()
            .flatMap(event -> event.primitive().stream())
            .filter(primitive -> primitive != Primitive.SATA_CONT)
            .toList();
    assertThat(sent).containsSequence(Primitive.SATA_X_RDY, Primitive.SATA_R_RDY);
    assertThat(fises(trace)).filteredOn("27"::equals).hasSize(4);
  }

  @Test
  void aModelAddsCommandsByCallbackOrBlocking() {
    rack.diskOptions =
        options ->
            options
                .deviceServer(
                    (disk, builtIn) ->
                        new AtaDeviceServer() {
                          @Override
                          public int dataOutLength(AtaCommand command) {
                            return command.code() == 0x80 ? 512 : 0;
                          }

                          @Override
                          public Pending<AtaResult> execute(AtaCommand command) {
                            return command.code() == 0x80
                                ? disk.scheduler()
                                    .completed(AtaResult.good().withCount(command.dataOut().get(9)))
                                : builtIn.execute(command);
                          }
                        })
                .deviceServer(
                    (disk, inner) ->
                        AtaDeviceServer.blocking(
                            disk.scheduler(),
                            inner,
                            command -> {
                              disk.scheduler().sleep(Duration.ofMillis(20));
                              return inner.execute(command).await();
                            }));
    rack.start();
    byte[] data = new byte[512];
    data[9] = 42;
    Duration before = rack.domain.now();

    assertThat(rack.ata(AtaCommand.of(0x80).withDataOut(data)).count()).isEqualTo(42);

    assertThat(rack.domain.now().minus(before).toMillis()).isEqualTo(20);
    rack.roundTrip(rack.red, 3);
  }

  @Test
  void aCommandThatHangsTimesOutAndTheDiskGoesOn() {
    rack.diskOptions =
        options ->
            options.deviceServer(
                (disk, builtIn) ->
                    command ->
                        command.code() == 0x80
                            ? disk.scheduler().<AtaResult>promise(() -> "a hang").pending()
                            : builtIn.execute(command));
    rack.start();

    assertThatThrownBy(() -> rack.ata(AtaCommand.of(0x80).withTimeout(Duration.ofSeconds(1))))
        .hasMessageContaining("timed out after 1000 ms");
    rack.roundTrip(rack.red, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 32})
  void aDiskOnAnInitiatorPhyWorksAndSurvivesAReset(int queueDepth) {
    Initiator host = rack.domain.addInitiator("host", 2);
    SataDisk disk = rack.domain.addSataDisk("sata", options -> options.queueDepth(queueDepth));
    rack.domain.connect(host.phy(1), disk.phy(0));
    rack.domain.powerOn();
    rack.domain.settle();
    SasAssertions.assertThat(host).hasTrueTopology();
    assertThat(host.sees(disk)).isTrue();

    Pending<Void> write = host.write(disk, 0, Rack.pattern(2_000));
    rack.domain.runFor(Duration.ofNanos(300_000));
    host.phy(1).linkReset();
    write.await();

    assertThat(host.read(disk, 0, 2_000).await()).isEqualTo(Rack.pattern(2_000));
    disk.powerOff();
    assertThatThrownBy(() -> host.read(disk, 0, 1).await())
        .hasMessageContaining("SATA link is down");
    assertThat(host.sees(disk)).isFalse();
  }

  @Test
  void aReadRightAfterPowerOnWaitsForTheDisk() {
    rack.cable();
    Initiator host = rack.domain.addInitiator("host", 1);
    SataDisk direct = rack.domain.addSataDisk("direct");
    rack.domain.connect(host, direct);
    rack.domain.powerOn();

    List<Pending<byte[]>> reads = List.of(host.read(direct, 0, 1), rack.red.read(rack.disk, 0, 1));

    assertThat(reads).allSatisfy(read -> assertThat(read.await()).hasSize(512));
  }

  @Test
  void badOptionsAreRefusedWithTheirCause() {
    Domain domain = rack.domain;
    assertThatThrownBy(() -> domain.addSataDisk("a", options -> options.queueDepth(33)))
        .hasMessageContainingAll("cannot add a", "32 tags");
    assertThatThrownBy(() -> domain.addSataDisk("a", options -> options.capacity(Long.MAX_VALUE)))
        .hasMessageContaining("48 bits");
    assertThatThrownBy(() -> domain.addSataDisk("a", options -> options.identity("é", "")))
        .hasMessageContaining("ASCII");
    assertThatThrownBy(() -> domain.addSataDisk("a", options -> options.receiveRate(0)))
        .hasMessageContaining("bytes a second");
    assertThatThrownBy(() -> domain.addExpander("a", 4, options -> options.affiliations(0)))
        .hasMessageContaining("withoutAffiliations");
  }
}
