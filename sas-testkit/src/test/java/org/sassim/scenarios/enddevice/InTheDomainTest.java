package org.sassim.scenarios.enddevice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.SasAssertions.assertThat;

import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.EndDevice;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.link.Protocol;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;

/** An end device takes part in all that other devices do. */
@Checked
class InTheDomainTest {
  private static final Set<PortRole> TARGET = Set.of(PortRole.SSP_TARGET);

  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 4);
  private final Expander jbod = domain.addExpander("jbod", 12);
  private Logbook log;

  private void start() {
    domain.connect(host, jbod, 2);
    domain.powerOn();
    domain.settle();
  }

  @Test
  void hostsFindEveryMixOfRoles() {
    Set<Set<PortRole>> mixes = Sets.powerSet(EnumSet.allOf(PortRole.class));
    Expander wide = domain.addExpander("wide", 20);
    domain.connect(jbod, wide);
    for (Set<PortRole> roles : mixes) {
      domain.connect(wide, domain.addEndDevice(roles.toString(), 1, roles, Logbook::new));
    }
    start();

    assertThat(host).hasTrueTopology();
    assertThat(host.topology().problems()).isEmpty();
    Topology.Device found =
        host.topology()
            .device(domain.device("[SSP_TARGET, SMP_INITIATOR]").sasAddress())
            .orElseThrow();
    assertThat(found.targets()).containsExactly(Protocol.SSP);
    assertThat(found.initiators()).containsExactly(Protocol.SMP);
  }

  @Test
  void aReadTurnsToAnyPortThatIsLeft() {
    EndDevice disk =
        domain.addEndDevice(
            "disk",
            5,
            TARGET,
            hardware -> new ZeroDisk(),
            options -> options.sasAddress(0x50).portWidth(2));
    Cable first = domain.connect(jbod, disk, 2);
    Cable second = domain.connect(jbod, disk, 2);
    domain.connect(host, disk);
    start();

    assertThat(disk.phys())
        .extracting(phy -> phy.sasAddress().toLong())
        .containsExactly(0x50L, 0x50L, 0x51L, 0x51L, 0x52L);
    assertThat(host).hasTrueTopology().reaches(disk, Target.at(disk.phy(2).sasAddress()));
    first.unplug();
    second.unplug();
    domain.settle();
    assertThat(host.read(disk, 0, 8).await()).isEqualTo(new byte[4096]);
    disk.powerOff();
    domain.settle();
    assertThat(host).doesNotSee(disk).hasTrueTopology();
  }

  @Test
  void zoningAndReachabilityCoverIt() {
    Initiator other = domain.addInitiator("other", 1);
    EndDevice disk =
        domain.addEndDevice(
            "disk", 2, TARGET, hardware -> new ZeroDisk(), options -> options.portWidth(1));
    domain.connect(other, jbod);
    domain.connect(jbod, disk, 2);
    start();

    host.zone(zones -> zones.allow(host, disk)).await();
    domain.settle();

    assertThat(host).reaches(disk, Target.at(disk.phy(1).sasAddress()));
    assertThat(other).doesNotSee(disk).doesNotReach(disk, "ZONE VIOLATION");
    assertThat(domain.reachability(disk, host).isReachable()).isTrue();
    assertThat(domain.reachability(other, disk).sourceZoneGroup()).isPresent();
  }

  @Test
  void itsFramesAndNotesAreTraced() {
    EndDevice disk =
        domain.addEndDevice("disk", 1, TARGET, hardware -> log = new Logbook(hardware));
    domain.connect(jbod, disk);
    start();
    Trace trace = domain.trace(event -> event.device().equals("disk"));

    Pending<ScsiResult> result = host.scsi(disk, ScsiRequest.testUnitReady().withTag(9));
    domain.runFor(Duration.ofMillis(1));
    log.hardware.note(() -> "too much to do");
    log.peers.get(0).send(SspFrame.response(9, ScsiStatus.BUSY, Sense.NONE));

    assertThat(result.await().status()).isEqualTo(ScsiStatus.BUSY);
    assertThat(trace.events(event -> event.layer().compareTo(Layer.TRANSPORT) >= 0))
        .extracting(TraceEvent::text)
        .containsExactly(
            "COMMAND tag 9: CDB 00 00 00 00 00 00", "too much to do", "RESPONSE tag 9: BUSY");
  }

  @Test
  void asAnInitiatorItLetsADiskOnItsOwnCableSpinUp() {
    EndDevice controller =
        domain.addEndDevice(
            "controller",
            1,
            Set.of(PortRole.SSP_INITIATOR),
            hardware -> log = new Logbook(hardware));
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(controller, disk);
    domain.powerOn();
    log.hardware.setEnablesSpinUp(false);
    domain.settle();
    assertThat(disk.powerCondition()).isEqualTo(PowerCondition.ACTIVE_WAIT);

    controller.powerOff();
    controller.powerOn();
    domain.settle();

    assertThat(disk.powerCondition()).isEqualTo(PowerCondition.ACTIVE);
  }

  @Test
  void whatFirmwareThrowsComesOutAndTheDomainGoesOn() {
    EndDevice disk = domain.addEndDevice("disk", 1, TARGET, hardware -> new ZeroDisk());
    domain.connect(jbod, disk);
    start();

    assertThatThrownBy(host.scsi(disk, ScsiRequest.inquiry())::await)
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("disk");
    assertThat(host).reaches(disk);
  }

  @Test
  void aPortCannotBeWiderThanTheDevice() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                domain.addEndDevice(
                    "disk", 2, TARGET, Logbook::new, options -> options.portWidth(3)))
        .withMessage("cannot add disk: its ports have 1 to 2 phys, not 3");
  }
}
