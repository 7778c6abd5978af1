package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.BitAddress;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.ZoneAssignment;
import org.sassim.transport.scsi.ScsiRequest;

/** The viewer in a real browser. Screenshots go to target/viewer. */
class ViewerTest extends ViewerFixture {
  @Test
  void aCommandIsFoundAndShownAsLadderFieldsAndBytes() throws IOException {
    Shelf shelf = new Shelf("disk");
    shelf.write();
    open(shelf.trace);
    assertThat(browser.texts(".bundle text"))
        .containsExactlyInAnyOrder("6 Gbps ×2", "6 Gbps ×1", "3 Gbps ×1");

    browser.type("#search", "write (10) jbod" + Browser.ENTER);
    assertThat(browser.text("#count")).startsWith("2 of ");
    assertThat(browser.texts("#details tr"))
        .contains("OPERATION CODEWRITE (10)", "FRAME TYPECOMMAND");
    // The CDB: operation code 2Ah, block 40h, four blocks.
    assertThat(browser.text(".bytes")).contains("2A000000 00400000 04000000");
    assertThat(browser.texts(".heads g text")).containsExactly("host", "jbod", "disk");
    assertThat(browser.texts(".arrow .label").stream().map(label -> label.replaceAll(" .*", "")))
        .containsSubsequence(
            "OPEN", "OPEN_ACCEPT", "COMMAND", "XFER_RDY", "DATA", "DATA", "RESPONSE")
        .filteredOn("DATA"::equals)
        .hasSize(2);
    browser.click("#zoom-selection");
    browser.screenshot("command");

    browser.click("#ladder-connection");
    assertThat(browser.texts(".arrow .label")).contains("RRDY (NORMAL)", "ACK", "DONE (NORMAL)");
    browser.click(".arrow");
    assertThat(browser.text("#details h3")).isEqualTo("OPEN SSP at 6 Gbps, initiator host to disk");
  }

  @Test
  void theTimelineZoomsMovesAndAnswersAClick() {
    Shelf shelf = new Shelf("disk");
    TraceEvent command = shelf.write();
    List<TraceEvent> events = shelf.trace.events();
    TraceEvent data =
        shelf
            .trace
            .events(
                TraceFilter.WIRE
                    .at(shelf.host)
                    .and(event -> event.text().endsWith("at offset 1024")))
            .get(0);
    openAt(shelf.trace, command);

    int[] point = pointOf(events.indexOf(data));
    double[] before = view();
    browser.turnWheel(point[0], point[1], -200);
    double[] zoomed = view();
    assertThat(zoomed[1] - zoomed[0]).isLessThan((before[1] - before[0]) / 2);

    browser.drag(point[0], point[1], point[0] - 60, point[1]);
    assertThat(view()[0]).isGreaterThan(zoomed[0]);
    assertThat(browser.text("#details h3")).startsWith("COMMAND");

    point = pointOf(events.indexOf(data));
    browser.clickAt(point[0], point[1]);
    assertThat(browser.text("#details h3")).isEqualTo(data.text());
    assertThat(browser.text(".row.chosen")).contains(data.place(), data.text());

    browser.click("#zoom-all");
    assertThat(view()[0]).isLessThanOrEqualTo(0);
  }

  @Test
  void theTopologyShowsZoneGroups() {
    Shelf shelf = new Shelf("disk");
    ZoneAssignment zones = shelf.host.zone(plan -> plan.allow(shelf.host, shelf.disk)).await();
    shelf.trace.clear();
    open(shelf.trace);

    assertThat(browser.texts(".zones"))
        .containsExactlyInAnyOrder(
            "zone " + zones.zoneGroupOf(shelf.host.sasAddress()),
            "zone " + zones.zoneGroupOf(shelf.disk.sasAddress()),
            "zone 0");
  }

  @Test
  void laddersReachASataDiskAndAnEnclosure() throws IOException {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod = domain.addExpander("jbod", 3, options -> options.enclosure(1));
    SataDisk sata = domain.addSataDisk("sata0");
    domain.connect(host, jbod);
    domain.connect(jbod, sata);
    domain.powerOn();
    domain.settle();
    host.read(sata, 0, 1).await();
    domain.settle();
    Trace trace = domain.trace();
    host.write(sata, 8, new byte[2_048]).await();
    host.scsi(jbod.enclosure(), ScsiRequest.inquiry()).await();

    open(trace);

    browser.screenshot("sata");
    assertThat(browser.texts("#details tr")).contains("COMMANDWRITE FPDMA QUEUED");
    assertThat(browser.texts(".heads g text")).containsExactly("host", "jbod", "sata0");
    assertThat(browser.texts(".arrow title").stream().map(text -> text.replaceAll(" FIS.*", "")))
        .containsSubsequence(
            "Register - Host to Device",
            "Register - Device to Host",
            "DMA Setup",
            "Data",
            "Set Device Bits")
        .containsOnlyOnce("Data");

    browser.type("#search", "inquiry host phy" + Browser.ENTER);
    assertThat(browser.texts(".heads g text")).containsExactly("host", "jbod", "(SES)");
  }

  @Test
  void aTransitionShowsItsClause() {
    open(new Shelf("disk").trace);
    browser.type("#search", "SL_CC0:Idle SL_CC1:ArbSel");
    assertThat(browser.texts(".row")).isEmpty();

    browser.click("#show-transitions");
    browser.type("#search", " 7.14.4.2.2");
    browser.click(".row");
    assertThat(browser.texts("#details tr"))
        .containsExactly("FromSL_CC0:Idle", "ToSL_CC1:ArbSel", "SAS-2 clause7.14.4.2.2");
  }

  @Test
  void findingsLeadToTheirEventsAndADamagedFrameStaysOneArrow() throws IOException {
    Shelf shelf = new Shelf("disk");
    shelf.uplink.from(shelf.host).flip(BitAddress.inFrame(0).dword(100).bit(3));
    shelf.write();
    TraceEvent damaged = shelf.trace.events(event -> event.text().endsWith("[damaged]")).get(0);
    open(
        shelf.trace,
        TraceMark.at(damaged, "a bit flipped"),
        new TraceMark(Duration.ZERO, "gone", OptionalInt.empty(), "no such device"));

    browser.click("#findings-tab");
    assertThat(browser.text("#findings-tab")).isEqualTo("Findings (2)");
    browser.click("#findings .finding");
    assertThat(browser.text("#details")).contains("no such device");
    browser.click("#findings .finding:nth-child(2)");
    assertThat(browser.text("#details")).contains("a bit flipped", damaged.text());
    assertThat(browser.texts(".arrow.chosen .cross")).hasSize(1);
    assertThat(browser.texts(".arrow.chosen circle")).hasSize(1);
    assertThat(browser.texts(".arrow .label")).contains("NAK (CRC ERROR)");

    browser.click("#zoom-selection");
    browser.click("#report-tab");
    assertThat(browser.texts("#report td")).contains("WRITE (10)", "host phy 0 -> jbod phy 0");
    browser.screenshot("finding");
  }

  @Test
  void namesStayText() {
    Shelf shelf = new Shelf(Shelf.AWKWARD_NAME);
    TraceEvent command = shelf.write();
    open(shelf.trace, TraceMark.at(command, Shelf.AWKWARD_NAME));

    assertThat(browser.texts("b, #x")).isEmpty();
    assertThat(browser.text("#details")).contains("(" + Shelf.AWKWARD_NAME + ")");
    assertThat(browser.text("#findings")).contains(Shelf.AWKWARD_NAME);
    browser.click("#topology .device:nth-last-child(2)");
    assertThat(browser.text(".device.chosen title")).startsWith(Shelf.AWKWARD_NAME);
    assertThat(browser.text("#only-device")).startsWith("at </");
    assertThat(browser.texts(".row span:nth-child(2)"))
        .isNotEmpty()
        .allMatch(place -> place.startsWith("</"));
    browser.type("#search", "hashed \"<b id=x>\"" + Browser.ENTER);
    assertThat(browser.texts("#details mark")).contains("<b id=x>");
    assertThat(browser.texts("b, #x")).isEmpty();
  }

  @Test
  void anEmptyTraceOfAnEmptyDomainOpens() {
    open(Domain.create().trace());
    browser.type("#search", "x" + Browser.ENTER);
    browser.click("#zoom-selection");

    assertThat(browser.text("#summary")).startsWith("0 devices · 0 events");
    assertThat(browser.text("#events .rows")).isEqualTo("No event matches.");
  }

  @Test
  void theWorkOfDrawingDependsOnTheScreenAndNotOnTheEvents() throws IOException {
    Shelf shelf = new Shelf("disk");
    while (shelf.trace.dropped() == 0) {
      shelf.host.read(shelf.disk, 0, 1).await();
    }
    open(shelf.trace);
    browser.click("#show-transitions");
    browser.click("#zoom-all");

    assertThat(browser.text("#count")).startsWith("100,000 of 100,000 events");
    assertThat(browser.texts(".row")).hasSizeBetween(10, 60);
    String countBoxes =
        """
        { let boxes = 0; const pen = byId('timeline').getContext('2d');
          pen.fillRect = () => boxes++; timeline.draw(); delete pen.fillRect; timeline.draw();
          return boxes; }
        """;
    assertThat(browser.evaluate(countBoxes).getAsInt()).isBetween(1_000, 25_000);
    browser.evaluate("byId('events').scrollTop = 1e9");
    browser.evaluate("null");
    assertThat(browser.texts(".row"))
        .last()
        .asString()
        .endsWith(Iterables.getLast(shelf.trace.events()).text());
    browser.screenshot("large");
  }

  private int[] pointOf(int event) {
    String script =
        """
        { const [x, y] = timeline.pointOf(events[%d]);
          const canvas = byId('timeline').getBoundingClientRect();
          return [x + canvas.x, y + canvas.y].map(Math.round); }
        """
            .formatted(event);
    return browser.evaluate(script, int[].class);
  }

  /** The times at the edges of the timeline, in microseconds. */
  private double[] view() {
    String script =
        "byId('timeline').ariaLabel.replaceAll(',', '').match(/-?[\\d.]+/g).map(Number)";
    return browser.evaluate(script, double[].class);
  }
}
