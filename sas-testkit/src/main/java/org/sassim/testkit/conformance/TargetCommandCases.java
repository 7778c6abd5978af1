package org.sassim.testkit.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.Answer.GOOD;
import static org.sassim.testkit.conformance.Answer.INVALID_COMMAND_OPERATION_CODE;
import static org.sassim.testkit.conformance.Answer.INVALID_FIELD_IN_CDB;
import static org.sassim.testkit.conformance.Answer.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE;
import static org.sassim.testkit.conformance.Answer.LOGICAL_UNIT_NOT_SUPPORTED;
import static org.sassim.testkit.conformance.Answer.UNIT_ATTENTION;
import static org.sassim.testkit.conformance.LabFrame.CDB;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** The device server of a disk, in what every host relies on. */
final class TargetCommandCases {
  private static final String INQUIRY = "SPC-4 (INQUIRY)";
  private static final String TRANSFERS = "SBC-3 (READ and WRITE)";

  private TargetCommandCases() {}

  /** Operation code 1Fh is reserved. */
  static LabFrame unknownCommand() {
    return LabFrame.command(0x1F);
  }

  static void addTo(Cases<TargetBench> cases) {
    cases
        .add(
            "SPC-4 (operation codes)",
            "refuses a command that it does not know",
            bench -> bench.host.begin(unknownCommand()).expect(INVALID_COMMAND_OPERATION_CODE))
        .add(
            "SPC-4 (TEST UNIT READY)",
            "says that it is ready",
            bench -> bench.host.begin(LabFrame.command(0x00)).expect(GOOD))
        .add("SPC-4 (REPORT LUNS)", "lists logical unit 0", TargetCommandCases::reportLuns)
        .add(
            INQUIRY,
            "cuts its data to the ALLOCATION LENGTH, and alters none",
            TargetCommandCases::allocation)
        .add(
            INQUIRY,
            "refuses a page code without EVPD",
            bench ->
                bench.host.begin(inquiry(36).with(CDB + 2, 1, 0x83)).expect(INVALID_FIELD_IN_CDB))
        .add(
            INQUIRY,
            "neither reports nor clears a unit attention",
            TargetCommandCases::inquiryAndAttention)
        .add("10.2.11.2", "names the target port in VPD page 83h", TargetCommandCases::portName)
        .add(
            "SAM-4 (logical units)",
            "refuses a command for a logical unit that it lacks",
            bench ->
                bench.host.begin(bench.read().toUnknownUnit()).expect(LOGICAL_UNIT_NOT_SUPPORTED))
        .add(TRANSFERS, "reaches the last block, and none beyond it", TargetCommandCases::lastBlock)
        .add(TRANSFERS, "moves no data for a TRANSFER LENGTH of zero", TargetCommandCases::noBlocks)
        .add(TRANSFERS, "changes no block but those of the write", TargetCommandCases::neighbours);
  }

  private static LabFrame inquiry(int allocationLength) {
    return LabFrame.command(0x12).with(CDB + 3, 2, allocationLength);
  }

  private static void reportLuns(TargetBench bench) {
    Dialogue report = bench.host.begin(LabFrame.command(0xA0).with(CDB + 6, 4, 4096)).expect(GOOD);
    ByteBuffer list = ByteBuffer.wrap(report.dataIn());
    report.check(
        IntStream.range(1, list.limit() / 8).anyMatch(entry -> list.getLong(8 * entry) == 0),
        "a list with LUN 0");
    report.check(
        Math.min(list.getInt(0) + 8, 4096) == list.limit(), "a LUN LIST LENGTH that fits the list");
  }

  private static void allocation(TargetBench bench) {
    Dialogue whole = bench.host.begin(inquiry(260)).expect(GOOD);
    byte[] data = whole.dataIn();
    whole.check(
        data.length >= 36 && data.length == 5 + (data[4] & 0xFF),
        "36 bytes or more, as ADDITIONAL LENGTH says");
    for (int length : new int[] {0, 5, 35}) {
      Blocks.expect(
          Arrays.copyOf(data, length),
          "INQUIRY that were asked for",
          bench.host.begin(inquiry(length)).expect(GOOD).dataIn());
    }
  }

  private static void inquiryAndAttention(TargetBench bench) {
    bench.expander.phy(0).hardReset();
    bench.pause();
    bench.host.begin(inquiry(36)).expect(GOOD);
    bench.host.begin(TargetBench.probe()).expect(UNIT_ATTENTION);
  }

  private static void portName(TargetBench bench) {
    Dialogue page = bench.host.begin(inquiry(1024).with(CDB + 1, 2, 0x01_83)).expect(GOOD);
    long address = bench.target.sasAddress().toLong();
    // SAS, binary; PIV, target port, NAA; 8 bytes (table 237)
    byte[] designator = ByteBuffer.allocate(12).putInt(0x61_93_00_08).putLong(address).array();
    page.check(
        Bytes.indexOf(page.dataIn(), designator) >= 0,
        "the designator " + HexFormat.of().formatHex(designator));
  }

  private static void lastBlock(TargetBench bench) {
    assumeTrue(bench.lastBlock < 0xFFFF_FFFFL, "the last block is beyond the reach of READ (10)");
    bench.host.begin(TargetBench.write(bench.lastBlock, 1)).serve(bench.newData).expect(GOOD);
    bench.host.begin(TargetBench.read(bench.lastBlock, 1)).expect(GOOD);
    bench
        .host
        .begin(TargetBench.read(bench.lastBlock, 2))
        .expect(LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE);
    bench
        .host
        .begin(TargetBench.write(0xFFFF_FFFFL, 1))
        .serve(bench.newData)
        .expect(LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE);
  }

  private static void noBlocks(TargetBench bench) {
    for (LabFrame command : List.of(TargetBench.read(0, 0), TargetBench.write(0, 0))) {
      Dialogue empty = bench.host.begin(command).expect(GOOD);
      empty.check(empty.frames.size() == 1, "only a RESPONSE frame");
    }
  }

  private static void neighbours(TargetBench bench) {
    int blocks = bench.blocks;
    bench.host.begin(TargetBench.write(2L * blocks, blocks)).serve(bench.oldData).expect(GOOD);
    bench.host.begin(TargetBench.write(blocks, blocks)).serve(bench.newData).expect(GOOD);
    Blocks.expect(
        Bytes.concat(bench.oldData, bench.newData, bench.oldData),
        "three writes in a row",
        bench.host.begin(TargetBench.read(0, 3 * blocks)).expect(GOOD).dataIn());
  }
}
