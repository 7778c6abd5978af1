package org.sassim.soak;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.scsi.ScsiRequest;

/** In a domain at rest, every host must be able to use its disks by every path, and no others. */
final class AccessTrial {
  /** More than a host has lanes, so that each lane gets some. */
  private static final int COMMANDS_AT_ONCE = 5;

  /** Each may meet a unit attention. */
  private static final int TRIES_TO_START = 5;

  private static final ScsiRequest TEST_UNIT_READY = ScsiRequest.of(0, 0, 0, 0, 0, 0);

  private final Rig rig;
  private final Traffic traffic;
  private final SetMultimap<Disk, Sight> paths = LinkedHashMultimap.create();
  private final SetMultimap<Initiator, SasAddress> sasPorts = LinkedHashMultimap.create();
  private final SetMultimap<Initiator, Phy> forbidden = LinkedHashMultimap.create();

  AccessTrial(Rig rig, Traffic traffic, Zoning zoning) {
    this.rig = rig;
    this.traffic = traffic;
    Sight.ofAllHosts(rig, zoning).forEach(sight -> add(sight.host, sight));
  }

  void run() {
    SetMultimap<Disk, Initiator> users = LinkedHashMultimap.create();
    for (Disk disk : paths.keySet()) {
      List<Sight> candidates = List.copyOf(paths.get(disk));
      if (disk instanceof SasDisk sas) {
        start(candidates.get(0).host, sas);
      } else {
        candidates = admittedBy(disk, candidates);
      }
      candidates.forEach(sight -> users.put(disk, sight.host));
      if (disk instanceof SataDisk && users.get(disk).size() > 1) {
        rig.story.reach(Shape.SHARED_SATA);
      }
    }
    List<Pending<?>> work = new ArrayList<>();
    users.forEach((disk, host) -> work.add(traffic.readAll(host, disk)));
    work.forEach(Pending::await);
    users.forEach(
        (disk, host) -> {
          for (int count = rig.has(Shape.WIDE_PORTS) ? COMMANDS_AT_ONCE : 1; count > 0; count--) {
            work.add(traffic.readOrWrite(host, disk));
          }
        });
    sasPorts.forEach((host, port) -> work.add(host.read(Target.at(port), 0, 1)));
    work.forEach(Pending::await);
    forbidden.forEach(this::demandRefusal);
  }

  private void add(Initiator host, Sight sight) {
    forbidden.putAll(host, sight.forbidden);
    for (Phy phy : sight.disks) {
      Disk disk = (Disk) phy.device();
      if (rig.mayUse(host, disk)) {
        paths.put(disk, sight);
      }
      if (disk instanceof SasDisk && rig.has(Shape.DUAL_PATH)) {
        sasPorts.put(host, phy.sasAddress());
      }
    }
  }

  /** A disk that was told to stop waits to be told to start. */
  private static void start(Initiator host, SasDisk disk) {
    for (int tries = 0;
        tries < TRIES_TO_START && disk.powerCondition() == PowerCondition.STOPPED;
        tries++) {
      host.scsi(disk, DiskControl.START).await();
    }
  }

  /** A bridge with a single affiliation serves one host (7.17.4). */
  private List<Sight> admittedBy(Disk disk, List<Sight> candidates) {
    Phy bay = disk.phy(0).peer().orElseThrow();
    if (!(bay.device() instanceof Expander expander) || rig.sharing.contains(expander)) {
      return candidates;
    }
    Sight first = rig.dice.pick(candidates);
    Optional<SasAddress> owner =
        new Affiliations(rig)
            .ownerAmong(Lists.transform(candidates, sight -> sight.address), first.host, bay);
    return List.of(
        candidates.stream()
            .filter(sight -> owner.equals(Optional.of(sight.address)))
            .findFirst()
            .orElse(first));
  }

  /** Any answer at all shows that a connection was made. */
  private void demandRefusal(Initiator host, Phy phy) {
    Target port = Target.at(phy.sasAddress());
    try {
      (phy.device() instanceof SataDisk
              ? host.ata(port, AtaCommand.checkPowerMode())
              : host.scsi(port, TEST_UNIT_READY))
          .await();
    } catch (OperationFailedException refusal) {
      rig.story.reach(Shape.ZONES);
      return;
    }
    throw new AssertionError(host + " reached " + phy + ", which the zoning forbids");
  }
}
