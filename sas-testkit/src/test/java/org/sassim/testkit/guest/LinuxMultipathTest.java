package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.tools.ToolOutput;

class LinuxMultipathTest {
  @Test
  void dmMultipathSurvivesAPathThatIsPulledUnderLoad() {
    try (Domain domain = Domain.create()) {
      Initiator host = domain.addInitiator("host", 4);
      Expander left = domain.addExpander("left", 4);
      Expander right = domain.addExpander("right", 4);
      Cable leftCable = domain.connect(host, left, 2);
      domain.connect(host, right, 2);
      SasDisk disk = domain.addSasDisk("disk");
      for (SasDisk each : List.of(disk, domain.addSasDisk("spare"))) {
        domain.connect(left, each);
        domain.connect(right, each);
      }
      LinuxGuest linux = Guests.boot(host);
      Guests.assertTrueTopology(linux, host);
      Guests.succeeds(
          linux,
          """
          dmsetup create both --noudevsync --table '0 65536 multipath 0 0 1 1 round-robin 0 2 1 %s 1 %s 1'
          head -c 8388608 /dev/urandom >/tmp/data
          """
              .formatted(
                  Guests.device(linux, disk.phy(0).sasAddress()),
                  Guests.device(linux, disk.phy(1).sasAddress())));

      Pending<ToolOutput> write = linux.start("dd if=/tmp/data of=/dev/dm-0 bs=1M oflag=direct");
      while (Arrays.equals(disk.medium().read(4096, 1), new byte[512]) && !write.isDone()) {
        domain.runFor(Duration.ofNanos(200_000));
      }
      assertThat(write.isDone()).isFalse();
      leftCable.unplug();

      assertThat(write.await().status()).as(linux::dmesg).isZero();
      assertThat(Guests.succeeds(linux, "sha256sum /tmp/data; dmsetup status both"))
          .startsWith(Hashing.sha256().hashBytes(disk.medium().read(0, 16_384)).toString())
          .containsPattern("\\d+:\\d+ F \\d+ .*\\d+:\\d+ A 0");
      Guests.assertNoComplaints(linux);
    }
  }
}
