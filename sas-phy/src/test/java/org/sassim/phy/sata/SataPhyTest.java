package org.sassim.phy.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.sassim.phy.NegotiatedRate.G2;
import static org.sassim.phy.NegotiatedRate.G3;
import static org.sassim.phy.NegotiatedRate.PORT_SELECTOR;
import static org.sassim.phy.NegotiatedRate.RESET_IN_PROGRESS;
import static org.sassim.phy.NegotiatedRate.SPINUP_HOLD;
import static org.sassim.phy.NegotiatedRate.UNKNOWN;
import static org.sassim.phy.NegotiatedRate.UNSUPPORTED_PHY_ATTACHED;
import static org.sassim.phy.sp.SpTransition.ANY_TO_SP25;
import static org.sassim.phy.sp.SpTransition.SP16_TO_SP17;
import static org.sassim.phy.sp.SpTransition.SP17_TO_SP18;
import static org.sassim.phy.sp.SpTransition.SP18_TO_SP19;
import static org.sassim.phy.sp.SpTransition.SP19_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP19_TO_SP20;
import static org.sassim.phy.sp.SpTransition.SP20_TO_SP21;
import static org.sassim.phy.sp.SpTransition.SP21_TO_SP22;
import static org.sassim.phy.sp.SpTransition.SP22_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP22_TO_SP23;
import static org.sassim.phy.sp.SpTransition.SP22_TO_SP24;
import static org.sassim.phy.sp.SpTransition.SP25_TO_SP1;
import static org.sassim.phy.sp.SpTransition.SP26_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP2_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP2_TO_SP4;
import static org.sassim.phy.sp.SpTransition.SP7_TO_SP16;
import static org.sassim.phy.sp.SpTransition.SP7_TO_SP2;
import static org.sassim.phy.sp.SpTransition.SP7_TO_SP26;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.sp.SpState;
import org.sassim.phy.sp.SpTransition;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.testing.Recorder;
import org.sassim.phy.testing.Runs;
import org.sassim.phy.wire.Run;

class SataPhyTest {
  private final Simulation simulation = new Simulation(1);
  private final Recorder atHost = new Recorder(simulation.site("host"));
  private final Recorder atDevice = new Recorder(simulation.site("device"));
  private SataDevicePhy device = new SataDevicePhy(simulation.site("device"), LinkRate.G3);
  private PhysicalPhy host;
  private PhysicalLink cable;

  @ParameterizedTest
  @CsvSource({"G3,G3,G3", "G3,G2,G2", "G3,G1,G1", "G2,G3,G2", "G1,G3,G1", "G1,G2,G1"})
  void theLinkRunsAtTheHighestRateOfBoth(
      LinkRate hostRate, LinkRate deviceRate, LinkRate expected) {
    device = new SataDevicePhy(simulation.site("device"), deviceRate);
    bringUp(PhySettings.expander().withSata().withMaxRate(hostRate));

    assertThat(host.resetStatus().linkRate()).contains(expected);
    assertThat(device.rate()).contains(expected);
    assertThat(host.management().isSataDeviceAttached()).isTrue();
    assertThat(atHost.confirmations).containsExactly("not ready", "SATA ready");
    assertThat(atDevice.confirmations).containsExactly("SATA ready");
    assertTaken(
        SP7_TO_SP16,
        SP16_TO_SP17,
        SP17_TO_SP18,
        SP18_TO_SP19,
        SP19_TO_SP20,
        SP20_TO_SP21,
        SP21_TO_SP22);
    assertCarriesDwords();
  }

  @Test
  void aDeviceThatTakesComsasForComresetComesUpToo() {
    device.takeComsasForComreset();
    bringUp(PhySettings.expander().withSata());

    assertThat(host.resetStatus()).isEqualTo(G3);
  }

  @Test
  void aPhyWithoutSataKeepsAskingForComsas() {
    bringUp(PhySettings.expander());
    simulation.runFor(Ticks.SECOND);

    assertThat(host.resetStatus()).isEqualTo(UNKNOWN);
    assertThat(host.management().isSataDeviceAttached()).isFalse();
    assertTaken(SP7_TO_SP2, SP2_TO_SP0);

    device.powerOff();
    device.powerOn();
    simulation.runFor(Ticks.MILLISECOND);
    assertTaken(SP2_TO_SP4);
  }

  @Test
  void withoutACommonRateTheDeviceIsUnsupported() {
    device = new SataDevicePhy(simulation.site("device"), LinkRate.G1);
    bringUp(PhySettings.expander().withSata().withMinRate(LinkRate.G2));
    simulation.runFor(10 * Ticks.MILLISECOND);

    assertThat(host.resetStatus()).isEqualTo(UNSUPPORTED_PHY_ATTACHED);
    assertTaken(SP19_TO_SP0);
  }

  @Test
  void spinupHoldLastsUntilAManagementReset() {
    bringUp(PhySettings.expander().withSpinupHold());
    assertThat(host.resetStatus()).isEqualTo(SPINUP_HOLD);
    assertThat(host.management().isSataDeviceAttached()).isTrue();

    device.powerOff();
    device.powerOn();
    simulation.settle();
    assertThat(host.resetStatus()).isEqualTo(SPINUP_HOLD);
    assertThat(atHost.confirmations).containsOnlyOnce("spinup hold");
    assertTaken(SP7_TO_SP26, SP26_TO_SP0);

    host.managementReset(ResetReason.LINK_RESET);
    assertThat(host.resetStatus()).isEqualTo(RESET_IN_PROGRESS);
    simulation.settle();
    assertThat(host.resetStatus()).isEqualTo(G3);
  }

  @ParameterizedTest
  @CsvSource({
    "false,true,SP23_TO_SP16",
    "false,false,SP23_TO_SP18",
    "true,true,SP24_TO_SP16",
    "true,false,SP24_TO_SP18"
  })
  void eitherEndWakesASleepingLink(boolean slumber, boolean hostWakes, SpTransition expected) {
    sleep(slumber);
    long events = simulation.events();
    simulation.runFor(Ticks.SECOND);
    assertThat(simulation.events()).isEqualTo(events);

    if (hostWakes) {
      host.wake();
    } else {
      device.wake();
    }
    simulation.settle();

    assertTaken(slumber ? SP22_TO_SP24 : SP22_TO_SP23, expected);
    assertThat(atHost.confirmations).containsExactly("not ready", "SATA ready", "SATA ready");
    assertThat(PhyPair.errorLog(host)).containsOnly(0L);
    assertCarriesDwords();
  }

  @ParameterizedTest
  @CsvSource({"false,SP23_TO_SP0", "true,SP24_TO_SP0"})
  void cominitResetsASleepingLink(boolean slumber, SpTransition expected) {
    sleep(slumber);
    device.powerOff();
    device.powerOn();
    simulation.settle();

    assertTaken(expected);
    assertThat(atHost.confirmations).endsWith("not ready", "SATA ready");
  }

  @Test
  void anExpanderPhyHasNoPowerManagement() {
    bringUp(PhySettings.expander().withSata());

    assertThatIllegalStateException()
        .isThrownBy(host::enterPartial)
        .withMessageContaining("expander phy");
  }

  @Test
  void aPulledCableIsALossOfSyncAtBothEnds() {
    bringUp(PhySettings.expander().withSata());
    cable.unplug();
    simulation.settle();

    assertTaken(SP22_TO_SP0);
    assertThat(host.management().isSataDeviceAttached()).isFalse();
    assertThat(host.events().value(PhyEventSource.LOSS_OF_DWORD_SYNC)).isOne();
    assertThat(atDevice.confirmations).endsWith("not ready");

    cable.plug();
    simulation.settle();
    assertCarriesDwords();
  }

  @Test
  void thePortSelectionSignalMakesTheOtherHostActive() {
    SataPortSelector selector = new SataPortSelector(simulation.site("selector"), LinkRate.G2);
    device = selector.hostPhy(0);
    bringUp(PhySettings.expander().withPortSelector());
    PhysicalPhy first = host;
    device = selector.hostPhy(1);
    host =
        new PhysicalPhy(simulation.site("second host"), PhySettings.expander().withPortSelector());
    cableAndPowerOn();
    assertThat(first.resetStatus()).isEqualTo(G2);
    assertThat(first.management().isPortSelectorAttached()).isTrue();
    assertThat(host.resetStatus()).isEqualTo(PORT_SELECTOR);
    assertThat(host.management().isPortSelectorAttached()).isTrue();
    assertThat(host.management().isSataDeviceAttached()).isFalse();

    long began = simulation.now();
    host.management().transmitPortSelectionSignal();
    simulation.runUntil(() -> host.state() == SpState.SP1, "the end of the signal");
    assertThat(simulation.now() - began).isEqualTo(20 * Ticks.MILLISECOND + 4_640 * Ticks.OOBI);
    simulation.settle();

    assertTaken(ANY_TO_SP25, SP25_TO_SP1);
    assertThat(selector.activeHost()).isOne();
    assertThat(host.resetStatus()).isEqualTo(G2);
    assertThat(first.resetStatus()).isEqualTo(PORT_SELECTOR);
  }

  @Test
  void aPortSelectorThatIsGoneIsMissedAfterAHotPlugTimeout() {
    device = new SataPortSelector(simulation.site("selector"), LinkRate.G2).hostPhy(1);
    bringUp(PhySettings.expander().withPortSelector());
    cable.unplug();
    simulation.runFor(300 * Ticks.MILLISECOND);

    assertThat(host.management().isPortSelectorAttached()).isFalse();
    assertThat(host.resetStatus()).isEqualTo(UNKNOWN);
    assertThat(atHost.confirmations).filteredOn("port selector change"::equals).hasSize(2);
  }

  @Property(tries = 500)
  void bothEndsRecoverFromResetsAndPullsAtAnyMoment(
      @ForAll long seed, @ForAll LinkRate hostRate, @ForAll boolean impatient) {
    SplittableRandom random = new SplittableRandom(seed);
    Simulation world = new Simulation(seed);
    PhysicalPhy phy =
        new PhysicalPhy(
            world.site("host"), PhySettings.expander().withSata().withMaxRate(hostRate));
    SataDevicePhy disk = new SataDevicePhy(world.site("disk"), LinkRate.G3);
    if (impatient) {
      disk.takeComsasForComreset();
    }
    phy.attach(new Recorder(world.site("host")));
    disk.attach(new Recorder(world.site("disk")));
    PhysicalLink link = new PhysicalLink(phy, disk);
    List<List<Runnable>> outages =
        List.of(
            List.of(link::unplug, link::plug),
            List.of(disk::powerOff, disk::powerOn),
            List.of(phy::powerOff, phy::powerOn),
            List.of(phy::disable, () -> phy.managementReset(ResetReason.LINK_RESET)),
            List.of(link.laneFrom(phy)::cut, link.laneFrom(phy)::heal),
            List.of(link.laneFrom(disk)::cut, link.laneFrom(disk)::heal));
    phy.powerOn();
    disk.powerOn();

    for (int count = random.nextInt(1, 4); count > 0; count--) {
      for (Runnable step : outages.get(random.nextInt(outages.size()))) {
        world.runFor(random.nextLong(1L << random.nextInt(14, 24)));
        step.run();
      }
    }
    world.settle();

    assertThat(phy.state()).isEqualTo(SpState.SP22);
    assertThat(disk.rate()).isEqualTo(phy.resetStatus().linkRate());
  }

  private void bringUp(PhySettings settings) {
    host = new PhysicalPhy(simulation.site("host"), settings);
    cableAndPowerOn();
  }

  private void cableAndPowerOn() {
    host.attach(atHost);
    device.attach(atDevice);
    cable = new PhysicalLink(host, device);
    host.powerOn();
    device.powerOn();
    simulation.settle();
  }

  private void sleep(boolean slumber) {
    bringUp(PhySettings.initiator().withSata());
    if (slumber) {
      host.enterSlumber();
    } else {
      host.enterPartial();
    }
    device.sleep();
    simulation.settle();
  }

  private void assertCarriesDwords() {
    new Runs(simulation, host, 0).send(Primitive.SATA_X_RDY);
    Run run = new Run();
    run.setPrimitives(Primitive.SATA_R_RDY, 2);
    run.setTiming(
        simulation.now() / 160 * 160 + 160, Ticks.perDword(device.rate().orElseThrow()), 0);
    device.transmit(run);
    simulation.settle();
    assertThat(atDevice.dwords()).endsWith("SATA_X_RDY", "SATA_X_RDY");
    assertThat(atHost.dwords()).endsWith("SATA_R_RDY", "SATA_R_RDY");
  }

  private void assertTaken(SpTransition... transitions) {
    assertThat(transitions)
        .allMatch(transition -> simulation.transitionCounts().of(transition) > 0);
  }
}
