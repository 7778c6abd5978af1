package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.tools.Rack.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.SataDisk;
import org.sassim.testkit.OutsideTools;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;

/** The real tools on a SATA disk behind the bridge of phy 4. */
class SataToolsTest {
  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  private final SataDisk sata =
      rack.domain.addSataDisk(
          "sata0",
          options ->
              options
                  .identity("ACME Slowpoke", "FW12")
                  .worldWideName(0x5001234500000ABCL)
                  .capacity(1L << 41));

  @BeforeEach
  void insertTheDisk() {
    rack.domain.connect(rack.jbod, sata);
    rack.domain.settle();
  }

  @Test
  void identifyPassesThroughInEachForm() {
    for (String form : List.of("--len=16", "--len=12", "--ck_cond")) {
      rack.run("sg_sat_identify --ident " + form, sata).shows("0x5001234500000abc");
    }
    assertThat(rack.run("sg_sat_identify", sata).text().replaceAll("(?m)^.{50}|\\s", ""))
        .contains("FW12ACMESlowpoke");
  }

  @Test
  void theTranslationGivesIdentityAndCapacity() {
    rack.run("sg_inq", sata)
        .shows("Vendor identification: ATA", "Product identification: ACME Slowpoke");
    rack.run("sg_inq --descriptors", sata)
        .shows(
            "SAM-4 (no version claimed)",
            "SAT-2 (no version claimed)",
            "SPC-4 (no version claimed)",
            "SBC-3 (no version claimed)",
            "ATA/ATAPI-8 ATA-ACS ATA/ATAPI command set (no version claimed)");
    rack.run("sg_vpd --all", sata)
        .shows(
            "0x5001234500000abc",
            "Target port:",
            "0x" + hex(sata),
            "Device signature indicates SATA transport",
            "model: ACME Slowpoke",
            "firmware revision: FW12");
    assertThat(rack.run("sg_readcap", sata).number("Number of logical blocks")).isEqualTo(1L << 32);
  }

  @Test
  void sgDdReadsWhatTheDriverWrote() throws IOException {
    byte[] data = new byte[100 * 512];
    new Random(4).nextBytes(data);
    rack.host.write(sata, 9, data).await();
    Path out = scratch.resolve("out");

    rack.attempt("sg_dd if=$SAS_DEV/host/sata0 of=" + out + " bs=512 skip=9 count=100");

    assertThat(Files.readAllBytes(out)).isEqualTo(data);
  }

  @Test
  void reportPhySataShowsWhoHoldsTheAffiliationUntilItIsCleared() {
    rack.run("smp_discover", rack.jbod)
        .shows("phy 4:U:attached:[" + hex(sata) + ":00 t(SATA)] 6 Gbps");
    rack.run(rack.guest, "sg_readcap", sata);

    // The FIS has status 50h and the signature of an ATA disk: count 1, LBA 1.
    rack.run("smp_rep_phy_sata --phy=4", rack.jbod)
        .shows(
            "phy identifier: 4",
            "affiliation valid: 1",
            "STP SAS address: 0x" + hex(sata),
            "34 00 50 01 01 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00",
            "affiliated STP initiator SAS address: 0x" + hex(rack.guest));
    assertThat(rack.attempt(rack.host, "sg_readcap", sata).err())
        .contains("OPEN_REJECT (STP RESOURCES BUSY)");

    rack.run(rack.guest, "smp_phy_control --phy=4 --op=ca", rack.jbod);
    rack.run("smp_rep_phy_sata --phy=4", rack.jbod).shows("affiliation valid: 0");
    rack.run("sg_readcap", sata);
  }

  @Test
  void libiscsiFindsNoFault() {
    // The suite takes block FFFFFFFFh to lie beyond the end, so the disk must be smaller.
    SataDisk small = rack.domain.addSataDisk("small");
    rack.domain.connect(rack.jbod, small);

    assertThat(IscsiSuite.realPasses(rack.bridge(), rack.bridge().path(rack.host, small)))
        .hasSizeGreaterThanOrEqualTo(90);
  }

  @ParameterizedTest
  @ValueSource(strings = {"scsi_mandat", "scsi_satl"})
  void theCommandsThatSpcAndSatAskForAreThere(String script) {
    OutsideTools.require(script, "sg3-utils");
    rack.run(script, sata).shows("total number of bad errors: 0");
  }

  @Test
  void sdparmSwitchesTheWriteCacheForSmartctlToSee() {
    OutsideTools.require("smartctl", "smartmontools");
    rack.run("sdparm --clear=WCE", sata);

    rack.run("smartctl -d sat -g wcache", sata).shows("Write cache is: Disabled");
  }

  @Test
  void smartctlRunsCleanOnAHealthyDisk() {
    OutsideTools.require("smartctl", "smartmontools");
    for (String report : List.of("-a", "-x")) {
      Rack.Printed printed = rack.run("smartctl -d sat,auto " + report, sata);

      printed.shows(
          "Device Model: ACME Slowpoke",
          "SMART support is: Enabled",
          "SMART overall-health self-assessment test result: PASSED",
          "No Errors Logged");
      assertThat(printed.text()).doesNotContain("Warning", "WARNING", "Invalid", "failed:");
    }
  }

  @Test
  void smartctlTellsTheStoryOfAFailingDisk() {
    OutsideTools.require("smartctl", "smartmontools");
    Jammer.on(sata.phy(0).cable().orElseThrow().from(rack.jbod)).onFrame(0x46).corrupt();
    rack.host.write(sata, 0, new byte[512]).await();
    sata.damageBlock(0x1234567);
    rack.host.ata(sata, AtaCommand.readDmaExt(0x1234566, 2)).await();
    sata.setTemperature(47);
    sata.setFailurePredicted(true);
    rack.run("smartctl -d sat -t long", sata);

    for (String report : List.of("-a -l sataphy", "-x")) {
      ToolOutput output = rack.attempt(rack.host, "smartctl -d sat -f brief " + report, sata);

      // Failing, an attribute at its threshold, errors in the log, and a failed self-test.
      assertThat(output.status()).isEqualTo(0x08 | 0x10 | 0x40 | 0x80);
      new Rack.Printed(output.out())
          .shows(
              "SMART overall-health self-assessment test result: FAILED!",
              "5 Reallocated_Sector_Ct PO--CK 001 001 010 NOW 0",
              "187 Reported_Uncorrect -O--CK 100 100 000 - 1",
              "194 Temperature_Celsius -O---K 100 100 000 - 47",
              "197 Current_Pending_Sector -O--CK 100 100 000 - 1",
              "199 UDMA_CRC_Error_Count -O--CK 100 100 000 - 1",
              "# 1 Extended offline Completed: read failure 00% 0 19088743",
              "0x0001 4 1 Command failed due to ICRC error",
              "0x0004 4 1 R_ERR response for host-to-device data FIS");
      assertThat(output.out())
          .containsSubsequence("UNC", "at LBA = 0x01234567", "READ DMA EXT", "WRITE FPDMA QUEUED")
          .doesNotContain("Warning");
    }
  }

  @Test
  void sgSesFindsItsSlot() {
    rack.run("sg_ses --join --index=2", rack.jbod)
        .shows("target port for: SATA_device", "SAS address: 0x" + hex(sata));
  }
}
