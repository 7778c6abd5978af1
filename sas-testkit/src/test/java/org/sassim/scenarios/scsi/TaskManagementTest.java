package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

@Checked
class TaskManagementTest {
  private static final ScsiRequest HELD = cdb("C0 0000000000");
  private static final ScsiRequest FAILING_WITH_NACA = cdb("2800 FFFFFFFF 00 0001 04");

  /** The vendor commands that have reached the device server, which leaves them to the test. */
  private final List<ScsiTask> started = new ArrayList<>();

  private DiskRig rig = rig(options -> {});

  private DiskRig rig(Consumer<SasDiskOptions> choices) {
    return ready(
        options ->
            choices.accept(
                options.deviceServer(
                    (unit, builtIn) ->
                        task -> {
                          if (task.operationCode() == 0xC0) {
                            started.add(task);
                          } else {
                            builtIn.execute(task);
                          }
                        })));
  }

  private void pause() {
    rig.domain.runFor(Duration.ofMillis(1));
  }

  private Pending<ScsiResult> hold(int tag, TaskAttribute attribute) {
    Pending<ScsiResult> pending = rig.send(HELD.withTag(tag).withAttribute(attribute));
    pause();
    return pending;
  }

  private Pending<ScsiResult> holdOther() {
    Pending<ScsiResult> pending = rig.sendOther(HELD);
    pause();
    return pending;
  }

  private ResponseCode manage(TaskFunction function) {
    return rig.host.manage(rig.disk.port(0), function).await().code();
  }

  private ResponseCode manage(TaskFunction function, int tag) {
    return rig.host.manage(rig.disk.port(0), function, Lun.ZERO, tag).await().code();
  }

  private List<Integer> running() {
    pause();
    return started.stream().filter(task -> !task.hasEnded()).map(ScsiTask::tag).toList();
  }

  private void complete(int tag) {
    started.stream().filter(task -> task.tag() == tag).forEach(ScsiTask::complete);
  }

  private static long broadcasts(Trace trace, Phy phy) {
    return trace.events(TraceFilter.ALL.at(phy).kinds(TraceEvent.Kind.TRANSMITTED)).stream()
        .filter(
            event -> event.primitive().equals(Optional.of(Primitive.BROADCAST_ASYNCHRONOUS_EVENT)))
        .count();
  }

  @Test
  void attributesDecideTheOrder() {
    hold(1, TaskAttribute.SIMPLE);
    hold(2, TaskAttribute.SIMPLE);
    hold(3, TaskAttribute.ORDERED);
    hold(4, TaskAttribute.SIMPLE);
    hold(5, TaskAttribute.HEAD_OF_QUEUE);
    assertThat(running()).containsExactly(1, 2, 5);
    complete(1);
    complete(2);
    assertThat(running()).containsExactly(5);
    complete(5);
    assertThat(running()).containsExactly(3);
    manage(TaskFunction.ABORT_TASK, 3);
    assertThat(running()).containsExactly(4);
  }

  @Test
  void aFullTaskSetRefusesByWhetherTheHostHasACommandInIt() {
    rig = rig(options -> options.queueDepth(2));
    hold(1, TaskAttribute.SIMPLE);
    hold(2, TaskAttribute.SIMPLE);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("TASK SET FULL");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("BUSY");
    complete(1);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void queriesAndAbortsConcernOnlyTheirOwnNexus() {
    holdOther();
    int foreign = started.get(0).tag();
    assertThat(manage(TaskFunction.QUERY_TASK, foreign)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    assertThat(manage(TaskFunction.QUERY_TASK_SET)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    hold(100, TaskAttribute.SIMPLE);
    hold(101, TaskAttribute.SIMPLE);
    assertThat(manage(TaskFunction.QUERY_TASK, 100)).isEqualTo(ResponseCode.FUNCTION_SUCCEEDED);
    assertThat(manage(TaskFunction.ABORT_TASK, 100)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    assertThat(running()).containsExactly(foreign, 101);
    assertThat(manage(TaskFunction.QUERY_TASK_SET)).isEqualTo(ResponseCode.FUNCTION_SUCCEEDED);
    assertThat(manage(TaskFunction.ABORT_TASK_SET)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    assertThat(running()).containsExactly(foreign);
    assertThat(rig.host.manage(rig.disk, TaskFunction.ABORT_TASK_SET, Lun.of(7)).await().code())
        .isEqualTo(ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER);
  }

  @Test
  void clearTaskSetTellsTheVictimByUnitAttention() {
    Pending<ScsiResult> victim = holdOther();
    manage(TaskFunction.CLEAR_TASK_SET);
    assertThat(running()).isEmpty();
    assertThat(victim.isDone()).isFalse();
    assertThat(rig.other.manage(rig.disk.port(1), TaskFunction.QUERY_ASYNCHRONOUS_EVENT).await())
        .isEqualTo(new TaskResponse(ResponseCode.FUNCTION_SUCCEEDED, 0x162F00));
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2F/00");
    assertThat(manage(TaskFunction.QUERY_ASYNCHRONOUS_EVENT))
        .isEqualTo(ResponseCode.FUNCTION_COMPLETE);
  }

  @Test
  void withTasTheVictimGetsAStatusInstead() {
    rig.select("0A 0A 00 00 00 40 000000000000");
    rig.runOther(TEST_UNIT_READY);
    Pending<ScsiResult> victim = holdOther();
    manage(TaskFunction.CLEAR_TASK_SET);
    assertThat(outcome(victim.await())).isEqualTo("TASK ABORTED");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void logicalUnitResetReachesEveryHostButOnlyItsUnit() {
    rig = rig(options -> options.logicalUnits(2));
    rig.run(TEST_UNIT_READY.withLun(Lun.of(1)));
    rig.send(HELD.withLun(Lun.of(1)).withTag(200));
    holdOther();
    manage(TaskFunction.LOGICAL_UNIT_RESET);
    assertThat(running()).containsExactly(200);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/29/03");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/29/03");
    assertThat(rig.run(TEST_UNIT_READY.withLun(Lun.of(1)))).isEqualTo("GOOD");
  }

  @Test
  void nexusResetSparesTheOtherHost() {
    hold(100, TaskAttribute.SIMPLE);
    Pending<ScsiResult> spared = holdOther();
    manage(TaskFunction.I_T_NEXUS_RESET);
    started.forEach(ScsiTask::complete);
    assertThat(outcome(spared.await())).isEqualTo("GOOD");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/29/07");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void hardResetIsAnnouncedOnceOnEachPortAndTheOtherHostLearnsAtOnce() {
    rig = rig(options -> options.logicalUnits(3));
    rig.select("19 0E 26 00 07D0 07D0 0000 000000000000");
    rig.runOther(TEST_UNIT_READY);
    Pending<ScsiResult> victim = holdOther();
    Trace trace = rig.domain.trace(TraceFilter.WIRE);
    rig.jbod.phy(1).hardReset();
    rig.domain.runFor(Duration.ofMillis(50));
    assertThat(victim.isDone()).isTrue();
    assertThat(broadcasts(trace, rig.disk.phy(0))).isOne();
    assertThat(broadcasts(trace, rig.disk.phy(1))).isOne();
    assertThat(broadcasts(trace, rig.jbod.phy(0))).isOne();
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/29/02");
  }

  @Test
  void withoutTheBitTheOtherHostIsLeftWaiting() {
    Pending<ScsiResult> victim = holdOther();
    Trace trace = rig.domain.trace(TraceFilter.WIRE);
    rig.jbod.phy(1).hardReset();
    rig.domain.runFor(Duration.ofMillis(50));
    assertThat(running()).isEmpty();
    assertThat(victim.isDone()).isFalse();
    assertThat(broadcasts(trace, rig.disk.phy(1))).isZero();
  }

  @Test
  void eachOtherEventIsAnnouncedOnce() {
    rig = rig(options -> options.broadcastAsynchronousEvent().logicalUnits(2));
    List<Runnable> events =
        List.of(
            () -> rig.select("18 06 16 0000000000"),
            () -> manage(TaskFunction.LOGICAL_UNIT_RESET),
            () -> manage(TaskFunction.I_T_NEXUS_RESET),
            () -> {
              rig.disk.powerOff();
              rig.disk.powerOn();
            });
    for (Runnable event : events) {
      Trace trace = rig.domain.trace(TraceFilter.WIRE);
      event.run();
      rig.domain.settle();
      assertThat(broadcasts(trace, rig.disk.phy(0))).isOne();
      assertThat(broadcasts(trace, rig.disk.phy(1))).isOne();
    }
  }

  @Test
  void aResetReplacesLesserUnitAttentionsAndLaterOnesQueue() {
    rig.select("18 06 16 0000000000");
    manage(TaskFunction.LOGICAL_UNIT_RESET);
    rig.run(TEST_UNIT_READY);
    rig.run("4C 02 40 00 000000 0000 00");
    assertThat(Stream.generate(() -> rig.runOther(TEST_UNIT_READY)).limit(3))
        .containsExactly("06/29/03", "06/2A/02", "GOOD");
  }

  @Test
  void acaFreezesTheTaskSetUntilItsHolderClearsIt() {
    Pending<ScsiResult> blocked = hold(100, TaskAttribute.SIMPLE);
    assertThat(rig.run(FAILING_WITH_NACA)).isEqualTo("05/21/00");
    complete(100);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("ACA ACTIVE");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("BUSY");
    assertThat(rig.run(TEST_UNIT_READY.withAttribute(TaskAttribute.ACA))).isEqualTo("GOOD");
    assertThat(rig.other.manage(rig.disk.port(1), TaskFunction.CLEAR_ACA).await().code())
        .isEqualTo(ResponseCode.FUNCTION_NOT_SUPPORTED);
    assertThat(blocked.isDone()).isFalse();

    assertThat(manage(TaskFunction.CLEAR_ACA)).isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    assertThat(outcome(blocked.await())).isEqualTo("GOOD");
    assertThat(rig.run(TEST_UNIT_READY.withAttribute(TaskAttribute.ACA))).isEqualTo("05/49/00");
  }

  @Test
  void acaEndsWithItsNexus() {
    rig.run(FAILING_WITH_NACA);
    manage(TaskFunction.I_T_NEXUS_RESET);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void aWidePortServesTwoReadsAtOnce() {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 2);
    SasDisk disk = domain.addSasDisk("disk", options -> options.portWidth(2));
    domain.connect(host, disk, 2);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    Duration start = domain.now();
    List.of(host.read(disk, 0, 2048), host.read(disk, 2048, 2048)).forEach(Pending::await);
    // One link needs 1.82 ms for each MiB.
    assertThat(domain.now().minus(start)).isLessThan(Duration.ofMillis(2));
  }
}
