package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Watch;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.tools.ToolOutput;

/**
 * One guest on two cascaded shelves, with its tools and under faults. Each test mends what it
 * broke.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LinuxShelvesTest {
  private final Domain domain = Domain.create();
  private final ProtocolChecker checker = ProtocolChecker.watch(domain);
  private final Initiator host = domain.addInitiator("host", 4);
  private final Expander top =
      domain.addExpander(
          "top", 13, options -> options.enclosure(8, 9, 10, 11).keepsAttachedDuringReset());
  private final Expander low =
      domain.addExpander("low", 9, options -> options.enclosure(4, 5, 6, 7));
  private final SasDisk near = domain.addSasDisk("near");
  private final SasDisk far = domain.addSasDisk("far");
  private final SataDisk sata = domain.addSataDisk("sata");
  private final Cable uplink = domain.connect(host, top, 4);
  private final Cable cascade = domain.connect(top, low, 4);
  private final Cable nearCable = domain.connect(top, near);
  private LinuxGuest linux;

  @BeforeAll
  void boot() {
    domain.connect(low, far);
    domain.connect(low, sata);
    linux = Guests.boot(host);
    Guests.assertNoComplaints(linux);
  }

  @AfterEach
  void allIsWellAgain() {
    linux.settle();
    Guests.assertTrueTopology(linux, host);
    List.of(near, far, sata).forEach(disk -> Guests.assertDataVerifies(linux, disk));
    assertThat(linux.dmesg().lines()).noneMatch(Guests.COMPLAINT.asPredicate());
    checker.verify();
  }

  @BeforeEach
  void clearLog() {
    linux.run("dmesg -c");
  }

  @AfterAll
  void close() {
    domain.close();
  }

  private String device(Disk disk) {
    return Guests.device(linux, disk.sasAddress());
  }

  private ToolOutput read(Disk disk, long block) {
    return linux.run(
        "dd if=%s of=/dev/null bs=4k skip=%s count=1 iflag=direct"
            .formatted(device(disk), block / 8));
  }

  @Test
  void theToolsWork() {
    assertThat(Guests.succeeds(linux, "smp_discover -I sgv4,force /dev/bsg/expander-0:1"))
        .contains(far.sasAddress().toString());
    assertThat(Guests.succeeds(linux, "sg_inq " + device(far))).contains("SAS DISK");
    assertThat(Guests.succeeds(linux, "smartctl -x " + device(far)))
        .contains("SMART Health Status: OK");
    assertThat(Guests.succeeds(linux, "smartctl -x " + device(sata)))
        .contains("test result: PASSED");
    for (Disk disk : List.of(far, sata)) {
      assertThat(
              Guests.succeeds(
                  linux,
                  "fio --name=job --thread --direct=1 --ioengine=libaio --iodepth=8 --rw=randwrite --bs=16k --size=1M --verify=crc32c --filename="
                      + device(disk)))
          .contains("err= 0", "READ:");
    }
    Guests.succeeds(
        linux,
        "echo 1 | tee /sys/block/%s/device/enclosure_device*/locate"
            .formatted(device(near).substring(5)));
    assertThat(top.enclosure().isLocating(0)).isTrue();
  }

  @Test
  void ext4OnRaid1SurvivesAPulledMember() {
    Guests.succeeds(
        linux,
        """
        mdadm --create /dev/md0 --run --level=1 --raid-devices=2 --size=16M --assume-clean %s %s
        mkfs -t ext4 -q /dev/md0
        mount -t ext4 /dev/md0 /mnt
        head -c 4000000 /dev/urandom >/tmp/file
        """
            .formatted(device(near), device(sata)));
    Watch puller =
        domain.watch(
            event -> event.device().equals("near") && event.toString().contains("WRITE (10)"),
            event -> nearCable.unplug());
    Guests.succeeds(linux, "cp /tmp/file /mnt; umount /mnt");
    puller.close();

    assertThat(nearCable.isPlugged()).isFalse();
    assertThat(
            Guests.succeeds(
                linux,
                """
        echo 3 >/proc/sys/vm/drop_caches
        mount -t ext4 /dev/md0 /mnt
        cmp /tmp/file /mnt/file
        umount /mnt
        cat /proc/mdstat
        mdadm --stop /dev/md0
        """))
        .contains("[2/1] [_U]");
    nearCable.plug();
  }

  @Test
  void aBadBlockOfASasDiskIsAMediumError() {
    far.damageBlock(20_000);

    assertThat(read(far, 20_000).status()).isNotZero();
    assertThat(linux.dmesg())
        .contains("Unrecovered read error", "critical medium error")
        .containsPattern("sector 20000 ");
  }

  @Test
  void anNcqErrorFailsOnlyTheCommandThatTheLogNames() {
    sata.damageBlock(20_000);
    sata.setExtraLatency(Duration.ofMillis(200));
    String reads =
        "for at in 1000 2500 4000; do (dd if=%s of=/dev/null bs=4k skip=$at count=1 iflag=direct 2>/dev/null && echo $at) & done; wait";

    assertThat(linux.run(reads.formatted(device(sata))).out().lines())
        .containsExactlyInAnyOrder("1000", "4000");
    sata.setExtraLatency(Duration.ZERO);
    assertThat(linux.dmesg())
        .contains("READ FPDMA QUEUED", "(media error)", "{ UNC }", "sector 20000 ")
        .containsPattern("SAct 0x\\w+");
  }

  @Test
  void aHungSasDiskIsHardResetAndTheReadGoesOn() {
    near.stopAnswering(Cure.HARD_RESET);

    assertThat(read(near, 0).status()).as(linux::dmesg).isZero();
    assertThat(near.isAnswering()).isTrue();
    assertThat(linux.dmesg()).contains("I_T " + near.sasAddress() + " recovered");
  }

  @Test
  void aHungSataDiskIsResetAndTheReadGoesOn() {
    sata.stopAnswering(Cure.HARD_RESET);

    assertThat(read(sata, 0).status()).as(linux::dmesg).isZero();
    assertThat(linux.dmesg()).contains("(timeout)", "hard resetting link", "EH complete");
  }

  @Test
  void dataVerifiesOverANoisyCable() {
    uplink.setBitErrorRate(1e-7);
    for (int round = 0; round < 2; round++) {
      Guests.assertDataVerifies(linux, far);
      Guests.assertDataVerifies(linux, sata);
    }
    uplink.heal();

    assertThat(Guests.succeeds(linux, "cat /sys/class/sas_phy/phy-0:[0-3]/invalid_dword_count"))
        .containsPattern("[1-9]");
  }

  @Test
  void aShelfThatIsPulledUnderLoadGoesAndComesBack() {
    Pending<ToolOutput> load =
        linux.start(
            "dd if=%s of=/dev/null bs=1M count=999 iflag=direct & dd if=%s of=/dev/null bs=1M count=999 iflag=direct; wait"
                .formatted(device(far), device(sata)));
    domain.runFor(Duration.ofMillis(60));
    cascade.unplug();

    assertThat(load.await().err()).contains("Input/output error");
    linux.settle();
    Guests.assertTrueTopology(linux, host);
    cascade.plug();
  }
}
