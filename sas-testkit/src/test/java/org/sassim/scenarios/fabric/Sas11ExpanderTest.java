package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;
import static org.sassim.scenarios.fabric.Shelf.bytes;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Trace;
import org.sassim.link.DeviceType;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;

@Checked
class Sas11ExpanderTest {
  private final Shelf shelf = new Shelf(options -> options.sas11().externallyConfigurable(16));

  @Test
  void responsesAreShortWhateverWasAllocated() {
    byte[] general = shelf.raw("40 00 FF 00");
    byte[] discover = shelf.raw("40 10 FF 02 00*5 04 0000");

    assertThat(general)
        .hasSize(28)
        .startsWith(bytes("41 00 00 00"))
        .endsWith(bytes("0010 00 0C 01 00*17"));
    assertThat(discover)
        .isEqualTo(
            bytes(
                "41 10 00 00 00*5 04 0000 10 09 00 08 5000000000000E00 5000000000000D00 00*8 88 99 01 07 02 00*7"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"03", "04", "06", "14", "20", "21", "22", "80", "81", "86", "93"})
  void theFunctionsOfSas2AreUnknown(String function) {
    assertThat(shelf.raw("40 " + function + " FF 00"))
        .isEqualTo(bytes("41 " + function + " 01 00"));
  }

  @Test
  void phyControlLacksWhatSas2Added() {
    assertThat(shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.SET_ATTACHED_DEVICE_NAME)).result())
        .isEqualTo(SmpResult.UNKNOWN_PHY_OPERATION);
    assertThat(shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.CLEAR_AFFILIATION)).result())
        .isEqualTo(SmpResult.SMP_FUNCTION_FAILED);
    assertThat(
            shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.NOP).maximumRate(LinkRate.G3)).result())
        .isEqualTo(SmpResult.SMP_FUNCTION_FAILED);
    assertThat(
            shelf
                .smp(Smp.phyControl(DISK_PHY, PhyOperation.NOP).expectedExpanderChangeCount(0xFFFF))
                .result())
        .isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
  }

  @Test
  void aPhyThatIsBeingResetLooksEmpty() {
    shelf.smp(Smp.phyControl(DISK_PHY, PhyOperation.HARD_RESET)).checkAccepted();

    DiscoverResponse phy = shelf.discover(DISK_PHY);

    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.UNKNOWN);
    assertThat(phy.attachedDeviceType()).isEqualTo(DeviceType.NONE);
  }

  @Test
  void aBreakIsAnsweredWithBreak() {
    Trace heard = shelf.arrivals(shelf.host, "BREAK");
    Trace answers = shelf.arrivals(shelf.jbod, "BREAK");

    shelf.host.smp(shelf.jbod, bytes("41 00 00 00"));
    shelf.domain.settle();

    assertThat(heard.events()).extracting(TraceEvent::text).containsExactly("BREAK");
    assertThat(answers.events()).extracting(TraceEvent::text).containsExactly("BREAK");
  }
}
