package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiRequest;

@Checked
class BuffersAndReportsTest {
  private final DiskRig rig = ready();

  @Test
  void theDataBufferKeepsWhatFitsIntoIt() {
    assertThat(rig.data("3C 03 00 000000 000004 00")).isEqualTo(hex("00 010000"));
    assertThat(rig.data("3C 03 01 000000 000004 00")).isEqualTo(hex("00 000000"));
    assertThat(rig.run("3B 02 00 00FFFC 000004 00", "01020304")).isEqualTo("GOOD");
    assertThat(rig.run("3B 02 00 00FFFD 000004 00", "FFFFFFFF")).isEqualTo("05/24/00");
    assertThat(rig.run("3B 02 01 00FFFC 000004 00", "FFFFFFFF")).isEqualTo("05/24/00");
    assertThat(rig.run("3B 05 00 000000 000004 00", "FFFFFFFF")).isEqualTo("05/24/00");
    assertThat(rig.data("3C 02 00 00FFFA 000100 00")).isEqualTo(hex("0000 01020304"));
  }

  @Test
  void eachHostHasItsOwnEcho() {
    assertThat(rig.data("3C 0B 00 000000 000004 00")).isEqualTo(hex("01 00 1000"));
    rig.runOther(cdb("3B 0A 00 000000 000004 00").withDataOut(hex("BBBBBBBB")));
    assertThat(rig.run("3C 0A 00 000000 000004 00")).isEqualTo("05/2C/00");
    rig.run("3B 0A 00 000000 000004 00", "AAAAAAAA");
    rig.runOther(cdb("3B 0A 00 000000 000004 00").withDataOut(hex("BBBBBBBB")));
    assertThat(rig.data("3C 0A 00 000000 000100 00")).isEqualTo(hex("AAAAAAAA"));
    assertThat(rig.run("3B 0A 00 000000 001004 00")).isEqualTo("05/24/00");
  }

  @Test
  void theOperationCodesThatAreNotListedAreThoseThatAreRefused() {
    byte[] list = rig.data("A3 0C 00 00 0000 00010000 0000");
    Set<Integer> listed = new TreeSet<>();
    for (int at = 4; at < list.length; at += 8) {
      listed.add(list[at] & 0xFF);
    }
    for (int code = 0; code < 256; code++) {
      // With these bits in byte 1, only REASSIGN BLOCKS goes on to ask for data.
      ScsiRequest request = cdb("%02X F8".formatted(code));
      request = code == 0x07 ? request.withDataOut(new byte[4]) : request.withDataIn(256);
      assertThat(rig.run(request).equals("05/20/00"))
          .as("%02Xh is refused", code)
          .isEqualTo(!listed.contains(code));
    }
  }

  @Test
  void oneCommandComesWithTheBitsThatAreRead() {
    assertThat(rig.data("A3 0C 01 28 0000 00000100 0000"))
        .isEqualTo(hex("00 03 000A 28 F8 FFFFFFFF 00 FFFF 04"));
    assertThat(rig.data("A3 0C 82 5F 0001 00000100 0000"))
        .isEqualTo(hex("00 83 000A 5F 01 FF 0000 FFFFFFFF 04 000A" + "00".repeat(10)));
    assertThat(rig.data("A3 0C 01 C0 0000 00000100 0000")).isEqualTo(hex("00 01 0000"));
    assertThat(rig.data("A3 0C 02 5F 0007 00000100 0000")).isEqualTo(hex("00 01 0000"));
    assertThat(rig.run("A3 0C 01 5F 0000 00000100 0000")).isEqualTo("05/24/00");
    assertThat(rig.run("A3 0C 02 28 0000 00000100 0000")).isEqualTo("05/24/00");
  }

  @Test
  void allNineTaskManagementFunctionsAreReported() {
    assertThat(rig.data("A3 0D 00 000000 00000004 0000")).isEqualTo(hex("FC 07 00 00"));
    assertThat(rig.data("A3 0D 80 000000 00000100 0000")).hasSize(16).startsWith(hex("FC07000C"));
    assertThat(rig.run("A3 0D 00 000000 00000003 0000")).isEqualTo("05/24/00");
  }
}
