package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.device.ScriptedPhy.open;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

class ArbitrationTest {
  private final Fabric fabric = new Fabric();
  private final Fabric.Node node = fabric.addExpander();
  private final ScriptedPhy low = node.attach(1);
  private final ScriptedPhy high = node.attach(2);
  private final ScriptedPhy other = node.attach(3);
  private final ScriptedPhy target = node.attach(9);

  @Test
  void theLongerWaitWins() {
    fabric.powerOn();
    high.send(high.openTo(target));
    low.send(low.openTo(target).afterWaiting(Ticks.MICROSECOND));
    fabric.run();

    assertThat(target.heard()).containsExactly(open(low, target));
    assertThat(high.heard())
        .containsExactly(Primitive.AIP_NORMAL, Primitive.AIP_WAITING_ON_PARTIAL);
  }

  @Test
  void ofEqualWaitsTheHigherSourceAddressWins() {
    fabric.powerOn();
    low.send(low.openTo(target));
    high.send(high.openTo(target));
    fabric.run();

    assertThat(target.heard()).containsExactly(open(high, target));
  }

  @Test
  void ofOneSourceTheHigherConnectionRateWins() {
    ScriptedPhy twin = node.attach(1);
    fabric.powerOn();
    low.send(OpenFrame.of(true, Protocol.SSP, LinkRate.G2, target.address, low.address));
    twin.send(twin.openTo(target));
    fabric.run();

    assertThat(twin.heard()).endsWith(Primitive.AIP_WAITING_ON_DEVICE);
    assertThat(low.heard()).endsWith(Primitive.AIP_WAITING_ON_PARTIAL);
  }

  @Test
  void theTimeSpentInTheExpanderCountsAsWaiting() {
    fabric.powerOn();
    fabric.connect(other, target);
    low.send(low.openTo(target));
    fabric.runMicroseconds(50);
    high.send(high.openTo(target).afterWaiting(40 * Ticks.MICROSECOND));
    fabric.run();
    fabric.close(other, target);

    assertThat(target.heard()).containsExactly(Primitive.CLOSE_NORMAL, open(low, target));
  }

  @Test
  void aRequestThatWonOnItsLinkIgnoresTheWaitTimeOfOthers() {
    ScriptedPhy holder = node.attach(4);
    fabric.powerOn();
    fabric.connect(holder, target);
    high.send(high.openTo(target).afterWaiting(20 * Ticks.MILLISECOND));
    other.send(other.openTo(low));
    fabric.run();
    low.send(low.openTo(target).afterWaiting(100 * Ticks.MICROSECOND));
    fabric.run();
    fabric.close(holder, target);

    assertThat(target.heard()).containsExactly(Primitive.CLOSE_NORMAL, open(low, target));
  }

  @Test
  void aWidePortCarriesAConnectionOnEachPhy() {
    ScriptedPhy secondLane = node.attach(9);
    fabric.powerOn();
    fabric.connect(low, target);
    fabric.connect(high, secondLane);
    other.send(other.openTo(target));
    fabric.run();
    assertThat(other.heard()).endsWith(Primitive.AIP_WAITING_ON_CONNECTION);

    fabric.close(high, secondLane);

    assertThat(secondLane.heard()).containsExactly(Primitive.CLOSE_NORMAL, open(other, target));
  }

  @Test
  void oneConnectionAmongPartialPathwaysMeansWaitingOnConnection() {
    node.attach(9);
    fabric.powerOn();
    fabric.connect(low, target);
    high.send(high.openTo(target));
    fabric.run();
    other.send(other.openTo(target));
    fabric.run();

    assertThat(other.heard())
        .containsExactly(Primitive.AIP_NORMAL, Primitive.AIP_WAITING_ON_CONNECTION);
  }

  @Test
  void aPhyThatWaitsOnAConnectionIsNotTakenEvenByABetterRequest() {
    fabric.powerOn();
    fabric.connect(other, target);
    low.send(low.openTo(target));
    fabric.run();
    high.send(high.openTo(low).afterWaiting(Ticks.MILLISECOND));
    fabric.run();
    assertThat(high.heard()).endsWith(Primitive.AIP_WAITING_ON_CONNECTION);
    assertThat(low.heardBesideAips()).isEmpty();

    // Now it could win, but a better request has it as its destination (7.12.4.2.3 c).
    fabric.close(other, target);

    assertThat(low.heardBesideAips()).containsExactly(open(high, low));
    assertThat(target.heard()).containsExactly(Primitive.CLOSE_NORMAL);
  }

  @Test
  void aRingOfRequestsIsDecidedByTheBest() {
    fabric.powerOn();
    low.send(low.openTo(high));
    high.send(high.openTo(other));
    other.send(other.openTo(low));
    fabric.run();

    assertThat(low.heardBesideAips()).containsExactly(open(other, low));
    assertThat(high.heard()).endsWith(Primitive.AIP_WAITING_ON_PARTIAL);
  }

  @Test
  void aPhyThatIsTooSlowIsPassedOver() {
    ScriptedPhy slowLane = node.attach(8, LinkRate.G2);
    ScriptedPhy fastLane = node.attach(8);
    fabric.powerOn();
    fabric.connect(low, fastLane);
    high.send(high.openTo(fastLane));
    fabric.run();

    assertThat(high.heard()).endsWith(Primitive.AIP_WAITING_ON_CONNECTION);
    assertThat(slowLane.heard()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x0, 0x7, 0xA, 0xB})
  void aRateThatNoDestinationPhyHasIsRejected(int rateCode) {
    ScriptedPhy slow = node.attach(8, LinkRate.G2);
    fabric.powerOn();
    low.send(new OpenFrame(true, 1, 0, rateCode, 0xFFFF, slow.address, low.address, 0, 0, 0, 0));
    fabric.run();

    assertThat(low.heardBesideAips())
        .containsExactly(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
  }

  @Test
  void aRateAboveThatOfTheSourcesOwnLinkIsRejected() {
    ScriptedPhy slow = node.attach(8, LinkRate.G2);
    fabric.powerOn();
    slow.send(OpenFrame.of(true, Protocol.SSP, LinkRate.G3, target.address, slow.address));
    fabric.run();

    assertThat(slow.heardBesideAips())
        .containsExactly(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
  }

  @Test
  void aDestinationThatGoesDownBreaksItsConnectionAndRejectsItsQueue() {
    fabric.powerOn();
    fabric.connect(other, target);
    low.send(low.openTo(target));
    fabric.run();
    target.link.powerOff();
    fabric.run();

    assertThat(other.heard()).containsExactly(Primitive.BREAK);
    assertThat(low.heardBesideAips())
        .containsExactly(Primitive.OPEN_REJECT_NO_DESTINATION, Primitive.BROADCAST_CHANGE);
  }

  @Test
  void aLateAnswerToABrokenRequestDoesNotReachTheSourcesNextOne() {
    fabric.powerOn();
    low.send(low.openTo(target));
    fabric.run();
    low.send(Primitive.BREAK);
    low.send(low.openTo(other));
    fabric.run();
    target.send(Primitive.OPEN_ACCEPT);
    fabric.run();

    assertThat(low.heardBesideAips()).containsExactly(Primitive.BREAK_REPLY);
    assertThat(target.heard()).containsExactly(open(low, target), Primitive.BREAK);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 15})
  void pathwayRecoveryWaitsForThePhysPartialPathwayTimeout(int microseconds) {
    fabric.powerOn();
    node.expander.phy(0).setPartialPathwayTimeout(microseconds);
    high.send(high.openTo(target));
    fabric.run();
    target.send(Primitive.AIP_WAITING_ON_PARTIAL);
    fabric.run();
    long start = fabric.simulation.now();
    low.send(low.openTo(target));
    fabric.runMicroseconds(30);

    assertThat(low.heard()).endsWith(Primitive.OPEN_REJECT_PATHWAY_BLOCKED);
    assertThat((low.lastHeardAt - start) / Ticks.MICROSECOND)
        .isBetween((long) microseconds, microseconds + 1L);
  }

  @Test
  void aRequestWithTheHigherRecoveryPriorityKeepsWaiting() {
    fabric.powerOn();
    low.send(low.openTo(target));
    fabric.run();
    target.send(Primitive.AIP_WAITING_ON_PARTIAL);
    high.send(high.openTo(target));
    fabric.runMicroseconds(500);

    assertThat(high.heard()).containsOnly(Primitive.AIP_NORMAL, Primitive.AIP_WAITING_ON_PARTIAL);
  }

  @Test
  void allOtherPhysOfTheLargestExpanderAreServedInTheOrderOfTheirRequests() {
    List<ScriptedPhy> sources = IntStream.range(10, 261).mapToObj(node::attach).toList();
    fabric.powerOn();
    fabric.connect(other, target);
    for (ScriptedPhy source : sources) {
      source.send(source.openTo(target));
      fabric.runMicroseconds(2);
    }
    fabric.close(other, target);

    for (ScriptedPhy source : sources) {
      assertThat(target.heard()).endsWith(open(source, target));
      target.send(Primitive.OPEN_REJECT_RETRY);
      fabric.run();
    }
  }
}
