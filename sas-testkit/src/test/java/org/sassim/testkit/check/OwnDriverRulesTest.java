package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.Smp;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.NcqErrorLog;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;

/** The mistakes of drivers on the bare adapter, each beside its mend. */
class OwnDriverRulesTest {
  private static final Duration TIMEOUT = Duration.ofMillis(20);

  private final Domain domain = Domain.create();
  private final ProtocolChecker checker = ProtocolChecker.watch(domain);
  private final SasDisk sas = domain.addSasDisk("sas");
  private final SataDisk sata =
      domain.addSataDisk(
          "sata", options -> options.badBlocks(9).mediaLatency(Duration.ofMillis(1)));
  private HostAdapter adapter;
  private Initiator host;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTagIsReusedAfterATimeout(boolean aborts) {
    start(/* direct= */ false, builtIn -> builtIn);
    Route route = Route.to(sas.sasAddress());
    ScsiRequest command = ScsiRequest.testUnitReady().withTag(5);
    sas.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    Submission<ScsiResult> hung = adapter.scsi(route, command);
    domain.runFor(TIMEOUT);
    hung.forget();
    if (aborts) {
      adapter.manage(route, 6, TaskFunction.LOGICAL_UNIT_RESET, Lun.ZERO, 5).await();
    }
    adapter.scsi(route, command);

    assertFinds(Rule.TAG_REUSE, !aborts);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTagIsFreeOnceTheHostHearsOrReadsThatTheDiskWasReset(boolean broadcastIsLost) {
    start(/* direct= */ false, builtIn -> builtIn);
    Route route = Route.to(sas.sasAddress());
    ScsiRequest command = ScsiRequest.testUnitReady().withTag(5);
    sas.stopAnswering(Cure.HARD_RESET);
    Submission<ScsiResult> hung = adapter.scsi(route, command);
    domain.runFor(TIMEOUT);
    if (broadcastIsLost) {
      Jammer.on(host.phy(0).cable().orElseThrow())
          .onPrimitive(Primitive.Family.BROADCAST)
          .always()
          .drop();
    }
    sas.phy(0).peer().orElseThrow().hardReset();
    domain.settle();
    if (broadcastIsLost) {
      host.smp(domain.device("jbod"), Smp.reportGeneral()).await();
    }
    hung.forget();
    adapter.scsi(route, command).await();

    checker.verify();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aQueuedCommandFollowsAnNcqError(int variant) {
    boolean readsLog = variant % 2 == 1;
    start(/* direct= */ variant >= 2, builtIn -> builtIn);
    Route route = Route.to(sata.sasAddress());
    assertThat(adapter.ata(route, AtaCommand.readFpdmaQueued(9, 1)).await().isGood()).isFalse();
    if (readsLog) {
      adapter.ata(route, NcqErrorLog.read()).await();
    }
    adapter.ata(route, AtaCommand.readFpdmaQueued(0, 1)).await();

    assertFinds(Rule.NCQ_SEQUENCE, !readsLog);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void anNcqTagIsReusedAfterATimeout(int variant) {
    boolean resets = variant % 2 == 1;
    start(/* direct= */ variant >= 2, builtIn -> builtIn);
    Route route = Route.to(sata.sasAddress());
    AtaCommand command = AtaCommand.readFpdmaQueued(0, 1).withTag(2);
    Submission<AtaResult> slow = adapter.ata(route, command);
    domain.runFor(Duration.ofNanos(200_000));
    slow.forget();
    if (resets) {
      adapter.softReset(route).await();
    }
    adapter.ata(route, command);

    assertFinds(Rule.NCQ_TAG, !resets);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 9})
  void aRejectedCommandIsSentAgainAndAgain(int tries) {
    start(
        /* direct= */ false,
        builtIn ->
            new HostDriver(builtIn) {
              @Override
              public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                Pending<ScsiResult> result = super.scsi(target, request);
                for (int again = 1; again < tries; again++) {
                  result = result.recover(failure -> super.scsi(target, request));
                }
                return result;
              }
            });
    host.zone(zones -> zones.allow(host, sata)).await();
    domain.settle();
    assertThat(catchThrowable(() -> host.scsi(sas, ScsiRequest.testUnitReady()).await()))
        .hasMessageContaining("ZONE VIOLATION");

    assertFinds(Rule.ABANDONED_REQUEST, tries == 9);
  }

  @Test
  void aCallerMayAskAsOftenAsItLikes() {
    start(/* direct= */ false, builtIn -> builtIn);
    host.read(sas, 0, 1).await();
    host.zone(zones -> zones.allow(host, sata)).await();
    domain.settle();
    for (int read = 0; read < 50; read++) {
      assertThat(catchThrowable(() -> host.read(sas, 0, 1).await()))
          .hasMessageContaining("ZONE VIOLATION");
    }
    IntStream.range(0, 1_000).forEach(read -> host.read(sas, 0, 1));
    domain.settle();

    checker.verify();
  }

  @Test
  void aCallerMaySendAnySmpRequestAndTakeItsOwnTagsAgain() {
    start(/* direct= */ false, builtIn -> builtIn);
    Device jbod = domain.device("jbod");
    for (int function = 0; function < 0x100; function++) {
      host.smp(jbod, new byte[] {0x40, (byte) function, (byte) (function % 3), 0}).await();
      host.scsi(sas, ScsiRequest.testUnitReady().withTag(7)).await();
    }
    assertThat(catchThrowable(() -> host.smp(jbod, new byte[] {0x13, 0, 0, 0}).await()))
        .isNotNull();
    host.smp(jbod, new byte[] {0x40, 0, 0, 0}).await();
    adapter.smp(Route.to(jbod.sasAddress()).withConnectionTag(5), Smp.reportGeneral()).await();

    checker.verify();
  }

  private void start(boolean direct, UnaryOperator<HostDriver> driver) {
    host =
        domain.addInitiator(
            "host",
            2,
            options ->
                options.driver(
                    (hardware, builtIn) -> {
                      adapter = hardware;
                      return driver.apply(builtIn);
                    }));
    Expander jbod = domain.addExpander("jbod", 3);
    domain.connect(host, jbod);
    domain.connect(jbod, sas);
    domain.connect(direct ? host : jbod, sata);
    domain.powerOn();
    domain.settle();
  }

  private void assertFinds(Rule rule, boolean expected) {
    domain.runFor(TIMEOUT);
    assertThat(checker.findings())
        .extracting(finding -> finding.device() + " " + finding.rule())
        .isEqualTo(expected ? List.of("host " + rule) : List.of());
  }
}
