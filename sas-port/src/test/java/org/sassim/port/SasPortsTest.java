package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.port.TransmissionStatus.ACK_RECEIVED;
import static org.sassim.port.TransmissionStatus.FRAME_TRANSMITTED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;

class SasPortsTest {
  private final Simulation simulation = new Simulation(1);
  private final Device host = new Device("host", 0x10);
  private final Device disk = new Device("disk", 0x20);

  @BeforeEach
  void failAtOnceInALivelock() {
    simulation.setLimits(300 * Ticks.SECOND, 100_000);
  }

  /** A port layer whose transport layers take notes. */
  private final class Device implements TransportLayer {
    final Site site;
    final SasPorts ports;
    final List<PhyLink> phys = new ArrayList<>();
    final List<String> received = new ArrayList<>();
    Predicate<SasAddress> isBehindPort;

    Device(String name, long address) {
      site = simulation.site(name);
      ports = new SasPorts(site, SasAddress.of(address), new SasPorts.Listener() {});
      ports.attach(Protocol.SSP, Role.TARGET, this);
      ports.attach(Protocol.SMP, Role.TARGET, this);
    }

    VirtualPhy addPhy() {
      VirtualPhy phy = new VirtualPhy(site.phy(phys.size()), LinkRate.G3);
      phys.add(ports.addPhy(site.phy(phys.size()), phy, identity(ports.sasAddress(), phys.size())));
      return phy;
    }

    Frame send(Protocol protocol, long destination, int tag, int bytes) {
      return send(protocol, Role.INITIATOR, destination, tag, bytes);
    }

    Frame send(Protocol protocol, Role role, long destination, int tag, int bytes) {
      return send(protocol, role, Route.to(SasAddress.of(destination)), tag, bytes);
    }

    Frame send(Route route) {
      return send(Protocol.SSP, Role.INITIATOR, route, 1, 24);
    }

    Frame send(Protocol protocol, Role role, Route route, int tag, int bytes) {
      Frame frame = new Frame();
      FrameRequest request = new FrameRequest(protocol, role, frame);
      request.address(route, tag);
      request.setFrame(new byte[bytes], bytes, bytes < 1048);
      ports.transmitFrame(request);
      return frame;
    }

    Frame send(long destination) {
      return send(Protocol.SSP, destination, 1, 24);
    }

    long connections(int phy) {
      return phys.get(phy).phy().events().value(PhyEventSource.CONNECTION);
    }

    @Override
    public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
      received.add(length + " from " + source.toLong());
    }

    @Override
    public void smpConnectionClosed(SasAddress peer) {
      received.add("closed");
    }

    @Override
    public void hardResetReceived(Predicate<SasAddress> isBehindPort) {
      this.isBehindPort = isBehindPort;
      received.add("hard reset");
    }
  }

  private final class Frame implements FrameRequest.Sender {
    /** Each status; for a failure, its kind and then its OPEN_REJECT, if it has one. */
    final List<Object> statuses = new ArrayList<>();

    boolean isNexusLoss;
    long lastHeard;

    @Override
    public void transmissionFailed(Failure failure) {
      statuses.add(failure.kind());
      failure.openReject().ifPresent(statuses::add);
      isNexusLoss = PortFailures.isNexusLoss(failure);
      lastHeard = simulation.now();
    }

    @Override
    public void transmissionStatus(TransmissionStatus status) {
      statuses.add(status);
      lastHeard = simulation.now();
    }
  }

  /** A phy that gives each OPEN the next answer of its script, and then repeats the last. */
  private final class Doorman implements PhyLink.Owner, LinkControl {
    final List<OpenFrame> opens = new ArrayList<>();
    final List<Primitive> script;
    LogicalPhy phy;

    Doorman(Primitive... script) {
      this.script = List.of(script);
      VirtualPhy end = new VirtualPhy(simulation.site("doorman"), LinkRate.G3);
      VirtualPhy.join(host.addPhy(), end);
      new PhyLink(simulation.site("doorman"), end, 0, this).powerOn();
      powerOn(host);
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      opens.add(OpenFrame.decode(frame));
      phy.transmitter().send(script.get(Math.min(opens.size(), script.size()) - 1));
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (primitive == Primitive.BREAK) {
        phy.transmitter().send(Primitive.BREAK_REPLY);
      }
    }

    @Override
    public IdentifyFrame identity(ResetReason reason) {
      return SasPortsTest.identity(SasAddress.of(0x99), 0);
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      phy = logicalPhy;
      return this;
    }

    @Override
    public void linkUp() {}

    @Override
    public void linkDown() {}

    @Override
    public void hardResetReceived() {}

    @Override
    public void enable() {}

    @Override
    public void disable() {}
  }

  private static IdentifyFrame identity(SasAddress address, int phy) {
    Set<Protocol> both = Set.of(Protocol.SSP, Protocol.SMP);
    return IdentifyFrame.of(DeviceType.END_DEVICE, both, both, address, address, phy);
  }

  private void cable(Device a, Device b, int lanes) {
    for (int i = 0; i < lanes; i++) {
      VirtualPhy.join(a.addPhy(), b.addPhy());
    }
  }

  private void powerOn(Device... devices) {
    Arrays.stream(devices).forEach(device -> device.ports.powerOn());
    simulation.settle();
  }

  private void cableAndPowerOn(int lanes) {
    cable(host, disk, lanes);
    powerOn(host, disk);
  }

  @Test
  void waitingFramesShareOneConnectionAndKeepTheirOrder() {
    cableAndPowerOn(1);
    Frame first = host.send(Protocol.SSP, 0x20, 1, 24);
    host.send(Protocol.SSP, 0x20, 1, 28);
    simulation.settle();

    assertThat(first.statuses).containsExactly(FRAME_TRANSMITTED, ACK_RECEIVED);
    assertThat(disk.received).containsExactly("24 from 16", "28 from 16");
    assertThat(host.connections(0)).isEqualTo(1);
  }

  @Test
  void theRequestThatLosesArbitrationIsTriedAgain() {
    cableAndPowerOn(1);
    Frame out = host.send(0x20);
    Frame back = disk.send(0x10);
    simulation.settle();

    assertThat(back.lastHeard).isLessThan(out.lastHeard);
    assertThat(out.statuses).containsExactly(FRAME_TRANSMITTED, ACK_RECEIVED);
  }

  @Test
  void aWidePortCarriesDifferentTagsAtOnce() {
    cableAndPowerOn(2);
    Frame one = host.send(Protocol.SSP, 0x20, 1, 1048);
    Frame two = host.send(Protocol.SSP, 0x20, 2, 1048);
    simulation.settle();

    assertThat(one.lastHeard).isEqualTo(two.lastHeard);
    assertThat(List.of(host.connections(0), host.connections(1))).containsOnly(1L);
  }

  @Test
  void framesWithOneTagDoNotOvertakeEachOtherOnAWidePort() {
    cableAndPowerOn(2);
    host.send(Protocol.SSP, 0x20, 1, 1048);
    host.send(Protocol.SSP, 0x20, 1, 24);
    simulation.settle();

    assertThat(disk.received).containsExactly("1048 from 16", "24 from 16");
  }

  @Test
  void physAttachedToDifferentAddressesFormDifferentPorts() {
    Device other = new Device("other", 0x30);
    cable(host, disk, 1);
    cable(host, other, 1);
    powerOn(host, disk, other);
    host.send(0x30);
    simulation.settle();

    assertThat(other.received).hasSize(1);
    assertThat(host.connections(0)).isZero();
  }

  @Test
  void withoutALinkAFrameFailsButNotBeforeTheRequestReturns() {
    Frame frame = host.send(0x20);
    assertThat(frame.statuses).isEmpty();
    simulation.settle();

    assertThat(frame.statuses).containsExactly(Failure.Kind.NO_LINK);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "OPEN_REJECT_BAD_DESTINATION",
        "OPEN_REJECT_PROTOCOL_NOT_SUPPORTED",
        "OPEN_REJECT_RESERVED_ABANDON_1",
        "OPEN_REJECT_RESERVED_ABANDON_2",
        "OPEN_REJECT_RESERVED_ABANDON_3",
        "OPEN_REJECT_STP_RESOURCES_BUSY",
        "OPEN_REJECT_WRONG_DESTINATION",
        "OPEN_REJECT_ZONE_VIOLATION"
      })
  void anAbandonClassAnswerIsANexusLoss(Primitive answer) {
    Doorman doorman = new Doorman(answer);
    Frame frame = host.send(0x20);
    Frame queued = host.send(0x20);
    simulation.settle();
    assertThat(frame.statuses).containsExactly(Failure.Kind.REJECTED, answer);
    assertThat(frame.isNexusLoss).isTrue();
    assertThat(queued.statuses).isEqualTo(frame.statuses);
    assertThat(doorman.opens).hasSize(1);
  }

  @Test
  void aBreakFailsOnlyTheFrameThatAskedForTheConnection() {
    Doorman doorman = new Doorman(Primitive.BREAK);
    Frame frame = host.send(0x20);
    host.send(0x20);
    simulation.settle();
    assertThat(frame.statuses).containsExactly(Failure.Kind.BROKEN);
    assertThat(frame.isNexusLoss).isFalse();
    assertThat(doorman.opens).hasSize(2);
  }

  /** An ALIGN stands for silence, and so for an Open Timeout. */
  @ParameterizedTest
  @EnumSource(
      names = {
        "OPEN_REJECT_NO_DESTINATION",
        "OPEN_REJECT_RESERVED_INITIALIZE_0",
        "OPEN_REJECT_RESERVED_INITIALIZE_1",
        "ALIGN_0"
      })
  void anUnreachableDestinationIsTriedForTheNexusLossTime(Primitive answer) {
    Doorman doorman = new Doorman(answer);
    Frame frame = host.send(0x20);
    Frame queued = host.send(0x20);
    simulation.settle();

    assertThat(doorman.opens).hasSizeGreaterThan(100);
    assertThat(frame.statuses)
        .isEqualTo(
            answer == Primitive.ALIGN_0
                ? List.of(Failure.Kind.NEXUS_LOSS)
                : List.of(Failure.Kind.NEXUS_LOSS, answer));
    assertThat(queued.statuses).isEqualTo(frame.statuses);
    assertThat(frame.lastHeard).isBetween(2 * Ticks.SECOND, 2_003 * Ticks.MILLISECOND);
  }

  @Test
  void withoutANexusLossTimeNoDestinationIsFinal() {
    Doorman doorman = new Doorman(Primitive.OPEN_REJECT_NO_DESTINATION);
    host.ports.setNexusLossTime(Protocol.SSP, 0);
    Frame frame = host.send(0x20);
    simulation.settle();

    assertThat(doorman.opens).hasSize(1);
    assertThat(frame.statuses)
        .containsExactly(Failure.Kind.REJECTED, Primitive.OPEN_REJECT_NO_DESTINATION);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "OPEN_REJECT_RETRY",
        "OPEN_REJECT_RESERVED_CONTINUE_0",
        "OPEN_REJECT_RESERVED_CONTINUE_1"
      })
  void retryStopsTheNexusLossTimerAndOnlyACancelEndsIt(Primitive retry) {
    Doorman doorman = new Doorman(Primitive.OPEN_REJECT_NO_DESTINATION, retry);
    Frame frame = host.send(0x20);
    simulation.runFor(3 * Ticks.SECOND);
    host.ports.cancel(frame);
    simulation.settle();

    assertThat(frame.statuses).isEmpty();
    assertThat(doorman.opens)
        .hasSizeGreaterThan(100)
        .allMatch(open -> open.arbitrationWaitTime() == 0);
  }

  @Test
  void theRejectToOpenLimitHoldsBackTheNextTry() {
    Doorman doorman = new Doorman(Primitive.OPEN_REJECT_RETRY);
    host.ports.setRejectToOpenLimit(20 * Ticks.MILLISECOND);
    host.send(0x20);
    simulation.runFor(50 * Ticks.MILLISECOND);

    assertThat(doorman.opens).hasSize(3);
  }

  @Test
  void withContinueAwtTheWaitTimeRunsOnAfterRetry() {
    Doorman doorman = new Doorman(Primitive.OPEN_REJECT_RETRY);
    host.ports.setContinueAwt(true);
    host.ports.setRejectToOpenLimit(Ticks.MILLISECOND);

    host.send(0x20);
    simulation.runUntil(() -> doorman.opens.size() == 3, "three tries");

    assertThat(doorman.opens.get(2).arbitrationWaitTime()).isBetween(2000, 2005);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "100, 4"})
  void aTargetEndsItsConnectionAtTheMaximumConnectTimeLimit(long microseconds, long connections) {
    cableAndPowerOn(1);
    disk.ports.setMaximumConnectTimeLimit(microseconds * Ticks.MICROSECOND);

    // Each frame takes about 1.8 us at 6 Gbps.
    List<Frame> frames =
        Stream.generate(() -> disk.send(Protocol.SSP, Role.TARGET, 0x10, 1, 1048))
            .limit(190)
            .toList();
    simulation.settle();

    assertThat(frames).allMatch(frame -> frame.statuses.contains(ACK_RECEIVED));
    assertThat(disk.connections(0)).isEqualTo(connections);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "100, 2"})
  void aSilentTargetSendsDoneAtTheBusInactivityTimeLimit(long microseconds, long connections) {
    cableAndPowerOn(1);
    disk.ports.setBusInactivityTimeLimit(microseconds * Ticks.MICROSECOND);
    for (int i = 0; i < 190; i++) {
      host.send(Protocol.SSP, 0x20, 1, 1048);
    }
    simulation.runFor(200 * Ticks.MICROSECOND);

    Frame late = disk.send(Protocol.SSP, Role.TARGET, 0x10, 1, 24);
    simulation.settle();

    assertThat(late.statuses).containsExactly(FRAME_TRANSMITTED, ACK_RECEIVED);
    assertThat(disk.connections(0)).isEqualTo(connections);
  }

  @Test
  void aBlockedRequestCountsItsRejectsAndKeepsItsWaitTime() {
    Doorman doorman =
        new Doorman(Primitive.OPEN_REJECT_PATHWAY_BLOCKED, Primitive.OPEN_REJECT_RESERVED_STOP_0);
    host.send(0x20);
    simulation.runUntil(() -> doorman.opens.size() == 300, "300 tries");

    assertThat(doorman.opens.subList(0, 3))
        .extracting(OpenFrame::pathwayBlockedCount)
        .containsExactly(0, 1, 2);
    assertThat(doorman.opens.get(299).pathwayBlockedCount()).isEqualTo(0xFF);
    assertThat(doorman.opens.get(299).arbitrationWaitTime()).isPositive();
  }

  @Test
  void anUnsupportedRateIsLoweredUntilThereIsNoneLeft() {
    Doorman doorman = new Doorman(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
    Frame frame = host.send(0x20);
    simulation.settle();

    assertThat(doorman.opens)
        .extracting(OpenFrame::connectionRateCode)
        .containsExactly(0xA, 0x9, 0x8);
    assertThat(frame.statuses)
        .containsExactly(
            Failure.Kind.REJECTED, Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
  }

  @Test
  void aRouteChoosesTheRateTheConnectionTagAndTheNexusLossTime() {
    Doorman doorman =
        new Doorman(
            Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED,
            Primitive.OPEN_REJECT_NO_DESTINATION);
    Route route = Route.to(SasAddress.of(0x20)).withRate(LinkRate.G2).withConnectionTag(0x1234);
    Frame exact = host.send(route);
    simulation.settle();
    long start = simulation.now();
    Frame brief = host.send(route.withNexusLossTime(Duration.ofMillis(30)));
    simulation.settle();

    assertThat(exact.statuses).endsWith(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
    assertThat(brief.statuses).startsWith(Failure.Kind.NEXUS_LOSS);
    assertThat(brief.lastHeard - start).isBetween(30 * Ticks.MILLISECOND, 31 * Ticks.MILLISECOND);
    assertThat(doorman.opens).extracting(OpenFrame::connectionRateCode).containsOnly(0x9);
    assertThat(doorman.opens).extracting(OpenFrame::initiatorConnectionTag).containsOnly(0x1234);
  }

  @Test
  void aFrameThatGetsNoCreditIsTriedInANewConnection() {
    Doorman doorman = new Doorman(Primitive.OPEN_ACCEPT, Primitive.OPEN_REJECT_WRONG_DESTINATION);
    Frame frame = host.send(0x20);
    simulation.settle();

    assertThat(doorman.opens).hasSize(2);
    assertThat(frame.statuses)
        .containsExactly(Failure.Kind.REJECTED, Primitive.OPEN_REJECT_WRONG_DESTINATION);
  }

  @Test
  void aFrameCutByALinkResetIsSentAgainAfterIt() {
    cableAndPowerOn(1);
    Frame frame = host.send(Protocol.SSP, 0x20, 1, 1048);
    simulation.runFor(Ticks.MICROSECOND);
    disk.phys.get(0).linkReset();
    simulation.settle();

    assertThat(frame.statuses).containsExactly(FRAME_TRANSMITTED, ACK_RECEIVED);
    assertThat(disk.received).hasSize(1);
  }

  @Test
  void aFrameWhoseLinkStaysDownEndsInNexusLoss() {
    cableAndPowerOn(1);
    Frame frame = host.send(Protocol.SSP, 0x20, 1, 1048);
    simulation.runFor(Ticks.MICROSECOND);
    disk.phys.get(0).disable();
    simulation.settle();

    assertThat(frame.statuses).containsExactly(Failure.Kind.NEXUS_LOSS);
  }

  @Test
  void aLinkLostBeforeTheAckIsReported() {
    cableAndPowerOn(1);
    Frame frame = host.send(0x20);
    simulation.runUntil(() -> !frame.statuses.isEmpty(), "the frame");
    disk.phys.get(0).disable();
    simulation.settle();

    assertThat(frame.statuses)
        .containsExactly(FRAME_TRANSMITTED, TransmissionStatus.CONNECTION_LOST_WITHOUT_ACK_NAK);
  }

  @Test
  void aHardResetOfOnePhyResetsItsWholePort() {
    cableAndPowerOn(2);
    host.phys.get(0).hardReset();
    simulation.settle();

    assertThat(disk.received).containsExactly("hard reset");
    assertThat(disk.phys).extracting(PhyLink::reason).containsOnly(ResetReason.HARD_RESET);
    assertThat(host.phys).allMatch(phy -> phy.attached().isPresent());
  }

  @Test
  void aHardResetConcernsOnlyTheAddressesBehindItsPort() {
    Device other = new Device("other", 0x30);
    cable(host, disk, 1);
    cable(host, other, 1);
    powerOn(host, disk, other);
    host.send(Route.to(SasAddress.of(0x21)).via(0));
    host.send(Route.to(SasAddress.of(0x31)).via(1));
    host.send(0x20);
    host.send(0x30);
    simulation.settle();
    disk.phys.get(0).hardReset();
    simulation.settle();
    assertThat(
            Stream.of(0x20, 0x21, 0x30, 0x31)
                .filter(address -> host.isBehindPort.test(SasAddress.of(address))))
        .containsExactly(0x20, 0x21);
    assertThat(host.phys.get(1).reason()).isEqualTo(ResetReason.POWER_ON);
  }

  @Test
  void aStreamOfDataOnOnePhyHoldsBackNoOtherTag() {
    cableAndPowerOn(2);
    List<Frame> stream =
        Stream.generate(() -> host.send(Protocol.SSP, 0x20, 1, 1048)).limit(50).toList();
    simulation.runUntil(() -> !stream.get(10).statuses.isEmpty(), "ten frames");
    Frame other = host.send(Protocol.SSP, 0x20, 2, 24);
    simulation.settle();
    assertThat(other.lastHeard).isLessThan(stream.get(11).lastHeard);
  }

  @Test
  void anSmpTargetThatDoesNotRespondBreaksItsConnection() {
    cableAndPowerOn(1);
    Frame frame = host.send(Protocol.SMP, 0x20, 0, 4);
    simulation.settle();

    assertThat(frame.statuses).containsExactly(FRAME_TRANSMITTED);
    assertThat(disk.received).containsExactly("4 from 16", "closed");
  }
}
