package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WidthProbeTest {
  private final WidthProbe probe = new WidthProbe();

  @Test
  void aConnectionBesideTheOthersInvitesTheNext() {
    probe.asked(2, 0);
    probe.granted(3, 10);
    assertThat(probe.allowsAnother(3, 10)).isTrue();
  }

  @Test
  void oneThatOnlyReplacedAnotherSetsTheWidthForAWhile() {
    probe.asked(2, 0);
    probe.granted(2, 10);
    assertThat(probe.allowsAnother(1, 20)).isTrue();
    assertThat(probe.allowsAnother(2, 20)).isFalse();
    assertThat(probe.allowsAnother(2, 1_000)).isTrue();
  }
}
