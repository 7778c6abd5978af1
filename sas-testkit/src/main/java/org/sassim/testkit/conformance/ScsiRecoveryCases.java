package org.sassim.testkit.conformance;

import static org.sassim.testkit.conformance.LabFrame.ABORT_TASK;
import static org.sassim.testkit.conformance.LabFrame.FUNCTION;
import static org.sassim.testkit.conformance.LabFrame.RESERVED_FUNCTION;
import static org.sassim.testkit.conformance.LabFrame.TASK;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;

/** What a driver does about the troubles that only a SAS disk has. */
final class ScsiRecoveryCases {
  private static final String STATUS_CODES = "good practice (status codes)";
  private static final String READY = "good practice (spin-up)";
  private static final String FAIL_OVER = "good practice (fail-over)";

  private ScsiRecoveryCases() {}

  static List<Case> all(Consumer<InitiatorOptions> firmware) {
    Cases<ScsiBench> cases = new Cases<>(ScsiBench.of(firmware, HostBench.Cabling.EXPANDER));
    BiConsumer<ScsiTask, DeviceServer> busy = (task, server) -> task.complete(ScsiStatus.BUSY);
    BiConsumer<ScsiTask, DeviceServer> becomingReady = ScsiBench.refuse(SenseKey.NOT_READY, 0x0401);
    List<Row<BiConsumer<ScsiTask, DeviceServer>>> passing =
        List.of(
            new Row<>("BUSY", busy),
            new Row<>("TASK SET FULL", (task, server) -> task.complete(ScsiStatus.TASK_SET_FULL)),
            new Row<>("TASK ABORTED", (task, server) -> task.complete(ScsiStatus.TASK_ABORTED)));
    List<Row<BiConsumer<ScsiTask, DeviceServer>>> lasting =
        List.of(
            new Row<>("BUSY", busy),
            new Row<>(
                "RESERVATION CONFLICT",
                (task, server) -> task.complete(ScsiStatus.RESERVATION_CONFLICT)),
            new Row<>("ABORTED COMMAND", ScsiBench.refuse(SenseKey.ABORTED_COMMAND, 0x4B00)));
    return RecoveryCases.addTo(
            cases,
            ScsiBench.of(firmware, HostBench.Cabling.DIRECT),
            "LOGICAL UNIT RESET",
            "a hard reset")
        .add(
            RecoveryCases.TIMEOUTS,
            "takes another step if ABORT TASK is refused",
            ScsiRecoveryCases::abortRefused)
        .add(
            RecoveryCases.RESETS,
            "survives another host's LOGICAL UNIT RESET",
            bench -> otherHost(bench, TaskFunction.LOGICAL_UNIT_RESET))
        .add(
            RecoveryCases.RESETS,
            "survives another host's CLEAR TASK SET",
            bench -> otherHost(bench, TaskFunction.CLEAR_TASK_SET))
        .add(
            RecoveryCases.RESETS,
            "survives NOTIFY (POWER LOSS EXPECTED)",
            bench -> {
              RecoveryCases.amidRequests(bench, bench.expander::notifyPowerLossExpected);
              bench.expectRecovery();
            })
        .add(
            RecoveryCases.MEDIUM,
            "fails a write that the medium refuses",
            bench ->
                bench.expectEndOf(
                    (task, server) ->
                        task.receiveData(HostBench.EXTENT_BYTES)
                            .onSuccess(data -> task.fail(Sense.of(SenseKey.MEDIUM_ERROR, 0x0C00)))))
        .add(
            "SPC-4 (sense keys)", "takes RECOVERED ERROR for success", ScsiRecoveryCases::recovered)
        .addEach(
            STATUS_CODES,
            "tries a write again after %s",
            passing,
            (bench, answer) -> {
              bench.next(answer);
              bench.write().succeeds();
            })
        .add(
            STATUS_CODES,
            "completes more reads than the task set has room for",
            ScsiRecoveryCases::fullTaskSet)
        .addEach(STATUS_CODES, "fails a write that always gets %s", lasting, ScsiBench::expectEndOf)
        .add(READY, "waits for a disk that is becoming ready", bench -> waits(bench, becomingReady))
        .add(
            READY,
            "waits for one that needs NOTIFY (ENABLE SPINUP)",
            bench -> waits(bench, ScsiBench.refuse(SenseKey.NOT_READY, 0x0411)))
        .add(
            READY,
            "gives up on one that never becomes ready",
            bench -> bench.expectEndOf(becomingReady))
        .on(ScsiBench.of(firmware, HostBench.Cabling.BOTH_PORTS))
        .add(
            FAIL_OVER,
            "completes its reads by the other port when a cable is pulled",
            ScsiRecoveryCases::failOver)
        .add(
            FAIL_OVER,
            "comes back to the first port when the second goes",
            ScsiRecoveryCases::failBack)
        .list();
  }

  private static void abortRefused(ScsiBench bench) {
    bench
        .toDisk
        .onFrame(TASK)
        .where(frame -> frame[FUNCTION] == ABORT_TASK)
        .always()
        .rewrite(FUNCTION, RESERVED_FUNCTION);
    bench.expectNoLateWrite(write -> {});
  }

  private static void otherHost(ScsiBench bench, TaskFunction function) {
    Initiator other = bench.addOtherHost();
    RecoveryCases.amidRequests(bench, () -> other.manage(bench.disk, function).await());
    bench.eventually(bench::write);
  }

  private static void recovered(ScsiBench bench) {
    bench.always(
        (task, server) ->
            task.capture(server)
                .onSuccess(
                    result ->
                        task.answer(
                            new ScsiResult(
                                ScsiStatus.CHECK_CONDITION,
                                0,
                                Sense.of(SenseKey.RECOVERED_ERROR, 0x1701),
                                result.data(),
                                0))));
    bench.read(1).succeeds();
    bench.write().succeeds();
  }

  private static void fullTaskSet(ScsiBench bench) {
    bench.disk.setTaskSetLimit(2);
    bench.disk.setExtraLatency(Duration.ofMillis(1));
    bench.reads(8).forEach(HostRequest::succeeds);
  }

  private static void waits(ScsiBench bench, BiConsumer<ScsiTask, DeviceServer> answer) {
    Duration ready = bench.domain.now().plusSeconds(2);
    bench.always(
        (task, server) ->
            task.delay(Duration.ofMillis(10))
                .onSuccess(
                    now -> {
                      if (bench.domain.now().compareTo(ready) < 0) {
                        answer.accept(task, server);
                      } else {
                        server.execute(task);
                      }
                    }));
    bench.read(1).succeeds();
  }

  /** Pulls the cable by which the first read came. */
  private static void failOver(ScsiBench bench) {
    bench.next(
        (task, server) -> {
          Cable cable = bench.disk.phy(task.port()).cable().orElseThrow();
          bench
              .domain
              .scheduler()
              .delay(Duration.ofNanos(100_000))
              .onSuccess(now -> cable.unplug());
          ScsiBench.after(Duration.ofMillis(5)).accept(task, server);
        });
    bench.reads(4).forEach(HostRequest::succeeds);
    bench.write().succeeds();
  }

  private static void failBack(ScsiBench bench) {
    for (Phy port : bench.disk.phys()) {
      Cable cable = port.cable().orElseThrow();
      cable.unplug();
      bench.pause();
      bench.write().succeeds();
      cable.plug();
      bench.domain.settle();
    }
  }
}
