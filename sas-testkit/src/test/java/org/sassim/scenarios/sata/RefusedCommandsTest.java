package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Ints;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** Whatever a SATA disk or its translation refuses gets the right error, and changes nothing. */
class RefusedCommandsTest {
  private static final int BLOCKS = 16;
  private static final int[] ATA = {
    0x20, 0x24, 0x25, 0x2F, 0x30, 0x34, 0x35, 0x40, 0x42, 0x60, 0x61, 0xB0, 0xC8, 0xCA, 0xE0, 0xE1,
    0xE2, 0xE3, 0xE5, 0xE7, 0xEA, 0xEC, 0xEF
  };

  /** All but ATA PASS-THROUGH, whose commands the first property tries. */
  private static final int[] SCSI = {
    0x00, 0x03, 0x08, 0x0A, 0x12, 0x15, 0x1A, 0x1B, 0x1D, 0x25, 0x28, 0x2A, 0x2E, 0x2F, 0x35, 0x55,
    0x5A, 0x88, 0x8A, 0x8E, 0x8F, 0x91, 0x9E, 0xA0, 0xA3, 0xA8, 0xAA, 0xAE, 0xAF
  };

  private Rack rack;
  private SplittableRandom random;

  private void start(long seed) {
    random = new SplittableRandom(seed);
    rack = new Rack();
    rack.diskOptions = options -> options.capacity(BLOCKS * 512);
    rack.start();
    rack.checker.close();
  }

  /** Its blocks, its settings, its power mode and its logs, and the translation's pages. */
  private String state() {
    return Stream.of(
            rack.disk.medium().read(0, BLOCKS),
            rack.ata(AtaCommand.identifyDevice()).data(),
            new byte[] {(byte) rack.ata(AtaCommand.checkPowerMode()).count()},
            rack.ata(AtaCommand.readLogExt(0x03)).data(),
            rack.ata(AtaCommand.readLogExt(0x07)).data(),
            rack.ata(AtaCommand.readLogExt(0x11)).data(),
            send(ScsiRequest.of(0x1A, 0, 0x3F, 0, 255, 0).withDataIn(255)).data())
        .map(HexFormat.of()::formatHex)
        .collect(Collectors.joining(" "));
  }

  private ScsiResult send(ScsiRequest request) {
    ScsiResult result = rack.red.scsi(rack.disk, request).await();
    rack.domain.settle();
    return result;
  }

  private int oneOf(int... values) {
    return values[random.nextInt(values.length)];
  }

  private int anyByte() {
    return oneOf(0, 1, 1 << random.nextInt(8), random.nextInt(256));
  }

  @Property(tries = 10)
  void anAtaCommandIsAbortedOrNotFound(@ForAll long seed) {
    start(seed);
    int refused = 0;
    String before = state();
    for (int trial = 0; trial < 60; trial++) {
      int code = oneOf(oneOf(ATA), oneOf(0x2F, 0xB0, 0xE2, 0xEF), random.nextInt(256));
      AtaCommand command =
          AtaCommand.of(code)
              .withFeatures(oneOf(anyByte(), 0xD0 + random.nextInt(16)))
              .withCount(oneOf(1, 254, anyByte()))
              .withLba(oneOf(0, 0xC24F00, anyByte() << 8) | anyByte());
      if (Ints.contains(new int[] {0x30, 0x34, 0x35, 0x61, 0xCA}, code)) {
        command = command.withCount(2).withFeatures(2).withDataOut(Rack.pattern(2));
      }

      AtaResult result = rack.ata(command);

      String after = state();
      if (!Ints.contains(ATA, code)) {
        assertThat(result.error()).as("%s", command).isEqualTo(0x04);
      }
      if (!result.isGood()) {
        refused++;
        assertThat(result.error()).as("%s", command).isIn(0x04, 0x10);
        assertThat(result.data()).isEmpty();
        assertThat(after).as("after %s", command).isEqualTo(before);
      }
      before = after;
    }
    assertThat(refused).isPositive();
  }

  @Property(tries = 10)
  void aScsiCommandIsAnIllegalRequest(@ForAll long seed) {
    start(seed);
    int refused = 0;
    String before = state();
    for (int trial = 0; trial < 60; trial++) {
      ScsiRequest request = random.nextInt(3) == 0 ? damagedModeSelect() : anyCommand();
      int code = request.cdb()[0] & 0xFF;

      Sense sense = send(request).sense();

      String after = state();
      if (!Ints.contains(SCSI, code)) {
        assertThat(sense.additionalCode()).as("%s", request).isIn(0x2000, 0x2400);
      }
      if (!sense.isEmpty() && sense.key() != SenseKey.MISCOMPARE) {
        refused++;
        assertThat(sense.key()).as("%s", request).isEqualTo(SenseKey.ILLEGAL_REQUEST);
        assertThat(sense.additionalCode())
            .as("%s", request)
            .isIn(0x1A00, Ints.contains(SCSI, code) ? 0x2100 : 0x2000, 0x2400, 0x2600, 0x3900);
        assertThat(after).as("after %s", request).isEqualTo(before);
      }
      before = after;
    }
    assertThat(refused).isPositive();
  }

  private ScsiRequest anyCommand() {
    byte[] cdb = new byte[16];
    for (int change = random.nextInt(4); change > 0; change--) {
      cdb[1 + random.nextInt(oneOf(5, 15))] = (byte) anyByte();
    }
    int code = oneOf(oneOf(SCSI), oneOf(SCSI), random.nextInt(256));
    cdb[0] = (byte) (code == 0x85 || code == 0xA1 ? 0xFF : code);
    return random.nextBoolean()
        ? ScsiRequest.of(cdb).withDataIn(1_024)
        : ScsiRequest.of(cdb).withDataOut(Rack.pattern(2));
  }

  /** A list that would change both pages, with one byte changed or its end cut off. */
  private ScsiRequest damagedModeSelect() {
    byte[] list = send(ScsiRequest.of(0x1A, 0, 0x3F, 0, 255, 0).withDataIn(255)).data();
    list[14] ^= 0x04;
    list[34] ^= 0x04;
    list[random.nextInt(list.length)] ^= (byte) anyByte();
    return ScsiRequest.of(0x15, 0x10, 0, 0, oneOf(list.length, random.nextInt(list.length)), 0)
        .withDataOut(list);
  }
}
