package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.EventPattern.frame;
import static org.sassim.testkit.EventPattern.primitive;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.ReportPhySataResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.wire.Exerciser;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** The STP/SATA bridge: its SMP, its connections and its phy. */
class BridgeTest {
  private final Rack rack = new Rack();

  @AfterEach
  void trafficWasClean() {
    rack.verify();
  }

  @Test
  void smpDescribesTheDiskAndItsFirstFis() {
    rack.diskOptions = options -> options.maxRate(LinkRate.G2);
    rack.start();

    DiscoverResponse phy = rack.discover();
    byte[] raw =
        rack.red.smp(rack.jbod, HexFormat.of().parseHex("401200000000000000020000")).await();

    assertThat(phy.attachedDeviceType()).isEqualTo(DeviceType.END_DEVICE);
    assertThat(phy.attachedSataDevice()).isTrue();
    assertThat(phy.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.G2);
    assertThat(phy.attachedSasAddress()).isEqualTo(rack.disk.sasAddress());
    assertThat(raw).hasSize(56);
    assertThat(raw[11]).isEqualTo((byte) 0x02);
    assertThat(ByteBuffer.wrap(raw).getLong(16)).isEqualTo(rack.disk.sasAddress().toLong());
    assertThat(HexFormat.of().formatHex(raw, 24, 40)).isEqualTo("34005001010000000000000001000000");
    ReportPhySataResponse empty = rack.red.smp(rack.jbod, Smp.reportPhySata(3)).await();
    assertThat(empty.signature()).isEmpty();
    assertThat(empty.stpSasAddress()).isNotIn(rack.disk.sasAddress(), rack.jbod.sasAddress());
    SasAssertions.assertThat(rack.red).hasTrueTopology();
  }

  @Test
  void aHostSetsTheNameThatTheBridgeDidNotRead() {
    rack.expanderOptions = ExpanderOptions::withoutSataNames;
    rack.start();
    assertThat(rack.discover().attachedDeviceName()).isZero();

    rack.red
        .smp(
            rack.jbod,
            Smp.phyControl(Rack.PHY, PhyOperation.SET_ATTACHED_DEVICE_NAME).attachedDeviceName(77))
        .await();

    assertThat(rack.discover().attachedDeviceName()).isEqualTo(77);
    rack.control(rack.red, PhyOperation.LINK_RESET);
    assertThat(rack.discover().attachedDeviceName()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDiskWithoutUsableIdentifyDataIsAttachedWithoutAName(boolean hangs) {
    rack.diskOptions =
        options ->
            options.deviceServer(
                (disk, builtIn) ->
                    command ->
                        hangs
                            ? disk.scheduler().<AtaResult>promise(() -> "a hang").pending()
                            : builtIn.execute(command).map(BridgeTest::spoilt));

    rack.start();

    assertThat(rack.red.sees(rack.disk)).isTrue();
    assertThat(rack.discover().attachedDeviceName()).isZero();
    assertThatThrownBy(() -> rack.red.read(rack.disk, 0, 1).await())
        .hasMessageContaining("IDENTIFY DEVICE");
  }

  private static AtaResult spoilt(AtaResult identify) {
    identify.data()[511]++;
    return identify;
  }

  @Test
  void withoutBridgesASataDiskNeverComesUp() {
    rack.expanderOptions = ExpanderOptions::withoutSata;
    rack.start();

    assertThat(rack.red.sees(rack.disk)).isFalse();
    assertThat(rack.bridge(rack.red).result()).isEqualTo(SmpResult.UNKNOWN_SMP_FUNCTION);
  }

  /** Figures J.14 and J.15. */
  @Test
  void theHostOpensForItsCommandAndTheBridgeForTheAnswer() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(1));
    rack.start();
    Trace trace = rack.domain.trace(TraceFilter.WIRE);
    Phy slot = rack.jbod.phy(Rack.PHY);
    long framesBefore = slot.count(PhyEventSource.RECEIVED_SATA_FRAME);

    rack.ata(AtaCommand.readDmaExt(0, 1));

    SasAssertions.assertThat(trace)
        .hasSequence(
            frame(WireFrame.Kind.OPEN).transmittedBy(rack.red),
            primitive(Primitive.AIP_WAITING_ON_DEVICE).receivedBy(rack.red),
            primitive(Primitive.OPEN_ACCEPT).receivedBy(rack.red),
            primitive(Primitive.SATA_SYNC).receivedBy(rack.red),
            frame("Register - Host to Device FIS").receivedBy(rack.disk),
            primitive(Primitive.CLOSE_NORMAL).receivedBy(rack.red),
            primitive(Primitive.SATA_X_RDY).transmittedBy(rack.disk),
            frame(WireFrame.Kind.OPEN).with("INITIATOR PORT", 0).receivedBy(rack.red),
            primitive(Primitive.OPEN_ACCEPT).transmittedBy(rack.red),
            primitive(Primitive.SATA_X_RDY).receivedBy(rack.red),
            primitive(Primitive.SATA_R_RDY).receivedBy(rack.disk),
            frame("Data FIS").receivedBy(rack.red))
        .never(frame(WireFrame.Kind.OPEN).at(slot))
        .never(primitive(Primitive.Family.CLOSE).at(slot));
    assertThat(rack.jbod.phy(0).count(PhyEventSource.TRANSMITTED_SATA_FRAME)).isEqualTo(2);
    assertThat(rack.jbod.phy(0).count(PhyEventSource.RECEIVED_SATA_FRAME)).isEqualTo(1);
    assertThat(rack.red.phy(0).count(PhyEventSource.RECEIVED_SATA_FRAME)).isEqualTo(2);
    assertThat(slot.count(PhyEventSource.RECEIVED_SATA_FRAME) - framesBefore).isEqualTo(2);
  }

  @Test
  void aBridgeRefusesSspAndARateAboveItsLink() {
    rack.diskOptions = options -> options.maxRate(LinkRate.G1);
    rack.cable();
    Exerciser tester = Exerciser.add(rack.domain, "tester");
    rack.domain.connect(tester.device(), rack.jbod);
    rack.start();

    tester.awaitLink().setIgnored(Primitive.Family.AIP, Primitive.Family.BROADCAST);
    tester.sendOpen(Protocol.SSP, rack.disk).expect(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
    byte[] open = tester.openFrame(Protocol.STP, rack.disk);
    open[1] = 0x0A;
    tester.sendAddressFrame(open).expect(Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
    assertThat(rack.bridge(rack.red).affiliatedInitiator()).isEmpty();
  }

  private Duration firstConnectionEndedByTheBridge(Runnable traffic) {
    Trace trace = rack.wireAt(rack.red.phy(0));
    traffic.run();
    TraceEvent close = trace.events(primitive(Primitive.Family.CLOSE)).get(0);
    assertThat(close.kind()).isEqualTo(TraceEvent.Kind.RECEIVED);
    return close.time().minus(trace.events(primitive(Primitive.OPEN_ACCEPT)).get(0).time());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theBridgeClosesAtItsTimeLimits(int contexts) {
    rack.expanderOptions = options -> options.affiliations(contexts);
    rack.hostOptions = options -> options.stpIdleTime(Duration.ofMillis(5));
    rack.start();
    Duration limit = Duration.ofNanos(200_000);

    rack.red.smp(rack.jbod, Smp.configureGeneral().stpBusInactivityTimeLimit(limit)).await();
    rack.domain.settle();
    assertThat(firstConnectionEndedByTheBridge(() -> rack.ata(AtaCommand.flushCache())))
        .isBetween(limit, limit.plusNanos(10_000));

    rack.red
        .smp(rack.jbod, Smp.configureGeneral().stpMaximumConnectTimeLimit(limit.dividedBy(2)))
        .await();
    rack.domain.settle();
    assertThat(firstConnectionEndedByTheBridge(() -> rack.roundTrip(rack.red, 1_000)))
        .isBetween(Duration.ofNanos(99_000), Duration.ofNanos(116_000));
  }

  @Test
  void theBridgeWaitsForItsRejectToOpenLimit() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(1));
    rack.start();
    Duration limit = Duration.ofMillis(30);
    rack.red.smp(rack.jbod, Smp.configureGeneral().stpRejectToOpenLimit(limit)).await();
    rack.domain.settle();
    rack.checker.excuse(rack.red);
    Jammer.on(rack.redCable.from(rack.red))
        .onPrimitive(Primitive.OPEN_ACCEPT)
        .replaceWith(Primitive.OPEN_REJECT_RETRY);
    Trace trace = rack.wireAt(rack.jbod.phy(0));

    rack.red.read(rack.disk, 0, 1).await();

    List<TraceEvent> opens = trace.events(frame(WireFrame.Kind.OPEN).with("INITIATOR PORT", 0));
    assertThat(opens.get(1).time().minus(opens.get(0).time()))
        .isBetween(limit, limit.plusMillis(1));
  }

  @Test
  void theLossOfTheSataLinkBreaksTheConnection() {
    rack.start();
    Trace trace = rack.wireAt(rack.red.phy(0));
    Pending<Void> write = rack.red.write(rack.disk, 0, Rack.pattern(1_000));
    rack.domain.runFor(Duration.ofNanos(200_000));

    rack.jbod.phy(Rack.PHY).linkReset();
    write.await();

    SasAssertions.assertThat(trace)
        .hasSequence(
            primitive(Primitive.BREAK).receivedBy(rack.red),
            primitive(Primitive.BROADCAST_CHANGE).receivedBy(rack.red));
    assertThat(rack.red.read(rack.disk, 0, 1_000).await()).isEqualTo(Rack.pattern(1_000));
  }

  @Test
  void spinUpHoldLastsUntilALinkReset() {
    rack.expanderOptions = ExpanderOptions::spinUpHold;
    rack.hostOptions = options -> options.withoutSpinUpRelease();
    rack.start();
    rack.domain.runFor(Duration.ofSeconds(5));
    assertThat(rack.discover().negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.SPINUP_HOLD);
    assertThat(rack.disk.isSpinning()).isFalse();
    assertThat(rack.red.sees(rack.disk)).isFalse();

    rack.control(rack.red, PhyOperation.LINK_RESET);

    assertThat(rack.disk.isSpinning()).isTrue();
    assertThat(rack.blue.sees(rack.disk)).isTrue();
  }

  @Test
  void byDefaultAHostReleasesSpinUpHold() {
    rack.expanderOptions = ExpanderOptions::spinUpHold;
    rack.start();
    rack.roundTrip(rack.red, 1);

    rack.disk.dropOut(Duration.ofMillis(500));
    rack.domain.settle();

    assertThat(rack.blue.sees(rack.disk)).isTrue();
  }

  @Test
  void aHoldIsReleasedAgainAfterTheExpanderLostItsPower() {
    rack.expanderOptions = ExpanderOptions::spinUpHold;
    rack.cable();
    rack.blue.phy(0).cable().orElseThrow().remove();
    rack.domain.powerOn();
    // The host has read only the PHY CHANGE COUNT of the hold, and will read the same again.
    EventPattern.frame("PHY CONTROL response").receivedBy(rack.red).nth(rack.domain, 1).await();
    rack.jbod.powerOff();
    rack.domain.runFor(Duration.ofSeconds(3));

    rack.start();

    assertThat(rack.red.sees(rack.disk)).isTrue();
  }

  @Test
  void aPortSelectorGivesTheDiskToTheFabricThatAsks() {
    rack.expanderOptions = ExpanderOptions::portSelectors;
    rack.diskOptions = SataDiskOptions::portSelector;
    rack.cable();
    Initiator green = rack.domain.addInitiator("green", 1);
    Expander other = rack.domain.addExpander("other", 4, ExpanderOptions::portSelectors);
    rack.domain.connect(other, rack.disk);
    rack.domain.connect(other, green);
    rack.start();
    rack.roundTrip(rack.red, 4);
    DiscoverResponse inactive = green.smp(other, Smp.discover(0)).await();
    assertThat(inactive.attachedSataPortSelector()).isTrue();
    assertThat(inactive.negotiatedLogicalLinkRate()).isEqualTo(NegotiatedRate.PORT_SELECTOR);
    assertThat(green.sees(rack.disk)).isFalse();

    green.smp(other, Smp.phyControl(0, PhyOperation.TRANSMIT_SATA_PORT_SELECTION_SIGNAL)).await();
    rack.domain.settle();

    assertThat(rack.disk.activePhy().identifier()).isEqualTo(1);
    assertThat(green.read(rack.disk, 7, 4).await()).isEqualTo(Rack.pattern(4));
    assertThat(rack.red.sees(rack.disk)).isFalse();
    SasAssertions.assertThat(green).hasTrueTopology();
  }

  @Test
  void aBridgeIsInTheZoneGroupOfItsPhy() {
    rack.start();

    rack.red.zone(zones -> zones.allow(rack.blue, rack.disk)).await();
    rack.domain.settle();

    assertThatThrownBy(() -> rack.red.read(rack.disk, 0, 1).await())
        .hasMessageContaining("ZONE VIOLATION");
    assertThat(rack.red.sees(rack.disk)).isFalse();
    assertThat(rack.domain.reachability(rack.blue, rack.disk).isReachable()).isTrue();
    rack.roundTrip(rack.blue, 2);
  }

  /** After a hot-plug timeout it may be another disk, which must not inherit the access (4.9.4). */
  @Test
  void aZoneGroupOutlastsALinkResetButNotAHotPlugTimeout() {
    rack.start();
    Stream.of(
            ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ZERO),
            ZoneSmp.configureZonePhyInformation()
                .phy(0, ZonePhyInformation.group(1))
                .phy(Rack.PHY, ZonePhyInformation.group(9)),
            ZoneSmp.enableZoning(),
            ZoneSmp.zoneActivate(),
            ZoneSmp.zoneUnlock())
        .forEach(request -> rack.red.smp(rack.jbod, request).await());

    rack.control(rack.red, PhyOperation.LINK_RESET);
    assertThat(rack.jbod.zoneGroup(Rack.PHY)).hasValue(9);

    rack.disk.dropOut(Duration.ofSeconds(1));
    rack.domain.settle();
    assertThat(rack.jbod.zoneGroup(Rack.PHY)).hasValue(0);
  }

  @Test
  void aSlotTakesSasAndSataDisksInTurn() {
    rack.start();
    rack.roundTrip(rack.red, 1);
    rack.diskCable.remove();
    SasDisk sas = rack.domain.addSasDisk("sas");
    Cable cable = rack.domain.connect(rack.jbod, sas);
    rack.domain.settle();
    assertThat(rack.red.read(sas, 0, 1).await()).hasSize(512);

    cable.remove();
    rack.domain.connect(rack.jbod, rack.disk);
    rack.domain.settle();

    assertThat(rack.red.read(rack.disk, 7, 1).await()).isEqualTo(Rack.pattern(1));
  }

  /** A SATA link has no IDENTIFY address frame, so only a SAS disk swapped in at once gets one. */
  @Test
  void theResetAfterANexusLossHasReasonSix() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(10));
    rack.cable();
    SasDisk sas = rack.domain.addSasDisk("sas");
    rack.start();
    rack.roundTrip(rack.red, 1);
    rack.red
        .smp(rack.jbod, Smp.configureGeneral().stpSmpNexusLossTime(Duration.ofMillis(5)))
        .await();
    rack.red.read(rack.disk, 0, 1);
    rack.domain.runFor(Duration.ofMillis(1));
    rack.red.powerOff();
    for (int step = 0;
        step < 10_000 && rack.jbod.phy(Rack.PHY).physicalRate().linkRate().isPresent();
        step++) {
      rack.domain.runFor(Duration.ofNanos(10_000));
    }
    Trace trace = rack.wireAt(sas.phy(0));

    rack.diskCable.remove();
    rack.domain.connect(rack.jbod, sas);
    rack.domain.settle();

    assertThat(
            trace.events().stream()
                .flatMap(event -> event.frame().stream())
                .filter(frame -> frame.kind() == WireFrame.Kind.IDENTIFY)
                .map(frame -> frame.byteAt(1) & 0x0F))
        .containsOnlyOnce(6);
    assertThat(rack.blue.smp(rack.jbod, Smp.discover(Rack.PHY)).await().reason())
        .isEqualTo(ResetReason.I_T_NEXUS_LOSS);
  }
}
