package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Enclosure;
import org.sassim.phy.NegotiatedRate;
import org.sassim.scenarios.Checked;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** The virtual phy that leads to an enclosure, as SMP shows and controls it. */
@Checked
class VirtualPhyTest {
  private static final int VIRTUAL = 11;
  private static final ScsiRequest TEST_UNIT_READY = ScsiRequest.testUnitReady();

  private final Shelf shelf = new Shelf(options -> options.enclosure());
  private final Enclosure enclosure = shelf.jbod.enclosure();

  @Test
  void discoverHasTheFieldsThatTable269GivesAVirtualPhy() {
    byte[] response = shelf.raw("40 10 FF 02 00*4 00 0B 0000");

    assertThat(Arrays.copyOfRange(response, 9, 16))
        .as("an end device without a reason, at the highest rate, and an SSP target")
        .isEqualTo(Shelf.bytes("0B 0000 10 0A 00 08"));
    assertThat(Arrays.copyOfRange(response, 16, 34))
        .as("both addresses, the attached phy, and no bit of byte 33")
        .isEqualTo(Shelf.bytes("5000000000000E00 " + enclosure.sasAddress() + " 00 00"));
    assertThat(response[41]).as("the maximum rates").isEqualTo((byte) 0xAA);
    assertThat(Arrays.copyOfRange(response, 43, 45))
        .as("VIRTUAL PHY, 7 us, and direct routing")
        .isEqualTo(Shelf.bytes("87 00"));
    assertThat(response[94] & 0x0F).as("NEGOTIATED PHYSICAL LINK RATE").isEqualTo(0x0A);
  }

  @Test
  void theProposalSetsBreakReplyCapable() {
    Shelf proposed = new Shelf(options -> options.enclosure().breakReplyOnVirtualPhys());
    assertThat(proposed.raw("40 10 FF 02 00*4 00 0B 0000")[33]).isEqualTo((byte) 0x01);
    assertThat(proposed.raw("40 10 FF 02 00*4 00 07 0000")[33]).as("an empty phy").isZero();
  }

  @Test
  void smpAndSesNameTheEnclosureAlike() {
    testUnitReady();
    byte[] configuration =
        shelf.host.scsi(enclosure, ScsiRequest.receiveDiagnosticResults(0x01)).await().data();

    assertThat(Arrays.copyOfRange(shelf.raw("40 00 00 00"), 12, 20))
        .isEqualTo(Arrays.copyOfRange(configuration, 12, 20))
        .isNotEqualTo(new byte[8]);
  }

  @ParameterizedTest
  @CsvSource({"LINK_RESET, true", "HARD_RESET, false"})
  void aResetIsAChangeAtItsStartAndItsEnd(PhyOperation reset, boolean goesUnnoticed) {
    testUnitReady();
    int changes = shelf.discover(VIRTUAL).phyChangeCount();

    shelf.perform(Smp.phyControl(VIRTUAL, reset));

    assertThat(shelf.discover(VIRTUAL).phyChangeCount()).isEqualTo(changes + 2);
    assertThat(testUnitReady().isGood()).as("4.4.2.1").isEqualTo(goesUnnoticed);
  }

  @Test
  void aDisabledOneHidesItsDeviceUntilItIsReset() {
    shelf.perform(Smp.phyControl(VIRTUAL, PhyOperation.DISABLE));

    assertThat(shelf.discover(VIRTUAL).negotiatedLogicalLinkRate())
        .isEqualTo(NegotiatedRate.DISABLED);
    assertThat(shelf.host.sees(enclosure)).isFalse();

    shelf.perform(Smp.phyControl(VIRTUAL, PhyOperation.LINK_RESET));

    assertThat(shelf.host.sees(enclosure)).isTrue();
  }

  private ScsiResult testUnitReady() {
    return shelf.host.scsi(enclosure, TEST_UNIT_READY).await();
  }
}
