package org.sassim.testkit.conformance;

import static java.util.Objects.requireNonNullElse;
import static org.sassim.testkit.conformance.Answer.OVERLAPPED_COMMANDS_ATTEMPTED;
import static org.sassim.testkit.conformance.Answer.OVERLAPPED_TAG_ATTEMPTED;
import static org.sassim.testkit.conformance.LabFrame.COMMAND;
import static org.sassim.testkit.conformance.LabFrame.FUNCTION;
import static org.sassim.testkit.conformance.LabFrame.I_T_NEXUS_RESET;
import static org.sassim.testkit.conformance.LabFrame.RETRY_BITS;
import static org.sassim.testkit.conformance.LabFrame.TASK;
import static org.sassim.testkit.conformance.LabFrame.TLR_DISABLE;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.sassim.domain.Domain;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** The host under test with SAS disks. Cases script how the disk answers reads and writes. */
final class ScsiBench extends HostBench<SasDisk> {
  /** Stands before the disk's device server, for reads and writes alone. */
  private static final class Script {
    final Deque<BiConsumer<ScsiTask, DeviceServer>> next = new ArrayDeque<>();
    BiConsumer<ScsiTask, DeviceServer> usual = (task, server) -> server.execute(task);
    int transfers;

    void execute(ScsiTask task, DeviceServer server) {
      CdbFields fields = CdbFields.of(task.cdb());
      if (fields.isRead() || fields.isWrite()) {
        transfers++;
        requireNonNullElse(next.poll(), usual).accept(task, server);
      } else {
        server.execute(task);
      }
    }
  }

  /** The frames of the host since it was ready. */
  final List<LabFrame> sent;

  private final List<LabFrame> answers;
  private final Script script;
  private int answersChecked;

  private ScsiBench(
      Domain domain, Consumer<InitiatorOptions> firmware, Cabling cabling, Script script) {
    super(
        domain,
        firmware,
        domain.addSasDisk(
            "disk",
            options ->
                options
                    .logicalUnits(2)
                    .transportLayerRetries()
                    .deviceServer((unit, server) -> task -> script.execute(task, server))),
        domain.addSasDisk("neighbour"),
        cabling);
    this.script = script;
    sent = LabFrame.transmittedBy(host);
    answers = LabFrame.transmittedBy(disk);
  }

  static BiFunction<Domain, ProtocolChecker, ScsiBench> of(
      Consumer<InitiatorOptions> firmware, Cabling cabling) {
    return (domain, checker) -> {
      ScsiBench bench = new ScsiBench(domain, firmware, cabling, new Script());
      checker.excuse(bench.disk);
      bench.getReady();
      bench.sent.clear();
      bench.script.transfers = 0;

      return bench;
    };
  }

  static boolean aborts(int function) {
    return function <= I_T_NEXUS_RESET;
  }

  /** Treats one more read or write in a way of its own. */
  void next(BiConsumer<ScsiTask, DeviceServer> treatment) {
    script.next.add(treatment);
  }

  /** Treats all other reads and writes so. */
  void always(BiConsumer<ScsiTask, DeviceServer> treatment) {
    script.usual = treatment;
  }

  static BiConsumer<ScsiTask, DeviceServer> after(Duration time) {
    return (task, server) -> task.delay(time).onSuccess(now -> server.execute(task));
  }

  static BiConsumer<ScsiTask, DeviceServer> refuse(SenseKey key, int code) {
    return (task, server) -> task.fail(Sense.of(key, code));
  }

  /**
   * Expects a write to end though it always gets this answer. The answers come slowly, which keeps
   * the case short for a driver that tries again at once.
   */
  void expectEndOf(BiConsumer<ScsiTask, DeviceServer> answer) {
    always((task, server) -> task.delay(BRIEFLY).onSuccess(now -> answer.accept(task, server)));
    write().endsWithin(PATIENCE_WITH_ANSWERS);
  }

  /** How many reads and writes have reached the device server. */
  int transfers() {
    return script.transfers;
  }

  /** The disk then does without transport layer retries, as any target may. */
  void turnRetriesOff() {
    toDisk.onFrame(COMMAND).always().rewrite(RETRY_BITS, TLR_DISABLE);
  }

  /** A write has all its data by then, so that it can land without a word to the host. */
  @Override
  Held holdNext() {
    Held held = new Held(this);
    next(
        (task, server) -> {
          CdbFields fields = CdbFields.of(task.cdb());
          if (fields.isWrite()) {
            task.receiveData((int) fields.blocks() * disk.blockSize())
                .onSuccess(data -> hold(held, task, server));
          } else {
            hold(held, task, server);
          }
        });
    return held;
  }

  static void hold(Held held, ScsiTask task, DeviceServer server) {
    held.arrive(() -> server.execute(task));
    task.ended().onSuccess(ended -> held.abort());
  }

  @Override
  boolean isReset(WireFrame frame) {
    return frame.kind() == WireFrame.Kind.SSP
        && frame.byteAt(0) == TASK
        && aborts(frame.byteAt(FUNCTION));
  }

  @Override
  void checkDisk() {
    for (; answersChecked < answers.size(); answersChecked++) {
      LabFrame answer = answers.get(answersChecked);
      if (OVERLAPPED_COMMANDS_ATTEMPTED.isIn(answer) || OVERLAPPED_TAG_ATTEMPTED.isIn(answer)) {
        throw new AssertionError(
            "expected no tag that the disk still uses (9.2.1), but it had to send " + answer);
      }
    }
  }
}
