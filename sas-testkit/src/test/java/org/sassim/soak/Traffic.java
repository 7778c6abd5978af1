package org.sassim.soak;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.transport.ata.AtaCommand;

/** Keeps the disks busy, and knows every request that has not ended. */
final class Traffic {
  /** Each disk is used in a range of its own, so that a command's address tells its disk. */
  static final int BLOCKS = 20;

  private final Rig rig;
  private final Dice dice;
  private final DataChecker data = new DataChecker();
  private final Map<Pending<?>, String> outstanding = new LinkedHashMap<>();
  private Optional<Disk> busiest = Optional.empty();

  Traffic(Rig rig) {
    this.rig = rig;
    dice = rig.dice;
  }

  static long firstBlockOf(int diskNumber) {
    return 100L * (diskNumber + 1);
  }

  long firstBlockOf(Disk disk) {
    return firstBlockOf(rig.disks.indexOf(disk));
  }

  /** Starts a few streams of reads and writes, which may fail. */
  void burst() {
    for (int streams = dice.between(1, 3); streams > 0; streams--) {
      Disk disk = busiest.filter(last -> dice.oneIn(2)).orElseGet(this::anyDisk);
      busiest = Optional.of(disk);
      dice.pickAny(rig.poweredHosts().filter(host -> rig.mayUse(host, disk)))
          .filter(host -> host.sees(disk) || dice.oneIn(8))
          .ifPresent(host -> stream(host, disk));
    }
  }

  /** Mostly the disk that got the last stream, so that disturbances find commands under way. */
  Disk victim() {
    return busiest.filter(last -> !dice.oneIn(4)).orElseGet(this::anyDisk);
  }

  /** Notes a request that must end, whether it succeeds or fails. */
  <T> Pending<T> track(String what, Pending<T> request) {
    outstanding.put(request, what + ", begun at " + rig.domain.now());
    return request
        .onSuccess(result -> outstanding.remove(request))
        .onFailure(failure -> outstanding.remove(request));
  }

  Collection<String> outstanding() {
    return outstanding.values();
  }

  Pending<?> readAll(Initiator host, Disk disk) {
    return track(host + "'s read of " + disk, data.read(host, disk, firstBlockOf(disk), BLOCKS));
  }

  Pending<?> readOrWrite(Initiator host, Disk disk) {
    int blocks = dice.between(1, dice.oneIn(8) ? BLOCKS : 3);
    long address = firstBlockOf(disk) + dice.between(0, BLOCKS - blocks);
    return dice.oneIn(2)
        ? track(host + "'s read of " + disk, data.read(host, disk, address, blocks))
        : track(host + "'s write to " + disk, data.write(host, disk, address, blocks));
  }

  private Disk anyDisk() {
    return dice.pickAny(rig.seatedDisks()).orElse(rig.disks.get(0));
  }

  private void stream(Initiator host, Disk disk) {
    int depth = dice.between(1, 6);
    int length = dice.between(1, 3);
    rig.story.tell("  " + host + " sends " + depth + " x " + length + " commands to " + disk);
    for (int command = 0; command < depth; command++) {
      sendInTurn(host, disk, length);
    }
    if (disk instanceof SataDisk && dice.oneIn(4)) {
      track(
          host + "'s ATA read of " + disk,
          host.ata(disk, AtaCommand.readDmaExt(firstBlockOf(disk), 1)));
    }
  }

  private void sendInTurn(Initiator host, Disk disk, int commands) {
    if (commands > 0 && host.isPowered()) {
      readOrWrite(host, disk).onSuccess(done -> sendInTurn(host, disk, commands - 1));
    }
  }
}
