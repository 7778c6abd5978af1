package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.SasDisk;
import org.sassim.domain.scsi.Media;
import org.sassim.testkit.OutsideTools;
import org.sassim.transport.scsi.ScsiRequest;

/** What the tools for testing, diagnosing and repairing disks make of a SAS disk. */
class SasDiskToolsTest {
  /** Bits of smartctl's exit status. */
  private static final int DISK_FAILING = 0x08;

  private static final int SELF_TEST_FAILED = 0x80;

  @RegisterExtension final Rack rack = new Rack();

  private final SasDisk disk = rack.disk;

  @Test
  void libiscsiFindsNoFault() {
    assertThat(IscsiSuite.realPasses(rack.bridge(), rack.bridge().path(rack.host, disk)))
        .hasSizeGreaterThanOrEqualTo(120);
  }

  @Test
  void theMandatoryCommandsAreThere() {
    OutsideTools.require("scsi_mandat", "sg3-utils");
    rack.run("scsi_mandat", disk).shows("total number of bad errors: 0");
  }

  @Test
  void smartctlRunsCleanOnAHealthyDisk() {
    SasDisk platters = rack.domain.addSasDisk("hdd", options -> options.media(Media.HDD_15000));
    rack.domain.connect(rack.jbod, platters);
    platters.powerOn();
    rack.domain.settle();
    rack.domain.runFor(Duration.ofMinutes(90));
    OutsideTools.require("smartctl", "smartmontools");
    Rack.Printed report = rack.run("smartctl -d scsi -x", platters);
    report.shows(
        "Rotation Rate: 15000 rpm",
        "SMART support is: Enabled",
        "SMART Health Status: OK",
        "Current Drive Temperature: 30 C",
        "Elements in grown defect list: 0",
        "No Self-tests have been logged",
        "Accumulated power on time, hours:minutes 1:30 [90 minutes]");
    assertThat(report.text()).doesNotContainIgnoringCase("not support", "failed");
  }

  @Test
  void smartctlTellsTheStoryOfAFailingDisk() {
    disk.damageBlock(700);
    disk.damageBlock(900);
    rack.host.scsi(disk, ScsiRequest.testUnitReady()).await();
    rack.host.scsi(disk, ScsiRequest.read(700, 1, 512)).await();
    rack.run("sg_reassign --address=700", disk);
    disk.setTemperature(47);
    disk.setFailurePredicted(true);
    OutsideTools.require("smartctl", "smartmontools");
    rack.run("smartctl -d scsi -t long", disk);

    ToolOutput output = rack.attempt(rack.host, "smartctl -d scsi -x", disk);
    assertThat(output.status()).isEqualTo(DISK_FAILING | SELF_TEST_FAILED);
    new Rack.Printed(output.out())
        .shows(
            "SMART Health Status: FAILURE PREDICTION THRESHOLD EXCEEDED [asc=5d, ascq=0]",
            "Current Drive Temperature: 47 C",
            "Elements in grown defect list: 1",
            "read: 0 0 0 0 0 0.000 1",
            "# 1 Background long Failed in first segment 1 0 900 [0x3 0x11 0x0]");
  }

  @Test
  void sgFormatLeavesZerosAndNoBadBlock() {
    byte[] ones = new byte[512];
    Arrays.fill(ones, (byte) 1);
    disk.medium().write(0, ones);
    disk.damageBlock(1);
    rack.run("sg_format --format --quick --wait", disk);
    assertThat(rack.host.read(disk, 0, 2).await()).containsOnly(0);
    rack.run("sg_reassign --grown", disk).shows(">> Elements in grown defect list: 1");
  }

  @Test
  void sg3UtilsReadWhatTheDiskSupports() {
    rack.run("sg_opcodes", disk)
        .shows("04 6 0,0 Format Unit", "5f 5 10 0,0 Persistent reserve out, preempt and abort");
    rack.run("sg_opcodes --tmf", disk).shows("Abort task", "Query task", "I_T nexus reset");
    rack.run("sg_vpd --page=bl", disk)
        .shows("Write same non-zero (WSNZ): 1", "Maximum write same length: 0x80000 blocks");
    rack.run("sg_test_rwbuf --size=4096", disk).shows("Success");
    assertThat(rack.run("sg_logs --all", disk).text()).doesNotContain("Unable to decode");
  }

  @Test
  void sdparmReadsTheErrorPages() {
    assertThat(rack.run("sdparm --get=AWRE,PER,EWASC,DEXCPT,MRIE", disk).lines())
        .map(line -> line.replaceAll(" \\[cha.*", ""))
        .containsSubsequence("AWRE 1", "PER 0", "EWASC 1", "DEXCPT 0", "MRIE 6");
  }
}
