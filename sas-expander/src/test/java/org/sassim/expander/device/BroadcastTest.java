package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_SES;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.smp.BroadcastType;

class BroadcastTest {
  private final Fabric fabric = new Fabric();
  private final Fabric.Node node = fabric.addExpander();
  private final ScriptedPhy host = node.attach(1);
  private final ScriptedPhy hostLane = node.attach(1);
  private final ScriptedPhy disk = node.attach(2);
  private final ScriptedPhy other = node.attach(3);

  @ParameterizedTest
  @EnumSource(names = "BROADCAST_.*", mode = EnumSource.Mode.MATCH_ALL)
  void aBroadcastLeavesByOnePhyOfEveryOtherPort(Primitive broadcast) {
    fabric.powerOn();
    int changeCount = node.expander.changeCount();
    disk.send(broadcast);
    fabric.run();

    assertThat(host.heard()).containsExactly(broadcast);
    assertThat(hostLane.heard()).isEmpty();
    assertThat(other.heard()).containsExactly(broadcast);
    assertThat(disk.heard()).isEmpty();
    assertThat(node.expander.changeCount()).isEqualTo(changeCount);
  }

  @Test
  void aBusyPortGetsEachTypeOnceBeforeItsNextConnection() {
    fabric.powerOn();
    fabric.connect(host, disk);
    for (int i = 0; i < 3; i++) {
      other.send(BROADCAST_CHANGE);
      other.send(BROADCAST_SES);
      fabric.runMicroseconds(100);
    }
    assertThat(disk.heard()).isEmpty();
    assertThat(hostLane.heard()).hasSize(6);
    other.send(other.openTo(disk));
    fabric.run();

    fabric.close(host, disk);

    assertThat(disk.heard())
        .containsExactly(
            Primitive.CLOSE_NORMAL, BROADCAST_CHANGE, BROADCAST_SES, ScriptedPhy.open(other, disk));
  }

  @Test
  void aQuickSeriesLeavesAsItsFirstAndOneAfterItsLast() {
    fabric.powerOn();
    for (int i = 0; i < 10; i++) {
      disk.send(BROADCAST_SES);
      fabric.run();
    }
    assertThat(host.heard()).containsExactly(BROADCAST_SES);

    fabric.simulation.settle();

    assertThat(host.heard()).containsExactly(BROADCAST_SES);
  }

  @Test
  void aLinkThatGoesAndComesIsCountedAndToldToTheOtherPorts() {
    fabric.powerOn();
    int changeCount = node.expander.changeCount();
    hostLane.link.linkReset();
    fabric.simulation.settle();

    assertThat(disk.heard()).containsExactly(BROADCAST_CHANGE, BROADCAST_CHANGE);
    assertThat(host.heard()).isEmpty();
    assertThat(node.expander.changeCount()).isEqualTo(changeCount + 2);
    assertThat(node.expander.phy(1).changeCount()).isEqualTo(3);
    assertThat(node.expander.phy(0).changeCount()).isEqualTo(1);
  }

  @Test
  void theChangeCountWrapsToOne() {
    fabric.powerOn();
    while (node.expander.changeCount() < 0xFFFF) {
      node.expander.bpp().originateChangeExcept(Set.of());
    }
    node.expander.bpp().originateChangeExcept(Set.of());

    assertThat(node.expander.changeCount()).isEqualTo(1);
  }

  @Test
  void countersTellOriginatedFromReceivedAndLeaveOutForwarded() {
    ScriptedPhy neighbour = node.attach(4).asExpander();
    fabric.powerOn();
    Bpp bpp = node.expander.bpp();
    neighbour.send(Primitive.BROADCAST_EXPANDER);
    other.send(Primitive.BROADCAST_EXPANDER);
    bpp.originateForPhy(BroadcastType.EXPANDER, 1, node.expander.phy(2));
    bpp.originate(BroadcastType.EXPANDER, 3);
    fabric.run();

    assertThat(bpp.count(BroadcastType.EXPANDER, 0xFF, 3)).isEqualTo(1);
    assertThat(bpp.count(BroadcastType.EXPANDER, 2, 1)).isEqualTo(1);
    assertThat(bpp.count(BroadcastType.EXPANDER, 3, 0xF)).isEqualTo(1);
    assertThat(bpp.count(BroadcastType.EXPANDER, 4, 0xF)).isZero();
    assertThat(bpp.count(BroadcastType.CHANGE, 0xFF, 0)).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6})
  void expandersThatAreAllCabledToEachOtherFallSilent(int expanders) {
    List<Fabric.Node> mesh = new ArrayList<>(List.of(node));
    while (mesh.size() < expanders) {
      Fabric.Node next = fabric.addExpander();
      mesh.forEach(earlier -> earlier.connect(next, LinkRate.G3));
      mesh.add(next);
    }
    ScriptedPhy far = mesh.get(2).attach(7);
    fabric.simulation.setLimits(100 * Ticks.MILLISECOND, 1_000_000);
    fabric.powerOn();
    fabric.runMicroseconds(5_000);
    assertThat(far.heard()).isEmpty();

    disk.send(BROADCAST_CHANGE);
    fabric.simulation.settle();

    assertThat(far.heard()).contains(BROADCAST_CHANGE);
  }

  @Test
  void anEndlessSeriesFromARealSourceKeepsGettingThrough() {
    ScriptedPhy source = node.attach(4).asExpander();
    ScriptedPhy neighbour = node.attach(5).asExpander();
    fabric.powerOn();
    for (int millisecond = 1; millisecond <= 1_000; millisecond++) {
      source.send(BROADCAST_SES);
      fabric.runMicroseconds(1_000);
      assertThat(host.heard()).containsExactly(BROADCAST_SES);
      if (millisecond % 10 == 0) {
        assertThat(neighbour.heard()).contains(BROADCAST_SES);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 5_000})
  void theLastOfALongSeriesArrivesBeyondAnExpanderThatTakesItForALoop(int microsecondsApart) {
    Fabric.Node middle = fabric.addExpander();
    node.connect(middle, LinkRate.G3);
    ScriptedPhy far = middle.attach(7).asExpander();
    fabric.powerOn();
    for (int count = 0; count < 601; count++) {
      fabric.runMicroseconds(microsecondsApart);
      far.heard();
      disk.send(BROADCAST_SES);
    }

    fabric.simulation.settle();

    assertThat(far.heard()).contains(BROADCAST_SES);
  }
}
