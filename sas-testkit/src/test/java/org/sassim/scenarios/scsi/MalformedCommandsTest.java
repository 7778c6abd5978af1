package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** Good commands with a few bits changed, against a disk that has some of every kind of state. */
class MalformedCommandsTest {
  private static final int BLOCKS = 32;
  private static final String BLOCK = "5A".repeat(512);
  private static final String KEYS = "000000000000000A 000000000000000B 0000000000000000";

  /** A CDB, and after a colon its write data. */
  private static final ImmutableList<String> GOOD_COMMANDS =
      ImmutableList.of(
          "04 18 00000000 : 0080 0004 00000002",
          "07 00 00000000 : 0000 0004 00000007",
          "12 01 B0 0040 00",
          "15 10 0000 1C 00 : 00000000 010A 80 000000000000000000 1C0A 10 00 0000000000000000",
          "16 0000000000",
          "1A 00 1C 00 FF 00",
          "1D 20 00 0000 00",
          "2E 02 00000001 00 0001 00 :" + BLOCK,
          "2F 02 00000001 00 0001 00 :" + BLOCK,
          "34 00 00000001 00 0001 00",
          "37 00 08 00000000 0100 00",
          "3B 02 00 000010 000004 00 : 01020304",
          "3C 03 00 000000 000004 00",
          "41 00 00000001 00 0004 00 :" + BLOCK,
          "4C 02 43 00 000000 0000 00",
          "4D 00 43 00 00 0000 0100 00",
          "5E 03 0000000000 0100 00",
          "5F 00 00 0000 00000018 00 :" + KEYS,
          "5F 01 01 0000 00000018 00 :" + KEYS,
          "5F 05 01 0000 00000018 00 :" + KEYS,
          "93 00 0000000000000001 00000004 0000 :" + BLOCK,
          "A3 0C 01 28 0000 00000100 0000",
          "A3 0D 00 000000 00000004 0000",
          "AA 00 00000001 00000001 0000 :" + BLOCK,
          "B7 0B 00000000 00000100 0000");

  /** All mode pages, the logs of the medium, the defects, the registrations and the buffer. */
  private static final ImmutableList<String> VIEWS =
      ImmutableList.of(
          "5A 00 3F 00 000000 1000 00",
          "5A 00 FF 00 000000 1000 00",
          "4D 00 42 00 00 0000 1000 00",
          "4D 00 43 00 00 0000 1000 00",
          "4D 00 45 00 00 0000 1000 00",
          "4D 00 50 00 00 0000 1000 00",
          "37 00 08 00000000 1000 00",
          "5E 03 0000000000 1000 00",
          "3C 02 00 000000 000400 00");

  @Property(tries = 15)
  void aRefusalNamesItsCauseAndChangesNothing(@ForAll long seed) {
    Random random = new Random(seed);
    int refusals = 0;
    DiskRig rig = usedDisk();
    List<String> before = stateOf(rig);
    for (int i = 0; i < 25; i++) {
      List<String> parts =
          Splitter.on(':').splitToList(GOOD_COMMANDS.get(random.nextInt(GOOD_COMMANDS.size())));
      byte[] command = hex(parts.get(0));
      byte[] list = parts.size() > 1 ? hex(parts.get(1)) : new byte[0];
      boolean inList = list.length > 0 && list.length < 512 && random.nextBoolean();
      byte[] spoiled = inList ? list : command;
      // The operation code stays, and so does the CONTROL byte, whose NACA would block the rest.
      spoiled[1 + random.nextInt(spoiled.length - 2)] ^= (byte) (1 + random.nextInt(255));

      ScsiResult result = send(rig, command, list);
      if (result.sense().key() == SenseKey.ILLEGAL_REQUEST) {
        refusals++;
        String what = HexFormat.of().formatHex(command) + " " + HexFormat.of().formatHex(list);
        assertThat(outcome(result)).as(what).matches("05/(1A|21|24|26|2C)/00|05/26/04");
        assertPointsInto(result.sense(), command);
        assertThat(stateOf(rig)).as(what).isEqualTo(before);
      } else {
        rig = usedDisk();
      }
    }
    assertThat(refusals).isPositive();
  }

  /** The buffer for write data is long, so that a spoiled length stays the disk's business. */
  private static ScsiResult send(DiskRig rig, byte[] command, byte[] list) {
    ScsiRequest request = ScsiRequest.of(command);
    boolean writes = list.length > 0 || command[0] == 0x1D || command[0] == 0x4C;
    return rig.send(
            writes
                ? request.withDataOut(Arrays.copyOf(list, 1 << 17))
                : request.withDataIn(1 << 17))
        .await();
  }

  private static void assertPointsInto(Sense sense, byte[] command) {
    if (sense.is(AdditionalSense.INVALID_FIELD_IN_CDB)) {
      ByteBuffer bytes = ByteBuffer.wrap(sense.bytes());
      assertThat(bytes.get(15) & 0xC0).as("SKSV and C/D").isEqualTo(0xC0);
      assertThat((int) bytes.getShort(16)).isBetween(1, command.length - 2);
    }
  }

  private static DiskRig usedDisk() {
    DiskRig rig = ready(options -> options.capacity(BLOCKS * 512).badBlocks(5, 7));
    rig.host.write(rig.disk, 0, hex("C3".repeat(6 * 512))).await();
    rig.host.read(rig.disk, 0, 1).await();
    assertThat(rig.run("5F 06 00 0000 00000018 00", "00".repeat(15) + "0A" + "00".repeat(8)))
        .isEqualTo("GOOD");
    return rig;
  }

  private static List<String> stateOf(DiskRig rig) {
    DiskMedium medium = rig.disk.medium();
    return Stream.concat(VIEWS.stream().map(rig::data), Stream.of(medium.read(0, BLOCKS)))
        .map(bytes -> HexFormat.of().formatHex(bytes) + medium.firstBadBlock(0, BLOCKS))
        .toList();
  }
}
