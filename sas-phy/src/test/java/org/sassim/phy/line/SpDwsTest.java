package org.sassim.phy.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;

class SpDwsTest {
  private final Simulation simulation = new Simulation(1);
  private final Site site = simulation.site("phy");
  private final List<Long> resets = new ArrayList<>();
  private final SpDws dws = new SpDws(site, new Pace(site), () -> resets.add(site.now()));

  /** P is a primitive, d a data dword, x an invalid dword and M a MUX in the wrong place. */
  @ParameterizedTest
  @CsvSource({
    "ddx, 000",
    "PPP, 123",
    "PdPdPd, 112233",
    "Px, 10",
    "PPx, 120",
    "PPPxdd, 123453",
    "PPPxPP, 123453",
    "PPPxxxx, 1234680",
    "PPPxdxdxdx, 1234567890",
    "PPPxxxdddddd, 123468967453",
    "PPPxddxddxddxdd, 123453453453453",
    "PPPM, 1230",
    "PPPxM, 12340",
    "PPPxdM, 123450",
    "PPPxxM, 123460",
    "PPPxxdM, 1234670",
    "PPPxxxM, 1234680",
    "PPPxxxdM, 12346890"
  })
  void followsFigure160(String dwords, String states) {
    dws.start();

    assertThat(feed(dwords)).isEqualTo(states);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "P", "PP"})
  void withoutSyncInOneMillisecondItAsksForAReset(String dwords) {
    dws.start();
    feed(dwords);
    simulation.settle();

    assertThat(resets).containsExactly(Ticks.MILLISECOND);
    assertThat(dws.isHunting()).isTrue();
  }

  @Test
  void syncAndStopDwsEndTheTimeout() {
    dws.start();
    feed("PPP");
    simulation.settle();
    dws.stop();
    dws.start();
    dws.stop();
    simulation.settle();

    assertThat(resets).isEmpty();
    assertThat(dws.state()).isEqualTo(SpDws.State.SP_DWS0);
  }

  private String feed(String dwords) {
    StringBuilder states = new StringBuilder();
    for (int index = 0; index < dwords.length(); index++) {
      switch (dwords.charAt(index)) {
        case 'P' -> dws.dwordReceived(DwordKind.PRIMITIVE);
        case 'd' -> dws.dwordReceived(DwordKind.DATA);
        case 'x' -> dws.dwordReceived(DwordKind.INVALID);
        default -> dws.incorrectMuxReceived();
      }
      states.append(dws.state().name().substring("SP_DWS".length()));
    }
    return states.toString();
  }
}
