package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.tools.Rack.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.phy.PhyEventSource;
import org.sassim.transport.scsi.Lun;

/** What sg3_utils and sdparm read from disks and the enclosure, against the domain's truth. */
class SgUtilsTest {
  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  private final SasDisk disk = rack.disk;

  @Test
  void inquiryGivesTheIdentity() {
    rack.run("sg_inq --descriptors", disk)
        .shows(
            "length=96 (0x60) Peripheral device type: disk",
            "Vendor identification: ACME",
            "Product identification: Spinner",
            "Product revision level: 4.2",
            "SAS-2 (no version claimed)");
  }

  @Test
  void vitalProductDataNamesThePortThatWasUsed() {
    rack.domain.connect(rack.jbod, disk);

    for (int port = 0; port < 2; port++) {
      rack.run("sg_vpd --all", disk.port(port))
          .shows(
              "Target port:",
              "0x" + hex(disk.port(port)),
              "Relative target port: 0x" + (port + 1),
              "Protocol-specific logical unit information:",
              "TLR control supported: 1");
    }
  }

  @Test
  void capacityIsReadWithBothCommandsAndNoUnitAttention() {
    rack.run("sg_readcap", disk)
        .shows(
            "Last LBA=2097151 (0x1fffff), Number of logical blocks=2097152",
            "Logical block length=512 bytes");

    Rack.Printed large = rack.run("sg_readcap", rack.slowDisk);
    assertThat(large.number("Number of logical blocks")).isEqualTo(1L << 33);
    assertThat(large.number("Logical block length")).isEqualTo(4096);
  }

  @Test
  void aLaterUnitAttentionReachesTheTool() {
    rack.run("sg_turs", disk);
    rack.jbod.phy(2).hardReset();

    assertThat(rack.attempt(rack.host, "sg_turs", disk).status()).as("unit attention").isEqualTo(6);
    rack.run("sg_turs", disk);
  }

  @Test
  void thePortLogCountsRealDamage() {
    Phy phy = disk.phy(0);
    rack.diskCable.from(rack.jbod).burst(Duration.ofMillis(3));
    rack.domain.runFor(Duration.ofMillis(10));
    rack.domain.settle();
    assertThat(phy.count(PhyEventSource.INVALID_DWORD)).isPositive();

    rack.run("sg_logs --page=0x18", disk)
        .shows(
            "relative target port id = 1",
            "attached SAS device type: expander device",
            "negotiated logical link rate: 6 Gbps",
            "SAS address = 0x" + hex(disk),
            "attached SAS address = 0x" + hex(rack.jbod),
            "attached phy identifier = 2",
            "Invalid DWORD count = " + phy.count(PhyEventSource.INVALID_DWORD),
            "Running disparity error count = " + phy.count(PhyEventSource.RUNNING_DISPARITY_ERROR),
            "Loss of DWORD synchronization count = " + phy.count(PhyEventSource.LOSS_OF_DWORD_SYNC),
            "relative target port id = 2",
            "attached SAS device type: no device attached",
            "SAS address = 0x" + hex(disk.port(1)));
  }

  @Test
  void modePagesFollowOneAnother() {
    String addresses =
        HexFormat.ofDelimiter(" ").formatHex(HexFormat.of().parseHex(hex(disk) + hex(rack.jbod)));

    rack.run("sg_modes -aa", disk)
        .shows(
            "00 00 20 00 00 00 00 02 00",
            ">> Disconnect-Reconnect, page_control: current",
            ">> Protocol specific logical unit (SAS), page_control: current",
            ">> Protocol specific port (SAS), page_control: current",
            ">> Phy control and discover (SAS), page_control: current",
            "10 " + addresses,
            ">> Shared port control (SAS), page_control: current",
            ">> Enhanced phy control (SAS), page_control: current",
            ">> Power condition, page_control: current");
  }

  @Test
  void sdparmReadsThePhys() {
    assertThat(rack.run("sdparm --transport=sas --page=pcd", rack.slowDisk).lines())
        .map(line -> line.replaceAll(" \\[cha.*", ""))
        .containsSubsequence(
            "NOP 2",
            "ADT 2",
            "NLLR 9",
            "SASA 0x" + hex(rack.slowDisk),
            "ASASA 0x" + hex(rack.jbod),
            "APHID 3",
            "HMALR 9",
            "SASA.1 0x" + hex(rack.slowDisk.port(1)));
  }

  @Test
  void whatSdparmSavesOutlastsThePower() {
    rack.run("sdparm --transport=sas --set=ITNLT=1234 --save", disk);
    rack.run("sdparm --transport=sas --set=IRT=777", disk);
    rack.run("sdparm --transport=sas --get=IRT", disk)
        .shows("IRT 777 [cha: y, def:2000, sav:2000]");
    disk.powerOff();
    disk.powerOn();

    rack.run(rack.guest, "sdparm --transport=sas --get=ITNLT,IRT", disk)
        .shows("ITNLT 1234 [cha: y, def:2000, sav:1234]", "IRT 2000 [cha: y, def:2000, sav:2000]");
  }

  @Test
  void sgDdMovesBlocksBothWays() throws IOException {
    byte[] data = new byte[3 << 20];
    new Random(9).nextBytes(data);
    Path in = Files.write(scratch.resolve("in"), data);
    Path out = scratch.resolve("out");

    assertThat(rack.attempt("sg_dd if=" + in + " of=$SAS_DEV/host/disk0 bs=512 bpt=2048 seek=7"))
        .isEqualTo(new ToolOutput(0, "", "6144+0 records in\n6144+0 records out\n"));
    assertThat(rack.guest.read(disk, 7, 6144).await()).isEqualTo(data);

    rack.host.write(rack.slowDisk, 1L << 32, Arrays.copyOf(data, 8192)).await();
    rack.attempt(
        "sg_dd if=$SAS_DEV/guest/disk1 of=" + out + " bs=4096 cdbsz=16 count=2 skip=" + (1L << 32));
    assertThat(out).hasBinaryContent(Arrays.copyOf(data, 8192));
  }

  @Test
  void sgDdFindsADamagedBlock() {
    disk.damageBlock(256 + 35);

    ToolOutput output =
        rack.attempt("sg_dd if=$SAS_DEV/host/disk0 of=/dev/null bs=512 count=512 verbose=1");

    assertThat(output.status()).as("medium error").isEqualTo(3);
    assertThat(output.err())
        .contains("partial read of 35 blocks prior to medium error", "at or after lba=256");
  }

  @Test
  void eachLogicalUnitHasAFile() {
    SasDisk array = rack.domain.addSasDisk("array", options -> options.logicalUnits(3));
    rack.domain.connect(rack.jbod, array);
    rack.run("sg_luns", array).shows("0000000000000000", "0001000000000000", "0002000000000000");

    assertThat(rack.attempt("sg_start --stop $SAS_DEV/host/array:2").status()).isZero();

    assertThat(List.of(array.powerCondition(Lun.of(1)), array.powerCondition(Lun.of(2))))
        .containsExactly(PowerCondition.ACTIVE, PowerCondition.STOPPED);
  }

  @Test
  void sgSesMapsSlotsToDisks() {
    rack.run("sg_ses --page=cf", rack.jbod)
        .shows(
            "Element type: Array device slot, subenclosure id: 0",
            "number of possible elements: 3");

    rack.run("sg_ses --join", rack.jbod.enclosure())
        .shows(
            "Slot 0 [0,0] Element type: Array device slot",
            "Predicted failure=0, Disabled=0, Swap=0, status: OK",
            "attached SAS address: 0x" + hex(rack.jbod),
            "SAS address: 0x" + hex(disk),
            "Slot 1 [0,1] Element type: Array device slot",
            "SAS address: 0x" + hex(rack.slowDisk),
            "Slot 2 [0,2] Element type: Array device slot",
            "Predicted failure=0, Disabled=0, Swap=0, status: Not installed");
  }

  @Test
  void sgSesLightsASlotAndSeesAFault() {
    Enclosure enclosure = rack.jbod.enclosure();
    enclosure.setFaultSensed(0, true);

    rack.run("sg_ses --set=ident --sas-addr=0x" + hex(rack.slowDisk), enclosure);

    assertThat(IntStream.range(0, 3).filter(enclosure::isLocating)).containsExactly(1);
    rack.run("sg_ses --dev-slot-num=0 --get=3:6:1", enclosure).shows("1");
    rack.run("sg_ses --dev-slot-num=1 --get=3:6:1", enclosure).shows("0");
  }
}
