package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Domain;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** What a host reads from a disk and an enclosure, as sg3_utils and sdparm decode it from files. */
class ScsiDecodersTest {
  private static final HexFormat HEX = HexFormat.of();

  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod =
      domain.addExpander(
          "jbod", 4, options -> options.sasAddress(0x5000000000000E00L).enclosure(2, 1));
  private final SasDisk disk =
      domain.addSasDisk(
          "disk",
          options ->
              options.sasAddress(0x5000000000000D00L).identity("ACME", "ROUND", "7").badBlocks(77));

  @TempDir Path folder;

  @BeforeEach
  void cable() {
    domain.connect(host, jbod);
    domain.connect(jbod.phy(1), disk.phy(1));
    domain.powerOn();
    domain.settle();
    send(disk, "000000000000", "");
    send(jbod.enclosure(), "000000000000", "");
  }

  private static byte[] hex(String digits) {
    return HEX.parseHex(digits.replace(" ", ""));
  }

  private ScsiResult send(Target target, String cdb, String dataOut) {
    ScsiRequest request = ScsiRequest.of(hex(cdb)).withDataIn(4096).withDataOut(hex(dataOut));
    return host.scsi(target, request).await();
  }

  private byte[] read(Target target, String cdb) {
    ScsiResult result = send(target, cdb, "");
    assertThat(result.isGood()).as("%s", result).isTrue();
    return result.data();
  }

  /** The tool's words for the bytes, in one line with single spaces. */
  private String decode(byte[] bytes, String tool, String... options) throws Exception {
    Path program = OutsideTools.require(tool, tool.equals("sdparm") ? tool : "sg3-utils");
    Files.writeString(
        folder.resolve("in.hex"), HexFormat.ofDelimiter("\n").formatHex(bytes) + "\n");
    String input = tool.equals("sg_decode_sense") ? "--file=in.hex" : "--inhex=in.hex";
    OutsideTools.Result result =
        OutsideTools.run(folder, program, Lists.asList(input, options).toArray(String[]::new));
    assertThat(result.status()).as(result.output()).isZero();
    return result.output().replaceAll("\\s+", " ");
  }

  @Test
  void inquiryData() throws Exception {
    assertThat(decode(read(disk, "12 00 00 0100 00"), "sg_inq", "--descriptors"))
        .containsSubsequence(
            "NormACA=1", "MultiP=1", "CmdQue=1", "type: disk", ": ACME", ": ROUND", ": 7", "SAS-2");
    assertThat(decode(read(disk, "12 01 83 0100 00"), "sg_vpd"))
        .containsSubsequence(
            "Addressed logical unit: designator type: NAA",
            "Target port: designator type: NAA",
            "0x5000000000000d01",
            "Relative target port: 0x2",
            "Target device that contains addressed lu: designator type: NAA");
    assertThat(decode(read(disk, "12 01 90 0100 00"), "sg_vpd"))
        .contains("Relative port=2 Protocol identifier: SAS TLR control supported: 1");
  }

  @Test
  void modePages() throws Exception {
    String list =
        "0000000000000000 020E 0000 0003 0000 0004 0005 0000 0006 1806 16 0000000000"
            + "190E 56 00 0007 0008 0009 000000000000 5902 000C 00 06 000A 0000000000000000"
            + "1A0A 00 03 0000000B 0000000C";
    assertThat(send(disk, "55 10 0000000000 %04X 00".formatted(hex(list).length), list).isGood())
        .isTrue();

    assertThat(decode(read(disk, "5A 08 3F FF 000000 1000 00"), "sdparm", "--all", "-t", "sas"))
        .contains("BITL 3 MCTL 4 MBS 5", "FBS 6", "WCE 0", "TLR 1", "PLT 10", "IACT 11 SZCT 12")
        .contains("CAWT 1 BAE 0 RLM 1 ITNLT 7 IRT 8 RTOL 9")
        .contains("NLLR.1 10", "SASA.1 0x5000000000000d01 ASASA.1 0x5000000000000e00 APHID.1 1")
        .contains("PMILR.1 8 HMILR.1 8 PMALR.1 10 HMALR.1 10", "NPLR.1 10");
  }

  @Test
  void logPage() throws Exception {
    jbod.phy(1).linkReset();
    domain.settle();
    assertThat(decode(read(disk, "4D 00 58 00 000000 1000 00"), "sg_logs"))
        .containsSubsequence(
            "relative target port id = 1",
            "no device attached",
            "relative target port id = 2",
            "expander device attached reason: SMP phy control",
            "link rate: 6 Gbps",
            "SAS address = 0x5000000000000d01 attached SAS address = 0x5000000000000e00",
            "attached phy identifier = 1",
            "Phy reset problem count = 0",
            "Connection count: ",
            "Transmitted BREAK count: 0");
  }

  @Test
  void senseData() throws Exception {
    assertThat(decode(send(disk, "08 00004D 01 00", "").sense().bytes(), "sg_decode_sense"))
        .containsSubsequence("Medium Error", "Unrecovered read error", "Info fld=0x4d");
    assertThat(decode(send(disk, "12 01 55 0100 00", "").sense().bytes(), "sg_decode_sense"))
        .containsSubsequence("Invalid field in cdb", "Error in Command: byte 2");
  }

  @Test
  void enclosurePages() throws Exception {
    Enclosure enclosure = jbod.enclosure();
    send(
        enclosure,
        "1D 10 00 0024 00",
        "02 00 0020" + "00".repeat(12) + "80000200" + "00".repeat(16));
    ByteArrayOutputStream pages = new ByteArrayOutputStream();
    for (String page : List.of("01", "02", "07", "0A")) {
      pages.writeBytes(read(enclosure, "1C 01" + page + "1000 00"));
    }
    assertThat(decode(pages.toByteArray(), "sg_ses", "--status", "--all"))
        .containsSubsequence(
            "Slot 0 [0,0]",
            "status: Not installed",
            "Ident=0",
            "Slot 1 [0,1]",
            "status: OK",
            "Ident=1",
            "device slot number: 1",
            "target port for: SSP attached SAS address: 0x5000000000000e00",
            "SAS address: 0x5000000000000d01 phy identifier: 0x1",
            "Expander [1,0]",
            "[1] no connector; Slot 1",
            "[2] no connector; Slot 0");
  }
}
