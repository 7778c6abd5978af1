package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.tools.Rack.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Expander;
import org.sassim.domain.Trace;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZoneSmp;

/** Zoning with smp_utils alone: the host gets disk0 and the guest disk1. */
class SmpUtilsZoningTest {
  /** Group 8 reaches groups 1, 2, 3, 8 and 16; group 9 reaches 1, 9 and 17. */
  private static final String PERMISSIONS =
      """
      --start=8
      0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,e
      0,0,0,0,0,0,0,0,0,0,0,0,0,2,2,2
      """;

  private static final String PHYS = "0,0,0,8\n1,0,0,9\n2,0,0,10\n3,0,0,11\n";

  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  private final Expander jbod = rack.jbod;

  @Test
  void eachHostIsLeftWithItsOwnDisk() throws IOException {
    load();
    assertThat(rack.guest.sees(rack.disk)).as("before activation").isTrue();
    activate();

    assertThat(IntStream.range(0, 4).map(phy -> jbod.zoneGroup(phy).orElseThrow()))
        .containsExactly(8, 9, 16, 17);
    assertThat(List.of(rack.host.sees(rack.disk), rack.guest.sees(rack.slowDisk)))
        .containsOnly(true);
    assertThat(List.of(rack.host.sees(rack.slowDisk), rack.guest.sees(rack.disk)))
        .containsOnly(false);
    rack.run(rack.guest, "smp_discover_list", jbod)
        .shows(
            "phy 2: inaccessible (phy vacant)",
            "phy 3:U:attached:[" + hex(rack.slowDisk) + ":00 t(SSP)] 3 Gbps ZG:17");
    rack.run("sg_inq", rack.disk).shows("Vendor identification: ACME");
    ToolOutput refused = rack.attempt(rack.guest, "sg_inq", rack.disk);
    assertThat(refused.status()).isNotZero();
    assertThat(refused.err()).contains("OPEN_REJECT (ZONE VIOLATION)");
    assertThat(rack.attempt(rack.guest, "smp_phy_control --phy=2 --op=dis", jbod).status())
        .isEqualTo(0x20);
  }

  @Test
  void whatWasLoadedIsReportedAndMirrored() throws IOException {
    load();
    activate();

    List<String> rows = rows("smp_rep_zone_perm_tbl --multiple");
    assertThat(rows).hasSize(128);
    assertThat(rows.subList(8, 10)).isEqualTo(PERMISSIONS.lines().skip(1).toList());
    assertThat(rows.subList(16, 18))
        .containsExactly("0,".repeat(14) + "1,2", "0,".repeat(14) + "2,2");
    assertThat(rows("smp_discover_list --zpi=-")).containsSequence(PHYS.lines().toList());
    rack.run("smp_rep_general", jbod).shows("zone locked: 0", "zoning enabled: 1");
  }

  @Test
  void aLockKeepsOthersOut() {
    rack.run("smp_zone_lock --inactivity=50", jbod)
        .shows("Active zone manager SAS address (hex): " + hex(rack.host));

    ToolOutput refused = rack.attempt(rack.guest, "smp_zone_lock", jbod);
    assertThat(refused.status()).isEqualTo(0x23);
    assertThat(refused.toString()).contains(hex(rack.host));
    rack.run("smp_rep_general", jbod)
        .shows("zone locked: 1", "zone lock inactivity time limit: 50 (unit: 100ms)");

    rack.domain.runFor(Duration.ofSeconds(6));
    rack.run(rack.guest, "smp_zone_lock", jbod)
        .shows("Active zone manager SAS address (hex): " + hex(rack.guest));
  }

  @Test
  void aPasswordGuardsTheLock() {
    rack.run("smp_conf_zone_man_pass --new-pass=sesame", jbod);

    assertThat(rack.attempt(rack.guest, "smp_zone_lock", jbod).status()).isEqualTo(0x21);
    assertThat(rack.attempt(rack.guest, "smp_rep_zone_man_pass", jbod).status()).isEqualTo(0x21);
    jbod.setPhysicalPresence(true);
    rack.run("smp_rep_zone_man_pass", jbod).shows("'sesame'");
    jbod.setPhysicalPresence(false);
    assertThat(
            rack.host
                .smp(jbod, ZoneSmp.zoneLock(ZonePassword.of("sesame"), Duration.ZERO))
                .await()
                .result())
        .isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
  }

  @Test
  void aZonedBroadcastReachesOnlyItsZone() throws IOException {
    load();
    activate();
    Trace inZone = rack.wireAt(rack.guest);
    Trace outside = rack.wireAt(rack.disk);

    rack.run("smp_zoned_broadcast --broadcast=3 --szg=17", jbod);

    assertThat(inZone.events()).anyMatch(event -> event.text().startsWith("BROADCAST (SES)"));
    assertThat(outside.events()).noneMatch(event -> event.text().startsWith("BROADCAST"));
  }

  private void load() throws IOException {
    rack.run("smp_zone_lock", jbod);
    rack.run(
        "smp_conf_zone_perm_tbl --permf="
            + Files.writeString(scratch.resolve("permissions"), PERMISSIONS),
        jbod);
    rack.run(
        "smp_conf_zone_phy_info --pconf=" + Files.writeString(scratch.resolve("phys"), PHYS), jbod);
    rack.run("smp_ena_dis_zoning", jbod);
  }

  private void activate() {
    rack.run("smp_zone_activate", jbod);
    rack.run("smp_zone_unlock --activate", jbod);
  }

  private List<String> rows(String tool) {
    return rack.run(tool, jbod).lines().stream()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }
}
