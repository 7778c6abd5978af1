package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** Task management for a SATA disk, which its initiator carries out. */
class TranslatedTasksTest {
  private static final ScsiRequest READY = ScsiRequest.of(0, 0, 0, 0, 0, 0);

  private final Rack rack = new Rack();

  private void start(int queueDepth) {
    rack.diskOptions = options -> options.queueDepth(queueDepth).mediaLatency(Duration.ofMillis(5));
    rack.start();
    rack.red.scsi(rack.disk, READY).await();
  }

  @AfterEach
  void verify() {
    rack.verify();
  }

  private Pending<ScsiResult> write(int block) {
    return rack.red.scsi(
        rack.disk,
        ScsiRequest.of(0x2A, 0, 0, 0, 0, block, 0, 0, 1, 0)
            .withDataOut(Rack.pattern(1))
            .withTag(block));
  }

  private ResponseCode manage(TaskFunction function, int tag) {
    return rack.red.manage(rack.disk, function, Lun.ZERO, tag).await().code();
  }

  private static void assertAborted(Pending<?> command) {
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(command::await)
        .matches(failure -> failure.kind() == Failure.Kind.ABORTED);
  }

  /** Whenever it comes, the others succeed, and the medium stays as it was at the response. */
  @Property(tries = 60)
  void abortTaskEndsOneCommandAlone(
      @ForAll @IntRange(max = 2) int depth,
      @ForAll @IntRange(max = 3) int victim,
      @ForAll @IntRange(max = 22) int logOfNanos) {
    start(depth);
    List<Pending<ScsiResult>> writes = IntStream.range(0, 4).mapToObj(this::write).toList();
    rack.domain.runFor(Duration.ofNanos(1L << logOfNanos));
    assertThat(manage(TaskFunction.QUERY_TASK, victim)).isEqualTo(ResponseCode.FUNCTION_SUCCEEDED);

    assertThat(manage(TaskFunction.ABORT_TASK, victim)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    byte[] atResponse = rack.disk.medium().read(victim, 1);

    assertThat(manage(TaskFunction.QUERY_TASK, victim)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    rack.verify();
    for (int block = 0; block < writes.size(); block++) {
      assertThat(rack.disk.medium().read(block, 1))
          .isEqualTo(block == victim ? atResponse : Rack.pattern(1));
      if (block == victim) {
        assertAborted(writes.get(block));
      } else {
        assertThat(writes.get(block).await().isGood()).isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ABORT_TASK_SET, 0",
    "CLEAR_TASK_SET, 0",
    "LOGICAL_UNIT_RESET, 0x162903",
    "I_T_NEXUS_RESET, 0x162907"
  })
  void aFunctionForAllCommandsEndsThemAndMayLeaveAUnitAttention(
      TaskFunction function, int attention) {
    start(1);
    List<Pending<ScsiResult>> writes = List.of(write(0), write(1));
    rack.domain.runFor(Duration.ofMillis(1));
    assertThat(manage(TaskFunction.QUERY_TASK_SET, 0)).isEqualTo(ResponseCode.FUNCTION_SUCCEEDED);

    assertThat(manage(function, 0)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);

    writes.forEach(TranslatedTasksTest::assertAborted);
    assertThat(
            rack.red
                .manage(rack.disk, TaskFunction.QUERY_ASYNCHRONOUS_EVENT)
                .await()
                .additionalInformation())
        .isEqualTo(attention);
    assertThat(rack.red.scsi(rack.disk, READY).await().sense().additionalCode())
        .isEqualTo(attention & 0xFFFF);
    assertThat(rack.red.scsi(rack.disk, READY).await().isGood()).isTrue();
    assertThat(rack.red.read(rack.disk, 1, 1).await()).as("the write that waited").containsOnly(0);
  }

  @ParameterizedTest
  @EnumSource(Cure.class)
  void aResetCuresWhatSrstOrALinkResetDoes(Cure cure) {
    start(32);
    rack.disk.stopAnswering(cure);
    Pending<ScsiResult> stuck = write(0);
    rack.domain.runFor(Duration.ofMillis(10));

    Pending<TaskResponse> reset = rack.red.manage(rack.disk, TaskFunction.LOGICAL_UNIT_RESET);

    assertAborted(stuck);
    if (cure == Cure.LOGICAL_UNIT_RESET || cure == Cure.HARD_RESET) {
      assertThat(reset.await().code()).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
      rack.roundTrip(rack.red, 1);
    } else {
      assertThatThrownBy(reset::await).isInstanceOf(OperationFailedException.class);
      assertThat(rack.disk.isAnswering()).isFalse();
    }
  }

  @Test
  void whatTheTranslationLacksIsSaid() {
    start(32);

    assertThat(manage(TaskFunction.CLEAR_ACA, 0)).isEqualTo(ResponseCode.FUNCTION_NOT_SUPPORTED);
    assertThat(
            rack.red.manage(rack.disk, TaskFunction.LOGICAL_UNIT_RESET, Lun.of(1)).await().code())
        .isEqualTo(ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER);
    assertThat(
            rack.red
                .scsi(
                    rack.disk, ScsiRequest.of(3, 0, 0, 0, 18, 0).withLun(Lun.of(1)).withDataIn(18))
                .await()
                .data()[12])
        .isEqualTo((byte) 0x25);
  }
}
