package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

@Checked
class ErrorRecoveryTest {
  private static final ScsiRequest TEST_UNIT_READY = ScsiRequest.testUnitReady();
  private static final ScsiRequest READ = ScsiRequest.read(0, 1, 512);
  private static final byte[] DATA = Frames.randomBytes(512, 1);
  private static final Duration LATENCY = Duration.ofSeconds(1);

  private final Domain domain = CheckedDomains.create();
  private final Expander left = domain.addExpander("left", 4);
  private final Expander right = domain.addExpander("right", 4);
  private Initiator host;
  private Initiator other;
  private SasDisk disk;

  private Frames frames;

  /** Two separate fabrics. The host is in both, and the other initiator in the right one. */
  private void build(Consumer<InitiatorOptions> hostOptions, Consumer<SasDiskOptions> diskOptions) {
    host = domain.addInitiator("host", 2, hostOptions);
    other = domain.addInitiator("other", 1);
    disk =
        domain.addSasDisk(
            "disk", diskOptions.andThen(options -> options.mediaLatency(LATENCY).logicalUnits(2)));
    domain.connect(host, left);
    domain.connect(host, right);
    domain.connect(other, right);
    domain.connect(left, disk);
    domain.connect(right, disk);
    domain.powerOn();
    domain.settle();
    host.write(disk, 0, DATA).await();
    frames = new Frames(domain);
  }

  private void build() {
    build(options -> {}, options -> {});
  }

  private <T> Pending<T> started(Pending<T> operation) {
    domain.runFor(Duration.ofMillis(1));
    return operation;
  }

  private Duration timeOf(Runnable code) {
    Duration start = domain.now();
    code.run();
    return domain.now().minus(start);
  }

  @Test
  void aCommandThatTimesOutIsQueriedAndAborted() {
    build();
    assertThatThrownBy(host.scsi(disk, READ.withTimeout(Duration.ofMillis(250)))::await)
        .hasMessage(
            "host's CDB 28 00 00 00 00 00 00 00 01 00 to disk failed: no status within 0.25 s; aborted by ABORT TASK");
    assertThat(frames.functionsOf(host)).containsExactly("QUERY TASK", "ABORT TASK");
  }

  @Test
  void aReadThatAlwaysTimesOutIsTriedThreeTimes() {
    build(
        options -> options.commandTimeout(Duration.ofSeconds(2)),
        options ->
            options.deviceServer(
                (unit, builtIn) ->
                    task -> {
                      if (task.operationCode() != 0x28) {
                        builtIn.execute(task);
                      }
                    }));
    assertThatThrownBy(host.read(disk, 0, 1)::await)
        .hasMessageEndingWith("no status within 2 s; aborted by ABORT TASK (at attempt 3)");
  }

  @Test
  void escalationStopsAtTheResetThatWorks() {
    build();
    disk.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    assertThat(host.read(disk, 0, 1).await()).isEqualTo(DATA);
    assertThat(frames.functionsOf(host))
        .containsExactly("QUERY TASK", "ABORT TASK", "LOGICAL UNIT RESET");
  }

  @Test
  void theLastStepIsAHardResetThroughTheExpander() {
    build();
    disk.stopAnswering(Cure.HARD_RESET);
    List<Pending<byte[]>> reads =
        IntStream.range(0, 5).mapToObj(i -> host.read(disk.port(0), 0, 1)).toList();
    assertThat(reads).allSatisfy(read -> assertThat(read.await()).isEqualTo(DATA));
    assertThat(frames.functionsOf(host))
        .startsWith("QUERY TASK", "ABORT TASK", "LOGICAL UNIT RESET", "I_T NEXUS RESET")
        .containsOnlyOnce("LOGICAL UNIT RESET");
    assertThat(disk.phy(0).resetReason()).isEqualTo(ResetReason.HARD_RESET);
  }

  @Test
  void aDirectlyAttachedDiskIsHardResetByTheHostsOwnPhy() {
    host =
        domain.addInitiator(
            "host", 1, options -> options.taskManagementTimeout(Duration.ofSeconds(1)));
    disk = domain.addSasDisk("disk");
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    disk.stopAnswering(Cure.HARD_RESET);
    assertThat(timeOf(() -> host.read(disk, 0, 1).await()).toSeconds()).isEqualTo(30 + 4);
  }

  @Test
  void aDeadDiskGetsOneRoundOfResetsAndThenAClearError() {
    build();
    disk.stopAnswering(Cure.NONE);
    for (int round = 0; round < 2; round++) {
      List<Pending<byte[]>> reads =
          IntStream.range(0, 50).mapToObj(i -> host.read(disk.port(0), i, 1)).toList();
      assertThat(reads)
          .allSatisfy(
              read ->
                  assertThatThrownBy(read::await)
                      .hasMessageContainingAll("disk port 0", "no status within 30 s", "gave up"));
    }
    assertThat(frames.functionsOf(host)).containsOnlyOnce("LOGICAL UNIT RESET", "I_T NEXUS RESET");

    disk.resumeAnswering();
    assertThat(host.read(disk, 0, 1).await()).isEqualTo(DATA);
    disk.stopAnswering(Cure.HARD_RESET);
    assertThat(host.read(disk, 0, 1).await()).isEqualTo(DATA);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBroadcastTellsAtOnceOfAnotherHostsHardReset(boolean broadcasts) {
    build(
        options -> {},
        options -> {
          if (broadcasts) {
            options.broadcastAsynchronousEvent();
          }
        });
    Pending<ScsiResult> read = started(host.scsi(disk.port(0), READ));
    other.smp(right, Smp.phyControl(2, PhyOperation.HARD_RESET)).await();

    Duration time =
        timeOf(
            () ->
                assertThatThrownBy(read::await)
                    .hasMessageContaining(
                        broadcasts ? "Broadcast (Asynchronous Event)" : "no status within 30 s"));
    assertThat(time.toSeconds()).isEqualTo(broadcasts ? 0 : 29);
  }

  @Test
  void aBroadcastLeavesLiveCommandsAlone() {
    build();
    Pending<ScsiResult> read = started(host.scsi(disk.port(0), READ));
    left.broadcast(BroadcastType.ASYNCHRONOUS_EVENT);
    assertThat(read.await().data()).isEqualTo(DATA);
    assertThat(frames.functionsOf(host)).containsExactly("QUERY TASK");
  }

  @Test
  void aUnitAttentionRevealsThatEarlierCommandsAreGone() {
    build();
    Pending<ScsiResult> read = started(host.scsi(disk, READ));
    other.manage(disk, TaskFunction.LOGICAL_UNIT_RESET).await();
    assertThat(host.scsi(disk, TEST_UNIT_READY).await().sense().key())
        .isEqualTo(SenseKey.UNIT_ATTENTION);
    assertThat(timeOf(() -> assertThatThrownBy(read::await).hasMessageContaining("(29h/03h)")))
        .isLessThan(Duration.ofMillis(1));
  }

  @ParameterizedTest
  @CsvSource({
    "ABORT_TASK, true, false, false",
    "ABORT_TASK_SET, true, true, false",
    "CLEAR_TASK_SET, true, true, false",
    "LOGICAL_UNIT_RESET, true, true, false",
    "I_T_NEXUS_RESET, true, true, true",
    "QUERY_TASK, false, false, false"
  })
  void aFunctionEndsTheCommandsInItsScope(
      TaskFunction function, boolean named, boolean sameUnit, boolean otherUnit) {
    build();
    host.read(disk, Lun.of(1), 0, 1).await();
    List<Pending<ScsiResult>> reads =
        List.of(
            host.scsi(disk, READ.withTag(7_000)),
            host.scsi(disk, READ),
            started(host.scsi(disk, READ.withLun(Lun.of(1)))));
    Pending<TaskResponse> response = host.manage(disk, function, Lun.ZERO, 7_000);
    Pending<ScsiResult> later = host.scsi(disk, TEST_UNIT_READY);
    response.await();

    assertThat(reads).extracting(Pending::isDone).containsExactly(named, sameUnit, otherUnit);
    assertThat(later.await()).isNotNull();
    for (Pending<ScsiResult> read : reads.stream().filter(Pending::isDone).toList()) {
      assertThatThrownBy(read::await).hasMessageEndingWith("aborted by " + function);
    }
  }

  @Test
  void aTagInUseAndAMissingTagAreRefused() {
    build();
    Pending<ScsiResult> read = host.scsi(disk, READ.withTag(500));
    assertThatThrownBy(() -> host.scsi(disk, READ.withTag(500)))
        .hasMessageContaining("host already uses tag 500");
    assertThatThrownBy(() -> host.manage(disk, TaskFunction.ABORT_TASK))
        .hasMessageContaining("needs a tag");
    assertThat(read.await().isGood()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReadFailsOverToTheOtherFabricUnlessItsPortWasChosen(boolean atTheHost) {
    build();
    Cable cable = (atTheHost ? host : disk).phy(0).cable().orElseThrow();
    Pending<byte[]> anyPath = host.read(disk, 0, 1);
    Pending<byte[]> onePath = started(host.read(disk.port(0), 0, 1));
    cable.unplug();

    assertThat(timeOf(() -> assertThat(anyPath.await()).isEqualTo(DATA)))
        .isLessThan(Duration.ofSeconds(4));
    assertThatThrownBy(onePath::await)
        .hasMessageContainingAll(
            "disk port 0", atTheHost ? "no phy of the port has a link" : "I_T nexus loss");
    cable.plug();
    domain.settle();
    assertThat(host.read(disk.port(0), 0, 1).await()).isEqualTo(DATA);
  }

  /** Recovers with blocking code, and retries once. */
  private static ErrorRecovery model(BiFunction<OutstandingCommand, Trouble, Verdict> code) {
    return new ErrorRecovery() {
      @Override
      public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
        return command.scheduler().compute("recovery", () -> code.apply(command, trouble));
      }

      @Override
      public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
        return attempts.size() == 1 ? Optional.of(Duration.ZERO) : Optional.empty();
      }
    };
  }

  @Test
  void aModelMayGoOnWaiting() {
    List<Trouble> seen = new ArrayList<>();
    build(
        options ->
            options.errorRecovery(
                builtIn ->
                    model(
                        (command, trouble) -> {
                          seen.add(trouble);
                          return Verdict.WAIT;
                        })),
        options -> {});
    assertThat(host.scsi(disk, READ.withTimeout(Duration.ofMillis(300))).await().data())
        .isEqualTo(DATA);
    assertThat(seen).containsExactly(Trouble.TIMEOUT, Trouble.TIMEOUT, Trouble.TIMEOUT);
  }

  @Test
  void aModelMayGoStraightToAReset() {
    build(
        options ->
            options.errorRecovery(
                builtIn ->
                    model(
                        (command, trouble) -> {
                          command.manage(TaskFunction.LOGICAL_UNIT_RESET).await();
                          return Verdict.FAIL;
                        })),
        options -> {});
    disk.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    assertThatThrownBy(host.read(disk, 0, 1)::await).hasMessageContaining("UNIT ATTENTION");
    assertThat(frames.functionsOf(host)).containsExactly("LOGICAL UNIT RESET");
  }

  @Test
  void aModelsExceptionNamesTheDeviceAndTheSeed() {
    build(
        options ->
            options.errorRecovery(
                builtIn ->
                    model(
                        (command, trouble) -> {
                          throw new IllegalStateException("planted");
                        })),
        options -> {});
    assertThatThrownBy(host.scsi(disk, READ.withTimeout(Duration.ofMillis(1)))::await)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host", "seed")
        .hasRootCauseMessage("planted");
  }
}
