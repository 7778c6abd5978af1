package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.EventPattern.frame;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.Target;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.topology.TopologyProblem;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.generate.DataChecker;

/**
 * The situations of docs/field-faults.md, by number. Each heals in one run, and stays in another.
 */
@ExtendWith(SasExtension.class)
class FieldFaultsTest {
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "heals: {0}")
  @ValueSource(booleans = {true, false})
  @interface BothForms {}

  private final Domain domain;
  private final Initiator host;
  private Expander jbod;

  FieldFaultsTest(Domain domain) {
    this.domain = domain;
    host = domain.addInitiator("host", 2);
  }

  @BothForms
  void f01AnotherHostResetsADiskDuringDiscovery(boolean heals) {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), ExpanderOptions::sas11);
    Initiator other = domain.addInitiator("other", 1);
    domain.connect(other, jbod);
    bringUp();

    other.smp(jbod, Smp.phyControl(4, PhyOperation.HARD_RESET).legacy()).await();
    domain.runFor(Duration.ofNanos(200_000));
    assertThat(host.sees(disk)).as("the phy looks empty").isFalse();
    if (!heals) {
      disk.powerOff();
    }

    expectTruth(disk, heals);
  }

  @BothForms
  void f02ADiskComesBackBetweenTwoDiscovers(boolean heals) {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), ExpanderOptions::sas11);
    jbod.setSmpResponseTime(Duration.ofNanos(1_500_000));
    Pending<TraceEvent> asked =
        frame("DISCOVER response").with("PHY IDENTIFIER", 4).receivedBy(host).next(domain);
    if (heals) {
      asked.onSuccess(event -> disk.powerOn());
    }

    disk.powerOff();

    expectTruth(disk, heals);
    assertThat(asked.isDone()).isTrue();
  }

  @BothForms
  void f03ASataDiskDropsAndReturnsWithTheSameAddress(boolean heals) {
    SataDisk disk = onPhy4(domain.addSataDisk("disk"), options -> {});

    if (heals) {
      disk.dropOut(Duration.ofMillis(5));
    } else {
      disk.dropOut();
    }

    expectTruth(disk, heals);
  }

  @BothForms
  void f04APhyFlapsFasterThanTheHostFollows(boolean heals) {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), options -> {});
    jbod.setSmpResponseTime(Duration.ofNanos(1_800_000));

    cableOf(disk).flap(Duration.ofMillis(3), Duration.ofMillis(7), 30);
    domain.runFor(Duration.ofMillis(300));
    if (!heals) {
      cableOf(disk).unplug();
    }

    expectTruth(disk, heals);
  }

  @BothForms
  void f05ASataDiskWithholdsItsFirstFis(boolean heals) {
    SataDisk disk = domain.addSataDisk("disk");
    disk.withholdFirstFis(heals ? 1 : Long.MAX_VALUE);

    onPhy4(disk, options -> {});

    if (heals) {
      expectTruth(disk, true);
    } else {
      SasAssertions.assertThat(host.topology())
          .doesNotContain(disk)
          .hasProblem(TopologyProblem.Kind.SILENT_SATA_DEVICE);
    }
  }

  @BothForms
  void f06ASataDiskPowersUpInStandby(boolean heals) {
    SataDisk disk = domain.addSataDisk("disk", SataDiskOptions::powersUpInStandby);
    disk.setSpindleStuck(!heals);

    onPhy4(disk, options -> {});

    assertThat(disk.isSpinning()).isFalse();
    expectAnswer(disk, heals, "did not spin up");
  }

  @BothForms
  void f07ADiskStaysAttachedAndStopsAnswering(boolean heals) {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), options -> {});

    disk.stopAnswering(heals ? Cure.HARD_RESET : Cure.NONE);

    expectAnswer(disk, heals, "gave up");
  }

  @Test
  void f08AnExpanderHasVacantPhys() {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), options -> options.vacant(0, 1, 3));

    assertThat(host.smp(jbod, Smp.discover(0)).await().result()).isEqualTo(SmpResult.PHY_VACANT);
    expectTruth(disk, true);
  }

  @BothForms
  void f09AnEmptyPhyKeepsTheOldAddress(boolean heals) {
    SasDisk disk = onPhy4(domain.addSasDisk("disk"), options -> {});
    jbod.setStaleAttachedAddresses(true);

    cableOf(disk).unplug();
    domain.settle();
    assertThat(host.smp(jbod, Smp.discover(4)).await().attachedSasAddress())
        .isEqualTo(disk.sasAddress());
    if (heals) {
      cableOf(disk).plug();
    }

    expectTruth(disk, heals);
  }

  @BothForms
  void f10ReportPhySataSwapsTheBytesOfTheFis(boolean heals) {
    SataDisk disk = onPhy4(domain.addSataDisk("disk"), options -> {});
    jbod.setByteSwappedFis(true);
    host.rediscover();
    domain.settle();

    jbod.setByteSwappedFis(!heals);

    assertThat(host.smp(jbod, Smp.reportPhySata(4)).await().bytes()[heals ? 24 : 27])
        .isEqualTo((byte) 0x34);
    expectTruth(disk, true);
  }

  @BothForms
  void f11AZoneRowIsWrittenWithoutItsColumn(boolean heals, ProtocolChecker checker) {
    // With a delay, the disk must open a connection of its own.
    SasDisk disk = domain.addSasDisk("disk", options -> options.mediaLatency(Duration.ofMillis(1)));
    onPhy4(disk, options -> options.zoned(saved -> saved.group(8, 0).group(9, 4)));
    jbod.setUnmirroredZoneRows(!heals);

    Stream.<SmpRequest<?>>of(
            ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ZERO),
            ZoneSmp.configureZonePermissionTable(128, 8).row(9),
            ZoneSmp.zoneActivate(),
            ZoneSmp.zoneUnlock())
        .forEach(request -> host.smp(jbod, request).await().checkAccepted());
    domain.settle();

    assertThat(domain.reachability(host, disk).toString().contains("cannot open a connection back"))
        .isNotEqualTo(heals);
    if (!heals) {
      checker.excuse(jbod);
    }
    expectAnswer(disk, heals, "no status within");
  }

  @BothForms
  void f12TablePhysMeetWithoutTableToTableSupport(boolean heals) {
    Expander far =
        domain.addExpander("far", 4, options -> options.withoutTableToTable().subtractive(3));
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(far.phy(1), disk.phy(0));
    onPhy4(far, options -> {});
    SasAssertions.assertThat(host.topology())
        .doesNotContain(disk)
        .hasProblem(TopologyProblem.Kind.ILLEGAL_ATTACHMENT);

    if (heals) {
      cableOf(far).remove();
      domain.connect(jbod.phy(4), far.phy(3));
      expectTruth(disk, true);
    } else {
      expectAnswer(disk, false, "nexus loss");
    }
  }

  @BothForms
  void f13ACableClosesALoop(boolean heals) {
    Expander second = onPhy4(domain.addExpander("second", 4), options -> {});
    Expander third = domain.addExpander("third", 4);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(second, third);
    domain.connect(third, disk);

    Cable loop = domain.connect(third, jbod);
    bringUp();
    SasAssertions.assertThat(host.topology()).hasProblem(TopologyProblem.Kind.LOOP);
    if (heals) {
      loop.unplug();
      domain.devices().forEach(device -> device.phys().forEach(Phy::linkReset));
    }

    expectTruth(disk, true);
    assertThat(host.topology().problems()).hasSize(heals ? 0 : 1);
  }

  @BothForms
  void f14OneLaneIsMarginalInOneDirection(boolean heals) {
    jbod = domain.addExpander("jbod", 4);
    Expander shelf = domain.addExpander("shelf", 4);
    List<SasDisk> disks = List.of(domain.addSasDisk("disk0"), domain.addSasDisk("disk1"));
    domain.connect(host, jbod, 2);
    Cable expansion = domain.connect(jbod, shelf, 2);
    disks.forEach(disk -> domain.connect(shelf, disk));
    bringUp();

    expansion.lane(1).from(shelf).setBitErrorRate(2e-6);
    assertThat(physWithErrorsAfterReading(disks)).containsExactly(jbod.phy(3));
    if (heals) {
      expansion.heal();
    }
    host.smp(jbod, Smp.phyControl(3, PhyOperation.CLEAR_ERROR_LOG)).await();

    assertThat(physWithErrorsAfterReading(disks)).hasSize(heals ? 0 : 1);
    disks.forEach(disk -> expectTruth(disk, true));
  }

  @BothForms
  void f15OnePathIsPulledWithCommandsInFlight(boolean heals) {
    Shelf shelf = Shapes.dualPathShelf(domain, "shelf");
    shelf.expanders().forEach(path -> domain.connect(host, path));
    bringUp();
    SasDisk disk = shelf.disk(0);
    DataChecker data = new DataChecker();

    Pending<?> write = data.write(host, disk, 0, 2048);
    domain.runFor(Duration.ofMillis(1));
    cableOf(disk).unplug();
    write.await();
    if (heals) {
      cableOf(disk).plug();
    }

    expectTruth(disk, true);
    data.readBack(host, disk).await();
    expectAnswer(disk.port(0), heals, "nexus loss");
  }

  private <D extends Device> D onPhy4(D device, Consumer<ExpanderOptions> options) {
    jbod = domain.addExpander("jbod", 8, options);
    domain.connect(host, jbod);
    domain.connect(jbod.phy(4), device.phy(0));
    bringUp();
    return device;
  }

  private List<Phy> physWithErrorsAfterReading(List<SasDisk> disks) {
    disks.stream().map(disk -> host.read(disk, 0, 1024)).toList().forEach(Pending::await);
    return jbod.phys().stream()
        .filter(
            phy ->
                host.smp(jbod, Smp.reportPhyErrorLog(phy.identifier())).await().invalidDwordCount()
                    > 0)
        .toList();
  }

  private static Cable cableOf(Device device) {
    return device.phy(0).cable().orElseThrow();
  }

  private void bringUp() {
    domain.powerOn();
    domain.settle();
  }

  private void expectTruth(Disk disk, boolean present) {
    domain.settle();
    SasAssertions.assertThat(host).hasTrueTopology();
    assertThat(host.sees(disk)).isEqualTo(present);
    if (present) {
      SasAssertions.assertThat(host).reaches(disk);
    }
  }

  private void expectAnswer(Target target, boolean answers, String otherwise) {
    if (answers) {
      SasAssertions.assertThat(host).reaches(target);
    } else {
      SasAssertions.assertThat(host).doesNotReach(target, otherwise);
    }
  }
}
