package org.sassim.testkit.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.EventPattern.frame;
import static org.sassim.testkit.EventPattern.primitive;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.testkit.SasExtension;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.TaskFunction;

/** Each kind of fault does on the wire what it says, and leaves nothing behind. */
@ExtendWith(SasExtension.class)
class FaultTest {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final byte[] DATA = "x".repeat(512).getBytes(StandardCharsets.US_ASCII);

  private final Domain domain;
  private final Initiator host;
  private final Expander jbod;
  private final Expander edge;
  private final SasDisk sas;
  private final SataDisk sata;
  private final Cable sataCable;
  private final Trace trace;

  FaultTest(Domain domain) {
    this.domain = domain;
    host = domain.addInitiator("host", 1);
    jbod = domain.addExpander("jbod", 6);
    edge = domain.addExpander("edge", 3);
    sas = domain.addSasDisk("sas");
    sata = domain.addSataDisk("sata");
    domain.connect(host, jbod);
    domain.connect(jbod, sas);
    sataCable = domain.connect(jbod, sata);
    domain.connect(jbod, edge);
    domain.powerOn();
    domain.settle();
    host.write(sas, 0, DATA).await();
    host.write(sata, 0, DATA).await();
    domain.settle();
    trace = domain.trace();
  }

  @AfterEach
  void allIsAsItWas() {
    domain.settle();
    assertThat(host).hasTrueTopology();
    assertThat(host.topology().devices()).hasSize(5);
    assertThat(host.read(sas, 0, 1).await()).isEqualTo(DATA);
    assertThat(host.read(sata, 0, 1).await()).isEqualTo(DATA);
    assertThat(jbod.zoneGroup(1)).isEmpty();
  }

  private void strike(Fault fault) {
    fault.inject(domain);
    domain.runFor(Duration.ofMillis(1));
  }

  private static Fault on(Disk disk, Fault.Kind kind) {
    return Fault.of(kind, disk.name(), 0);
  }

  @ParameterizedTest
  @CsvSource({
    "sas, LOGICAL_UNIT_RESET, true", "sas, HARD_RESET, true", "sas, POWER_CYCLE, false",
        "sas, NONE, false",
    "sata, LOGICAL_UNIT_RESET, true", "sata, HARD_RESET, true", "sata, POWER_CYCLE, false",
        "sata, NONE, false"
  })
  void aHangEndsWithItsCureAndNoMilderOne(String name, Cure cure, boolean hostCanCure) {
    Disk disk = (Disk) domain.device(name);
    domain.setLimits(Duration.ofMinutes(20), 10_000_000);
    Fault hang = on(disk, Fault.Kind.HANG).curedBy(cure).untilMended();
    strike(hang);

    boolean read =
        host.read(disk, 0, 1)
            .map(data -> true)
            .recover(failure -> host.scheduler().completed(false))
            .await();
    domain.settle();

    assertThat(read).isEqualTo(hostCanCure);
    assertThat(trace.events(frame("PHY CONTROL request")).isEmpty())
        .isEqualTo(cure == Cure.LOGICAL_UNIT_RESET);
    disk.powerOff();
    disk.powerOn();
    assertThat(disk.isAnswering()).isEqualTo(cure != Cure.NONE);
    hang.mend(domain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sas", "sata"})
  void theCommandsOfAHangThatPassesGoOn(String name) {
    strike(Fault.of(Fault.Kind.HANG, name, 0).curedBy(Cure.NONE).lasting(SECOND));
    Duration start = domain.now();

    host.read(domain.device(name), 0, 1).await();

    assertThat(domain.now().minus(start))
        .isBetween(Duration.ofMillis(999), Duration.ofMillis(1001));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sas", "sata"})
  void slowCommandsTakeTheirDelay(String name) {
    strike(
        Fault.of(Fault.Kind.SLOW_COMMANDS, name, 0)
            .withDelay(SECOND)
            .lasting(Duration.ofMillis(2)));
    Duration start = domain.now();

    host.read(domain.device(name), 0, 1).await();
    host.read(domain.device(name), 0, 1).await();

    assertThat(domain.now().minus(start)).isBetween(SECOND, Duration.ofMillis(1001));
  }

  @Test
  void aFullTaskSetTakesOneCommand() {
    strike(on(sas, Fault.Kind.TASK_SET_FULL).lasting(SECOND));
    sas.setExtraLatency(Duration.ofMillis(1));

    Pending<ScsiResult> first = host.scsi(sas, ScsiRequest.read(0, 1, 512));
    Pending<ScsiResult> second = host.scsi(sas, ScsiRequest.read(0, 1, 512));

    assertThat(second.await().status()).isEqualTo(ScsiStatus.TASK_SET_FULL);
    assertThat(first.await().status()).isEqualTo(ScsiStatus.GOOD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sas", "sata"})
  void aMediumErrorFailsOneBlockAndKeepsItsData(String name) {
    strike(Fault.of(Fault.Kind.MEDIUM_ERROR, name, 0).inBlock(0).lasting(SECOND));

    host.read(domain.device(name), 1, 1).await();
    assertThatThrownBy(host.read(domain.device(name), 0, 2)::await)
        .hasMessageContaining("MEDIUM ERROR");
  }

  @Test
  void aBlockThatWasDamagedBeforeStaysSo() {
    sas.damageBlock(9);

    on(sas, Fault.Kind.MEDIUM_ERROR).inBlock(9).inject(domain).await();

    assertThat(sas.medium().firstBadBlock(9, 1)).isPresent();
  }

  @Test
  void anNcqErrorFailsOneCommand() {
    strike(on(sata, Fault.Kind.NCQ_ERROR).lasting(SECOND));

    assertThat(host.ata(sata, AtaCommand.readFpdmaQueued(0, 1)).await().error())
        .isEqualTo(AtaResult.ABORTED);
    assertThat(host.ata(sata, AtaCommand.readFpdmaQueued(0, 1)).await().isGood()).isTrue();
  }

  @Test
  void aLostFrameNeverArrivesAndADamagedOneGetsNak() {
    strike(on(sas, Fault.Kind.LOST).hitting(Fault.Victim.DATA).lasting(SECOND));
    host.read(sas, 0, 1).await();
    assertThat(trace)
        .hasExactly(2, frame("DATA").transmittedBy(sas))
        .hasExactly(1, frame("DATA").receivedBy(host));
    assertThat(trace).never(primitive(Primitive.Family.NAK));

    strike(on(sas, Fault.Kind.DAMAGED).hitting(Fault.Victim.RESPONSE).lasting(SECOND));
    host.read(sas, 0, 1).await();
    assertThat(trace).hasExactly(1, primitive(Primitive.Family.NAK).transmittedBy(host));
  }

  @Test
  void aReplacedDiskLeavesItsBayToABlankOneAndItsCableUsable() {
    SasAddress bay = sata.sasAddress();
    Fault swap = on(sata, Fault.Kind.DISK_REPLACED).withDelay(SECOND).untilMended();
    swap.inject(domain);
    domain.settle();

    assertThat(domain.device("spare disk").sasAddress()).isEqualTo(bay);
    assertThat(host.read(Target.at(bay), 0, 1).await()).containsOnly(0);

    sataCable.unplug();
    swap.mend(domain);
    domain.settle();
    assertThat(host).doesNotSee(sata);
    sataCable.plug();
  }

  @Test
  void aMovedDiskIsFoundAtItsNewExpander() {
    Fault move = on(sas, Fault.Kind.DISK_MOVED).to("edge").untilMended();
    move.inject(domain);
    domain.settle();

    assertThat(host.topology()).hasLink(edge, sas, 1, LinkRate.G3);
    assertThat(host.read(sas, 0, 1).await()).isEqualTo(DATA);
    move.mend(domain);
  }

  @Test
  void aRebootResetsEveryLinkOfTheExpander() {
    Fault.of(Fault.Kind.EXPANDER_REBOOT, "jbod", 0).inject(domain).await();

    domain.settle();
    assertThat(
            trace.events(
                event -> event.kind() == TraceEvent.Kind.LINK_UP && event.device().equals("jbod")))
        .hasSize(4);
  }

  @Test
  void aSlowExpanderGetsItsOwnTimeBack() {
    jbod.setSmpResponseTime(Duration.ofNanos(5_000));
    Fault slow =
        Fault.of(Fault.Kind.SLOW_SMP, "jbod", 0).withDelay(Duration.ofMillis(1)).lasting(SECOND);
    strike(slow);
    strike(slow);
    Duration start = domain.now();

    host.smp(jbod, Smp.reportGeneral()).await();

    assertThat(domain.now().minus(start)).isGreaterThan(Duration.ofMillis(1));
    domain.settle();
    assertThat(jbod.smpResponseTime()).isEqualTo(Duration.ofNanos(5_000));
  }

  @Test
  void reducedFunctionalityIsAnnouncedAndThenBlocks() {
    strike(Fault.of(Fault.Kind.REDUCED_FUNCTIONALITY, "jbod", 0).lasting(Duration.ofMillis(3)));
    domain.runFor(Duration.ofSeconds(2));

    host.read(sas, 0, 1).await();

    assertThat(trace)
        .hasSequence(
            primitive(Primitive.BROADCAST_EXPANDER).receivedBy(host),
            primitive(Primitive.OPEN_REJECT_RETRY).receivedBy(host));
  }

  @Test
  void anotherHostsResetLeavesAUnitAttention() {
    on(sas, Fault.Kind.FOREIGN_RESET).inject(domain);
    domain.settle();

    assertThat(
            host.scsi(sas, ScsiRequest.testUnitReady())
                .await()
                .sense()
                .is(AdditionalSense.BUS_DEVICE_RESET_FUNCTION_OCCURRED))
        .isTrue();
    assertThat(domain.device("other host").isPowered()).isFalse();
  }

  @Test
  void anotherHostResetsTheLinkOfASataDisk() {
    on(sata, Fault.Kind.FOREIGN_RESET).inject(domain);
    domain.settle();

    assertThat(
            trace.events(
                event -> event.kind() == TraceEvent.Kind.LINK_UP && event.device().equals("sata")))
        .hasSize(1);
  }

  @Test
  void anotherHostTakesTheAffiliation() {
    on(sata, Fault.Kind.FOREIGN_AFFILIATION).lasting(Duration.ofSeconds(5)).inject(domain);
    domain.runFor(SECOND);

    assertThat(host.smp(jbod, Smp.reportPhySata(2)).await().affiliatedInitiator())
        .contains(domain.device("other host").sasAddress());
  }

  @Test
  void aZoningChangeHidesOneDisk() {
    Fault zoning = on(sas, Fault.Kind.ZONING_CHANGE).untilMended();
    zoning.inject(domain);
    domain.settle();

    assertThat(host).doesNotSee(sas).doesNotReach(sas, "ZONE VIOLATION").reaches(sata, edge);
    zoning.mend(domain);
  }

  @Test
  void aFaultWaitsForItsStepOfAScan() {
    Fault.of(Fault.Kind.LINK_RESET, "sas", 0).inScan(2).inject(domain);
    host.read(sas, 0, 1).await();
    host.smp(jbod, Smp.reportGeneral()).await();
    assertThat(struck()).isFalse();

    host.smp(jbod, Smp.discover(0)).await();

    assertThat(struck()).isTrue();
  }

  @Test
  void aFaultWaitsForItsStepOfARecovery() {
    Fault.of(Fault.Kind.LINK_RESET, "sata", 0).inRecovery(1).inject(domain);
    host.smp(jbod, Smp.reportGeneral()).await();
    host.read(sas, 0, 1).await();
    assertThat(struck()).isFalse();

    host.manage(sas, TaskFunction.ABORT_TASK_SET).await();

    assertThat(struck()).isTrue();
  }

  @Test
  void aBroadcastThatFallsIntoAGapInContactIsNotedInTheTrace() {
    Fault.of(Fault.Kind.UNPLUG, "host", 0).lasting(Duration.ofNanos(500_000)).inject(domain);
    domain.runFor(Duration.ofNanos(1_000));
    jbod.broadcast(BroadcastType.CHANGE);
    domain.settle();

    assertThat(trace).never(primitive(Primitive.BROADCAST_CHANGE).receivedBy(host));
    assertThat(trace.toString())
        .contains("no contact: BROADCAST (CHANGE) is lost")
        .doesNotContain("link down");
  }

  @Test
  void aFaultThatDoesNotFitIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> on(sas, Fault.Kind.NCQ_ERROR).inject(domain))
        .withMessageContaining("sas phy 0 is not a phy of a SATA disk");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fault.own("smoke", "sas").inject(domain))
        .withMessageContaining("trial.addFault");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> on(sas, Fault.Kind.MEDIUM_ERROR).inBlock(-1).inject(domain))
        .withMessageContaining("sas has no block -1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> on(sas, Fault.Kind.DISK_MOVED).to("nowhere").inject(domain))
        .withMessageContaining("no device named nowhere");
    assertThatIllegalStateException()
        .isThrownBy(() -> on(sas, Fault.Kind.CUT).curedBy(Cure.NONE))
        .withMessageContaining("CUT has no cure");
  }

  private boolean struck() {
    return trace.toString().contains("a fault strikes");
  }
}
