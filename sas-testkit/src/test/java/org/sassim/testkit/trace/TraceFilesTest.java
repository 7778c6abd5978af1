package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.ZoneAssignment;
import org.sassim.testkit.OutsideTools;

class TraceFilesTest {
  @TempDir Path scratch;

  private final Shelf shelf = new Shelf(Shelf.AWKWARD_NAME);
  private final TraceEvent command = shelf.write();
  private final List<TraceMark> marks = List.of(TraceMark.at(command, "look\nhere"));

  @Test
  void textShowsAFrameWithItsFieldsAndThenItsMark() throws IOException {
    String text =
        Files.readString(TraceFiles.write(shelf.trace, scratch.resolve("a/b/run.txt"), marks));

    assertThat(text)
        .containsSubsequence(
            "-> IDENTIFY END_DEVICE host phy 0",
            "SAS ADDRESS: " + shelf.host.sasAddress() + " (host)",
            "-> SMP DISCOVER LIST response",
            "[2] ATTACHED SAS ADDRESS: " + shelf.disk.sasAddress(),
            "WRITE (10) of 4 blocks at 64",
            "TASK ATTRIBUTE: SIMPLE",
            "!! look here");
    assertThat(text.lines()).allMatch(line -> line.matches(" *\\d+\\.\\d{3} us  .*| {36}\\S.*"));
  }

  @Test
  void jsonLinesHoldEveryEventWithAVersion() throws IOException {
    shelf.trace.keepLast(400);
    List<JsonObject> lines =
        jsonLines(TraceFiles.write(shelf.trace, scratch.resolve("run.jsonl"), marks));

    assertThat(lines).hasSize(402).allMatch(line -> line.get("version").getAsInt() == 1);
    assertThat(lines.get(0).get("events").getAsLong())
        .isEqualTo(shelf.trace.dropped())
        .isPositive();
    assertThat(lines.subList(1, 402)).extracting(line -> line.get("timeNs").getAsLong()).isSorted();
    JsonObject arrived =
        lines.stream()
            .filter(
                line -> line.has("frame") && line.get("text").getAsString().contains("WRITE (10)"))
            .reduce((first, last) -> last)
            .orElseThrow();
    assertThat(arrived.get("device").getAsString()).isEqualTo(Shelf.AWKWARD_NAME);
    assertThat(arrived.get("kind").getAsString()).isEqualTo("RECEIVED");
    // SOF, a header of 6 dwords, a unit of 7, the CRC and EOF.
    assertThat(arrived.get("dwords").getAsInt()).isEqualTo(16);
    assertThat(arrived.getAsJsonObject("frame").get("bytes").getAsString())
        .startsWith("06")
        .hasSize(2 * 56);
  }

  @Test
  void bothLineFormatsTellWhatEachEventIsPartOf() throws IOException {
    shelf.trace.clear();
    TraceEvent command = shelf.write();
    shelf.slowCable.unplug();
    List<JsonObject> lines = jsonLines(TraceFiles.write(shelf.trace, scratch.resolve("run.jsonl")));

    assertThat(lines)
        .filteredOn(line -> line.has("step"))
        .extracting(
            line ->
                line.get("step").getAsString() + line.get("commands") + " of " + line.get("partOf"))
        .containsExactly(
            "STARTED[1] of null", "STARTED[2] of 1", "SUCCEEDED[2] of 1", "SUCCEEDED[1] of null");
    assertThat(lines)
        .filteredOn(
            line ->
                line.has("transmission")
                    && line.get("transmission").getAsLong() == command.transmission())
        .extracting(line -> line.get("commands") + " in " + line.get("connection"))
        .containsExactly("[2] in 1", "[2] in 1", "[2] in 1", "[2] in 1");
    assertThat(lines.get(lines.size() - 1).toString())
        .endsWith(
            "\"fault\":true,\"cable\":{\"change\":\"UNPLUGGED\",\"phys\":[3],\"peer\":\"slow\",\"peerPhys\":[0]}}");
    assertThat(TraceFiles.write(shelf.trace, scratch.resolve("run.txt")))
        .content()
        .contains(
            command + "  [#" + command.transmission() + ", connection 1, command 2 of request 1]");
  }

  @Test
  void aStreamIsCompleteBeforeItIsClosedAndGrowsNoMoreAfterwards() throws IOException {
    Path file = scratch.resolve("live.jsonl");
    TraceFilter filter = TraceFilter.WIRE.at(shelf.host);
    shelf.trace.clear();
    TraceStream stream = TraceFiles.stream(shelf.domain, filter, file);
    shelf.write();
    List<String> expected = shelf.trace.events(filter).stream().map(TraceEvent::text).toList();

    assertThat(jsonLines(file))
        .extracting(line -> line.get("text").getAsString())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
    stream.close();
    shelf.write();
    assertThat(jsonLines(file)).hasSameSizeAs(expected);
  }

  @Test
  void gtkwaveReadsTheWaveformsBack() throws Exception {
    Path vcd2fst = OutsideTools.require("vcd2fst", "gtkwave");
    Path fst2vcd = OutsideTools.require("fst2vcd", "gtkwave");
    TraceFiles.write(shelf.trace, scratch.resolve("run.vcd"), marks);
    TraceFiles.write(shelf.domain.trace(), scratch.resolve("empty.vcd"));

    assertThat(OutsideTools.run(scratch, vcd2fst, "run.vcd", "run.fst"))
        .isEqualTo(new OutsideTools.Result(0, ""));
    String dump = OutsideTools.run(scratch, fst2vcd, "run.fst").output();
    assertThat(dump)
        .containsSubsequence(
            "$scope module host $end", "$scope module phy0 $end", " SL_CC $end", " tx_frame $end")
        .containsSubsequence(
            "#" + command.time().toNanos() + "\n",
            "sCOMMAND\\040tag",
            "#" + command.end().toNanos() + "\n")
        .contains("sSP15:SAS_PHY_Ready", "slook\\040here");
    assertThat(dump.lines().filter(line -> line.startsWith("$scope")).count())
        .isEqualTo(dump.lines().filter(line -> line.startsWith("$upscope")).count());
    assertThat(OutsideTools.run(scratch, vcd2fst, "empty.vcd", "empty.fst").status()).isZero();
    assertThat(OutsideTools.run(scratch, fst2vcd, "empty.fst").output()).contains("sno\\040events");
  }

  @Test
  void graphvizDrawsNamesRatesAndWidths() throws Exception {
    Path dot = OutsideTools.require("dot", "graphviz");
    shelf.slowCable.unplug();
    TraceFiles.write(shelf.domain, scratch.resolve("shelf.dot"));

    assertThat(OutsideTools.run(scratch, dot, "-Tjson", "-oshelf.json", "shelf.dot").status())
        .isZero();
    JsonObject graph =
        JsonParser.parseString(Files.readString(scratch.resolve("shelf.json"))).getAsJsonObject();
    assertThat(drawnLabels(graph, "objects"))
        .contains("host", "expander", Shelf.AWKWARD_NAME.replace('\n', ' '));
    assertThat(drawnLabels(graph, "edges"))
        .containsExactlyInAnyOrder("x2, 6 Gbps", "x1, 6 Gbps", "x1, unplugged");
  }

  @Test
  void graphvizDrawsZoneGroups() throws Exception {
    Path dot = OutsideTools.require("dot", "graphviz");
    ZoneAssignment zones = shelf.host.zone(plan -> plan.allow(shelf.host, shelf.disk)).await();
    shelf.domain.settle();
    TraceFiles.write(shelf.domain, scratch.resolve("zoned.dot"));

    assertThat(OutsideTools.run(scratch, dot, "-Tsvg", "zoned.dot").output())
        .contains(
            ">zone group " + zones.zoneGroupOf(shelf.host.sasAddress()) + "<",
            ">zone group " + zones.zoneGroupOf(shelf.disk.sasAddress()) + "<",
            ">zone group 0<");
  }

  @Test
  void aWrongFileIsRefusedByNameAndNothingIsLost() throws IOException {
    Path notes = Files.writeString(scratch.resolve("notes.md"), "mine");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> TraceFiles.write(shelf.trace, notes))
        .withMessageContainingAll("notes.md", ".html or .txt or .jsonl or .vcd or .dot");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> TraceFiles.stream(shelf.domain, TraceFilter.ALL, scratch.resolve("a.html")))
        .withMessageContaining(".txt or .jsonl");
    assertThatExceptionOfType(UncheckedIOException.class)
        .isThrownBy(() -> TraceFiles.write(shelf.trace, notes.resolve("run.txt")))
        .withMessageContaining("cannot write " + notes);
    assertThat(scratch.toFile().list()).containsExactly("notes.md");
    assertThat(notes).hasContent("mine");
  }

  private static List<JsonObject> jsonLines(Path file) throws IOException {
    Gson strict = new GsonBuilder().setStrictness(Strictness.STRICT).create();
    return Files.readAllLines(file).stream()
        .map(line -> strict.fromJson(line, JsonObject.class))
        .toList();
  }

  private static List<String> drawnLabels(JsonObject graph, String member) {
    return graph.getAsJsonArray(member).asList().stream()
        .flatMap(each -> each.getAsJsonObject().getAsJsonArray("_ldraw_").asList().stream())
        .map(JsonElement::getAsJsonObject)
        .filter(step -> step.has("text"))
        .map(step -> step.get("text").getAsString())
        .toList();
  }
}
