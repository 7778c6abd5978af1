package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiResult;

@Checked
class ModePagesTest {
  private static final String PORT_PAGE_WITH_BROADCAST = "19 0E 26 00 07D0 07D0 0000 000000000000";

  /** One page from MODE SENSE (10) without a block descriptor. */
  private static byte[] page(DiskRig rig, String pageAndSubpage) {
    byte[] data = rig.data("5A 08" + pageAndSubpage + "000000 1000 00");
    return Arrays.copyOfRange(data, 8, data.length);
  }

  private static String digits(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  @Test
  void pagesHaveTheLayoutsOfTheStandard() {
    DiskRig rig = ready();
    assertThat(page(rig, "0200")).isEqualTo(hex("82 0E" + "00".repeat(14)));
    assertThat(page(rig, "1800")).isEqualTo(hex("98 06 06 0000000000"));
    assertThat(page(rig, "1900")).isEqualTo(hex("99 0E 06 00 07D0 07D0 0000 000000000000"));
    assertThat(page(rig, "5900")).isEqualTo(hex("99 0E 70 00 FFFF FFFF FFFF 000000000000"));
    assertThat(page(rig, "1902")).isEqualTo(hex("D9 02 000C 00 06 01F4 0000000000000000"));
  }

  @Test
  void phyPagesDescribeBothPorts() {
    DiskRig rig = ready();
    byte[] control = page(rig, "1901");
    assertThat(control).hasSize(104).startsWith(hex("59 01 0064 00 06"));
    assertThat(Arrays.copyOfRange(control, 7, 42))
        .isEqualTo(
            hex(
                "02 00 00 0000 21 1A 02 02 5000000000000D00 5000000000000E00 01 00000000000000 88 AA"));
    assertThat(Arrays.copyOfRange(control, 56, 81))
        .isEqualTo(hex("00 01 0000 11 1A 0E 00 5000000000000D01 5000000000000B00 00"));
    byte[] sas2 = page(rig, "1903");
    assertThat(sas2).hasSize(48).startsWith(hex("59 03 002C 00 06"));
    assertThat(sas2[6]).isEqualTo(control[6]);
    assertThat(sas2[26] & 0x0F).isEqualTo(0x0A);
  }

  @Test
  void headersCarryTheBlockDescriptor() {
    DiskRig rig = ready(options -> options.capacity(4_000_000_000_000L));
    assertThat(rig.data("1A 00 18 00 FF 00")).startsWith(hex("13 00 10 08 FFFFFFFF 00000200 98"));
    assertThat(rig.data("5A 10 18 00 000000 00FF 00"))
        .startsWith(hex("001E 00 10 01 00 0010 00000001D1A94A20 00000000 00000200 98"));
    assertThat(rig.data("1A 00 3F 00 02 00")).hasSize(2);
    assertThat(rig.run("15 10 0000 0C 00", "00000008 00000000 00000200")).isEqualTo("GOOD");
    assertThat(rig.run("15 10 0000 0C 00", "00000008 00000000 00001000")).isEqualTo("05/26/00");
  }

  @Test
  void everythingThatIsSensedCanBeSelected() {
    DiskRig rig = ready();
    assertThat(rig.select(digits(page(rig, "3FFF")))).isEqualTo("GOOD");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void refusesPagesAndFieldsThatItLacks() {
    DiskRig rig = ready();
    assertThat(rig.run("1A 00 1D 00 FF 00")).isEqualTo("05/24/00");
    assertThat(rig.run("1A 00 19 04 FF 00")).isEqualTo("05/24/00");
    assertThat(rig.run("1A 00 3F 01 FF 00")).isEqualTo("05/24/00");
    assertThat(rig.select("18 06 16 00")).isEqualTo("05/1A/00");
    assertThat(rig.select("18 02 16 00")).isEqualTo("05/26/00");
    assertThat(rig.select("1D 02 00 00")).isEqualTo("05/26/00");

    String list = "00000000 18 06 16 0000000000 02 0E 20" + "00".repeat(13);
    ScsiResult result = rig.send(cdb("15 10 0000 1C 00").withDataOut(hex(list))).await();
    assertThat(result.sense().bytes()).endsWith(hex("2600 00 8D 000E"));
    assertThat(page(rig, "1800")[2]).isEqualTo((byte) 0x06);
  }

  @Property(tries = 15)
  void aDamagedListIsTakenOrRefusedAsIllegal(@ForAll long seed) {
    Random random = new Random(seed);
    DiskRig rig = ready();
    byte[] good = rig.data("5A 00 3FFF 000000 1000 00");
    for (int i = 0; i < 30; i++) {
      byte[] list =
          Arrays.copyOf(good, random.nextBoolean() ? good.length : 1 + random.nextInt(good.length));
      list[random.nextInt(list.length)] = (byte) random.nextInt();
      assertThat(rig.run("55 10 0000000000 %04X 00".formatted(list.length), digits(list)))
          .isIn("GOOD", "05/1A/00", "05/26/00");
    }
  }

  @Test
  void aChangeIsToldToTheOtherHostAndSurvivesAResetOnlyIfSaved() {
    DiskRig rig = ready();
    assertThat(rig.select("18 06 16 0000000000", true)).isEqualTo("GOOD");
    assertThat(rig.select(PORT_PAGE_WITH_BROADCAST)).isEqualTo("GOOD");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2A/01");
    assertThat(page(rig, "1900")[2]).isEqualTo((byte) 0x26);

    rig.disk.powerOff();
    rig.disk.powerOn();
    rig.domain.settle();
    rig.run(TEST_UNIT_READY);
    assertThat(page(rig, "1900")[2]).isEqualTo((byte) 0x06);
    assertThat(page(rig, "1800")[2]).isEqualTo((byte) 0x16);
    assertThat(page(rig, "9800")[2]).isEqualTo((byte) 0x06);
  }

  @Test
  void programmedRateHoldsFromTheNextLinkReset() {
    DiskRig rig = ready();
    byte[] control = page(rig, "1901");
    control[56 + 33] = (byte) 0xBA;
    assertThat(rig.select(digits(control))).isEqualTo("05/26/00");
    control[56 + 33] = (byte) 0x9A;
    assertThat(rig.select(digits(control))).isEqualTo("GOOD");
    assertThat(page(rig, "1901")[6]).isEqualTo((byte) (control[6] + 1));
    rig.other.phy(0).linkReset();
    rig.domain.settle();
    assertThat(rig.other.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G2);
  }

  @Test
  void maximumBurstSizeDividesTransfers() {
    DiskRig rig = ready();
    rig.select("02 0E 0000 0000 0000 0000 0008 0000 0000");
    Trace trace = rig.domain.trace(TraceFilter.WIRE.at(rig.disk));
    assertThat(rig.run(cdb("0A 000000 20 00").withDataOut(new byte[16384]))).isEqualTo("GOOD");
    assertThat(frames(trace, "XFER_RDY")).isEqualTo(4);
  }

  @Test
  void firstBurstNeedsNoXferRdy() {
    DiskRig rig = ready();
    rig.select("02 0E 0000 0000 0000 0000 0000 0000 0004");
    Trace trace = rig.domain.trace(TraceFilter.WIRE.at(rig.disk));
    byte[] data = hex("31".repeat(2048));
    assertThat(rig.run(cdb("0A 000000 04 00").withDataOut(data).withFirstBurst(2048)))
        .isEqualTo("GOOD");
    assertThat(frames(trace, "XFER_RDY")).isZero();
    assertThat(rig.data("08 000000 04 00")).isEqualTo(data);
  }

  @Test
  void connectTimeLimitDividesALongRead() {
    DiskRig rig = ready();
    rig.select("02 0E 0000 0000 0000 0001 0000 0000 0000");
    long before = rig.disk.phy(0).count(PhyEventSource.CONNECTION);
    rig.data("2800 00000000 00 0200 00"); // 256 KiB take 455 us.
    assertThat(rig.disk.phy(0).count(PhyEventSource.CONNECTION) - before).isBetween(5L, 7L);
  }

  @Test
  void nexusLossTimeDecidesWhetherAnOutageIsSurvived() {
    for (String time : List.of("0064", "07D0")) {
      DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(1)));
      rig.select("19 0E 06 00" + time + "07D0 0000 000000000000");
      rig.send(cdb("08 000000 01 00").withDataIn(512));
      rig.domain.runFor(Duration.ofNanos(500_000));
      Cable uplink = rig.host.phy(0).cable().orElseThrow();
      uplink.unplug();
      rig.domain.runFor(Duration.ofMillis(300));
      assertThat(rig.disk.readyLed())
          .isEqualTo(time.equals("0064") ? ReadyLed.ON : ReadyLed.FLICKERING);
      uplink.plug();
      rig.domain.settle();
      assertThat(rig.run(TEST_UNIT_READY)).isEqualTo(time.equals("0064") ? "06/29/07" : "GOOD");
    }
  }

  @Test
  void controlPageProtectsAndChoosesTheSenseFormat() {
    DiskRig rig = ready(options -> options.capacity(4_000_000_000_000L).badBlocks(0x1_0000_0001L));
    rig.select("0A 0A 04 00 08 00 000000000000");
    assertThat(rig.run("0A 000000 01 00", "00".repeat(512))).isEqualTo("07/27/02");
    assertThat(rig.data("1A 08 0A 00 04 00")[2]).isEqualTo((byte) 0x90);
    assertThat(
            rig.send(cdb("8800 0000000100000001 00000001 0000").withDataIn(512))
                .await()
                .sense()
                .bytes())
        .isEqualTo(hex("72 03 1100 000000 0C 00 0A 80 00 0000000100000001"));
    assertThat(rig.send(cdb("12 01 77 0000 00")).await().sense().bytes())
        .isEqualTo(hex("72 05 2400 000000 08 02 06 0000 CF 0002 00"));
  }

  private static long frames(Trace trace, String name) {
    return trace.events().stream()
        .flatMap(event -> event.frame().stream())
        .filter(frame -> frame.name().contains(name))
        .count();
  }
}
