package org.sassim.testkit.conformance;

import static org.sassim.testkit.conformance.Answer.BUSY;
import static org.sassim.testkit.conformance.Answer.DATA_OFFSET_ERROR;
import static org.sassim.testkit.conformance.Answer.GOOD;
import static org.sassim.testkit.conformance.Answer.INFORMATION_UNIT_TOO_SHORT;
import static org.sassim.testkit.conformance.Answer.INVALID_FRAME;
import static org.sassim.testkit.conformance.Answer.TASK_SET_FULL;
import static org.sassim.testkit.conformance.Answer.TOO_MUCH_WRITE_DATA;
import static org.sassim.testkit.conformance.LabFrame.ABORT_TASK;
import static org.sassim.testkit.conformance.LabFrame.ADDITIONAL_CDB_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.CDB;
import static org.sassim.testkit.conformance.LabFrame.DATA;
import static org.sassim.testkit.conformance.LabFrame.DATAPRES;
import static org.sassim.testkit.conformance.LabFrame.DATA_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.MOST_DATA;
import static org.sassim.testkit.conformance.LabFrame.REQUESTED_OFFSET;
import static org.sassim.testkit.conformance.LabFrame.RESERVED_TYPE;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.RETRY_DATA_FRAMES;
import static org.sassim.testkit.conformance.LabFrame.SENSE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.STATUS;
import static org.sassim.testkit.conformance.LabFrame.TLR_DISABLE;
import static org.sassim.testkit.conformance.LabFrame.TRANSFER_TAG;
import static org.sassim.testkit.conformance.LabFrame.WRITE_DATA_LENGTH;
import static org.sassim.testkit.conformance.LabFrame.XFER_RDY;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * The frames that an SSP target sends (9.2.1 to 9.2.3), and what it makes of wrong ones (9.2.5.3).
 */
final class TargetFrameCases {
  private static final int RESPONSE_UNIT = 24;

  private TargetFrameCases() {}

  static void addTo(Cases<TargetBench> cases) {
    LabFrame command = TargetBench.probe();
    List<Row<LabFrame>> malformed =
        List.of(
            new Row<>("a COMMAND frame without a whole LUN", command.cutTo(4)),
            new Row<>("a COMMAND frame without a whole CDB", command.cutTo(24)),
            new Row<>(
                "a COMMAND frame with a wrong ADDITIONAL CDB LENGTH",
                command.with(ADDITIONAL_CDB_LENGTH, 1, 4)),
            new Row<>("a TASK frame that is too short", LabFrame.task(ABORT_TASK, 0).cutTo(16)));
    cases
        .add(
            "9.2.1",
            "takes any tag, and takes it again after its command",
            TargetFrameCases::anyTag)
        .add("9.2.1", "keeps the tags of two initiators apart", TargetFrameCases::twoInitiators)
        .add("9.2.1", "turns retries off if TLR CONTROL is 10b", TargetFrameCases::retriesOff)
        .add(
            "9.2.2.1",
            "ignores the bytes that follow the CDB",
            bench -> bench.host.begin(command.with(CDB + 12, 4, -1)).expect(GOOD))
        .add("9.2.2.3", "asks for all write data, in order", TargetFrameCases::writeOrder)
        .add(
            "9.2.2.4",
            "sends all read data, in order, before the status",
            TargetFrameCases::readOrder)
        .add("9.2.2.4", "takes write data in frames of any size", TargetFrameCases::smallFrames)
        .add(
            "9.2.2.5.2",
            "sends GOOD status without other data",
            bench -> expectForm(bench.host.begin(command), 0))
        .add(
            "9.2.2.5.3",
            "answers a TASK frame with four bytes of response data",
            bench -> expectForm(bench.host.manage(ABORT_TASK, 0), 1))
        .add(
            "9.2.2.5.4",
            "sends sense data with CHECK CONDITION",
            bench -> expectForm(bench.host.begin(TargetCommandCases.unknownCommand()), 2))
        .add("9.2.3.1", "keeps the data of two writes apart", TargetFrameCases::twoWrites)
        .add(
            "9.2.5.3",
            "discards frames of a type that is not for a target",
            TargetFrameCases::wrongTypes)
        .addEach(
            "9.2.5.3",
            "answers %s with INVALID FRAME",
            malformed,
            (bench, frame) -> bench.host.begin(frame).expect(INVALID_FRAME))
        .add(
            "9.2.5.3",
            "discards write data for which it has not asked",
            TargetFrameCases::unaskedData)
        .add(
            "9.2.5.3",
            "discards write data with a wrong transfer tag",
            TargetFrameCases::wrongTransferTag)
        .add(
            "9.2.5.3",
            "ends a write whose data has a gap, if retries are off",
            TargetFrameCases::gap)
        .add("9.2.5.3", "ends a write that gets too much data", TargetFrameCases::tooMuchData)
        .add("9.2.5.3", "ends a write that gets an empty DATA frame", TargetFrameCases::emptyData);
  }

  private static void anyTag(TargetBench bench) {
    for (int tag : new int[] {0x0000, 0x8000, 0xFFFF, 0xFFFF}) {
      bench.finish(bench.host.begin(bench.write(), tag));
    }
  }

  private static void twoInitiators(TargetBench bench) {
    ScriptedInitiator other = bench.other();
    Dialogue write = bench.heldWrite(bench.host);
    Dialogue twin = other.begin(TargetBench.probe(), write.tag());
    bench.domain.runFor(Duration.ofNanos(100_000));
    bench.finish(write);
    twin.expect(GOOD, BUSY, TASK_SET_FULL);
  }

  private static void retriesOff(TargetBench bench) {
    Dialogue write = bench.host.begin(bench.write().withRetryBits(TLR_DISABLE));
    write.serve(bench.newData).skipAfter(INVALID_FRAME).expect(GOOD);
    write.check(
        write.frames.stream().noneMatch(frame -> frame.has(RETRY_DATA_FRAMES)),
        "RETRY DATA FRAMES to be zero");
  }

  private static void writeOrder(TargetBench bench) {
    Dialogue write = bench.host.begin(bench.write());
    bench.finish(write);
    int offset = 0;
    for (LabFrame frame : write.frames(XFER_RDY)) {
      write.check(frame.unit().length == 12, "12 bytes in each XFER_RDY frame");
      write.check(offset % 4 == 0, "only the last XFER_RDY frame to ask for a part of a dword");
      write.check(frame.get(REQUESTED_OFFSET, 4) == offset, "a REQUESTED OFFSET of " + offset);
      offset += frame.get(WRITE_DATA_LENGTH, 4);
    }
    write.check(offset == bench.newData.length, "requests for " + bench.newData.length + " bytes");
  }

  private static void readOrder(TargetBench bench) {
    Dialogue read = bench.host.begin(bench.read()).expect(GOOD);
    int offset = 0;
    for (LabFrame frame : read.frames(DATA)) {
      read.check(offset % 4 == 0, "fill bytes only in the last DATA frame");
      read.check(frame.get(DATA_OFFSET, 4) == offset, "a DATA OFFSET of " + offset);
      read.check(frame.unit().length > 0, "data in each DATA frame");
      offset += frame.unit().length;
    }
    Blocks.expect(bench.oldData, "the last write", read.dataIn());
  }

  private static void smallFrames(TargetBench bench) {
    bench.host.begin(bench.write()).serve(bench.newData, 300).expect(GOOD);
    bench.expectMedium(bench.newData);
  }

  private static void expectForm(Dialogue dialogue, int present) {
    LabFrame frame = dialogue.response();
    int sense = frame.get(SENSE_DATA_LENGTH, 4);
    int responseData = present == 1 ? 4 : 0;
    dialogue.check(frame.get(DATAPRES, 1) == present, "a DATAPRES of " + present);
    dialogue.check(
        frame.get(STATUS, 1) == (present == 2 ? 2 : 0),
        present == 2 ? "CHECK CONDITION" : "a STATUS of zero");
    dialogue.check(
        present == 2 ? sense > 0 : sense == 0, "a SENSE DATA LENGTH only with sense data");
    dialogue.check(
        frame.get(RESPONSE_DATA_LENGTH, 4) == responseData,
        "a RESPONSE DATA LENGTH of " + responseData);
    int length = RESPONSE_UNIT + responseData + sense;
    dialogue.check(frame.unit().length == length, "an information unit of " + length + " bytes");
  }

  private static void twoWrites(TargetBench bench) {
    Dialogue first = bench.heldWrite(bench.host);
    Dialogue second = bench.host.begin(TargetBench.write(bench.blocks, bench.blocks));
    byte[] data = Blocks.pattern(3, bench.newData.length);
    second.serve(data);
    bench.domain.runFor(Duration.ofNanos(100_000));
    bench.finish(first);
    second.skipAfter(BUSY, TASK_SET_FULL).expect(GOOD);
    Blocks.expect(
        data,
        "the second write",
        bench.host.begin(TargetBench.read(bench.blocks, bench.blocks)).expect(GOOD).dataIn());
  }

  private static void wrongTypes(TargetBench bench) {
    expectDiscarded(bench, bench.host.begin(LabFrame.of(XFER_RDY, new byte[12])));
    expectDiscarded(bench, bench.host.begin(LabFrame.of(RESPONSE, new byte[RESPONSE_UNIT])));
    expectDiscarded(bench, bench.host.begin(TargetBench.probe().with(0, 1, RESERVED_TYPE)));
  }

  private static void unaskedData(TargetBench bench) {
    LabFrame data = LabFrame.of(DATA, Arrays.copyOf(bench.newData, 512));
    expectDiscarded(bench, bench.host.begin(data));
    Dialogue ended = bench.host.begin(bench.write()).serve(bench.oldData).expect(GOOD);
    expectDiscarded(
        bench, bench.host.begin(ended.dataFrame(ended.xferRdy(), 0, data.unit()), ended.tag()));
  }

  private static void expectDiscarded(TargetBench bench, Dialogue stray) {
    bench.pause();
    stray.check(stray.frames.isEmpty(), "no answer");
    bench.expectMedium(bench.oldData);
  }

  /** Only a target with retries is bound to use its transfer tags (9.2.4.1). */
  private static void wrongTransferTag(TargetBench bench) {
    Dialogue write = bench.host.begin(bench.write().withRetryBits(bench.tlrControl(true)));
    LabFrame xferRdy = write.xferRdy();
    LabFrame wrong = xferRdy.with(TRANSFER_TAG, 2, xferRdy.get(TRANSFER_TAG, 2) ^ 0x5555);
    bench.host.send(write.dataFor(wrong, bench.oldData, MOST_DATA));
    bench.finish(write);
  }

  private static void gap(TargetBench bench) {
    Dialogue write = bench.host.begin(bench.write().withRetryBits(bench.tlrControl(false)));
    bench.host.send(List.of(write.dataFrame(write.xferRdy(), 4, new byte[4])));
    write.expect(DATA_OFFSET_ERROR);
  }

  private static void tooMuchData(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    List<LabFrame> frames = write.dataFor(write.xferRdy(), bench.newData, 512);
    LabFrame last = frames.remove(frames.size() - 1);
    frames.add(
        write.dataFrame(
            write.xferRdy(),
            last.get(DATA_OFFSET, 4),
            Arrays.copyOf(last.unit(), last.unit().length + 4)));
    bench.host.send(frames);
    write.expect(TOO_MUCH_WRITE_DATA);
  }

  private static void emptyData(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    bench.host.send(List.of(write.dataFrame(write.xferRdy(), 0, new byte[0])));
    write.expect(INFORMATION_UNIT_TOO_SHORT);
  }
}
