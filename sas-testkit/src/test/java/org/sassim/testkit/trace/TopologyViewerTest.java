package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.LinkRate;
import org.sassim.phy.trace.TraceEvent;

/** The viewer's topology, at the sizes and with the names of real domains. */
class TopologyViewerTest extends ViewerFixture {
  private static final String BOXES = ".device, .fold";

  private final Domain domain = Domain.create();
  private final List<SasDisk> disks = new ArrayList<>();

  @Test
  void manyShelvesFitFoldZoomAndFollowTheChosenEvent() throws IOException {
    Initiator host = domain.addInitiator("host", 1);
    Expander top = domain.addExpander("top", 7);
    domain.connect(host, top);
    for (int shelf = 0; shelf < 6; shelf++) {
      addShelf(top, "shelf" + shelf, shelf == 0 ? 24 : 4);
    }
    domain.powerOn();
    domain.settle();
    Trace trace = domain.trace(TraceFilter.WIRE);
    host.read(disks.get(7), 0, 1).await();
    host.read(disks.get(43), 0, 1).await();
    open(trace);

    browser.screenshot("shelves");
    assertThat(browser.texts("#topology .name"))
        .containsExactly("host", "top", "shelf0", "disk7", "23 disks", "5 expanders");
    assertThat(browser.hidden(BOXES)).isEmpty();
    assertThat(browser.texts(".bundle.used")).hasSize(3);

    browser.click(".fold");
    assertThat(browser.texts("#topology .name")).contains("disk0", "disk23");
    assertThat(browser.hidden(BOXES)).as("what is unfolded is large enough to read").isNotEmpty();
    browser.click("#topology-fit");
    assertThat(browser.hidden(BOXES)).isEmpty();
    browser.click("#topology-fold");

    int[] point = browser.middleOf("#topology .device");
    browser.turnWheel(point[0], point[1], -400);
    assertThat(browser.hidden(BOXES)).anyMatch(box -> box.startsWith("disk7"));
    browser.type("#search", "at:disk43 command" + Browser.ENTER);
    assertThat(browser.text(".here .name")).isEqualTo("disk43");
    assertThat(browser.hidden(".here")).isEmpty();
    assertThat(browser.hidden(BOXES)).as("the zoom stays").anyMatch(box -> box.startsWith("host"));
  }

  @Test
  void theWiringIsThatOfTheChosenMoment() {
    Initiator host = domain.addInitiator("host", 1);
    SasDisk old = domain.addSasDisk("old");
    SasDisk spare = domain.addSasDisk("spare", options -> options.maxRate(LinkRate.G2));
    Cable cable = domain.connect(host, old);
    domain.powerOn();
    domain.settle();
    Trace trace = domain.trace();
    host.read(old, 0, 1).await();
    domain.settle();
    cable.unplug();
    domain.settle();
    cable.remove();
    domain.connect(host, spare);
    domain.settle();
    host.read(spare, 0, 1).await();
    open(trace);

    goTo(trace, event -> event.device().equals("old") && event.frame().isPresent());
    assertThat(browser.texts(".bundle title")).containsExactly("host phy 0 to old phy 0, 6 Gbps");
    assertThat(browser.texts(".detached .name")).containsExactly("spare");
    goTo(trace, event -> event.kind() == TraceEvent.Kind.LINK_DOWN);
    assertThat(browser.texts(".bundle.down text")).containsExactly("unplugged");
    goTo(trace, event -> event.device().equals("spare") && event.text().startsWith("COMMAND"));
    assertThat(browser.texts(".bundle.used title"))
        .containsExactly("host phy 0 to spare phy 0, 3 Gbps");
    assertThat(browser.texts(".detached .name")).containsExactly("old");
  }

  @Test
  void similarNamesStayDistinctAtAnyLength() {
    List<String> names =
        List.of(
            "controller-a",
            "controller-b",
            "enclosure-21-slot29",
            "enclosure-22-slot29",
            "the-left-hand-primary-rack-of-the-test-laboratory",
            "the-left-hand-standby-rack-of-the-test-laboratory",
            "0000000000000000000000001000000000000000000000000",
            "0000000000000000000000002000000000000000000000000");
    names.forEach(domain::addSasDisk);
    open(domain.trace());

    assertThat(browser.texts("#topology .name"))
        .hasSameSizeAs(names)
        .doesNotHaveDuplicates()
        .contains("controller-a", "enclosure-22-slot29");
    assertThat(browser.hidden(BOXES)).isEmpty();
    String script =
        "[4, 6, 9, 12, 20].map((length) => [...devices.keys()].map((name) => shortName(name, length)))";
    String[][] byLength = browser.evaluate(script, String[][].class);
    for (String[] shortNames : byLength) {
      assertThat(shortNames).doesNotHaveDuplicates();
    }
    assertThat(byLength[2]).allMatch(name -> name.length() <= 9);
  }

  @Test
  void longNamesAreWholeInEachList() {
    Initiator host = domain.addInitiator("controller-a", 1);
    SasDisk disk = domain.addSasDisk("enclosure-2-slot01");
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    Trace trace = domain.trace();
    host.read(disk, 1_000, 16).await();
    open(trace);

    assertThat(browser.texts("#events .place"))
        .contains("controller-a phy 0", "enclosure-2-slot01 phy 0");
    assertThat(browser.cut("#events .place, .arrow .label")).isEmpty();
    browser.click("#commands-tab");
    assertThat(browser.texts(".route")).containsExactly("controller-a → enclosure-2-slot01");
    assertThat(browser.cut(".ending")).isEmpty();
  }

  private void addShelf(Expander parent, String name, int slots) {
    Expander shelf = domain.addExpander(name, slots + 1);
    domain.connect(parent, shelf);
    for (int slot = 0; slot < slots; slot++) {
      SasDisk disk = domain.addSasDisk("disk" + disks.size());
      domain.connect(shelf, disk);
      disks.add(disk);
    }
  }

  private void goTo(Trace trace, Predicate<TraceEvent> wanted) {
    browser.changeFragment("#" + trace.events().indexOf(trace.events(wanted).get(0)));
  }
}
