package org.sassim.scenarios.enddevice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.sassim.domain.enddevice.PortRole.SMP_INITIATOR;
import static org.sassim.domain.enddevice.PortRole.SMP_TARGET;
import static org.sassim.domain.enddevice.PortRole.SSP_INITIATOR;
import static org.sassim.domain.enddevice.PortRole.SSP_TARGET;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.EndDevice;
import org.sassim.domain.Expander;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.testkit.check.Rule;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskFunction;

/** What the hardware of an end device does and reports: two of them, on an expander. */
@Checked
class PortLayerTest {
  private static final SspFrame COMMAND = SspFrame.command(1, ScsiRequest.testUnitReady());
  private static final byte[] SMP_REQUEST = {0x40, (byte) 0xC0, 0, 0};
  private static final byte[] SMP_RESPONSE = {0x41, (byte) 0xC0, 0, 0};

  private Domain domain;
  private Expander jbod;
  private EndDevice near;
  private EndDevice far;
  private Cable nearCable;
  private Logbook atNear;
  private Logbook atFar;

  private void start(long seed, int lanes) {
    Set<PortRole> all = EnumSet.allOf(PortRole.class);
    domain = CheckedDomains.create(seed);
    jbod = domain.addExpander("jbod", 8);
    near = domain.addEndDevice("near", lanes, all, hardware -> atNear = new Logbook(hardware));
    far = domain.addEndDevice("far", lanes, all, hardware -> atFar = new Logbook(hardware));
    // These frames only try the port layer, and belong to no command.
    Stream.of(Rule.COMMAND_SEQUENCE, Rule.FRAME_DIRECTION, Rule.TAG_REUSE, Rule.WRITE_DATA)
        .forEach(rule -> CheckedDomains.switchOff(rule, near));
    nearCable = domain.connect(near, jbod, lanes);
    domain.connect(jbod, far, lanes);
    domain.powerOn();
    domain.settle();
  }

  private void start() {
    start(1, 1);
    atNear.events.clear();
    atFar.events.clear();
  }

  private PortPeer toFar(PortRole role) {
    return atNear.hardware.peer(role, Route.to(far.sasAddress()));
  }

  private static OperationFailedException failureOf(Pending<?> pending) {
    return catchThrowableOfType(OperationFailedException.class, pending::await);
  }

  @Test
  void aFrameArrivesInTheOppositeRoleAndItsPeerLeadsBack() {
    start();

    toFar(SSP_INITIATOR).send(COMMAND).await();
    toFar(SSP_TARGET).send(SspFrame.xferRdy(2, 0, 4)).await();
    atFar.peers.get(0).send(SspFrame.response(1, ScsiStatus.GOOD, Sense.NONE)).await();

    assertThat(atFar.sspFrames.get(0))
        .isEqualTo(COMMAND.withAddresses(near.sasAddress(), far.sasAddress()));
    assertThat(atFar.peers)
        .extracting(PortPeer::ownRole)
        .containsExactly(SSP_TARGET, SSP_INITIATOR);
    assertThat(atFar.peers.get(0).sasAddress()).isEqualTo(near.sasAddress());
    assertThat(atFar.peers.get(0).ownAddress()).isEqualTo(far.sasAddress());
    assertThat(atNear.peers).singleElement().isSameAs(toFar(SSP_INITIATOR));
  }

  @Test
  void bytesAndChosenAddressesGoOutAsTheyAre() {
    start();
    CheckedDomains.excuse(near);
    SspFrame misaddressed = COMMAND.withAddresses(jbod.sasAddress(), far.sasAddress());

    toFar(SSP_INITIATOR).send(COMMAND.bytes());
    toFar(SSP_INITIATOR).send(misaddressed).await();

    assertThat(atFar.sspFrames).containsExactly(COMMAND, misaddressed);
  }

  @Property(tries = 20)
  void framesOfOneTagKeepTheirOrderOnWidePorts(@ForAll long seed) {
    start(seed, 4);
    Random random = new Random(seed);
    PortPeer peer = atNear.hardware.peer(SSP_INITIATOR, Route.to(far.sasAddress()).withWidth(4));
    List<SspFrame> sent = new ArrayList<>();
    List<Submission<Void>> submissions = new ArrayList<>();

    for (int step = 0; step < 60; step++) {
      int tag = random.nextInt(4);
      List<SspFrame> frames =
          random.nextInt(3) == 0
              ? List.of(SspFrame.task(tag, TaskFunction.QUERY_TASK, Lun.ZERO, step))
              : SspFrame.data(tag, step << 16, new byte[random.nextInt(5000)]);
      frames.forEach(frame -> sent.add(frame.withAddresses(near.sasAddress(), far.sasAddress())));
      submissions.add(peer.send(frames));
      domain.runFor(Duration.ofNanos(random.nextInt(2000)));
    }
    domain.scheduler().all(submissions).await();

    assertThat(atFar.sspFrames.stream().collect(Collectors.groupingBy(SspFrame::tag)))
        .isEqualTo(sent.stream().collect(Collectors.groupingBy(SspFrame::tag)));
  }

  @Property(tries = 40)
  void underAnyFaultsEverySubmissionEndsAndNoFrameArrivesTwice(@ForAll long seed) {
    start(seed, 2);
    Random random = new Random(seed);
    List<Logbook> receivers = new ArrayList<>(List.of(atFar));
    List<Submission<Void>> sent = new ArrayList<>(List.of(toFar(SSP_TARGET).send(List.of())));
    CheckedDomains.excuse(far); // It answers no SMP request.
    nearCable.setBitErrorRate(2e-6);

    for (int step = 0; step < 80; step++) {
      int tag = random.nextInt(3);
      PortPeer peer = toFar(random.nextBoolean() ? SSP_INITIATOR : SSP_TARGET);
      switch (random.nextInt(16)) {
        case 0 -> sent.get(random.nextInt(sent.size())).forget();
        case 1 -> jbod.phy(random.nextInt(4)).hardReset();
        case 2 -> near.phy(random.nextInt(2)).linkReset();
        case 3 -> jbod.notifyPowerLossExpected();
        case 4 -> {
          Device victim = random.nextBoolean() ? near : far;
          victim.powerOff();
          victim.powerOn();
          receivers.add(atFar);
        }
        case 5 -> sent.add(toFar(SMP_INITIATOR).send(SMP_REQUEST));
        case 6, 7 -> sent.add(peer.send(SspFrame.xferRdy(tag, step, 4)));
        default -> sent.add(peer.send(SspFrame.data(tag, step << 16, new byte[20_000])));
      }
      domain.runFor(Duration.ofNanos(random.nextInt(random.nextInt(4) == 0 ? 3_000_000 : 20_000)));
    }
    nearCable.heal();
    domain.settle();

    assertThat(sent).allMatch(Pending::isDone);
    assertThat(receivers.stream().distinct().flatMap(log -> log.sspFrames.stream()))
        .doesNotHaveDuplicates();
    toFar(SSP_INITIATOR).send(COMMAND).await();
  }

  @Test
  void aNakStopsTheRestOfItsSubmissionAlone() {
    start();
    Jammer.on(nearCable.from(near)).onFrame().nth(2).corrupt();

    Submission<Void> data = toFar(SSP_TARGET).send(SspFrame.data(1, 0, new byte[100 * 1024]));
    Submission<Void> status =
        toFar(SSP_TARGET).send(SspFrame.response(1, ScsiStatus.BUSY, Sense.NONE));

    assertThat(failureOf(data).kind()).isEqualTo(Failure.Kind.NAK);
    assertThat(data.wasTransmitted()).isTrue();
    status.await();
    assertThat(atFar.sspFrames).hasSizeLessThan(6).last().hasToString("RESPONSE tag 1: BUSY");
  }

  @Test
  void aLostAckIsReportedAndTheFrameIsNotSentAgain() {
    start();
    Jammer.on(nearCable.from(jbod)).onPrimitive(Primitive.ACK).drop();

    assertThat(failureOf(toFar(SSP_INITIATOR).send(COMMAND)).kind())
        .isEqualTo(Failure.Kind.UNACKNOWLEDGED);
    domain.settle();
    assertThat(atFar.sspFrames).hasSize(1);
  }

  @Test
  void allThatWaitsFailsAfterOneNexusLossTime() {
    start();
    Route nowhere = Route.to(SasAddress.of(0x5FFF)).withNexusLossTime(Duration.ofMillis(20));
    PortPeer peer = atNear.hardware.peer(SSP_INITIATOR, nowhere);
    List<Submission<Void>> sent = List.of(peer.send(COMMAND), peer.send(COMMAND));

    domain.runFor(Duration.ofMillis(19));
    assertThat(sent.get(1).openReject()).contains(Primitive.OPEN_REJECT_NO_DESTINATION);
    domain.runFor(Duration.ofMillis(2));

    assertThat(sent).allMatch(Pending::isDone).noneMatch(Submission::wasTransmitted);
    assertThat(failureOf(sent.get(1)).kind()).isEqualTo(Failure.Kind.NEXUS_LOSS);
    assertThat(failureOf(sent.get(1)).openReject()).contains(Primitive.OPEN_REJECT_NO_DESTINATION);
  }

  @Test
  void aBusyRoleIsTriedUntilItAcceptsAndAForgottenFrameNeverGoes() {
    start();
    atFar.hardware.rejectOpens(SSP_TARGET, Primitive.OPEN_REJECT_RETRY);
    Submission<Void> forgotten = toFar(SSP_INITIATOR).send(COMMAND);
    Submission<Void> task =
        toFar(SSP_INITIATOR).send(SspFrame.task(1, TaskFunction.CLEAR_ACA, Lun.ZERO, 0));

    toFar(SSP_TARGET).send(SspFrame.xferRdy(2, 0, 4)).await();
    domain.runFor(Duration.ofMillis(1));
    assertThat(forgotten.openReject()).contains(Primitive.OPEN_REJECT_RETRY);
    forgotten.forget();
    atFar.hardware.acceptOpens(SSP_TARGET);
    task.await();

    assertThat(failureOf(forgotten).kind()).isEqualTo(Failure.Kind.ABORTED);
    assertThat(atFar.sspFrames)
        .extracting(SspFrame::type)
        .containsExactly(SspFrame.Type.XFER_RDY, SspFrame.Type.TASK);
  }

  @Test
  void theRejectForOnePeerGoesAheadOfThatForItsRole() {
    start();
    PortPeer unwanted = atFar.hardware.peer(SSP_TARGET, Route.to(near.sasAddress()));
    atFar.hardware.rejectOpens(SSP_TARGET, Primitive.OPEN_REJECT_RETRY);
    unwanted.rejectOpens(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);

    OperationFailedException failure = failureOf(toFar(SSP_INITIATOR).send(COMMAND));

    assertThat(failure.kind()).isEqualTo(Failure.Kind.REJECTED);
    assertThat(failure.openReject()).contains(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
    unwanted.acceptOpens();
    atFar.hardware.acceptOpens(SSP_TARGET);
    toFar(SSP_INITIATOR).send(COMMAND).await();
    assertThat(atFar.sspFrames).hasSize(1);
  }

  @Test
  void smpRequestsTakeTurnsAndAnExpanderAnswersThem() {
    start();
    PortPeer expander = atNear.hardware.peer(SMP_INITIATOR, Route.to(jbod.sasAddress()));

    expander.send(Smp.reportGeneral().bytes());
    expander.send(Smp.discover(1).bytes());
    domain.settle();

    assertThat(Smp.reportGeneral().readResponse(atNear.smpFrames.get(0)).numberOfPhys())
        .isEqualTo(8);
    assertThat(Smp.discover(1).readResponse(atNear.smpFrames.get(1)).attachedSasAddress())
        .isEqualTo(far.sasAddress());
    assertThat(atNear.events).containsExactly("closed as SMP_INITIATOR", "closed as SMP_INITIATOR");
  }

  @Test
  void anSmpTargetAnswersInTheConnectionOfTheRequestOrNotAtAll() {
    start();
    CheckedDomains.excuse(far);

    toFar(SMP_INITIATOR).send(SMP_REQUEST).await();
    domain.runFor(Duration.ofMillis(1));
    atFar.peers.get(0).send(SMP_RESPONSE).await();
    toFar(SMP_INITIATOR).send(SMP_REQUEST).await();
    domain.runFor(Duration.ofMillis(3));

    assertThat(atFar.smpFrames).containsExactly(SMP_REQUEST, SMP_REQUEST);
    assertThat(atNear.smpFrames).containsExactly(SMP_RESPONSE);
    assertThat(atFar.events).containsExactly("closed as SMP_TARGET", "closed as SMP_TARGET");
    assertThat(failureOf(atFar.peers.get(0).send(SMP_RESPONSE)).kind())
        .isEqualTo(Failure.Kind.BROKEN);
  }

  @Test
  void eitherEndBreaksAnSmpConnection() {
    start();
    PortPeer fromFar = atFar.hardware.peer(SMP_TARGET, Route.to(near.sasAddress()));

    for (PortPeer breaker : List.of(toFar(SMP_INITIATOR), fromFar)) {
      toFar(SMP_INITIATOR).send(SMP_REQUEST).await();
      domain.runFor(Duration.ofNanos(10_000));
      breaker.breakSmpConnection();
      domain.runFor(Duration.ofNanos(10_000));
    }

    assertThat(atNear.events).containsExactly("closed as SMP_INITIATOR", "closed as SMP_INITIATOR");
    assertThat(List.of(near.phy(0), far.phy(0)))
        .allMatch(phy -> phy.count(PhyEventSource.TRANSMITTED_BREAK) == 1);
  }

  @Test
  void linksAndBroadcastsAreReported() {
    start(1, 1);
    assertThat(atFar.events).startsWith("start", "up 0 " + DeviceType.EXPANDER);
    atFar.events.clear();
    atNear.events.clear();

    atNear.hardware.broadcast(BroadcastType.ASYNCHRONOUS_EVENT);
    domain.settle();
    atNear.hardware.phy(0).disable();
    domain.settle();

    assertThat(atFar.events)
        .containsExactly("broadcast 0 ASYNCHRONOUS_EVENT", "broadcast 0 CHANGE");
    assertThat(atNear.events).containsExactly("down 0");
    assertThat(failureOf(toFar(SSP_INITIATOR).send(COMMAND)).kind())
        .isEqualTo(Failure.Kind.NO_LINK);
  }

  @Test
  void aHardResetFailsWhatWaitsAndNamesThePeers() {
    start();
    atNear.hardware.rejectOpens(SSP_INITIATOR, Primitive.OPEN_REJECT_RETRY);
    Submission<Void> waiting =
        atFar
            .hardware
            .peer(SSP_TARGET, Route.to(near.sasAddress()))
            .send(SspFrame.xferRdy(1, 0, 4));

    jbod.phy(1).hardReset();
    domain.settle();

    assertThat(failureOf(waiting).kind()).isEqualTo(Failure.Kind.ABORTED);
    assertThat(atFar.events)
        .containsSubsequence(
            "down 0", "hard reset 0 [" + near.sasAddress() + "]", "up 0 " + DeviceType.EXPANDER);
  }

  @Test
  void notifyPrimitivesAreReported() {
    start();

    atFar.hardware.nextEnableSpinUp().await();
    Duration first = domain.now();
    atFar.hardware.nextEnableSpinUp().await();
    assertThat(domain.now()).isGreaterThan(first);
    jbod.notifyPowerLossExpected();
    domain.settle();

    assertThat(atFar.events).containsExactly("power loss", "power loss", "power loss");
  }

  @Test
  void firmwareDiesWithThePowerAndItsSettingsToo() {
    start();
    Logbook dead = atNear;
    PortPeer deadPeer = toFar(SSP_INITIATOR);
    dead.hardware.rejectOpens(SSP_TARGET, Primitive.OPEN_REJECT_WRONG_DESTINATION);
    List<Pending<Void>> begun = List.of(deadPeer.send(COMMAND), dead.hardware.nextEnableSpinUp());

    near.powerOff();
    near.powerOn();
    domain.settle();
    Submission<Void> late = deadPeer.send(COMMAND);
    dead.hardware.phy(0).disable();
    dead.hardware.rejectOpens(SSP_TARGET, Primitive.OPEN_REJECT_WRONG_DESTINATION);
    atFar.hardware.peer(SSP_INITIATOR, Route.to(near.sasAddress())).send(COMMAND).await();

    assertThat(begun).allMatch(pending -> failureOf(pending).kind() == Failure.Kind.POWER_LOST);
    assertThat(dead.hardware.isPowered()).isFalse();
    assertThat(late.isDone()).isFalse();
    assertThat(dead.events).isEmpty();
    assertThat(atFar.sspFrames).isEmpty();
    assertThat(atNear.sspFrames).hasSize(1);
  }

  @Test
  void misuseIsNamed() {
    start();
    EndDeviceHardware hardware = atNear.hardware;
    domain.addEndDevice("plain", 1, Set.of(SSP_TARGET), made -> atFar = new Logbook(made));
    Route route = Route.to(far.sasAddress());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> atFar.hardware.peer(SMP_INITIATOR, route))
        .withMessage("plain was added as [SSP_TARGET], and not as SMP_INITIATOR");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hardware.peer(SSP_TARGET, route.via(1)))
        .withMessage("near has no phy 1; its phys are 0 to 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hardware.peer(SSP_TARGET, route.from(far.sasAddress())))
        .withMessageContaining("near has no phy with the address");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hardware.rejectOpens(SSP_TARGET, Primitive.ACK))
        .withMessage("ACK is no OPEN_REJECT");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> toFar(SSP_TARGET).send(List.of(COMMAND, SspFrame.xferRdy(2, 0, 4))))
        .withMessageContaining("one tag");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> toFar(SMP_INITIATOR).send(new byte[5]))
        .withMessageContaining("a multiple of 4");
    assertThatIllegalStateException()
        .isThrownBy(() -> toFar(SMP_INITIATOR).send(COMMAND))
        .withMessageContaining("takes no SSP frames");
    assertThatIllegalStateException().isThrownBy(toFar(SSP_TARGET)::breakSmpConnection);
  }
}
