package org.sassim.testkit.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Chassis;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.domain.scsi.Media;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.SpeedWindow;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.testkit.Shapes;
import org.sassim.testkit.capture.SmpCapture;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.script.DomainScript;

/** A printed domain, and so an imported one, runs as a script and is the same again. */
class DomainScriptTest {
  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private static Domain started(Consumer<Domain> building) {
    Domain domain = Domain.create(7);
    building.accept(domain);
    domain.powerOn();
    domain.settle();
    return domain;
  }

  private static void addOddDevices(Domain domain) {
    Chassis box = domain.addChassis("the box", 2, parts -> parts.fans(1).connectors(1));
    Initiator host =
        domain.addInitiator(
            "new",
            4,
            options ->
                options
                    .phyAddress(0x5000000000ABC000L, 3)
                    .commandTimeout(Duration.ofSeconds(2))
                    .sspTarget(disk -> disk.capacity(1L << 33)));
    Expander jbod =
        domain.addExpander(
            "9 \"é\\u000a\n",
            12,
            options ->
                options
                    .chassis(box, wiring -> wiring.connector(0, 0, 1).slots(0, 4, 5))
                    .virtualPhy(
                        phy -> phy.at(12).claims(Set.of(Protocol.SMP), Set.of(Protocol.SSP)))
                    .windows(SpeedWindow.SNW_1, SpeedWindow.SNW_2)
                    .phyMaxRate(LinkRate.G1, 5)
                    .phyBusy(Duration.ofMillis(100))
                    .broadcastCounts()
                    .zonePassword(ZonePassword.DISABLED)
                    .zoned(
                        saved ->
                            saved
                                .group(1, 0, 1)
                                .phys(ZonePhyInformation.group(9).persistent(), 4)
                                .allow(9, 9)));
    domain.connect(host, jbod, 2).setLength(7.5);
    domain.connect(
        jbod.phy(4),
        domain
            .addSasDisk(
                "disk",
                options ->
                    options
                        .media(new Media.Flash(Duration.ofNanos(5), Duration.ZERO, 2, 1e9))
                        .badBlocks(5, 1L << 29))
            .phy(1));
    domain.connect(
        jbod.phy(5), domain.addSataDisk("Disk", options -> options.media(Media.SSD)).phy(0));
    domain.connect(jbod.phy(6), jbod.phy(8), 2).unplug();
  }

  @Test
  void aScriptRunsAsItsDomainDidAndPrintsAsItself() throws Exception {
    List<Domain> domains =
        Lists.newArrayList(
            started(DomainScriptTest::addOddDevices),
            started(domain -> Shapes.sixtyBayShelf(domain, "shelf", ExpanderOptions::enclosure)));
    for (int seed = 1; seed <= 4; seed++) {
      domains.add(started(DomainPlan.random(new SplittableRandom(seed))::build));
    }
    String script =
        domains.stream()
            .map(
                domain ->
                    "{"
                        + DomainScript.of(domain)
                        + "System.out.print(domain.digest() + DomainScript.of(domain)); }\n")
            .collect(joining());

    Outcome outcome = Outcome.inProcess(write("all.jsh", script));

    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .isEqualTo(
            domains.stream()
                .map(domain -> domain.digest() + DomainScript.of(domain))
                .collect(joining()));
  }

  @Test
  void whatIsCodeIsLeftOutAndSaidToBe() {
    Domain domain = Domain.create();
    domain.addInitiator(
        "host", 1, options -> options.queueDepth(4).driver((adapter, builtIn) -> builtIn));
    domain.addEndDevice(
        "tape", 1, Set.of(PortRole.SSP_TARGET), hardware -> new EndDeviceFirmware() {});

    assertThat(DomainScript.of(domain))
        .isEqualTo(
            """
            Domain domain = Domain.create();
            // Left out of the next device, since it is code and cannot be printed: driver
            Initiator host = domain.addInitiator("host", 1, options -> options.queueDepth(4));
            // Left out of the next device, since it is code and cannot be printed: firmware
            EndDevice tape = domain.addEndDevice("tape", 1, Set.of(PortRole.SSP_TARGET), hardware -> new EndDeviceFirmware() {});
            """);
  }

  @Test
  void thePresentZoningPowerAndDisabledPhysArePrinted() {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod = domain.addExpander("jbod", 4);
    SasDisk disk = domain.addSasDisk("disk0");
    domain.connect(jbod, host);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    host.zone(zones -> zones.allow(host, disk)).await();
    jbod.phy(3).disable();
    disk.powerOff();

    int hostGroup = jbod.zoneGroup(0).orElseThrow();
    int diskGroup = jbod.zoneGroup(1).orElseThrow();
    assertThat(DomainScript.of(domain))
        .contains(".zoned(saved -> saved")
        .containsPattern(
            "\\.allow\\("
                + Math.min(hostGroup, diskGroup)
                + ", [\\d, ]*"
                + Math.max(hostGroup, diskGroup)
                + "\\)")
        .endsWith(
            "domain.powerOn();\njbod.phy(3).disable();\ndisk0.powerOff();\ndomain.settle();\n");
  }

  /** An option that does not record itself would be missing from scripts without a word. */
  @Test
  void everyOptionRecordsItself() throws IOException {
    Pattern option =
        Pattern.compile(
            "(?ms)^  public (?:final )?(?:O|\\w+Options|SavedZoning|ChassisWiring) (\\w+)\\((.*?)^  }");
    List<MatchResult> options = new ArrayList<>();
    Path sources = Outcome.ROOT.resolve("sas-domain/src/main/java/org/sassim/domain");
    try (var files =
        Files.newDirectoryStream(sources, "{*Options,SavedZoning,ChassisWiring}.java")) {
      for (Path file : files) {
        option.matcher(Files.readString(file)).results().forEach(options::add);
      }
    }

    assertThat(options).hasSizeGreaterThan(100);
    assertThat(options)
        .filteredOn(
            found ->
                !Pattern.compile(
                        "chose\\(\\s*\"" + found.group(1) + "\"|return " + found.group(1) + "\\(")
                    .matcher(found.group(2))
                    .find())
        .extracting(found -> found.group(1))
        .as("options that do not end in: return chose(\"name\", arguments)")
        .isEmpty();
  }

  @Test
  void anImportOfManyDisksIsAFewSnippetsThatBuildThem() throws Exception {
    StringBuilder capture =
        new StringBuilder("phy 0:U:attached:[5111000000000a00:00 i(SSP+STP+SMP)] 12 Gbps\n");
    Random random = new Random(1);
    for (int phy = 1; phy < 120; phy++) {
      boolean sata = phy > 100 && random.nextBoolean();
      long address =
          sata ? 0x5222000000000000L + phy : 0x5333000000000001L + 4L * random.nextInt(1 << 28);
      if (phy % 17 != 0) {
        capture.append(
            "phy %d:U:attached:[%x:00 t(%s)] 6 Gbps\n"
                .formatted(phy, address, sata ? "SATA" : "SSP"));
      }
    }

    Outcome imported = Outcome.inProcess("import", write("many.txt", capture.toString()));
    Outcome run =
        Outcome.inProcess(
            write("many.jsh", imported.out() + "System.out.print(domain.topology());"));

    assertThat(imported.err()).contains("note: expander0 phy 0: 12 Gbps is beyond SAS-2");
    assertThat(imported.out().lines().filter(line -> line.matches("[A-Za-z{].*")))
        .hasSizeLessThan(10);
    assertThat(run.out())
        .as(run.err())
        .contains("disk111")
        .isEqualTo(SmpCapture.parse(capture.toString()).build().topology().toString());
  }

  @Test
  void anImportThatFailsPrintsItsCauseAndNoScript() throws Exception {
    String cut = write("cut.txt", "\n  phy 3:T:attached:[5333\n");
    String empty = write("empty.txt", "");

    assertThat(Outcome.inProcess("import", cut))
        .isEqualTo(
            new Outcome(
                1,
                "",
                cut
                    + ":2: cannot read phy 3: expected a SAS address of 16 hex digits and a colon, but found \"5333\"\n"));
    assertThat(Outcome.inProcess("import", empty).err()).startsWith(empty + ": no phy is listed");
    assertThat(Outcome.inProcess("import", "missing.txt"))
        .isEqualTo(new Outcome(1, "", "missing.txt: no such file\n"));
    assertThat(Outcome.inProcess("import").status()).isEqualTo(2);
  }
}
