package org.sassim.testkit.explore;

import java.time.Duration;
import java.util.function.Predicate;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.support.Truth;

/** What must hold of the hosts once the domain is at rest. */
final class FinalChecks {
  /** The first command to a hung disk may well fail, so long as its recovery cures the disk. */
  private static final int CHANCES_TO_CURE = 3;

  private static final Duration TIME_TO_RESEAT = Duration.ofSeconds(3);

  private final Domain domain;
  private final Stage stage;
  private final DataChecker data;

  FinalChecks(Domain domain, DataChecker data) {
    this.domain = domain;
    this.stage = Stage.of(domain);
    this.data = data;
  }

  void checkTopologies() {
    stage.hosts().stream()
        .filter(Device::isPowered)
        .forEach(host -> SasAssertions.assertThat(host).hasTrueTopology());
  }

  /** Each host can read and write its intact disks, and cures those that hang if a host can. */
  void checkProgress(Predicate<Device> isIntact) {
    for (Device disk : data.disks(domain).stream().filter(isIntact).toList()) {
      stage.hosts().stream()
          .filter(host -> host.sees(disk) && Truth.mayUse(host, disk))
          .forEach(host -> checkUse(host, disk));
    }
  }

  /** For checks that cannot tell whether a driver was right to take a disk out of service. */
  void reseatDisksInDoubt() {
    data.disks(domain).stream().filter(stage::mayBeGivenUp).forEach(this::reseat);
  }

  private void checkUse(Initiator host, Device disk) {
    for (int chances = isAnswering(disk) ? 1 : CHANCES_TO_CURE; ; chances--) {
      try {
        use(host, disk);
        return;
      } catch (OperationFailedException failure) {
        if (stage.mayBeGivenUp(disk)) {
          reseat(disk);
          use(host, disk);
          return;
        }
        if (chances == 1) {
          throw isAnswering(disk) ? failure : neverCured(host, disk, failure);
        }
      }
    }
  }

  private static RuntimeException neverCured(
      Initiator host, Device disk, OperationFailedException failure) {
    return new IllegalStateException(
        "%s still hangs, although %s could cure it by a reset, and has had %s commands fail. The last: %s"
            .formatted(disk, host, CHANCES_TO_CURE, failure.getMessage()));
  }

  private void use(Initiator host, Device disk) {
    data.readBack(host, disk).await();
    data.write(host, disk, 0, 1).await();
  }

  private void reseat(Device disk) {
    disk.powerOff();
    if (disk instanceof Disk builtIn) {
      builtIn.resumeAnswering();
    }
    domain.runFor(TIME_TO_RESEAT);
    disk.powerOn();
    domain.settle();
  }

  private static boolean isAnswering(Device device) {
    return !(device instanceof Disk disk) || disk.isAnswering();
  }
}
