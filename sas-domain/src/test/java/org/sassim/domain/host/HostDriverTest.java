package org.sassim.domain.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.smp.Smp;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;

/** The built-in driver with parts of it replaced, and what its callers hear. */
class HostDriverTest {
  private final Domain domain = Domain.create();
  private final List<String> log = new ArrayList<>();
  private final Expander jbod = domain.addExpander("jbod", 6);
  private final SasDisk sas = domain.addSasDisk("sas");
  private final SataDisk sata =
      domain.addSataDisk("sata", options -> options.mediaLatency(Duration.ofMillis(1)));

  @Test
  void readsGoThroughAnOverridingScsiAndTheTranslationThroughAnOverridingAta() {
    Initiator host =
        bringUp(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                            log.add("SCSI %02X".formatted(request.cdb()[0]));
                            return super.scsi(target, request);
                          }

                          @Override
                          public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
                            log.add("ATA %02X".formatted(command.code()));
                            return adapter.ata(routeTo(target), command);
                          }
                        }));

    host.read(sata, 0, 1).await();

    assertThat(log).containsExactly("SCSI 25", "ATA EC", "SCSI 28", "ATA 60");
  }

  @Test
  void aRequestThatADriverNeverEndsFailsWithThePower() {
    Initiator host =
        bringUp(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                            return adapter.scheduler().<ScsiResult>promise(() -> "never").pending();
                          }
                        }));
    Pending<byte[]> read = host.read(sas, 0, 1);

    host.powerOff();

    assertThat(failureOf(read).kind()).isEqualTo(Failure.Kind.POWER_LOST);
  }

  @Test
  void anAtaRecoveryHearsOfATimeoutAndNothingActsBeneathIt() {
    Initiator host =
        bringUp(
            options ->
                options
                    .commandTimeout(Duration.ofMillis(100))
                    .ataRecovery(
                        builtIn ->
                            incident -> {
                              log.add(incident.cause() + " " + incident.commands());
                              sata.setSpindleStuck(false);
                              return incident
                                  .resetLink()
                                  .onSuccess(done -> incident.commands().forEach(incident::retry));
                            }));
    host.ata(sata, AtaCommand.standbyImmediate()).await();
    sata.setSpindleStuck(true);
    Trace trace = domain.trace(TraceFilter.WIRE.at(host));

    AtaResult result = host.ata(sata, AtaCommand.readDmaExt(7, 1)).await();

    assertThat(result.data()).hasSize(512);
    assertThat(log).containsExactly("TIMEOUT [READ DMA EXT of 1 block at 7]");
    assertThat(trace.events()).noneMatch(event -> event.text().contains("SRST"));
  }

  @Test
  void anAtaRecoveryThatSkipsTheLogLeavesTheDiskStopped() {
    Initiator host =
        bringUp(
            options ->
                options.ataRecovery(
                    builtIn -> incident -> incident.scheduler().delay(Duration.ZERO)));
    sata.damageBlock(1);

    assertThat(failureOf(host.ata(sata, AtaCommand.readFpdmaQueued(1, 1))).kind())
        .isEqualTo(Failure.Kind.ABORTED);
    assertThat(host.ata(sata, AtaCommand.readFpdmaQueued(2, 1)).await().isGood()).isFalse();
  }

  @Test
  void aFailedAtaRecoveryFailsWhatWaitsForGood() {
    Initiator host =
        bringUp(
            options ->
                options.ataRecovery(
                    builtIn ->
                        incident ->
                            incident
                                .scheduler()
                                .compute(
                                    "recovery",
                                    () ->
                                        incident
                                            .scheduler()
                                            .<Void>promise(() -> "luck")
                                            .pending()
                                            .timeout(Duration.ofMillis(1))
                                            .await())));
    sata.damageBlock(1);
    host.ata(sata, AtaCommand.readFpdmaQueued(1, 1));

    Failure waiting = failureOf(host.ata(sata, AtaCommand.flushCache())).failure();

    assertThat(waiting.kind()).isEqualTo(Failure.Kind.TIMED_OUT);
    assertThat(waiting.isFinal()).isTrue();
  }

  @Test
  void withoutDiscoveryASataDiskIsKnownByItsReject() {
    Initiator host =
        bringUp(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public void start() {}
                        }));
    Trace rejects =
        domain.trace(
            TraceFilter.WIRE
                .at(host)
                .and(
                    event ->
                        event
                            .primitive()
                            .equals(Optional.of(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED))));

    assertThat(host.read(Target.at(sata.sasAddress()), 0, 1).await()).hasSize(512);
    assertThat(host.read(sata, 0, 1).await()).hasSize(512);

    assertThat(host.sees(sata)).isFalse();
    assertThat(rejects.events()).hasSize(1);
  }

  @Test
  void everyProtocolTellsAZoneViolationFromANexusLoss() {
    Initiator host = bringUp(options -> {});
    Initiator admin = domain.addInitiator("admin", 1);
    Expander far = domain.addExpander("far", 2, ExpanderOptions::withoutZoning);
    domain.connect(admin, jbod);
    domain.connect(jbod, far);
    domain.settle();
    Supplier<List<Pending<?>>> requests =
        () ->
            List.of(
                host.read(sas, 0, 1),
                host.manage(sas, TaskFunction.QUERY_TASK_SET),
                host.read(sata, 0, 1),
                host.ata(sata, AtaCommand.flushCache()),
                host.softReset(sata),
                host.smp(far, Smp.reportGeneral()));

    Stream.of(sas, sata, far).forEach(Device::powerOff);
    domain.settle();
    assertFailures(requests.get(), Failure.Kind.NEXUS_LOSS, Primitive.OPEN_REJECT_NO_DESTINATION);

    domain.powerOn();
    domain.settle();
    admin.zone(zones -> zones.allow(admin, sas, sata, far)).await();
    domain.settle();
    assertFailures(requests.get(), Failure.Kind.REJECTED, Primitive.OPEN_REJECT_ZONE_VIOLATION);
  }

  @Test
  void aBadBlockAHangAndAnAbortHaveTheirKinds() {
    Initiator host = bringUp(options -> {});
    sas.damageBlock(3);
    assertThat(failureOf(host.read(sas, 3, 1)).kind()).isEqualTo(Failure.Kind.REFUSED);

    sas.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    Pending<?> aborted = host.scsi(sas, ScsiRequest.of(0, 0, 0, 0, 0, 0));
    host.manage(sas, TaskFunction.LOGICAL_UNIT_RESET);
    assertThat(failureOf(aborted).kind()).isEqualTo(Failure.Kind.ABORTED);

    sas.stopAnswering(Cure.NONE);
    assertThat(failureOf(host.read(sas, 0, 1)).kind()).isEqualTo(Failure.Kind.TIMED_OUT);
  }

  /** 6 Gbps carries 600 MB/s, and the waits of 32 commands overlap. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anNcqQueueIsRefilledAsCommandsEnd(boolean direct) {
    Initiator host = domain.addInitiator("host", 1);
    SataDisk slow =
        domain.addSataDisk("slow", options -> options.mediaLatency(Duration.ofMillis(4)));
    if (!direct) {
      domain.connect(host, jbod);
    }
    domain.connect(direct ? host : jbod, slow);
    domain.powerOn();
    domain.settle();
    for (int slot = 0; slot < 32; slot++) {
      readForEver(host, slow);
    }
    domain.runFor(Duration.ofMillis(20));
    log.clear();

    domain.runFor(Duration.ofMillis(50));

    assertThat(log.size() * 131_072L / 50_000).isBetween(520L, 600L);
  }

  private void readForEver(Initiator host, Disk disk) {
    host.read(disk, 0, 256)
        .onSuccess(
            data -> {
              log.add("read");
              readForEver(host, disk);
            });
  }

  private Initiator bringUp(Consumer<InitiatorOptions> options) {
    Initiator host = domain.addInitiator("host", 1, options);
    Stream.of(host, sas, sata).forEach(device -> domain.connect(jbod, device));
    domain.powerOn();
    domain.settle();
    return host;
  }

  private static void assertFailures(
      List<Pending<?>> requests, Failure.Kind kind, Primitive reject) {
    assertThat(requests)
        .map(HostDriverTest::failureOf)
        .allSatisfy(
            failure -> {
              assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
              assertThat(failure.openReject()).as(failure.getMessage()).contains(reject);
            });
  }

  private static OperationFailedException failureOf(Pending<?> request) {
    return catchThrowableOfType(OperationFailedException.class, request::await);
  }
}
