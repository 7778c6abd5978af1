package org.sassim.domain.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.NcqErrorLog;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;

/** The bare adapter under a driver that only listens, so that the test is the driver. */
class HostAdapterTest {
  private static final ScsiRequest TEST_UNIT_READY = ScsiRequest.of(0, 0, 0, 0, 0, 0);
  private static final ScsiRequest READ =
      ScsiRequest.of(0x28, 0, 0, 0, 0, 0, 0, 0, 1, 0).withDataIn(512);

  private final Domain domain = Domain.create();
  private final List<String> events = new ArrayList<>();
  private final Map<Integer, LinkPartner> partners = new TreeMap<>();
  private HostAdapter adapter;
  private final Initiator host =
      domain.addInitiator("host", 3, options -> options.driver(this::listener));
  private final Expander jbod = domain.addExpander("jbod", 6, ExpanderOptions::spinUpHold);
  private final Expander plain = domain.addExpander("plain", 4);
  private final SasDisk sas =
      domain.addSasDisk("sas", options -> options.mediaLatency(Duration.ofMillis(1)));
  private final SataDisk sata =
      domain.addSataDisk("sata", options -> options.mediaLatency(Duration.ofMillis(1)));
  private final SataDisk direct = domain.addSataDisk("direct");
  private final SataDisk held = domain.addSataDisk("held");
  private Cable toSas;
  private Trace sent;

  @BeforeEach
  void powerOn() {
    domain.connect(host, plain);
    domain.connect(host, jbod);
    domain.connect(host, direct);
    toSas = domain.connect(plain, sas);
    domain.connect(plain, sata);
    domain.connect(jbod, held);
    domain.powerOn();
    domain.settle();
    sent = domain.trace(TraceFilter.WIRE.at(host).kinds(TraceEvent.Kind.TRANSMITTED));
  }

  @Test
  void itReportsEachLinkOnceWithWhatArrived() {
    assertThat(events).filteredOn(event -> event.startsWith("up")).hasSize(3);
    // Table 132: an expander, an SMP initiator and target, and its address in bytes 12 to 19.
    byte[] identify = partners.get(0).frame();
    assertThat(identify).hasSize(28).startsWith(0x20, 0x01, 0x02, 0x02);
    assertThat(ByteBuffer.wrap(identify).getLong(12)).isEqualTo(plain.sasAddress().toLong());
    // The signature of an ATA device.
    assertThat(partners.get(2).frame())
        .containsExactly(0x34, 0, 0x50, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0);
    assertThat(partners.get(2).sasAddress()).isEqualTo(adapter.sataAddress(2));
    assertThat(partners.values())
        .extracting(LinkPartner::isSata)
        .containsExactly(false, false, true);
  }

  @Test
  void itTakesPhyControlAndReportsWhatFollows() {
    events.clear();
    adapter.phy(0).programRates(LinkRate.G1, LinkRate.G2);
    adapter.phy(0).linkReset();
    domain.settle();
    assertThat(events).containsExactly("down 0", "up 0");
    assertThat(adapter.phy(0).physicalRate()).isEqualTo(NegotiatedRate.of(LinkRate.G2));

    events.clear();
    toSas.unplug();
    host.phy(0).cable().orElseThrow().from(plain).burst(Duration.ofNanos(10));
    domain.settle();
    assertThat(events).isNotEmpty().containsOnly("CHANGE at 0");
    assertThat(adapter.phy(0).count(PhyEventSource.INVALID_DWORD)).isPositive();
  }

  @Test
  void aCommandGoesWithTheCallersTagPortRateAndConnectionTag() {
    Route route = to(sas).withRate(LinkRate.G1).withConnectionTag(0xBEEF);

    adapter.scsi(route, TEST_UNIT_READY.withTag(0x1234)).await();
    adapter.manage(route, 0x4321, TaskFunction.QUERY_TASK, Lun.ZERO, 9).await();

    List<WireFrame> frames = frames();
    // Table 135: the rate in byte 1, and the tag in bytes 2 and 3.
    assertThat(frames.get(0).bytes()).startsWith(0x91, 0x08, 0xBE, 0xEF);
    assertThat(frames)
        .filteredOn(frame -> frame.kind() == WireFrame.Kind.SSP)
        .extracting(frame -> frame.byteAt(16) << 8 | frame.byteAt(17))
        .containsExactly(0x1234, 0x4321);
    assertThat(
            failureOf(adapter.smp(to(jbod).withNexusLossTime(Duration.ZERO), Smp.reportGeneral()))
                .openReject())
        .contains(Primitive.OPEN_REJECT_NO_DESTINATION);
    assertThat(adapter.smp(to(jbod).via(1), Smp.reportGeneral()).await().numberOfPhys())
        .isEqualTo(6);
  }

  @Test
  void misuseIsNamed() {
    adapter.scsi(to(sas), READ.withTag(5));
    adapter.ata(to(sata), AtaCommand.readFpdmaQueued(0, 1).withTag(5));

    assertThatThrownBy(() -> adapter.scsi(to(sas), READ)).hasMessageContaining("withTag");
    assertThatThrownBy(() -> adapter.scsi(to(sas), READ.withTag(5))).hasMessageContaining("tag 5");
    assertThatThrownBy(() -> adapter.ata(to(sata), AtaCommand.readFpdmaQueued(1, 1).withTag(5)))
        .hasMessageContaining("tag 5");
    assertThatThrownBy(() -> adapter.softReset(to(sata).via(3))).hasMessageContaining("no phy 3");
    assertThatThrownBy(() -> host.read(sas, 0, 1)).hasMessageContaining("has no read()");
  }

  @Test
  void aHungCommandStaysUntilItIsForgottenAndNothingIsSentForIt() {
    sas.stopAnswering(Cure.NONE);
    Submission<ScsiResult> hung = adapter.scsi(to(sas), READ.withTag(1));
    domain.runFor(Duration.ofMinutes(10));
    assertThat(hung.isDone()).isFalse();

    hung.forget();
    domain.settle();

    assertThat(failureOf(hung).kind()).isEqualTo(Failure.Kind.ABORTED);
    assertThat(frames()).filteredOn(frame -> frame.kind() == WireFrame.Kind.SSP).hasSize(1);
    assertThat(adapter.scsi(to(sas), READ.withTag(1)).isDone()).isFalse();
  }

  @Test
  void theFramesOfAForgottenCommandAreStrays() {
    adapter.scsi(to(sas), TEST_UNIT_READY.withTag(1)).await();
    Submission<ScsiResult> read = adapter.scsi(to(sas), READ.withTag(1));
    domain.runFor(Duration.ofNanos(100_000));
    read.forget();
    domain.settle();

    assertThat(events).contains("stray from " + sas.sasAddress());
  }

  @Test
  void aNexusLossTakesTheCallersTimeAndIsFollowedByNoReset() {
    toSas.unplug();
    domain.settle();
    Duration start = domain.now();
    OperationFailedException lost =
        failureOf(adapter.scsi(to(sas).withNexusLossTime(Duration.ofMillis(70)), READ.withTag(1)));
    assertThat(lost.kind()).isEqualTo(Failure.Kind.NEXUS_LOSS);
    assertThat(lost.openReject()).contains(Primitive.OPEN_REJECT_NO_DESTINATION);
    assertThat(domain.now().minus(start).toMillis()).isEqualTo(70);

    toSas.plug();
    domain.settle();
    adapter.scsi(to(sas), TEST_UNIT_READY.withTag(1)).await();

    assertThat(frames()).extracting(WireFrame::name).contains("COMMAND").doesNotContain("TASK");
  }

  @Test
  void anNcqErrorEndsTheQueueAndTheLogNamesTheCallersTag() {
    sata.damageBlock(8);
    List<Submission<AtaResult>> reads =
        List.of(
            adapter.ata(to(sata), AtaCommand.readFpdmaQueued(8, 1).withTag(21)),
            adapter.ata(to(sata), AtaCommand.readFpdmaQueued(9, 1).withTag(3)));
    domain.settle();

    assertThat(reads).allMatch(read -> read.await().hasError(AtaResult.UNCORRECTABLE));
    assertThat(frames()).filteredOn(frame -> frame.name().startsWith("Register")).hasSize(2);
    NcqErrorLog log =
        NcqErrorLog.in(adapter.ata(to(sata), NcqErrorLog.read()).await()).orElseThrow();
    assertThat(log.tag()).isEqualTo(21);
    assertThat(log.registers().lba()).isEqualTo(8);
    assertThat(adapter.ata(to(sata), AtaCommand.readFpdmaQueued(9, 1)).await().data()).hasSize(512);
  }

  @Test
  void aForgottenQueuedCommandDisturbsNoOtherAndCausesNoReset() {
    Submission<AtaResult> first = adapter.ata(to(sata), AtaCommand.readFpdmaQueued(0, 64));
    Submission<AtaResult> second =
        adapter.ata(to(sata), AtaCommand.readFpdmaQueued(100, 1).withTag(1));
    domain.runFor(Duration.ofNanos(500_000));

    first.forget();

    assertThat(second.await().data()).hasSize(512);
    assertThat(frames()).filteredOn(frame -> frame.name().startsWith("Register")).hasSize(2);
  }

  @Test
  void aSoftResetAbortsTheCommandsAndYieldsTheSignature() {
    Submission<AtaResult> read = adapter.ata(to(sata), AtaCommand.readDmaExt(0, 1));
    domain.runFor(Duration.ofNanos(500_000));

    assertThat(adapter.softReset(to(sata)).await().lba()).isEqualTo(1);
    assertThat(failureOf(read).kind()).isEqualTo(Failure.Kind.ABORTED);
    assertThat(adapter.softReset(to(direct)).await().count()).isEqualTo(1);
  }

  @Test
  void anAffiliationIsKeptUntilItIsCleared() {
    Initiator other = domain.addInitiator("other", 1);
    domain.connect(other, plain);
    adapter.ata(to(sata), AtaCommand.checkPowerMode()).await();
    domain.settle();
    assertThat(failureOf(other.ata(sata, AtaCommand.checkPowerMode())).openReject())
        .contains(Primitive.OPEN_REJECT_STP_RESOURCES_BUSY);

    adapter.clearAffiliation(to(sata)).await();

    assertThat(other.ata(sata, AtaCommand.checkPowerMode()).await().isGood()).isTrue();
    assertThat(failureOf(adapter.ata(to(sata), AtaCommand.checkPowerMode())).kind())
        .isEqualTo(Failure.Kind.REJECTED);
  }

  @Test
  void aSpinUpHoldIsLeftAlone() {
    domain.runFor(Duration.ofSeconds(10));

    assertThat(jbod.phy(1).physicalRate()).isEqualTo(NegotiatedRate.SPINUP_HOLD);
  }

  @Test
  void anAdapterDiesWithItsPower() {
    HostAdapter first = adapter;
    List<Pending<?>> outstanding =
        List.of(
            first.scsi(to(sas), READ.withTag(1)),
            first.ata(to(sata), AtaCommand.readDmaExt(0, 1)),
            first.ata(to(direct), AtaCommand.readDmaExt(0, 1)),
            first.smp(to(plain), Smp.reportGeneral()),
            first.scheduler().delay(Duration.ofSeconds(1)));
    host.powerOff();
    host.powerOn();
    domain.settle();
    sent.clear();

    first.phy(0).disable();
    Pending<?> late = first.smp(to(plain), Smp.reportGeneral());
    Pending<?> job = first.scheduler().start("zombie", () -> events.add("zombie"));
    domain.settle();

    assertThat(outstanding)
        .extracting(request -> failureOf(request).kind())
        .containsOnly(Failure.Kind.POWER_LOST);
    assertThat(List.of(late, job)).noneMatch(Pending::isDone);
    assertThat(sent.events()).isEmpty();
    assertThat(adapter).isNotSameAs(first).matches(HostAdapter::isPowered);
  }

  private HostDriver listener(HostAdapter hardware, HostDriver builtIn) {
    adapter = hardware;
    return new HostDriver() {
      @Override
      public void linkUp(int phy, LinkPartner partner) {
        events.add("up " + phy);
        partners.put(phy, partner);
      }

      @Override
      public void linkDown(int phy) {
        events.add("down " + phy);
      }

      @Override
      public void broadcastReceived(int phy, BroadcastType type) {
        events.add(type + " at " + phy);
      }

      @Override
      public void strayFrameReceived(SasAddress target) {
        events.add("stray from " + target);
      }
    };
  }

  private static Route to(Target target) {
    return Route.to(target.sasAddress()).via(0);
  }

  private List<WireFrame> frames() {
    return sent.events().stream().flatMap(event -> event.frame().stream()).toList();
  }

  private static OperationFailedException failureOf(Pending<?> request) {
    return catchThrowableOfType(OperationFailedException.class, request::await);
  }
}
