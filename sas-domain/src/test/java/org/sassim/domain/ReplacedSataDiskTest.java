package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.scsi.ScsiRequest;

/** No command meant for one disk reaches another, whatever the queue, the policy or the gap. */
class ReplacedSataDiskTest {
  private static final int WRITES = 6;

  enum Slot {
    ON_THE_HOST,
    ONE_AFFILIATION,
    TWO_AFFILIATIONS,
    NO_AFFILIATIONS
  }

  enum Call {
    WRITE,
    SCSI,
    ATA
  }

  /** How far the host has come with the first disk when the writes are made. */
  enum Moment {
    NEVER_USED,
    IN_USE,
    ALREADY_PULLED
  }

  @Property(tries = 150)
  void writesForAPulledDiskNeverReachItsReplacement(
      @ForAll Slot slot,
      @ForAll Call call,
      @ForAll Moment moment,
      @ForAll boolean byAddress,
      @ForAll boolean clearsAffiliations,
      @ForAll @IntRange(min = 1, max = 8) int hostDepth,
      @ForAll @IntRange(max = 3) int diskDepth,
      @ForAll("microseconds") int untilPulled,
      @ForAll("microseconds") int gap) {
    Domain domain = Domain.create();
    Initiator host =
        domain.addInitiator(
            "host",
            1,
            options -> {
              options.queueDepth(hostDepth);
              if (clearsAffiliations) {
                options.clearsAffiliations();
              }
            });
    Device holder = slot == Slot.ON_THE_HOST ? host : shelf(domain, host, slot);
    SataDisk old =
        domain.addSataDisk(
            "old", options -> options.mediaLatency(Duration.ofMillis(20)).queueDepth(diskDepth));
    Cable cable = domain.connect(holder, old);
    domain.powerOn();
    domain.settle();
    if (moment == Moment.IN_USE) {
      host.read(old, 0, 1).await();
    } else if (moment == Moment.ALREADY_PULLED) {
      cable.unplug();
      domain.settle();
    }
    Target target = byAddress ? Target.at(old.sasAddress()) : old;
    List<Pending<?>> writes = new ArrayList<>();
    for (int block = 0; block < WRITES; block++) {
      writes.add(write(host, target, call, block, diskDepth > 0));
    }

    domain.runFor(Duration.ofNanos(untilPulled * 1_000L));
    cable.remove();
    domain.runFor(Duration.ofNanos(gap * 1_000L));
    SataDisk spare = domain.addSataDisk("spare");
    domain.connect(holder, spare);
    domain.settle();

    assertThat(writes).allMatch(Pending::isDone);
    assertThat(host.read(byAddress ? target : spare, 0, WRITES).await()).containsOnly(0);
  }

  @Test
  void aRequestForADiskFollowsItToAnotherSlot() {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod = shelf(domain, host, Slot.ONE_AFFILIATION);
    SataDisk disk =
        domain.addSataDisk("disk", options -> options.mediaLatency(Duration.ofMillis(9)));
    SataDisk other = domain.addSataDisk("other");
    Cable first = domain.connect(jbod, disk);
    Cable second = domain.connect(jbod, other);
    domain.powerOn();
    domain.settle();
    Pending<?> write = write(host, disk, Call.WRITE, 0, true);
    domain.runFor(Duration.ofMillis(1));

    first.remove();
    second.remove();
    domain.connect(jbod, other);
    domain.connect(jbod, disk);
    Pending<byte[]> early = host.read(other, 0, 1);
    write.await();

    assertThat(host.read(disk, 0, 1).await()).containsOnly(0x55);
    assertThat(early.await()).containsOnly(0);
    assertThat(host.read(other, 0, 1).await()).containsOnly(0);
  }

  @Test
  void aLinkResetCostsNoWaitingCommand() {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    SataDisk disk =
        domain.addSataDisk(
            "disk", options -> options.mediaLatency(Duration.ofMillis(9)).queueDepth(1));
    domain.connect(shelf(domain, host, Slot.ONE_AFFILIATION), disk);
    domain.powerOn();
    domain.settle();
    Target address = Target.at(disk.sasAddress());
    host.read(address, 0, 1).await();
    write(host, address, Call.ATA, 0, true);
    Pending<?> waiting = write(host, address, Call.ATA, 1, true);
    domain.runFor(Duration.ofMillis(1));

    disk.dropOut(Duration.ofMillis(30));
    waiting.await();

    assertThat(host.read(address, 1, 1).await()).containsOnly(0x55);
  }

  @Provide
  Arbitrary<Integer> microseconds() {
    return Arbitraries.of(0, 1, 3, 20, 900, 2_500, 30_000, 500_000, 1_990_000, 6_000_000);
  }

  private static Expander shelf(Domain domain, Initiator host, Slot slot) {
    Expander jbod =
        domain.addExpander(
            "jbod",
            3,
            options -> {
              if (slot == Slot.TWO_AFFILIATIONS) {
                options.affiliations(2);
              } else if (slot == Slot.NO_AFFILIATIONS) {
                options.withoutAffiliations();
              }
            });
    domain.connect(host, jbod);
    return jbod;
  }

  @CanIgnoreReturnValue
  private static Pending<?> write(Initiator host, Target disk, Call call, int block, boolean ncq) {
    byte[] data = new byte[512];
    Arrays.fill(data, (byte) 0x55);
    return switch (call) {
      case WRITE -> host.write(disk, block, data);
      case SCSI -> host.scsi(disk, ScsiRequest.write(block, data, 512));
      case ATA ->
          host.ata(
              disk,
              ncq ? AtaCommand.writeFpdmaQueued(block, data) : AtaCommand.writeDmaExt(block, data));
    };
  }
}
