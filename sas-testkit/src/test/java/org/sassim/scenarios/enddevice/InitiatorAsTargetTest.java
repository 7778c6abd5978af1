package org.sassim.scenarios.enddevice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.StandardInquiryData;

@Checked
class InitiatorAsTargetTest {
  private final Domain domain = CheckedDomains.create();

  private static byte[] noise(int seed) {
    byte[] data = new byte[64 * 512];
    new Random(seed).nextBytes(data);
    return data;
  }

  private void start() {
    domain.powerOn();
    domain.settle();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoAdaptersWriteToEachOtherAtOnceWithTheSameTags(boolean throughAnExpander) {
    Initiator red = domain.addInitiator("red", 2, InitiatorOptions::sspTarget);
    Initiator blue = domain.addInitiator("blue", 2, InitiatorOptions::sspTarget);
    if (throughAnExpander) {
      Expander jbod = domain.addExpander("jbod", 4);
      domain.connect(red, jbod, 2);
      domain.connect(blue, jbod, 2);
    } else {
      domain.connect(red, blue, 2);
    }
    start();
    List<Pending<Void>> writes = new ArrayList<>();

    for (int slot = 0; slot < 8; slot++) {
      writes.add(red.write(blue, slot * 64L, noise(slot)));
      writes.add(blue.write(red, slot * 64L, noise(-slot)));
    }
    domain.scheduler().all(writes).await();

    assertThat(red).hasTrueTopology();
    assertThat(red.topology().device(blue.sasAddress()).orElseThrow().targets())
        .containsExactly(Protocol.SSP);
    for (int slot = 0; slot < 8; slot++) {
      assertThat(red.read(blue, slot * 64L, 64).await()).isEqualTo(noise(slot));
      assertThat(blue.read(red, slot * 64L, 64).await()).isEqualTo(noise(-slot));
    }
  }

  @Test
  void itsDiskHasTheOptionsAndOutlastsResetsAndPower() {
    Initiator host = domain.addInitiator("host", 1);
    Initiator raid =
        domain.addInitiator(
            "raid",
            2,
            options ->
                options
                    .phyAddress(0x77, 1)
                    .sspTarget(disk -> disk.identity("ACME", "VOLUME", "1")));
    SasDisk behind = domain.addSasDisk("behind");
    domain.connect(raid, behind);
    domain.connect(host, raid);
    start();

    host.write(raid, 0, noise(1)).await();
    host.phy(0).hardReset();
    domain.settle();
    assertThat(host.scsi(raid, ScsiRequest.testUnitReady()).await().sense().additionalCode())
        .isEqualTo(0x2902);
    Pending<byte[]> interrupted = host.read(raid, 0, 64);
    domain.runFor(Duration.ofNanos(20_000));
    raid.powerOff();
    raid.powerOn();

    assertThat(interrupted.await()).isEqualTo(noise(1));
    assertThat(
            StandardInquiryData.of(host.scsi(raid, ScsiRequest.inquiry()).await().data()).product())
        .isEqualTo("VOLUME");
    assertThat(raid).reaches(behind).hasTrueTopology();
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 255})
  void thePagesOfAVeryWidePortCanBeRead(int phys) {
    Initiator host = domain.addInitiator("host", 1);
    Initiator wide = domain.addInitiator("wide", phys, InitiatorOptions::sspTarget);
    domain.connect(host, wide);
    start();
    assertThat(host).reaches(wide);

    byte[] log = host.scsi(wide, ScsiRequest.logSense(0x18, 0)).await().data();
    byte[] mode = host.scsi(wide, ScsiRequest.modeSense(0x19, 1)).await().data();
    ScsiResult tooLong =
        host.scsi(wide, ScsiRequest.of(0x1A, 0, 0x3F, 0xFF, 255, 0).withDataIn(255)).await();

    assertThat(log[11]).as("NUMBER OF PHYS that fit the parameter").isEqualTo((byte) 4);
    assertThat(mode[8 + 7]).as("NUMBER OF PHYS").isEqualTo((byte) phys);
    assertThat(tooLong.data().length).isLessThanOrEqualTo(255);
  }

  @Test
  void optionsThatWouldBeIgnoredAreRefused() {
    List<Consumer<SasDiskOptions>> choices =
        List.of(
            disk -> disk.maxRate(LinkRate.G1),
            disk -> disk.sasAddress(5),
            disk -> disk.portWidth(2));

    for (Consumer<SasDiskOptions> choice : choices) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> domain.addInitiator("host", 1, options -> options.sspTarget(choice)))
          .withMessageContaining("outside sspTarget");
    }
  }
}
