package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.RejectRule;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.scsi.ScsiRequest;

/** Commands that are made while the host cannot know which disk is in a slot. */
@Checked
class UnknownOccupantTest {
  enum Call {
    WRITE,
    SCSI,
    ATA
  }

  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private ExpanderChip chip;
  private final Expander jbod =
      domain.addExpander(
          "jbod",
          4,
          options ->
              options.firmware(
                  (hardware, builtIn) -> {
                    chip = hardware;
                    return builtIn;
                  }));
  private final SataDisk first = domain.addSataDisk("first");
  private final SataDisk second = domain.addSataDisk("second");
  private final Cable uplink = domain.connect(host, jbod);

  @ParameterizedTest
  @EnumSource
  void aDiskLeavesBeforeTheHostHasSeenIt(Call call) {
    put(first, 1);
    domain.powerOn();
    Pending<?> write = write(call, first);

    put(first, 2);
    put(second, 1);

    write.await();
    assertOnlyWritten(first, second);
  }

  @ParameterizedTest
  @EnumSource
  void aDiskComesAndGoesWhileTheHostsCableIsOut(Call call) {
    put(first, 1);
    domain.powerOn();
    domain.settle();
    host.read(first, 0, 1).await();
    uplink.unplug();
    domain.settle();
    put(first, 2);
    put(second, 1);
    Pending<?> write = write(call, second);
    domain.runFor(Duration.ofMillis(1));

    put(second, 3);
    put(first, 1);
    uplink.plug();

    write.await();
    assertOnlyWritten(second, first);
  }

  @ParameterizedTest
  @EnumSource
  void aDiskComesAndGoesWithoutEverHavingALink(Call call) {
    put(first, 1);
    domain.powerOn();
    domain.settle();
    host.read(first, 0, 1).await();
    second.powerOff();
    put(first, 2);
    put(second, 1);
    Pending<?> write = write(call, second);
    domain.runFor(Duration.ofMillis(50));

    put(second, 3);
    put(first, 1);
    second.powerOn();

    domain.settle();
    assertThat(write.isDone()).isTrue();
    assertThat(host.read(first, 0, 1).await()).containsOnly(0);
  }

  @ParameterizedTest
  @EnumSource
  void aCommandForAnAddressGoesToTheFirstDiskThatIsFoundThere(Call call) {
    put(first, 1);
    domain.powerOn();

    write(call, Target.at(first.sasAddress())).await();

    assertThat(host.read(first, 0, 1).await()).containsOnly(0x55);
  }

  /** As behind an expander that is busy configuring, which keeps Broadcasts back (4.7.2). */
  @ParameterizedTest
  @EnumSource
  void onlyIdentifyDeviceTellsOfASwapThatCameAfterTheLastSign(Call call) {
    put(first, 1);
    domain.powerOn();
    domain.settle();
    host.read(first, 0, 1).await();
    jbod.broadcast(BroadcastType.CHANGE);
    domain.settle();
    chip.phy(0).filterBroadcastsTo(BroadcastType.CHANGE, BroadcastFilter.HOLD);
    RejectRule busy = chip.reject(Primitive.OPEN_REJECT_RETRY, "busy").protocol(Protocol.STP);
    host.read(first, 1, 1); // An ATA command causes no IDENTIFY DEVICE of its own.
    Pending<?> write = write(call, first);

    put(first, 2);
    put(second, 1);
    domain.runFor(Duration.ofMillis(200));
    busy.cancel();
    domain.runFor(Duration.ofMillis(1));
    chip.phy(0).filterBroadcastsTo(BroadcastType.CHANGE, BroadcastFilter.PASS);

    write.await();
    assertOnlyWritten(first, second);
  }

  private void put(SataDisk disk, int slot) {
    disk.phy(0).cable().ifPresent(Cable::remove);
    domain.connect(jbod.phy(slot), disk.phy(0));
  }

  private Pending<?> write(Call call, Target disk) {
    byte[] data = new byte[512];
    Arrays.fill(data, (byte) 0x55);
    return switch (call) {
      case WRITE -> host.write(disk, 0, data);
      case SCSI ->
          host.scsi(disk, ScsiRequest.of(0x2A, 0, 0, 0, 0, 0, 0, 0, 1, 0).withDataOut(data));
      case ATA -> host.ata(disk, AtaCommand.writeDmaExt(0, data));
    };
  }

  private void assertOnlyWritten(SataDisk written, SataDisk other) {
    domain.settle();
    assertThat(host.read(other, 0, 1).await()).containsOnly(0);
    assertThat(host.read(written, 0, 1).await()).containsOnly(0x55);
  }
}
