package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;

@Checked
class EnclosureTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Initiator guest = domain.addInitiator("guest", 1);
  private final Expander jbod =
      domain.addExpander(
          "jbod", 6, options -> options.sasAddress(0x5000000000000E00L).enclosure(4, 2, 3));
  private final Enclosure enclosure = jbod.enclosure();
  private final SasDisk first =
      domain.addSasDisk("first", options -> options.sasAddress(0x5000000000000D00L));
  private final SasDisk second = domain.addSasDisk("second");

  @BeforeEach
  void cable() {
    domain.connect(host, jbod);
    domain.connect(guest, jbod);
    domain.connect(jbod.phy(4), first.phy(1));
    domain.connect(jbod.phy(2), second.phy(0));
    domain.powerOn();
    domain.settle();
    List.of(host, guest).forEach(each -> each.scsi(enclosure, TEST_UNIT_READY).await());
  }

  private byte[] page(Initiator asker, String code) {
    return asker.scsi(enclosure, cdb("1C 01" + code + "1000 00").withDataIn(4096)).await().data();
  }

  /** Sends the overall element of the slots and the three slots. */
  private String control(Initiator asker, String generationAndSlots) {
    byte[] page = hex("02 00 0024" + generationAndSlots + "00".repeat(16));
    return outcome(asker.scsi(enclosure, cdb("1D 10 00 0028 00").withDataOut(page)).await());
  }

  @Test
  void discoveryFindsItBehindAVirtualPhy() {
    assertThat(host.sees(enclosure)).isTrue();
    assertThat(host.topology().toString()).contains("jbod enclosure");
    assertThat(domain.topology().toString()).contains("jbod enclosure");
    assertThat(host.smp(jbod, Smp.discover(5)).await().virtualPhy()).isTrue();
    assertThat(host.scsi(enclosure, cdb("12 00 00 0008 00").withDataIn(8)).await().data())
        .isEqualTo(hex("0D 00 06 32 5B 00 40 02"));
    assertThat(outcome(host.scsi(enclosure, cdb("08 000000 01 00")).await())).isEqualTo("05/20/00");
  }

  @Test
  void pagesListTheSlotsAndWhoSitsInThem() {
    assertThat(page(host, "00")).isEqualTo(hex("00 00 0007 00 01 02 07 0A 0D 0E"));
    assertThat(page(host, "01"))
        .startsWith(hex("01 00 0038 00000000 11 00 03 24"))
        .endsWith(hex("17 03 0000 18 01 0000 0E 01 0000"));
    assertThat(page(host, "02"))
        .startsWith(hex("02 00 0024 00000000 00000000 01000000 01000000 05000000"));
    assertThat(page(host, "0A"))
        .startsWith(
            hex(
                "0A 00 008C 00000000 16 22 00 00 01 01 00 00 10 00 00 08 5000000000000E00 5000000000000D01 01"))
        .endsWith(hex("16 1A 00 03 06 40 0000 5000000000000E00 FFFF FFFF FF01 FF02 FF00 FFFF"));
  }

  @Test
  void aHostLightsTheIndicatorsUntilThePowerGoes() {
    assertThat(control(host, "00000000 00000000 80000200 00000200 80000020")).isEqualTo("GOOD");
    assertThat(IntStream.range(0, 3).filter(enclosure::isLocating)).containsExactly(0);
    assertThat(IntStream.range(0, 3).filter(enclosure::showsFault)).containsExactly(2);
    assertThat(page(guest, "02")).containsSequence(hex("01000200 01000000 05000020"));
    assertThat(control(host, "00000001 80000000 00000000 00000000 00000000")).isEqualTo("05/26/00");
    assertThat(control(host, "00000000 80000200 80000000 00000000 00000000")).isEqualTo("GOOD");
    assertThat(IntStream.range(0, 3).filter(enclosure::isLocating)).containsExactly(1, 2);

    jbod.powerOff();
    jbod.powerOn();
    domain.settle();
    assertThat(enclosure.isLocating(1)).isFalse();
    assertThat(outcome(host.scsi(enclosure, TEST_UNIT_READY).await())).isEqualTo("06/29/01");
  }

  @Test
  void aPulledDiskAndASensedFaultEachBringABroadcastButALinkResetDoesNot() {
    Trace broadcasts =
        domain.trace(
            TraceFilter.WIRE
                .at(host)
                .and(event -> event.primitive().equals(Optional.of(Primitive.BROADCAST_SES))));
    jbod.phy(2).linkReset();
    domain.settle();
    assertThat(broadcasts.events()).isEmpty();
    second.phy(0).cable().orElseThrow().unplug();
    domain.settle();
    assertThat(broadcasts.events()).hasSize(1);
    enclosure.setFaultSensed(0, true);
    domain.settle();
    assertThat(broadcasts.events()).hasSize(2);
    assertThat(page(host, "02")).startsWith(hex("02 02 0024 00000000 00000000 02000040 05000000"));
  }

  @Test
  void zoningHidesTheSlotsOfOthers() {
    host.zone(zones -> zones.allow(host, first, second, enclosure).allow(guest, second, enclosure))
        .await();
    domain.settle();
    assertThat(page(guest, "02")).startsWith(hex("02 00 0024 00000000 00000000 08000000 01000000"));
    assertThat(page(host, "02")).startsWith(hex("02 00 0024 00000000 00000000 01000000 01000000"));
    byte[] additional = page(guest, "0A");
    assertThat(Arrays.copyOfRange(additional, 8, 44)).isEqualTo(Arrays.copyOf(hex("96 22"), 36));
    assertThat(additional[44]).isEqualTo((byte) 0x16);

    assertThat(control(guest, "00000000 00000000 80000200 80000200 00000000"))
        .isEqualTo("05/26/00");
    assertThat(enclosure.isLocating(1)).isFalse();
    assertThat(control(guest, "00000000 80000200 00000000 00000000 00000000")).isEqualTo("GOOD");
    assertThat(IntStream.range(0, 2).filter(enclosure::isLocating)).containsExactly(1);
  }

  @Test
  void misuseNamesItsCause() {
    assertThatThrownBy(() -> domain.addExpander("e", 4, options -> options.enclosure(3)))
        .hasMessageContaining("phy 3 leads to the enclosure");
    assertThatThrownBy(() -> domain.addExpander("plain", 4).enclosure())
        .hasMessageContaining("plain has no enclosure");
    assertThatThrownBy(() -> enclosure.isLocating(3)).hasMessageContaining("its slots are 0 to 2");
    assertThatThrownBy(() -> domain.connect(enclosure.virtualPhy(), first.phy(0)))
        .hasMessageContaining("virtual");
  }
}
