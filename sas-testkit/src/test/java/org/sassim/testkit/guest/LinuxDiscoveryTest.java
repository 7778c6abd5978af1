package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.tools.ToolOutput;

/** What libsas finds, held against the cables. */
class LinuxDiscoveryTest {
  private final Domain domain = Domain.create();
  private final ProtocolChecker checker = ProtocolChecker.watch(domain);
  private final Initiator host = domain.addInitiator("host", 8);

  @AfterEach
  void close() {
    domain.close();
    checker.verify();
  }

  private static Disk cascade(Initiator host, Consumer<ExpanderOptions> options) {
    Domain domain = host.domain();
    Expander top = domain.addExpander("top", 8, options);
    Expander low = domain.addExpander("low", 8, options);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, top, 4);
    domain.connect(top.phy(4), low.phy(0), 1);
    domain.connect(low.phy(4), disk.phy(0));
    return disk;
  }

  @Test
  void itFillsTheRouteTablesOfSas11Expanders() {
    Disk disk =
        cascade(
            host, options -> options.sas11().externallyConfigurable(32).subtractive(0, 1, 2, 3));
    LinuxGuest linux = Guests.boot(host);

    Guests.assertTrueTopology(linux, host);
    Guests.assertDataVerifies(linux, disk);
    Guests.assertNoComplaints(linux);
  }

  @Test
  void itFinds96Disks() {
    Expander top = domain.addExpander("top", 20);
    domain.connect(host, top, 4);
    for (int shelf = 0; shelf < 4; shelf++) {
      Expander expander = domain.addExpander("shelf" + shelf, 28);
      domain.connect(top, expander, 4);
      for (int bay = 0; bay < 24; bay++) {
        domain.connect(expander, domain.addSasDisk("disk" + (24 * shelf + bay)));
      }
    }
    LinuxGuest linux = Guests.boot(host);

    Guests.assertTrueTopology(linux, host);
    assertThat(Guests.succeeds(linux, "ls -d /sys/block/sd*").lines()).hasSize(96);
    Guests.assertNoComplaints(linux);
  }

  @Test
  void twoGuestsOnAZonedExpanderEachSeeTheirOwnDisk() {
    Initiator other = domain.addInitiator("other", 1);
    Expander jbod = domain.addExpander("jbod", 8);
    Disk first = domain.addSasDisk("first");
    Disk second = domain.addSataDisk("second");
    List.of(host, other, first, second).forEach(device -> domain.connect(jbod, device));
    domain.powerOn();
    domain.settle();
    host.zone(zones -> zones.allow(host, first).allow(other, second)).await();
    LinuxGuest one = Guests.boot(host);
    LinuxGuest two = Guests.boot(other);

    Guests.assertTrueTopology(one, host, other, second);
    Guests.assertTrueTopology(two, other, host, first);
    Guests.assertDataVerifies(one, first);
    Guests.assertDataVerifies(two, second);
    Guests.assertNoComplaints(one);
  }

  @Test
  void oneGuestHasTwoAdaptersWithDisksOnTheirOwnPhys(@TempDir Path folder) throws IOException {
    Initiator other = domain.addInitiator("other", 1);
    Disk sas = domain.addSasDisk("sas");
    Disk sata = domain.addSataDisk("sata");
    domain.connect(host, sas);
    domain.connect(other, sata);
    Path file = Files.writeString(folder.resolve("note"), "it's mine\n");
    LinuxGuest linux =
        Guests.boot(
            host,
            options -> options.adapter(other).program("tac").file(file, "/etc/my notes/first"));

    assertThat(Guests.lanes(linux))
        .containsExactlyInAnyOrderElementsOf(
            Iterables.concat(Guests.trueLanes(host), Guests.trueLanes(other)));
    assertThat(linux.run("/usr/local/bin/tac '/etc/my notes/first'; echo bad >&2; exit 3"))
        .isEqualTo(new ToolOutput(3, "it's mine\n", "bad\n"));
    assertThat(
            Guests.succeeds(
                linux,
                """
        cd /sys/class/sas_phy
        echo '3.0 Gbit' >phy-0:0/maximum_linkrate
        echo 1 >phy-1:0/link_reset
        cat phy-0:0/negotiated_linkrate phy-0:0/invalid_dword_count
        """))
        .isEqualTo("3.0 Gbit\n" + host.phy(0).count(PhyEventSource.INVALID_DWORD) + "\n");
    Guests.assertDataVerifies(linux, sas);
    Guests.assertDataVerifies(linux, sata);
    Guests.assertNoComplaints(linux);
    assertThatThrownBy(() -> host.read(sas, 0, 1)).hasMessageContaining("Linux drives host");

    Pending<ToolOutput> cut = linux.start("sleep 9");
    other.powerOff();
    assertThatThrownBy(cut::await).hasMessageContaining("lost power");
    assertThat(ProcessHandle.current().children().map(child -> child.info().command().orElse("")))
        .noneMatch(command -> command.contains("qemu"));
    other.powerOn();
    assertThat(other.read(sata, 2048, 1).await()).isEqualTo(sata.medium().read(2048, 1));
  }

  @Test
  void withoutItsCureLibsasCrashesOnACascadeAndTheTestFailsWithTheText() {
    Guests.assumeAskedFor();
    cascade(host, options -> {});

    assertThatThrownBy(() -> Guests.boot(host, LinuxOptions::withoutCascadeCure))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(
            "kernel BUG at drivers/scsi/libsas/sas_expander.c", "host", "seed 1");
  }

  @Test
  void oneSeedGivesOneDigestAndOneConsole() {
    List<String> runs = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      try (Domain again = Domain.create(5)) {
        Initiator adapter = again.addInitiator("host", 4);
        Disk disk = cascade(adapter, options -> {});
        LinuxGuest linux = Guests.boot(adapter);
        adapter.phy(0).cable().orElseThrow().setBitErrorRate(1e-7);
        Guests.assertDataVerifies(linux, disk);
        runs.add(linux.dmesg() + linux.console() + again.digest());
      }
    }
    assertThat(runs.get(0)).contains("Attached SCSI disk").isEqualTo(runs.get(1));
  }
}
