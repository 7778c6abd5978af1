package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.domain.scsi.Cure;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskFunction;

/** What a user's code throws comes out with device, time and seed, and spoils nothing. */
class UsersCodeTest {
  private final Domain domain = Domain.create(5);
  private final Initiator host = domain.addInitiator("host", 1);
  private boolean armed;

  @Test
  void aWatcherThatThrowsLeavesTheReadIntact() {
    SasDisk disk = attach(domain.addSasDisk("disk"));
    domain.watch(
        event -> event.transition().filter(step -> step.to().startsWith("ST_TTS2")).isPresent(),
        event -> throwOnce());
    armed = true;
    Pending<byte[]> read = host.read(disk, 0, 8);

    assertNamedAndSeeded(read, "disk");
    assertThat(read.await()).hasSize(4_096);
    assertThat(domain.now()).isLessThan(Duration.ofSeconds(1));
  }

  @Test
  void aWatcherMayCutThePowerAtAnyTransition() {
    SasDisk disk = attach(domain.addSasDisk("disk"));
    for (int nth = 1; nth < 40; nth++) {
      int[] left = {nth};
      try (Watch unused =
          domain.watch(
              TraceFilter.ALL.at(disk).kinds(TraceEvent.Kind.TRANSITION),
              event -> {
                if (--left[0] == 0) {
                  disk.powerOff();
                  disk.powerOn();
                }
              })) {
        assertThat(host.read(disk, 0, 8).await()).hasSize(4_096);
        domain.settle();
      }
    }
  }

  @Test
  void aDataSourceThatThrowsCostsOnlyItsCommand() {
    int bytes = 600 * 1_024;
    ScsiTask.DataSource source =
        (offset, into, at, length) -> {
          if (offset > 300_000) {
            throwOnce();
          }
          Arrays.fill(into, at, at + length, (byte) (offset / 1_024));
        };
    SasDisk disk =
        attach(
            domain.addSasDisk(
                "disk",
                options ->
                    options.deviceServer(
                        (unit, builtIn) ->
                            task ->
                                task.sendData(bytes, source).onSuccess(sent -> task.complete()))));
    ScsiRequest vendor = ScsiRequest.of(0xC0, 0, 0, 0, 0, 0).withDataIn(bytes);
    host.scsi(disk, vendor).await(); // The unit attention of power on.
    armed = true;

    assertNamedAndSeeded(host.scsi(disk, vendor), "disk");

    byte[] data = host.scsi(disk, vendor).await().data();
    assertThat(data).hasSize(bytes);
    for (int offset = 0; offset < bytes; offset += 512) {
      assertThat(data[offset]).isEqualTo((byte) (offset / 1_024));
    }
  }

  @Test
  void anAtaServerThatThrowsLeavesTheLinkIntact() {
    SataDisk disk =
        attach(
            domain.addSataDisk(
                "sata",
                options ->
                    options.deviceServer(
                        (own, builtIn) ->
                            command -> {
                              throwOnce();
                              return builtIn.execute(command);
                            })));
    host.read(disk, 0, 1).await();
    armed = true;

    assertNamedAndSeeded(host.read(disk, 0, 1), "sata");
    assertThat(host.read(disk, 1, 1).await()).hasSize(512);
  }

  @Test
  void aRecoveryWhoseFunctionGetsNoAnswerCountsAsFail() {
    ErrorRecovery blocking =
        new ErrorRecovery() {
          @Override
          public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
            return command
                .scheduler()
                .compute(
                    "recovery",
                    () -> {
                      command.manage(TaskFunction.LOGICAL_UNIT_RESET).await();
                      return Verdict.WAIT;
                    });
          }

          @Override
          public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
            return Optional.empty();
          }
        };
    Initiator own = domain.addInitiator("own", 1, o -> o.errorRecovery(builtIn -> blocking));
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(own, disk);
    domain.powerOn();
    domain.settle();
    disk.stopAnswering(Cure.HARD_RESET);

    assertThatThrownBy(own.read(disk, 0, 1)::await)
        .isInstanceOf(OperationFailedException.class)
        .hasMessageContaining("its recovery failed");
  }

  @Test
  void aClosedDomainTakesNothingNew() {
    SasDisk disk = attach(domain.addSasDisk("disk"));
    SasDisk spare = domain.addSasDisk("spare");
    domain.close();

    for (Runnable call :
        List.<Runnable>of(
            () -> domain.addSasDisk("late"),
            () -> domain.connect(disk, spare),
            () -> host.read(disk, 0, 1),
            domain::powerOn)) {
      assertThatThrownBy(call::run).hasMessage("the domain is closed");
    }
    assertThat(host.sees(disk)).isTrue();
  }

  private <D extends Device> D attach(D disk) {
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    return disk;
  }

  private void throwOnce() {
    if (armed) {
      armed = false;
      throw new ArithmeticException("mine");
    }
  }

  private static void assertNamedAndSeeded(Pending<?> operation, String device) {
    assertThatThrownBy(operation::await)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(device, "mine", " us, seed 5");
  }
}
