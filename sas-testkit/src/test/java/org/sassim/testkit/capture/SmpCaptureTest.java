package org.sassim.testkit.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.topology.Topology;
import org.sassim.testkit.OutsideTools;
import org.sassim.testkit.tools.ToolBridge;

/** What is made of captures. Their texts are written for these tests, in the forms of smp_utils. */
class SmpCaptureTest {
  private static final String SHELF =
      """
      [admin@store1 ~]# smp_discover /dev/bsg/expander-2\\:0
        phy   0:U:attached:[5111000000000a00:05  i(SSP+STP+SMP)]  6 Gbps
        phy   1:U:attached:[5111000000000a00:04  i(SSP+STP+SMP)]  3 Gbps
        phy   4:U:attached:[5222000000000c04:00  t(SATA)]  1.5 Gbps
        phy   5:U:attached:[5333000000000012:01  t(SSP)]  6 Gbps
        phy   6:U:disabled
        phy   7: inaccessible (phy vacant)
        phy   8:D:attached:[5333000000000011:00  t(SSP)]  6 Gbps
        phy  10:S:attached:[5111000000000b00:00  i(SSP+SMP) t(SSP)]  3 Gbps
        phy  12:D:attached:[5222000000000c3d:12  V i(SMP) t(SSP)]  6 Gbps
      """;

  private static final String REPORTS =
      """
      [admin@store1 ~]# smp_rep_general /dev/bsg/expander-2:0
      Report general response:
        number of phys: 14
        table to table supported: 1
        enclosure logical identifier (hex): 5222000000000c3e
      [admin@store1 ~]# smp_rep_manufacturer /dev/bsg/expander-2:0
      Report manufacturer response:
        vendor identification: ACME
        product identification: Tray "12"\\u000a
        product revision level: 0a01
        component vendor identification: CHIPS
        component id: 600
        component revision level: 2
      """;

  @TempDir Path folder;

  private static String statements(SmpCapture capture) {
    return capture.script().replaceAll("(?m)^//.*\n", "");
  }

  private static Initiator host(Domain domain, int number) {
    return (Initiator) domain.device("host" + number);
  }

  private static String peer(Domain domain, String device, int phy) {
    return domain.device(device).phy(phy).peer().map(Phy::toString).orElse("nothing");
  }

  @Test
  void aShelfHasItsDevicesInTheOrderOfTheirAppearance() {
    Domain domain = SmpCapture.parse(SHELF).build();

    assertThat(domain.devices())
        .extracting(Device::name)
        .containsExactly("host0", "host1", "expander0", "disk0", "disk1");
    assertThat(IntStream.of(0, 1, 4, 5, 8, 10).mapToObj(phy -> peer(domain, "expander0", phy)))
        .containsExactly(
            "host0 phy 5",
            "host0 phy 4",
            "disk0 phy 0",
            "disk1 phy 1",
            "disk1 phy 0",
            "host1 phy 0");
    assertThat(domain.device("disk0")).isInstanceOf(SataDisk.class);
    assertThat(host(domain, 0).read(domain.device("disk0"), 0, 1).await()).hasSize(512);
    assertThat(host(domain, 1).read(domain.device("disk1"), 0, 1).await()).hasSize(512);
  }

  @Test
  void theRealToolPrintsTheLinesAgain() {
    OutsideTools.require("smp_discover", "smp-utils");
    String odd =
        """
          phy  13:U:attached:[5444000000000021:02  t(SSP)]  3 Gbps
          phy  14:U:attached:[5444000000000021:03  t(SSP)]  3 Gbps
          phy  15:U:attached:[5444000000000031:00  i(SSP) t(SSP)]  6 Gbps
          phy  16:U:attached:[5444000000000041:09  t(SSP+STP)]  6 Gbps
          phy  17:U:attached:[5222000000000d11:00  t(PORT_SEL+SATA)]  3 Gbps
          phy  18:U:attached:[555500000000003f:07 exp t(SMP)]  3 Gbps
        """;
    Domain domain = SmpCapture.parse(SHELF + odd).build();

    try (ToolBridge tools = ToolBridge.open(domain)) {
      assertThat(tools.run("smp_discover", "$SAS_DEV/host0/expander0").out().lines())
          .containsExactlyElementsOf((SHELF + odd).lines().skip(1).toList());
    }
  }

  @Test
  void theRealToolPrintsAnOldExpanderAgain() {
    OutsideTools.require("smp_discover", "smp-utils");
    String lines =
        """
          phy   0:T:attached:[0000000000000000:00]
          phy   1:T:attached:[5666000000000102:00  t(STP+SATA)]  1.5 Gbps
          phy   2:S:attached:[0000000000000000:00]
          phy   3:S:attached:[5111000000000a00:02  i(SSP+STP+SMP)]  3 Gbps
          phy   4:D:port selector
          phy   5:D:attached:[5666000000000106:00  V i(SSP) t(SSP)]  3 Gbps
        """;
    Domain domain = SmpCapture.parse("Device <5666000000000100>, expander:\n" + lines).build();

    assertThat(host(domain, 0).read(domain.device("disk0"), 0, 1).await()).hasSize(512);
    try (ToolBridge tools = ToolBridge.open(domain)) {
      assertThat(tools.run("smp_discover", "-m", "$SAS_DEV/host0/expander0").out())
          .isEqualTo(lines);
      assertThat(tools.run("sg_inq", "$SAS_DEV/host0/expander0").out()).contains("ENCLOSURE");
    }
  }

  @Test
  void reportsInAnotherFileGiveThePhysAndTheNames() throws IOException {
    Path reports = Files.writeString(folder.resolve("reports.txt"), REPORTS);
    SmpCapture capture =
        SmpCapture.read(reports, Files.writeString(folder.resolve("shelf.txt"), SHELF));

    Domain domain = capture.build();

    Device expander = domain.device("expander0");
    assertThat(expander.phys()).hasSize(14);
    assertThat(expander.sasAddress()).hasToString("5222000000000c3e");
    assertThat(capture.script())
        .contains(
            ".identity(\"ACME\", \"Tray \\\"12\\\"\\\\u000a\", \"0a01\")",
            ".component(\"CHIPS\", 600, 2)");
  }

  static Stream<Named<UnaryOperator<String>>> waysToPaste() {
    return Stream.of(
        Named.of("CRLF", text -> text.replace("\n", "\r\n")),
        Named.of("CR", text -> text.replace("\n", "\r")),
        Named.of("quoted twice", text -> text.replaceAll("(?m)^", "> > ")),
        Named.of("a comment", text -> text.replaceAll("(?m)^", "# ")),
        Named.of("squeezed", text -> text.replaceAll(" +", " ").replace("phy ", "phy")),
        Named.of("tabs", text -> text.replaceAll(" +", "\t")),
        Named.of("no-break spaces", text -> text.replace(' ', '\u00A0')),
        Named.of("a word in each line", text -> text.replaceAll("(?<=\\S) +(?=[^/s])", "\n")),
        Named.of("one line", text -> text.replace('\n', ' ')),
        Named.of(
            "quoted-printable",
            text -> text.replace("  ", "=C2=A0 ").replace("Gbps\n", "Gb=\nps=20\n")),
        Named.of("a web page", text -> text.replace("  ", "&nbsp; ").replace("\n", "<br>\n")),
        Named.of("colours", text -> text.replace("attached", "\033[01;31mattached\033[m")),
        Named.of("elided", text -> text.replace("  phy   4", "...\n[snip]\n  phy   4")),
        Named.of("annotated", text -> text.replace("1.5 Gbps", "1.5 Gbps   <-- the slow one")),
        Named.of("a cut unit", text -> text.replace("1.5 Gbps", "1.5 Gb")),
        Named.of("twice", text -> text + text),
        Named.of(
            "among other text",
            text ->
                "Hi,\nphy 5: that is the bad one, says smp_discover and\n"
                    + "sas: ex 5222000000000c3f phy05:U:A attached: 5333000000000012 (ssp)\n"
                    + "  phy identifier = 1\n  attached device type: expander device\n"
                    + "# cat /sys/class/scsi_host/host2/host_sas_address\n0x5111000000000a00\n"
                    + text
                    + "-- \nThanks\n"));
  }

  @ParameterizedTest
  @MethodSource("waysToPaste")
  void howItWasPastedChangesNothing(UnaryOperator<String> paste) {
    assertThat(statements(SmpCapture.parse(paste.apply(SHELF))))
        .isEqualTo(statements(SmpCapture.parse(SHELF)));
  }

  @Test
  void aTerminalMayBreakTheLinesAtAnyColumn() {
    String lines = SHELF.substring(SHELF.indexOf('\n') + 1);
    String expected = statements(SmpCapture.parse(lines));
    for (int width = 8; width < 70; width++) {
      String folded = lines.replaceAll("(.{" + width + "})", "$1\n");
      assertThat(statements(SmpCapture.parse(folded))).as("%s", folded).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "ISO-8859-1, false"
  })
  void itReadsEveryUsualEncoding(Charset charset, boolean marked) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("saved.txt"),
            (marked ? "\uFEFF" : "") + SHELF.replace("  ", " \u00A0"),
            charset);

    assertThat(statements(SmpCapture.read(file))).isEqualTo(statements(SmpCapture.parse(SHELF)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      5333000000000012:01 | 53330000000xxxxx:01 | 5: cannot read phy 5: expected a SAS address of 16 hex digits
      1.5 Gbps            | 7 Gbps              | 4: SAS has no link rate of 7 Gbps
      t(SATA)             | t(SCSI)             | 4: cannot read phy 4: there is no protocol "SCSI"
      t(SATA)]            | t(SA                | 4: cannot read phy 4: expected protocols
      4:U                 | 4:X                 | 4: cannot read phy 4: a routing attribute is D, S, T or U, not X
      U:disabled          | U:asleep            | 6: cannot read phy 6: expected "attached:[", or a state
      phy   4             | phy 400             | 4: a phy identifier is 0 to 254, not 400
      phy   4             | phy   x             | 4: this looks like a part of a phy's line
      phy   8             | phy   5             | 8: contradicts capture:5: phy 5 is D:[5333000000000011:00 t(SSP)] 6 Gbps here
      phy   5             | phy   4             | 5: contradicts capture:4: phy 4 is
      0a00:04             | 0a00:05             | 3: contradicts capture:2: two phys are attached to
      5333000000000011:00 | 5111000000000a00:00 | 8: contradicts capture:2: one port is
      """)
  void aBadLineIsNamedWithItsCause(String good, String bad, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SmpCapture.parse(SHELF.replace(good, bad)))
        .withMessageStartingWith("capture:" + message);
  }

  @Test
  void aPhyBeyondTheReportedNumberIsAContradiction() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SmpCapture.parse(SHELF + REPORTS.replace("phys: 14", "phys: 12")))
        .withMessage("capture:10: contradicts capture:13: an expander of 12 phys has no phy 12");
  }

  private static final String CASCADE =
      """
      Device <566600000000010f>, expander (only connected phys shown):
        phy   0:T:attached:[5111000000000a00:01  i(SSP+STP+SMP)]  3 Gbps
        phy   4:T:attached:[566600000000020f:01 exp t(SMP)]  3 Gbps
      Device <566600000000020f>, expander (only connected phys shown):
        phy   1:S:attached:[566600000000010f:04 exp t(SMP)]  3 Gbps
        phy   7:T:attached:[5333000000000011:00  t(SSP)]  3 Gbps
      """;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void expandersFindEachOtherWithOrWithoutTheirHeaders(boolean headers) {
    Domain domain =
        SmpCapture.parse(headers ? CASCADE : CASCADE.replaceAll("Device.*\n", "")).build();

    assertThat(domain.devices()).hasSize(4);
    assertThat(domain.device("expander0").sasAddress()).hasToString("566600000000010f");
    assertThat(peer(domain, "expander0", 4)).isEqualTo("expander1 phy 1");
    assertThat(host(domain, 0).read(domain.device("disk0"), 0, 1).await()).hasSize(512);
  }

  @Test
  void theTwoEndsOfALinkMustAgree() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SmpCapture.parse(CASCADE.replace("010f:04", "010f:05")))
        .withMessageStartingWith("capture:3: contradicts capture:5: phy 4 is");
  }

  @Test
  void virtualPhysTellTheLikeSidesOfACascadeApart() {
    String side =
        """
        # smp_discover /dev/bsg/%1$s-top
          phy 0:U:attached:[5111000000000a00:0%2$s  i(SSP+STP+SMP)]  6 Gbps
          phy 4:U:attached:[57770000000%1$s203f:00 exp t(SMP)]  6 Gbps
          phy 9:D:attached:[57770000000%1$s103d:00  V t(SSP)]  6 Gbps
        """;
    String end =
        """
        # smp_discover /dev/bsg/%1$s-end
          phy 0:U:attached:[57770000000%1$s103f:04 exp t(SMP)]  6 Gbps
          phy 9:D:attached:[57770000000%1$s203d:00  V t(SSP)]  6 Gbps
        """;
    SmpCapture capture =
        SmpCapture.parse(
            side.formatted("a", 0)
                + end.formatted("b")
                + side.formatted("b", 4)
                + end.formatted("a"));

    assertThat(capture.notes()).noneMatch(note -> note.contains("address"));
    assertThat(capture.build().devices())
        .filteredOn(Expander.class::isInstance)
        .hasSize(4)
        .allSatisfy(
            expander ->
                assertThat(((Expander) expander).enclosure().sasAddress().toLong())
                    .isEqualTo(expander.sasAddress().toLong() - 2));
    String blind =
        (side.formatted("a", 0) + side.formatted("b", 4) + end.formatted("a") + end.formatted("b"))
            .replaceAll(".* V .*\n", "");
    assertThat(SmpCapture.parse(blind).notes())
        .anyMatch(note -> note.contains("its links fit several expanders"));
  }

  @Test
  void everyGuessIsANoteAndAComment() {
    SmpCapture capture =
        SmpCapture.parse(
            """
            some words
              phy   2:S:attached:[588800000000003f:30 exp i(SMP) t(SMP)]  12 Gbps
              phy   3:U:attached:[5333000000000011:00  t(SSP)]
              phy   4:U:reset problem
            """);

    assertThat(capture.notes())
        .extracting(note -> Ascii.truncate(note, 45, ""))
        .containsExactly(
            "capture line 1: skipped text that is no phy, ",
            "expander0: its own address is not in the capt",
            "expander0: the number of phys is not in the c",
            "expander1: it has no dump, so it has only the",
            "expander1 phys 0-3: the capture has no host, ",
            "expander0 phy 2; expander1 phy 30: 12 Gbps is",
            "expander0 phy 3: the rate is not in the captu",
            "expander0 phy 4: \"reset problem\" does not tel");
    assertThat(capture.script().replace("\n//   ", " ")).contains(capture.notes());
    Domain domain = capture.build();
    assertThat(host(domain, 0).sees(domain.device("disk0"))).isTrue();
  }

  private static final String ZONED =
      """
      # smp_discover_list /dev/bsg/expander-0:0
        phy 0:U:attached:[5111000000000a00:00  i(SSP+STP+SMP)]  6 Gbps  ZG:8
        phy 1: inaccessible (phy vacant)
        phy 2:U:attached:[5333000000000011:00  t(SSP)]  6 Gbps  ZG:20
        phy 3: inaccessible (phy vacant)
        phy 4:D:attached:[5222000000000c3d:00  V t(SSP)]  6 Gbps
      Zoning enabled
      # smp_discover_list /dev/bsg/expander-1:0
        phy 0: inaccessible (phy vacant)
        phy 1:U:attached:[5111000000000b00:00  i(SSP+STP+SMP)]  6 Gbps  ZG:9
        phy 2: inaccessible (phy vacant)
        phy 3:U:attached:[5333000000000021:00  t(SSP)]  6 Gbps  ZG:200  dsn=20
        phy 4:D:attached:[5222000000000c3d:00  V t(SSP)]  6 Gbps
      """;

  @Test
  void twoViewsOfAZonedExpanderTellWhoReachesWhom() {
    SmpCapture capture = SmpCapture.parse(ZONED);

    Domain domain = capture.build();

    Expander expander = (Expander) domain.device("expander0");
    assertThat(IntStream.range(0, 5).map(phy -> expander.zoneGroup(phy).orElseThrow()))
        .containsExactly(8, 9, 20, 200, 1);
    assertThat(Stream.of("disk0", "disk1").map(domain::device))
        .extracting(host(domain, 0)::sees, host(domain, 1)::sees)
        .containsExactly(tuple(true, false), tuple(false, true));
    assertThat(expander.enclosure().slots()).containsExactly(expander.phy(3));
    assertThat(capture.notes()).anyMatch(note -> note.contains("permissions are unknown"));
  }

  @Test
  void theRealToolPrintsAZonedViewAgain() {
    OutsideTools.require("smp_discover", "smp-utils");
    String lines =
        """
          phy   0:U:attached:[5111000000000a00:00  i(SSP+STP+SMP)]  6 Gbps  ZG:8
          phy   1: inaccessible (phy vacant)
          phy   3:U:disabled
          phy   4:U:attached:[5222000000000c04:00  t(SATA)]  6 Gbps  ZG:10
          phy   5:U:attached:[588800000000003f:00 exp i(SMP) t(SMP)]  6 Gbps
          phy   6:D:attached:[5222000000000c3d:06  V i(SSP) t(SSP)]  6 Gbps  ZG:2
        """;

    try (ToolBridge tools = ToolBridge.open(SmpCapture.parse(lines).build())) {
      assertThat(tools.run("smp_discover", "$SAS_DEV/host0/expander0").out()).isEqualTo(lines);
    }
  }

  @Test
  void aLongEntryThatWasCutOrWrappedIsReadAsFarAsItGoes() {
    String entry =
        """
        Discover response:
          phy identifier: 3
          attached device type: end device
          negotiated physical link rate: phy enabled;
        1.5 Gbps
          attached initiator: ssp=0 stp=0 smp=0
        sata_host=0
          attached target: ssp=1 stp=0 smp=0 sata_device=0
          SAS address:
        0x566600000000010f
          attached SAS address: 0x5333000000000012
          attached phy identifier: 1
          ...
        """;
    Domain domain = SmpCapture.parse(entry).build();

    assertThat(domain.topology().links())
        .contains(
            new Topology.Link(
                new Topology.Phy(SasAddress.of(0x566600000000010FL), 3),
                new Topology.Phy(SasAddress.of(0x5333000000000012L), 1),
                LinkRate.G1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SmpCapture.parse(entry.replace("0x5333000000000012", "0x53330")))
        .withMessage("capture:11: cannot read the attached sas address \"0x53330\"");
  }

  @Test
  void aFileNameStaysAComment() throws IOException {
    Path file = Files.writeString(folder.resolve("a\\u000aint b;\nint c;\r*"), "words\n" + SHELF);

    SmpCapture capture = SmpCapture.read(file);

    assertThat(statements(capture)).isEqualTo(statements(SmpCapture.parse(SHELF)));
    assertThat(capture.script()).doesNotContain("\\", "\r");
  }

  @Property(tries = 150)
  void aDamagedCaptureIsBuiltOrRefusedWithItsLine(
      @ForAll @IntRange(max = 2) int sample,
      @ForAll @Size(min = 1, max = 3) List<@IntRange(max = 1 << 20) Integer> edits) {
    StringBuilder text = new StringBuilder(List.of(SHELF + REPORTS, CASCADE, ZONED).get(sample));
    for (int edit : edits) {
      Random random = new Random(edit);
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(3),
          List.of("", "0", "1", "9", "f", "\n", " ", ":", "V", "S").get(random.nextInt(10)));
    }

    try {
      assertThat(SmpCapture.parse(text.toString()).script()).endsWith("domain.settle();\n");
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).as("%s", text).hasMessageMatching("capture:\\d+: .*");
    }
  }
}
