package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.expander.device.ScriptedPhy.open;

import com.google.common.collect.ImmutableSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.expander.chip.RejectRule;
import org.sassim.expander.route.ExpanderBasedRouteTable;
import org.sassim.expander.route.PhyBasedRouteTable;
import org.sassim.expander.route.PhyBasedRouteTable.Entry;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.smp.RoutingAttribute;

class RoutingTest {
  private static final SasAddress FAR = Fabric.address(99);

  private final Fabric fabric = new Fabric();
  private final Fabric.Node node = fabric.addExpander();
  private final ScriptedPhy host = node.attach(1);
  private final ScriptedPhy disk = node.attach(2);
  private final ScriptedPhy up = node.attach(3).asExpander();
  private final ScriptedPhy down = node.attach(4).asExpander();

  @Test
  void directComesBeforeTableAndTableBeforeSubtractive() {
    node.settings.routing(RoutingAttribute.SUBTRACTIVE, 2);
    fabric.powerOn();
    assertRouted(host, FAR, up);

    node.route(down.address, FAR, disk.address);

    assertRouted(host, FAR, down);
    assertRouted(host, disk.address, disk);
  }

  @Test
  void tableToTableNeedsNoSubtractivePhy() {
    fabric.powerOn();
    node.route(down.address, FAR);

    assertRouted(up, FAR, down);
  }

  @Test
  void aDirectPhyLeadsOnlyToTheAttachedExpanderItself() {
    node.settings.routing(RoutingAttribute.DIRECT, 3);
    fabric.powerOn();
    node.route(down.address, FAR);

    assertRouted(host, down.address, down);
    assertRejected(host, FAR, Primitive.OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void aTableOrSubtractivePhyWithAnEndDeviceRoutesDirectly() {
    node.settings.routing(RoutingAttribute.SUBTRACTIVE, 1);
    fabric.powerOn();
    node.route(host.address, FAR);

    assertRejected(down, FAR, Primitive.OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void aRequestForItsOwnPortIsABadDestination() {
    node.attach(1);
    node.settings.routing(RoutingAttribute.SUBTRACTIVE, 2);
    fabric.powerOn();

    assertRejected(host, host.address, Primitive.OPEN_REJECT_BAD_DESTINATION);
    assertRejected(up, up.address, Primitive.OPEN_REJECT_BAD_DESTINATION);
  }

  @ParameterizedTest
  @CsvSource({"false, OPEN_REJECT_NO_DESTINATION", "true, OPEN_REJECT_RETRY"})
  void aRequestIsNeverRoutedBackWhereItCameFrom(boolean configuring, Primitive reject) {
    node.attach(3).asExpander();
    node.attach(4).asExpander();
    node.settings.routing(RoutingAttribute.SUBTRACTIVE, 2, 4);
    fabric.powerOn();
    node.expander.setSelfConfiguring(configuring);
    node.route(down.address, FAR);

    assertRejected(down, FAR, reject);
    assertRejected(up, Fabric.address(98), reject);
  }

  @Test
  void aConfiguringExpanderAsksForARetryButStillRoutesWhatItKnows() {
    fabric.powerOn();
    node.expander.setSelfConfiguring(true);

    assertRejected(host, FAR, Primitive.OPEN_REJECT_RETRY);
    assertRouted(host, disk.address, disk);
  }

  @Test
  void aPhyBasedEntryRoutesUntilTheLastOneForItsAddressIsDisabled() {
    node.settings.externallyConfigurable(8);
    fabric.powerOn();
    PhyBasedRouteTable table = node.expander.phyBasedRouteTable();
    table.set(3, 0, new Entry(FAR, false));
    table.set(3, 7, new Entry(FAR, false));
    table.set(3, 0, new Entry(FAR, true));
    assertRouted(host, FAR, down);

    table.set(3, 7, new Entry(Fabric.address(98), false));

    assertRejected(host, FAR, Primitive.OPEN_REJECT_NO_DESTINATION);
    assertThat(table.get(3, 0)).isEqualTo(new Entry(FAR, true));
    assertThatThrownBy(() -> table.get(3, 8)).hasMessageContaining("route index 8");
  }

  @Test
  void aFullTableTakesNoNewAddressAndCountsOnlyRealChanges() {
    node.settings.maxRoutedAddresses(1);
    fabric.powerOn();
    ExpanderBasedRouteTable table = node.expander.expanderBasedRouteTable();
    node.route(down.address, FAR, FAR);

    assertThat(table.put(Fabric.address(98), ImmutableSet.of(3))).isFalse();
    assertThat(table.changeCount()).isEqualTo(2);
    assertThat(table.put(FAR, ImmutableSet.of(2))).isTrue();
    assertRouted(host, FAR, up);
  }

  @Test
  void aWaitingRequestFollowsItsRouteWhenThatChanges() {
    fabric.powerOn();
    node.route(down.address, FAR);
    fabric.connect(disk, down);
    host.send(host.openTo(FAR));
    fabric.run();

    node.route(up.address, FAR);
    fabric.run();

    assertThat(up.heard()).containsExactly(open(host.address, FAR));
  }

  @Test
  void aRuleRefusesWhatWouldLeaveByItsPhysUntilItIsCancelled() {
    ScriptedPhy secondLane = node.attach(2);
    fabric.powerOn();
    RejectRule rule =
        node.expander.rejectRules().add(Primitive.OPEN_REJECT_RETRY, "a test", true).toPhys(1);
    assertRouted(host, disk.address, secondLane);

    rule.toPhys(1, 4);
    assertRejected(host, disk.address, Primitive.OPEN_REJECT_RETRY);
    assertRouted(host, down.address, down);

    rule.cancel();
    assertRouted(host, disk.address, disk);
  }

  @Test
  void aNewRuleRefusesARequestThatWaits() {
    fabric.powerOn();
    fabric.connect(disk, down);
    host.send(host.openTo(disk));
    fabric.run();

    node.expander
        .rejectRules()
        .add(Primitive.OPEN_REJECT_ZONE_VIOLATION, "a test", true)
        .from(host.address);
    fabric.run();

    assertThat(host.heard()).endsWith(Primitive.OPEN_REJECT_ZONE_VIOLATION);
  }

  @Test
  void aHardResetResetsEveryPhyOfItsPortAndNoOther() {
    ScriptedPhy secondLane = node.attach(1);
    fabric.powerOn();
    node.route(down.address, FAR);
    host.link.hardReset();
    fabric.simulation.settle();

    assertThat(secondLane.linkLosses).isEqualTo(1);
    assertThat(secondLane.link.attached().orElseThrow().reason()).isEqualTo(ResetReason.HARD_RESET);
    assertThat(disk.linkLosses).isZero();
    assertThat(node.expander.phy(0).port().orElseThrow().phyIdentifiers()).containsExactly(0, 4);
    assertRouted(host, FAR, down);
  }

  @Test
  void aPowerCycleLosesRoutesAndCounts() {
    fabric.powerOn();
    node.route(down.address, FAR);
    fabric.connect(host, disk);
    node.expander.powerOff();
    node.expander.powerOn();
    fabric.simulation.settle();

    assertThat(node.expander.phy(0).changeCount()).isEqualTo(1);
    assertRejected(host, FAR, Primitive.OPEN_REJECT_NO_DESTINATION);
    assertRouted(host, disk.address, disk);
  }

  private void assertRouted(ScriptedPhy source, SasAddress destination, ScriptedPhy next) {
    fabric.forgetHeard();
    source.send(source.openTo(destination));
    fabric.run();
    assertThat(next.heard()).containsExactly(open(source.address, destination));
    next.send(Primitive.OPEN_REJECT_WRONG_DESTINATION);
    fabric.run();
    fabric.forgetHeard();
  }

  private void assertRejected(ScriptedPhy source, SasAddress destination, Primitive reject) {
    fabric.forgetHeard();
    source.send(source.openTo(destination));
    fabric.run();
    assertThat(source.heard()).containsExactly(Primitive.AIP_NORMAL, reject);
  }
}
