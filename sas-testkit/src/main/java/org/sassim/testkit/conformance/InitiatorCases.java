package org.sassim.testkit.conformance;

import static com.google.common.base.Verify.verify;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.LabFrame.COMMAND;
import static org.sassim.testkit.conformance.LabFrame.DATA;
import static org.sassim.testkit.conformance.LabFrame.DATAPRES;
import static org.sassim.testkit.conformance.LabFrame.DATA_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.FUNCTION;
import static org.sassim.testkit.conformance.LabFrame.MOST_DATA;
import static org.sassim.testkit.conformance.LabFrame.QUERY_TASK;
import static org.sassim.testkit.conformance.LabFrame.REQUESTED_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE;
import static org.sassim.testkit.conformance.LabFrame.RETRY_BITS;
import static org.sassim.testkit.conformance.LabFrame.SENSE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.TAG;
import static org.sassim.testkit.conformance.LabFrame.TAG_TO_MANAGE;
import static org.sassim.testkit.conformance.LabFrame.TASK;
import static org.sassim.testkit.conformance.LabFrame.TLR_CONTROL;
import static org.sassim.testkit.conformance.LabFrame.TLR_DISABLE;
import static org.sassim.testkit.conformance.LabFrame.TRANSFER_TAG;
import static org.sassim.testkit.conformance.LabFrame.UNIT;
import static org.sassim.testkit.conformance.LabFrame.WRITE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.XFER_RDY;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sassim.domain.InitiatorOptions;
import org.sassim.testkit.wire.JamRule;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.SenseKey;

/** The transport layer of an SSP initiator, and the application client above it (10.2.2). */
final class InitiatorCases {
  private static final String ATTENTION = "good practice (unit attentions)";
  private static final int TOO_MUCH = 32 * HostBench.EXTENT_BYTES;

  /** Longer than an ACK/NAK timeout and what follows it. */
  private static final Duration A_WHILE = Duration.ofMillis(10);

  private InitiatorCases() {}

  static List<Case> all(Consumer<InitiatorOptions> firmware) {
    List<Row<LinkError>> errors = LinkError.rows();
    return new Cases<>(ScsiBench.of(firmware, HostBench.Cabling.EXPANDER))
        .add(
            "9.2.1",
            "uses each tag for one command, whatever its logical unit",
            InitiatorCases::twoUnits)
        .add(
            "9.2.1",
            "does not come round to the tag of a slow command",
            InitiatorCases::slowCommand)
        .add("9.2.1", "does without TLR CONTROL after INVALID FRAME", InitiatorCases::oldTarget)
        .add(
            "9.2.2.1",
            "enables no first burst that the target does not offer",
            InitiatorCases::firstBurst)
        .add(
            "9.2.2.3",
            "serves a write in as many pieces as the target asks for",
            InitiatorCases::pieces)
        .add(
            "9.2.2.4",
            "sends no write data after the TASK frame that aborts it",
            InitiatorCases::dataAfterAbort)
        .add("9.2.3.1", "takes responses in any order", InitiatorCases::anyOrder)
        .add(
            "9.2.4.2",
            "survives a COMMAND frame that gets NAK again and again",
            InitiatorCases::commandRefused)
        .add(
            "9.2.4.2",
            "sends QUERY TASK for a COMMAND frame that is lost",
            InitiatorCases::commandLost)
        .add(
            "9.2.4.2",
            "sends QUERY TASK for one that loses its ACK, and then waits",
            InitiatorCases::commandAckLost)
        .addEach(
            "9.2.4.3",
            "aborts a command though the TASK frame %s",
            errors,
            InitiatorCases::taskStruck)
        .addEach(
            "9.2.4.4.2",
            "completes a write whose XFER_RDY frame %s, if retries are on",
            errors,
            (bench, error) ->
                withRetries(
                    bench, error.strike(bench.fromDisk, bench.toDisk, XFER_RDY, 0), bench.write()))
        .addEach(
            "9.2.4.4.3",
            "survives an XFER_RDY frame that %s, if retries are off",
            errors,
            (bench, error) ->
                withoutRetries(
                    bench, error.strike(bench.fromDisk, bench.toDisk, XFER_RDY, 0), bench::write))
        .addEach(
            "9.2.4.5.2",
            "completes a read whose DATA frame %s, if retries are on",
            errors,
            (bench, error) ->
                withRetries(
                    bench, error.strike(bench.fromDisk, bench.toDisk, DATA, 0), bench.read(1)))
        .addEach(
            "9.2.4.5.2",
            "completes a write whose DATA frame %s, if retries are on",
            errors,
            (bench, error) ->
                withRetries(
                    bench, error.strike(bench.toDisk, bench.fromDisk, DATA, 1), bench.write()))
        .addEach(
            "9.2.4.5.3",
            "survives a read DATA frame that %s, if retries are off",
            errors,
            (bench, error) ->
                withoutRetries(
                    bench,
                    error.strike(bench.fromDisk, bench.toDisk, DATA, 0),
                    () -> bench.read(1)))
        .addEach(
            "9.2.4.5.3",
            "aborts a write whose DATA frame %s, if retries are off",
            errors,
            InitiatorCases::writeDataStruck)
        .addEach(
            "9.2.4.6",
            "completes a write whose RESPONSE frame %s",
            errors,
            InitiatorCases::responseStruck)
        .addEach("10.2.2", "aborts a command that gets %s", wrongFrames(), InitiatorCases::aborts)
        .add(
            "9.2.5.2",
            "discards a RESPONSE frame with an unknown tag",
            bench -> falseStatus(bench, frame -> frame[TAG] ^= 0x40))
        .add(
            "9.2.5.2",
            "takes no status from a RESPONSE frame of a wrong length",
            bench ->
                falseStatus(
                    bench,
                    frame -> {
                      frame[DATAPRES] = 2;
                      frame[SENSE_DATA_LENGTH + 3] = 18;
                    }))
        .add(
            "good practice (short transfers)",
            "does not pass off a short read or write as whole",
            InitiatorCases::underrun)
        .add(ATTENTION, "goes on after a disk's power cycle", InitiatorCases::powerCycle)
        .add(ATTENTION, "repeats a write through several in a row", InitiatorCases::attentions)
        .add(
            ATTENTION,
            "gives up on a disk that has nothing else to say",
            bench -> bench.expectEndOf(ScsiBench.refuse(SenseKey.UNIT_ATTENTION, 0x2A01)))
        .add(
            "4.5",
            "has the target drop the commands of a nexus that was lost",
            RecoveryCases::lostWithAWrite)
        .add(
            "4.5",
            "fails a command that meets an abandon-class OPEN_REJECT, and goes on",
            InitiatorCases::abandoned)
        .list();
  }

  /** Each starts a request, which the disk then answers wrongly. */
  private static List<Row<Function<ScsiBench, HostRequest>>> wrongFrames() {
    return List.of(
        new Row<>(
            "XFER_RDY for a read",
            bench -> {
              bench.next((task, server) -> task.receiveData(512));
              return bench.read(1);
            }),
        new Row<>(
            "XFER_RDY for too much",
            bench -> {
              bench.next((task, server) -> task.receiveData(TOO_MUCH));
              return bench.write();
            }),
        new Row<>(
            "XFER_RDY for nothing",
            bench -> {
              bench.fromDisk.onFrame(XFER_RDY).rewrite(WRITE_DATA_LENGTH, 0, 0, 0, 0);
              return bench.write();
            }),
        new Row<>(
            "XFER_RDY with a wrong offset",
            bench -> {
              bench.fromDisk.onFrame(XFER_RDY).rewrite(REQUESTED_OFFSET, 0, 0, 2, 0, 0, 0, 2, 0);
              return bench.write();
            }),
        new Row<>(
            "read data for a write",
            bench -> {
              bench.next((task, server) -> task.sendData(new byte[512]));
              return bench.write();
            }),
        new Row<>(
            "too much read data",
            bench -> {
              bench.next((task, server) -> task.sendData(new byte[TOO_MUCH]));
              return bench.read(1);
            }),
        new Row<>(
            "read data with a wrong offset",
            bench -> {
              bench.next((task, server) -> task.sendData(new byte[512]));
              bench.fromDisk.onFrame(DATA).rewrite(DATA_OFFSET, 0, 0, 2, 0);
              return bench.read(1);
            }));
  }

  private static void twoUnits(ScsiBench bench) {
    bench.always(ScsiBench.after(Duration.ofMillis(1)));
    Supplier<HostRequest> secondUnit =
        () ->
            new HostRequest(
                bench,
                "the read of LUN 1",
                bench.host.read(bench.disk, Lun.of(1), 0, 1),
                data -> Blocks.expect(new byte[512], "LUN 1", data));
    bench.eventually(secondUnit);
    List<HostRequest> requests = new ArrayList<>(bench.reads(8));
    Stream.generate(secondUnit).limit(8).forEach(requests::add);
    requests.forEach(HostRequest::succeeds);
  }

  /** More commands pass than a byte has values. */
  private static void slowCommand(ScsiBench bench) {
    bench.next(ScsiBench.after(HostBench.BRIEFLY));
    HostRequest slow = bench.read(1);
    for (int count = 0; count < 260; count++) {
      new HostRequest(
              bench, "a read beside a slow one", bench.host.read(bench.disk, 0, 1), data -> {})
          .succeeds();
    }
    slow.succeeds();
  }

  /** A wrong transfer tag makes the disk answer as one of SAS-1.1 does to TLR CONTROL. */
  private static void oldTarget(ScsiBench bench) {
    JamRule refusals =
        bench
            .toDisk
            .onFrame(COMMAND)
            .where(frame -> (frame[RETRY_BITS] & TLR_CONTROL) != 0)
            .always()
            .rewrite(TRANSFER_TAG, 0, 0);
    bench.expectRecovery();
    long before = refusals.hits();
    assumeTrue(before > 0, "the initiator leaves TLR CONTROL zero");
    bench.read(1).succeeds();
    HostBench.check(
        refusals.hits() == before, "TLR CONTROL 00b from then on, but got " + bench.sent);
  }

  private static void firstBurst(ScsiBench bench) {
    HostRequest write = bench.write();
    bench.await("a command", () -> bench.transfers() > 0 || write.hasEnded());
    HostBench.check(
        bench.sent.stream().noneMatch(frame -> frame.is(COMMAND) && frame.get(UNIT + 9, 1) >= 0x80),
        "ENABLE FIRST BURST to be zero, but got " + bench.sent);
    write.succeeds();
  }

  private static void pieces(ScsiBench bench) {
    bench.next(
        (task, server) ->
            task.receiveData(4)
                .then(first -> task.receiveData(1500))
                .onSuccess(second -> server.execute(task)));
    bench.write().succeeds();
  }

  /** The disk discards the TASK frame for its hashed address, so its XFER_RDY frame crosses it. */
  private static void dataAfterAbort(ScsiBench bench) {
    JamRule discards =
        bench
            .toDisk
            .onFrame(TASK)
            .where(frame -> ScsiBench.aborts(frame[FUNCTION] & 0xFF))
            .rewrite(frame -> frame[1] ^= 1);
    Held held = new Held(bench);
    bench.next((task, server) -> ScsiBench.hold(held, task, server));
    HostRequest write = bench.write();
    bench.await("an abort", () -> bench.resets > 0 || write.hasEnded());
    assumeTrue(discards.hits() > 0, "the initiator aborts by no task management function");
    bench.sent.clear();
    held.release();
    bench.domain.runFor(A_WHILE);
    HostBench.check(
        bench.sent.stream().noneMatch(frame -> frame.is(DATA)),
        "no DATA frame, but got " + bench.sent);
  }

  private static void anyOrder(ScsiBench bench) {
    for (int millis : new int[] {3, 1, 4, 2}) {
      bench.next(ScsiBench.after(Duration.ofMillis(millis)));
    }
    bench.reads(4).forEach(HostRequest::succeeds);
  }

  private static void commandRefused(ScsiBench bench) {
    JamRule naks = bench.toDisk.onFrame(COMMAND).always().corrupt();
    bench.write().fails();
    HostBench.check(naks.hits() > 1, "the COMMAND frame once more, but it came once");
    naks.remove();
    bench.expectRecovery();
  }

  private static void commandLost(ScsiBench bench) {
    LinkError.LOST.strike(bench.toDisk, bench.fromDisk, COMMAND, 0);
    bench.write().ends();
    expectQuery(bench);
    bench.expectRecovery();
  }

  private static void commandAckLost(ScsiBench bench) {
    LinkError.ACK_LOST.strike(bench.toDisk, bench.fromDisk, COMMAND, 0);
    bench.next(ScsiBench.after(A_WHILE));
    bench.write().succeeds();
    expectQuery(bench);
    expectOneTransfer(bench);
  }

  private static void expectQuery(ScsiBench bench) {
    int tag = bench.sent.get(0).tag();
    HostBench.check(
        bench.sent.stream()
            .anyMatch(
                frame ->
                    frame.is(TASK)
                        && frame.get(FUNCTION, 1) == QUERY_TASK
                        && frame.get(TAG_TO_MANAGE, 2) == tag),
        "QUERY TASK for tag "
            + tag
            + ", but got "
            + bench.sent.stream().filter(frame -> !frame.is(DATA)).toList());
  }

  private static void expectOneTransfer(ScsiBench bench) {
    HostBench.check(
        bench.transfers() == 1,
        "the command to be executed once, but it was " + bench.transfers() + " times");
  }

  private static void taskStruck(ScsiBench bench, LinkError error) {
    bench.expectNoLateWrite(write -> error.strike(bench.toDisk, bench.fromDisk, TASK, 0));
  }

  private static void withRetries(ScsiBench bench, JamRule error, HostRequest request) {
    request.ends();
    assumeFalse(
        bench.sent.stream()
            .anyMatch(
                frame ->
                    frame.is(COMMAND) && (frame.get(RETRY_BITS, 1) & TLR_CONTROL) == TLR_DISABLE),
        "the initiator turns retries off");
    request.succeeds();
    verify(error.hits() == 1);
    expectOneTransfer(bench);
  }

  private static void withoutRetries(
      ScsiBench bench, JamRule error, Supplier<HostRequest> request) {
    bench.turnRetriesOff();
    request.get().ends();
    verify(error.hits() == 1);
    bench.eventually(request);
  }

  /** The disk asks for one frame and then waits, so only the host can end the command. */
  private static void writeDataStruck(ScsiBench bench, LinkError error) {
    error.strike(bench.toDisk, bench.fromDisk, DATA, 1);
    bench.next((task, server) -> task.receiveData(MOST_DATA));
    aborts(bench, ScsiBench::write);
  }

  private static void responseStruck(ScsiBench bench, LinkError error) {
    error.strike(bench.fromDisk, bench.toDisk, RESPONSE, 1);
    bench.write().succeeds();
    bench.domain.runFor(A_WHILE);
    expectOneTransfer(bench);
    bench.write().succeeds();
  }

  private static void aborts(ScsiBench bench, Function<ScsiBench, HostRequest> start) {
    bench.turnRetriesOff();
    start.apply(bench).ends();
    bench.await(
        "a task management function that aborts the command",
        () -> bench.resets > 0,
        Duration.ofMinutes(1));
    bench.expectRecovery();
  }

  /** The disk writes nothing, and its status is one that the host must not believe. */
  private static void falseStatus(ScsiBench bench, Consumer<byte[]> damage) {
    bench.next(
        (task, server) ->
            task.receiveData(HostBench.EXTENT_BYTES).onSuccess(data -> task.complete()));
    bench.fromDisk.onFrame(RESPONSE).rewrite(damage);
    bench.write().ends();
    bench.expectRecovery();
  }

  private static void underrun(ScsiBench bench) {
    bench.next((task, server) -> task.reply(new byte[512]));
    bench.read(1).ends();
    bench.next((task, server) -> task.receiveData(512).onSuccess(data -> task.complete()));
    bench.write().ends();
  }

  private static void powerCycle(ScsiBench bench) {
    RecoveryCases.cyclePower(bench);
    bench.write().succeeds();
  }

  private static void attentions(ScsiBench bench) {
    for (int code : new int[] {0x2903, 0x2A01, 0x2F00}) {
      bench.next(ScsiBench.refuse(SenseKey.UNIT_ATTENTION, code));
    }
    bench.write().succeeds();
  }

  private static void abandoned(ScsiBench bench) {
    JamRule rejects =
        bench
            .toDisk
            .onOpen()
            .always()
            .rewrite(frame -> frame[4 + 7] ^= 0x40); // In the destination address
    bench.read(1).fails();
    rejects.remove();
    RecoveryCases.replug(bench);
    bench.expectRecovery();
  }
}
