package org.sassim.link.notify;

import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.phy.Primitive.NOTIFY_ENABLE_SPINUP;
import static org.sassim.phy.Primitive.NOTIFY_POWER_LOSS_EXPECTED;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.link.DeviceType;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;

/** 7.2.5.3. */
class NotifierTest {
  private final Simulation simulation = new Simulation(1);
  private final Set<Integer> waitingDisks = new HashSet<>(Set.of(0, 1, 2));
  private final Notifier notifier = new Notifier(simulation.site("device"), waitingDisks::contains);
  private final EndDeviceRig first = attach(Set.of(Protocol.SSP));
  private final EndDeviceRig second = attach(Set.of(Protocol.SSP));
  private final EndDeviceRig expander = attach(Set.of(Protocol.SMP));

  @BeforeEach
  void powerOn() {
    notifier.powerOn();
    first.runMicros(100);
  }

  @Test
  void anSspTargetGetsOneAsItsLinkComesUpAndThenOneInEachMillisecond() {
    IntStream.range(0, 3).forEach(notifier::linkChanged);
    first.peerHears(NOTIFY_ENABLE_SPINUP);

    first.runMicros(890);
    first.peerHears();
    first.runMicros(10);
    first.peerHears(NOTIFY_ENABLE_SPINUP);
    first.runMicros(2_000);

    first.peerHears(NOTIFY_ENABLE_SPINUP, NOTIFY_ENABLE_SPINUP);
    second.peerHears(Collections.nCopies(4, NOTIFY_ENABLE_SPINUP).toArray());
    expander.peerHears();
  }

  @Test
  void physCanTakeTurnsSoThatDisksSpinUpOneByOne() {
    long period = 500 * Ticks.MICROSECOND;
    notifier.repeatEnableSpinUp(1, simulation.now() + 300 * Ticks.MICROSECOND, period);
    notifier.repeatEnableSpinUp(0, simulation.now() + 50 * Ticks.MICROSECOND, period);

    for (int round = 0; round < 3; round++) {
      first.runMicros(240);
      first.peerHears(NOTIFY_ENABLE_SPINUP);
      second.peerHears();
      first.runMicros(240);
      first.peerHears();
      second.peerHears(NOTIFY_ENABLE_SPINUP);
    }
  }

  @Test
  void aPhyWithATurnOfItsOwnWaitsForItWhenItsLinkComesUp() {
    notifier.repeatEnableSpinUp(0, simulation.now() + Ticks.SECOND, Ticks.SECOND);

    notifier.linkChanged(0);

    first.peerHears();
  }

  @Test
  void oneSilentPhyLeavesTheOthersAloneUntilItIsEnabledAgain() {
    notifier.setEnablesSpinUp(0, false);
    notifier.linkChanged(0);
    first.runMicros(1_000);
    first.peerHears();
    second.peerHears(NOTIFY_ENABLE_SPINUP);

    waitingDisks.remove(1);
    notifier.reschedule();
    notifier.setEnablesSpinUp(0, true);
    first.runMicros(1_000);

    first.peerHears(NOTIFY_ENABLE_SPINUP);
  }

  @Test
  void aDeviceThatWithholdsSpinUpStillSendsOneWhenItIsTold() {
    notifier.setEnablesSpinUp(false);
    notifier.linkChanged(0);
    first.runMicros(1_000);
    first.peerHears();

    notifier.notifyEnableSpinUp(0);
    first.peerHears(NOTIFY_ENABLE_SPINUP);
    notifier.setEnablesSpinUp(true);
    first.runMicros(1_000);
    first.peerHears(NOTIFY_ENABLE_SPINUP);
  }

  @Test
  void powerOffEndsTheRepetitionsAndPowerOnForgetsTheSchedules() {
    notifier.setEnablesSpinUp(0, false);
    notifier.repeatEnableSpinUp(1, simulation.now() + 500 * Ticks.MICROSECOND, Ticks.SECOND);
    notifier.powerOff();
    first.runMicros(2_000);
    second.peerHears();

    notifier.powerOn();
    notifier.reschedule();

    first.peerHears(NOTIFY_ENABLE_SPINUP);
    second.peerHears(NOTIFY_ENABLE_SPINUP);
  }

  @Test
  void anExpectedLossOfPowerIsAnnouncedThreeTimes() {
    notifier.notifyPowerLossExpected();

    first.peerHears(Collections.nCopies(3, NOTIFY_POWER_LOSS_EXPECTED).toArray());
    second.peerHears(Collections.nCopies(3, NOTIFY_POWER_LOSS_EXPECTED).toArray());
    expander.peerHears();
  }

  @Test
  void aTargetHearsOfSpinUpInAndOutsideAConnection() {
    first.peerSends(NOTIFY_ENABLE_SPINUP);
    first.portHears("linkUp", "phyEnabled", "enableSpinup");
    first.connect(Protocol.SSP);

    first.peerSends(Primitive.NOTIFY_RESERVED_1, NOTIFY_ENABLE_SPINUP);

    first.portHears("enableSpinup");
  }

  private EndDeviceRig attach(Set<Protocol> targets) {
    EndDeviceRig rig = new EndDeviceRig(simulation);
    rig.peer.send(
        IdentifyFrame.of(DeviceType.END_DEVICE, Set.of(), targets, PEER, PEER, 0), () -> {});
    rig.peerHears("IDENTIFY");
    notifier.addPhy(rig.phyLink);
    return rig;
  }
}
