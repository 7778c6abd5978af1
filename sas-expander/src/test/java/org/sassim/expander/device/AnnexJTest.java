package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.device.ScriptedPhy.open;
import static org.sassim.phy.Primitive.AIP_NORMAL;
import static org.sassim.phy.Primitive.AIP_WAITING_ON_DEVICE;
import static org.sassim.phy.Primitive.AIP_WAITING_ON_PARTIAL;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.xl.XlTransition;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

/** The examples of annex J that do not involve STP. */
class AnnexJTest {
  private final Fabric fabric = new Fabric();
  private final Fabric.Node node = fabric.addExpander();
  private final ScriptedPhy a = node.attach(3);
  private final ScriptedPhy b = node.attach(2);
  private final ScriptedPhy c = node.attach(1);

  @Test
  void j2AnAcceptedRequestBecomesAConnection() {
    fabric.powerOn();
    a.send(a.openTo(b));
    fabric.run();
    b.send(OPEN_ACCEPT);
    b.send(Primitive.RRDY_NORMAL);
    fabric.run();
    a.send(new byte[] {1, 2, 3, 4});
    fabric.run();

    assertThat(a.heard())
        .containsExactly(AIP_NORMAL, AIP_WAITING_ON_DEVICE, OPEN_ACCEPT, Primitive.RRDY_NORMAL);
    assertThat(b.heard()).containsExactly(open(a, b), "01020304");
    assertThat(c.heard()).isEmpty();
  }

  @Test
  void j3TheEndDevicesRejectReturnsToTheSource() {
    fabric.powerOn();
    a.send(a.openTo(b));
    fabric.run();
    b.send(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
    fabric.run();

    assertThat(a.heard())
        .containsExactly(
            AIP_NORMAL, AIP_WAITING_ON_DEVICE, Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
    assertBothAreFree();
  }

  @Test
  void j4TheExpanderRejectsWhatItCannotRoute() {
    fabric.powerOn();
    a.send(a.openTo(Fabric.address(99)));
    fabric.run();

    assertThat(a.heard()).containsExactly(AIP_NORMAL, Primitive.OPEN_REJECT_NO_DESTINATION);
    assertThat(b.heard()).isEmpty();
  }

  @Test
  void j5OfTwoRequestsForEachOtherTheLowerLoses() {
    fabric.powerOn();
    b.send(b.openTo(a));
    a.send(a.openTo(b));
    fabric.run();
    b.send(OPEN_ACCEPT);
    fabric.run();

    assertThat(a.heard()).containsExactly(AIP_NORMAL, AIP_WAITING_ON_DEVICE, OPEN_ACCEPT);
    assertThat(b.heard()).containsExactly(AIP_NORMAL, open(a, b));
    assertThat(fabric.taken(XlTransition.XL1_ARB_LOST)).isEqualTo(1);
  }

  @Test
  void j6ABetterOpenForAThirdDeviceMakesTheSourceBackOffAndRetry() {
    fabric.powerOn();
    a.send(a.openTo(b));
    fabric.run();
    b.send(b.openTo(c).afterWaiting(Ticks.MILLISECOND));
    fabric.run();

    assertThat(a.heard())
        .containsExactly(AIP_NORMAL, AIP_WAITING_ON_DEVICE, AIP_NORMAL, AIP_WAITING_ON_PARTIAL);
    assertThat(b.heard()).containsExactly(open(a, b), AIP_NORMAL, AIP_WAITING_ON_DEVICE);
    assertThat(c.heard()).containsExactly(open(b, c));

    c.send(Primitive.OPEN_REJECT_RETRY);
    fabric.run();

    assertThat(b.heard()).containsExactly(Primitive.OPEN_REJECT_RETRY, open(a, b));
  }

  @Test
  void j7ABetterOpenForTheSourceReversesThePath() {
    fabric.powerOn();
    a.send(a.openTo(b));
    fabric.run();
    b.send(b.openTo(a).afterWaiting(Ticks.MILLISECOND));
    fabric.run();
    a.send(OPEN_ACCEPT);
    fabric.run();

    assertThat(a.heard()).containsExactly(AIP_NORMAL, AIP_WAITING_ON_DEVICE, open(b, a));
    assertThat(b.heard()).containsExactly(open(a, b), AIP_WAITING_ON_DEVICE, OPEN_ACCEPT);
  }

  @Test
  void j8ACloseIsForwardedAndTheOtherDirectionStaysOpenUntilItsOwn() {
    fabric.powerOn();
    fabric.connect(a, b);
    a.send(CLOSE_NORMAL);
    a.send(Primitive.RRDY_NORMAL);
    fabric.run();
    b.send(Primitive.ACK);
    b.send(CLOSE_NORMAL);
    fabric.run();

    assertThat(b.heard()).containsExactly(CLOSE_NORMAL);
    assertThat(a.heard()).containsExactly(Primitive.ACK, CLOSE_NORMAL);
    assertBothAreFree();
  }

  @Test
  void j9SimultaneousClosesCross() {
    fabric.powerOn();
    fabric.connect(a, b);
    fabric.close(a, b);

    assertThat(a.heard()).containsExactly(CLOSE_NORMAL);
    assertThat(b.heard()).containsExactly(CLOSE_NORMAL);
    assertBothAreFree();
  }

  @ParameterizedTest
  @CsvSource({"false, BREAK", "true, BREAK_REPLY"})
  void j10AndJ12ABreakDuringArbitrationGoesNoFurther(boolean breakReply, Primitive answer) {
    a.useBreakReply(breakReply);
    fabric.powerOn();
    fabric.connect(b, c);
    a.send(a.openTo(b));
    fabric.run();
    a.send(BREAK);
    fabric.run();
    fabric.close(b, c);

    assertThat(a.heard()).containsExactly(AIP_NORMAL, Primitive.AIP_WAITING_ON_CONNECTION, answer);
    assertThat(b.heard()).containsExactly(CLOSE_NORMAL);
    assertBothAreFree();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void j11AndJ13EachLinkOfABrokenConnectionUsesItsOwnMethod(boolean replyOfA, boolean replyOfB) {
    a.useBreakReply(replyOfA);
    b.useBreakReply(replyOfB);
    fabric.powerOn();
    fabric.connect(a, b);
    b.send(BREAK);
    fabric.run();
    a.send(replyOfA ? BREAK_REPLY : BREAK);
    fabric.run();

    assertThat(a.heard()).containsExactly(BREAK);
    assertThat(b.heard()).containsExactly(replyOfB ? BREAK_REPLY : BREAK);
    assertBothAreFree();
  }

  /** Each request takes one link of a wide pair, and then needs the phy that the other holds. */
  @ParameterizedTest
  @CsvSource({"0, 0, true", "0, 1, false", "2, 1, true"})
  void j19PathwayRecoveryBreaksADeadlock(int blockedCountOfA, int blockedCountOfD, boolean aWins) {
    Fabric.Node far = fabric.addExpander();
    ScriptedPhy d = far.attach(0);
    // The rates keep the two requests on different links.
    node.connect(far, LinkRate.G1);
    node.connect(far, LinkRate.G3);
    fabric.powerOn();
    node.route(far.address, d.address);
    far.route(node.address, a.address);

    a.send(a.openTo(d).withPathwayBlockedCount(blockedCountOfA));
    d.send(
        OpenFrame.of(true, Protocol.SSP, LinkRate.G1, a.address, d.address)
            .withPathwayBlockedCount(blockedCountOfD));
    fabric.runMicroseconds(7);
    assertThat(a.heard()).endsWith(AIP_WAITING_ON_PARTIAL);
    assertThat(d.heard()).endsWith(AIP_WAITING_ON_PARTIAL);
    fabric.runMicroseconds(7);

    ScriptedPhy winner = aWins ? a : d;
    ScriptedPhy loser = aWins ? d : a;
    assertThat(loser.heardBesideAips())
        .containsExactly(Primitive.OPEN_REJECT_PATHWAY_BLOCKED, open(winner, loser));
    loser.send(OPEN_ACCEPT);
    fabric.run();
    assertThat(winner.heardBesideAips()).containsExactly(OPEN_ACCEPT);
  }

  private void assertBothAreFree() {
    fabric.forgetHeard();
    b.send(b.openTo(a));
    fabric.run();
    assertThat(a.heard()).containsExactly(open(b, a));
  }
}
