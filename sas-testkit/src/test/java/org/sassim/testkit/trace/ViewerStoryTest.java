package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.BitAddress;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** What the ladder and the list of commands say about runs whose story is known. */
class ViewerStoryTest extends ViewerFixture {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 2);
  private final Expander jbod = domain.addExpander("jbod", 5);

  ViewerStoryTest() {
    domain.connect(host, jbod);
  }

  @Test
  void aFrameIntoADeadCableIsLostAndItsRetransmissionArrives() throws IOException {
    Trace trace = pullACableFor(Duration.ofMillis(1_500));
    openAt(trace, first(trace, text("request starts: read of 16 blocks at block 0,")));

    assertThat(arrows())
        .filteredOn(arrow -> arrow.contains("at offset 3072"))
        .satisfiesExactly(
            lost -> assertThat(lost).startsWith("disk → jbod: DATA").endsWith("(lost)"),
            again ->
                assertThat(again).startsWith("disk → jbod → host: DATA").doesNotContain("(lost)"));
    assertThat(browser.texts(".rungs .note"))
        .anyMatch(note -> note.endsWith("the cable to disk phy 0 is unplugged"));
    assertThat(browser.texts(".arrow .when")).last().asString().matches("\\+1,50\\d,\\d{3} µs");
    assertThat(browser.texts(".rungs .gap")).isNotEmpty();
    assertThat(
            browser
                .evaluate(Browser.all(".arrow .when") + ".every(time => time.getBBox().x >= 0)")
                .getAsBoolean())
        .isTrue();

    int folded = arrows().size();
    assertThat(browser.text(".rungs .retries"))
        .containsPattern("\\d{3} more tries in 1.\\d+ s: OPEN_REJECT \\(NO DESTINATION\\)");
    browser.screenshot("pulled-cable");
    browser.click(".rungs .retries");
    assertThat(arrows()).hasSizeGreaterThan(folded + 100);
  }

  @Test
  void onePageOpensAtTheReadThatLostItsNexusAndTheOtherLeadsToItsRetry() {
    open(pullACableFor(Duration.ofSeconds(5)));

    assertThat(browser.text(".command.failed.chosen"))
        .contains("read of 16 blocks at block 1000", "I_T nexus loss");
    assertThat(browser.texts(".rungs > *")).last().asString().contains("fails: I_T nexus loss");

    browser.click(".command.good.slow");
    assertThat(browser.text(".command.chosen")).contains("at block 0", "2 tries", "slow · 2.00");
    assertThat(browser.texts(".rungs .note"))
        .anyMatch(note -> note.endsWith("Retry: READ (10) of 16 blocks at 0"));
    assertThat(arrows())
        .filteredOn(arrow -> arrow.endsWith("READ (10) of 16 blocks at 0"))
        .extracting(arrow -> arrow.replaceAll(":.*", ""))
        .startsWith("host → jbod → disk")
        .endsWith("host → right → disk");

    browser.click("#only-trouble");
    assertThat(browser.texts(".command")).hasSize(2);
  }

  @Test
  void aRequestWhoseStartWasDroppedKeepsItsCommands() {
    Trace trace = pullACableFor(Duration.ofSeconds(5));
    List<TraceEvent> events = trace.events();
    trace.keepLast(events.size() - events.indexOf(first(trace, text("OPEN SSP"))));
    open(trace);

    assertThat(trace.events(text("request starts"))).isEmpty();
    assertThat(browser.texts(".command strong"))
        .filteredOn(row -> !row.startsWith("SMP"))
        .containsExactly("read of 16 blocks at block 0", "read of 16 blocks at block 1000");
    assertThat(arrows()).anyMatch(arrow -> arrow.endsWith("READ (10) of 16 blocks at 1000"));
  }

  @Test
  void aFailedQueuedReadEndsInItsErrorFis() {
    SataDisk sata =
        domain.addSataDisk(
            "sata", options -> options.mediaLatency(Duration.ofMillis(5)).badBlocks(301));
    ready(sata);
    List<Trace> traces = List.of(domain.trace(), domain.trace(TraceFilter.WIRE));
    host.read(sata, 10, 2);
    host.read(sata, 300, 4).onFailure(failure -> {});
    domain.settle();

    for (Trace trace : traces) {
      openAt(
          trace,
          first(
              trace, event -> event.frame().isPresent() && event.text().contains("blocks at 300")));
      assertThat(arrows())
          .last()
          .asString()
          .startsWith("sata → jbod → host: Set Device Bits")
          .endsWith("STATUS 51h");
      assertThat(browser.evaluate(Browser.all(".arrow") + ".at(-1).style.color").getAsString())
          .isEqualTo("var(--fault)");
    }
  }

  @Test
  void trafficBelongsToTheDiskThatWasAttachedThen() {
    SataDisk old = domain.addSataDisk("old");
    SataDisk spare = domain.addSataDisk("spare");
    Cable slot = ready(old);
    Trace trace = domain.trace();
    host.read(old, 77, 2).await();
    domain.settle();
    slot.remove();
    domain.settle();

    open(trace);
    assertThat(arrows()).contains("old → jbod → host: Data: 1024 bytes");

    domain.connect(jbod.phy(1), spare.phy(0));
    domain.settle();
    host.read(spare, 88, 4).await();
    open(trace);
    assertThat(arrows()).contains("old → jbod → host: Data: 1024 bytes");
    assertThat(browser.texts(".arrow title"))
        .anyMatch(open -> open.endsWith("initiator host to old"))
        .noneMatch(text -> text.contains("spare"));
    // Before the swap the bridge sent one FIS, the command, of five dwords and a CRC.
    assertThat(RunReport.of(trace).toString())
        .containsPattern("jbod phy 1 -> old phy 0 +0 +1 +24 ")
        .contains("spare phy 0 -> jbod phy 1");

    openAt(trace, first(trace, text("request starts: read of 4 blocks")));
    assertThat(arrows()).contains("spare → jbod → host: Data: 2048 bytes");
  }

  @Test
  void eachHostOfASharedSataDiskHasItsOwnData() {
    Initiator red = domain.addInitiator("red", 1);
    Initiator blue = domain.addInitiator("blue", 1);
    Expander shared = domain.addExpander("shared", 3, options -> options.affiliations(2));
    SataDisk sata =
        domain.addSataDisk("sata", options -> options.mediaLatency(Duration.ofNanos(50_000)));
    List.of(red, blue, sata).forEach(device -> domain.connect(shared, device));
    domain.powerOn();
    domain.settle();
    List.of(red, blue).forEach(each -> each.read(sata, 0, 1).await());
    domain.settle();
    Trace trace = domain.trace();
    red.read(sata, 1111, 2);
    blue.read(sata, 2222, 6);
    domain.settle();

    openAt(trace, trace.events().get(0));
    assertThat(arrows())
        .filteredOn(arrow -> arrow.contains(": Data"))
        .containsExactly("sata → shared: Data: 1024 bytes", "shared → red: Data: 1024 bytes");
    browser.click("#commands-tab");
    browser.type("#command-rows", Browser.DOWN);
    assertThat(arrows())
        .filteredOn(arrow -> arrow.contains(": Data"))
        .containsExactly("sata → shared: Data: 3072 bytes", "shared → blue: Data: 3072 bytes");
  }

  @Test
  void aTraceOfOneDeviceShowsEachFrameAndLosesNone() {
    SasDisk disk = domain.addSasDisk("disk");
    ready(disk);
    List<Trace> traces =
        List.of(domain.trace(TraceFilter.WIRE.at(host)), domain.trace(TraceFilter.WIRE.at(jbod)));
    host.write(disk, 100, new byte[4_096]);
    host.read(disk, 0, 8);
    domain.settle();

    for (Trace trace : traces) {
      open(trace);
      assertThat(arrows())
          .noneMatch(arrow -> arrow.endsWith("(lost)"))
          .filteredOn(arrow -> arrow.contains(": DATA"))
          .hasSize(4);
      assertThat(browser.texts(".heads text")).startsWith("host", "jbod");
    }
  }

  @Test
  void aDamagedFramesArrowOpensTheDamagedCopyByMouseOrByKeys() {
    SasDisk disk = domain.addSasDisk("disk");
    Cable slot = ready(disk);
    Trace trace = domain.trace();
    slot.from(jbod).flip(BitAddress.inFrame(0).dword(3).bit(3));
    host.read(disk, 0, 1).await();
    domain.settle();
    open(trace);

    browser.click(".arrow.damaged");
    assertThat(browser.text("#details")).contains("[damaged]", "Received by disk phy 0");

    // The note of the flip lies between the frame and its NAK.
    browser.press(Browser.DOWN + Browser.DOWN + Browser.ENTER);
    assertThat(browser.text("#details h3")).isEqualTo("NAK (CRC ERROR)");
    assertThat(browser.evaluate("document.activeElement.ariaLabel").getAsString())
        .isEqualTo("disk → jbod → host: NAK (CRC ERROR)");
  }

  @Test
  void eachMarkLandsOnItsEvent() {
    SasDisk disk = domain.addSasDisk("disk");
    Cable slot = ready(disk);
    Trace trace = domain.trace();
    host.read(disk, 0, 2).await();
    slot.unplug();
    domain.settle();
    List<TraceEvent> events = trace.events();
    TraceEvent down = first(trace, event -> event.kind() == TraceEvent.Kind.LINK_DOWN);
    List<TraceMark> marks = new ArrayList<>();
    events.forEach(
        event -> marks.add(TraceMark.at(event, Integer.toString(events.indexOf(event)))));
    marks.add(
        new TraceMark(
            down.time(), down.device(), down.phy(), Integer.toString(events.indexOf(down))));
    browser.open(trace, marks, "");

    assertThat(
            browser
                .evaluate(
                    "data.marks.filter(mark => mark.event.index === Number(mark.text)).length")
                .getAsInt())
        .isEqualTo(marks.size());
  }

  @Test
  void everyTransportRowLeadsToItsCommand() {
    SataDisk sata = domain.addSataDisk("sata");
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(jbod, disk);
    ready(sata);
    Trace trace = domain.trace();
    host.write(sata, 8, new byte[512]);
    host.write(disk, 9, new byte[512]);
    host.smp(jbod, new byte[] {0x40, 0, 0, 0});
    domain.settle();
    openAt(
        trace,
        first(
            trace,
            event -> event.layer() == Layer.TRANSPORT && event.text().startsWith("XFER_RDY")));

    assertThat(arrows()).anyMatch(arrow -> arrow.endsWith("WRITE (10) of 1 block at 9"));
    String targets =
        """
        [...new Set(events.filter(each => each.layer === "TRANSPORT" && each.kind !== "TRANSITION")
          .map(each => each.lane.device + " for " + commands.get(commandOf(each))?.target))]
        """;
    assertThat(browser.evaluate(targets, String[].class))
        .containsExactlyInAnyOrder(
            "host for sata",
            "sata for sata",
            "host for disk",
            "disk for disk",
            "host for jbod",
            "jbod for jbod");
  }

  @Test
  void aZoneViolationShowsWhichGroupsMayTalk() throws IOException {
    SasDisk mine = domain.addSasDisk("mine");
    SasDisk other = domain.addSasDisk("other");
    domain.connect(jbod, other);
    ready(mine);
    int group = host.zone(zones -> zones.allow(host, mine)).await().zoneGroupOf(mine.sasAddress());
    domain.settle();
    Trace trace = domain.trace();
    host.read(other, 0, 1).onFailure(failure -> {});
    domain.settle();
    open(trace);

    assertThat(browser.texts(".groups td"))
        .satisfiesExactly(
            port -> assertThat(port).isEqualTo("host"),
            own -> assertThat(own).isNotEqualTo("0"),
            permitted ->
                assertThat(permitted)
                    .startsWith("1, ")
                    .contains(group + " (mine)")
                    .doesNotContain("other"),
            port -> assertThat(port).isEqualTo("other"),
            own -> assertThat(own).isEqualTo("0"),
            permitted -> assertThat(permitted).isEqualTo("1"));
    browser.screenshot("zone-violation");
  }

  @Test
  void thePageOfAFailedTestOpensAtTheCommandsEvenIfNoneFailed() {
    SasDisk disk = domain.addSasDisk("disk");
    ready(disk);
    Trace trace = domain.trace();
    host.read(disk, 1, 1).await();
    host.read(disk, 2, 1).await();
    DomainAccess.get().markAsOfFailure(trace);
    open(trace);

    assertThat(browser.text("#commands:not([hidden]) .command.chosen")).contains("at block 2");
  }

  /** Two reads of a disk with two paths, one of them bound to the path that is then pulled. */
  private Trace pullACableFor(Duration time) {
    Expander right = domain.addExpander("right", 2);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, right);
    domain.connect(right.phy(1), disk.phy(1));
    Cable left = ready(disk);
    host.read(disk.port(0), 0, 1).await();
    domain.settle();
    Trace trace = domain.trace();
    host.read(disk, 0, 16);
    host.read(disk.port(0), 1000, 16).onFailure(failure -> {});
    domain.runFor(Duration.ofNanos(5_000));
    left.unplug();
    domain.runFor(time);
    left.plug();
    domain.settle();
    return trace;
  }

  /** Cables a disk to the expander, and lets the host learn its size. */
  private Cable ready(Disk disk) {
    Cable slot = domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    domain.settle();
    return slot;
  }

  /** Such as {@code host → jbod → disk: OPEN}. */
  private List<String> arrows() {
    return List.of(
        browser.evaluate(Browser.all(".arrow") + ".map(arrow => arrow.ariaLabel)", String[].class));
  }

  private static Predicate<TraceEvent> text(String start) {
    return event -> event.text().startsWith(start);
  }

  private static TraceEvent first(Trace trace, Predicate<TraceEvent> condition) {
    return trace.events(condition).get(0);
  }
}
