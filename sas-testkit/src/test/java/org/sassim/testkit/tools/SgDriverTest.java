package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.scsi.Cure;
import org.sassim.testkit.OutsideTools;

/** What the files do beyond a plain SG_IO, as Linux's sg driver does. */
class SgDriverTest {
  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  private final SataDisk sata = rack.domain.addSataDisk("sata0");

  @BeforeEach
  void insertTheDisk() {
    rack.domain.connect(rack.jbod, sata);
    rack.domain.settle();
  }

  @Test
  void eachCallWorksOrFailsAtOnce() throws Exception {
    Rack.requireCompiler();
    Files.write(
        scratch.resolve("calls.c"), Resources.toByteArray(getClass().getResource("sg-calls.c")));
    assertThat(
            OutsideTools.run(
                scratch, OutsideTools.require("cc", "gcc"), "-Wall", "-o", "calls", "calls.c"))
        .isEqualTo(new OutsideTools.Result(0, ""));

    ToolOutput output =
        rack.bridge().run("env", "LC_ALL=C", scratch + "/calls", "$SAS_DEV/host/disk0");

    assertThat(output.out().lines())
        .containsExactly(
            "gather: done",
            "scatter: aabb bb--, resid 0",
            "most bytes: 16777216",
            "readable: 0",
            "early read: Resource temporarily unavailable",
            "write: done",
            "write: done",
            "write: done",
            "readable: 1, waiting: 3",
            "read: done",
            "oldest: 1",
            "read: done",
            "chosen: 3, left: 2",
            "readable when opened anew: 0",
            "pread: Bad file descriptor",
            "pwrite: Bad file descriptor",
            "mmap: Permission denied",
            "unknown ioctl: Inappropriate ioctl for device",
            "wild pointer: Bad address");
    assertThat(rack.host.read(rack.disk, 3, 1).await())
        .asString()
        .isEqualTo("a".repeat(100) + "b".repeat(412));
  }

  @ParameterizedTest
  @CsvSource({"disk0, --sync=1", "disk0, --iodepth=8", "sata0, --sync=1", "sata0, --iodepth=8"})
  void fioVerifiesWhatItWroteAndFindsWhatWasChanged(String name, String mode) {
    Disk disk = (Disk) rack.domain.device(name);
    String job =
        "fio --name=job --ioengine=sg --rw=randwrite --bs=4k --size=64k --verify=crc32c --verify_state_save=0 "
            + mode
            + " --filename="
            + rack.bridge().path(rack.host, disk);

    ToolOutput written = rack.attempt(job);
    byte[] block = rack.host.read(disk, 41, 1).await();
    assertThat(written.status()).as("%s", written).isZero();
    assertThat(block).isNotEqualTo(new byte[512]);

    block[7] ^= 1;
    rack.host.write(disk, 41, block).await();
    ToolOutput checked = rack.attempt(job + " --verify_only");
    assertThat(checked.status()).isNotZero();
    assertThat(checked.err()).contains("verify failed", "offset 20480");
  }

  @Test
  void threadsShareADescriptor() throws IOException {
    byte[] data = new byte[200 * 512];
    new Random(1).nextBytes(data);
    rack.host.write(rack.disk, 0, data).await();
    OutsideTools.require("sgp_dd", "sg3-utils");

    rack.bridge()
        .run(
            "sgp_dd",
            "if=$SAS_DEV/host/disk0",
            "of=$SAS_DEV/host/sata0",
            "bs=512",
            "bpt=8",
            "count=200",
            "thr=4");

    assertThat(rack.host.read(sata, 0, 200).await()).isEqualTo(data);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cat $0", "md5sum $0", "dd if=$0 count=1", "head -c 512 < $0", "echo x | tee $0"})
  void plainInputAndOutputFails(String line) {
    String file = rack.bridge().path(rack.host, rack.disk).toString();

    assertThat(rack.bridge().run("sh", "-c", line, file).status()).isNotZero();
  }

  @ParameterizedTest
  @CsvSource({
    "disk0, --device, Bus device reset function occurred",
    "disk0, --target, SCSI bus reset occurred",
    "sata0, --device, Bus device reset function occurred"
  })
  void aResetLeavesItsUnitAttention(String name, String kind, String attention) {
    Device disk = rack.domain.device(name);
    rack.run("sg_turs", disk);

    rack.run("sg_reset " + kind, disk);

    assertThat(rack.attempt(rack.host, "sg_requests", disk).toString()).contains(attention);
  }

  @Test
  void aDeviceResetEscalatesUnlessItIsToldNotTo() {
    rack.disk.stopAnswering(Cure.HARD_RESET);
    assertThat(rack.attempt(rack.host, "sg_reset --device --no-esc", rack.disk).status())
        .isNotZero();
    assertThat(rack.disk.isAnswering()).isFalse();

    rack.run("sg_reset --device", rack.disk);

    assertThat(rack.disk.isAnswering()).isTrue();
  }

  @Test
  void aTargetResetReachesASataDiskAndADiskOnTheHostsOwnCable() {
    Initiator direct = rack.domain.addInitiator("direct", 1);
    rack.domain.connect(direct, rack.disk);
    for (Disk disk : List.of(sata, rack.disk)) {
      disk.stopAnswering(Cure.HARD_RESET);

      rack.run(disk == sata ? rack.host : direct, "sg_reset --target", disk);

      assertThat(disk.isAnswering()).isTrue();
    }
  }

  @Test
  void theResetsThatSasLacksAreRefused() {
    String before = rack.domain.digest();
    for (String kind : List.of("--bus", "--host")) {
      ToolOutput output = rack.attempt(rack.host, "sg_reset " + kind, rack.disk);

      assertThat(output.status()).isNotZero();
      assertThat(output.err()).contains("no bus or host reset");
    }
    assertThat(rack.domain.digest()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk0", "sata0"})
  void timeoutsAndLostDevicesCanShowInTheHostStatus(String name) {
    Disk disk = (Disk) rack.domain.device(name);
    String command = "sg_raw -v --timeout=3 $SAS_DEV/host/" + name + " 0 0 0 0 0 0";
    rack.run("sg_turs", disk);
    rack.bridge().setReportsHostStatus(true);

    disk.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    assertThat(rack.attempt(command).err()).contains("DID_TIME_OUT");

    disk.powerOff();
    assertThat(rack.attempt(command).err()).contains("DID_NO_CONNECT");
  }
}
