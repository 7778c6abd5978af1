package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;

/** The viewer's search, and how it shows what it found. */
class SearchViewerTest extends ViewerFixture {
  @Test
  void termsAreWholeWordsPhrasesAndFields() {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 2);
    SasDisk disk4 = domain.addSasDisk("disk4");
    SasDisk disk40 = domain.addSasDisk("disk40");
    domain.connect(host, disk4);
    domain.connect(host, disk40);
    domain.powerOn();
    domain.settle();
    host.read(disk4, 0, 1).await();
    Trace trace = domain.trace(TraceFilter.WIRE.and(event -> event.frame().isPresent()));
    for (int nth = 0; nth < 64; nth++) {
      host.read(nth < 60 ? disk4 : disk40, nth, 1);
    }
    domain.settle();
    open(trace);

    // For each disk COMMAND, DATA and RESPONSE, at both ends; not tag 60, block 6 or 6 Gbps.
    assertThat(found("tag 6")).hasSize(12).allMatch(row -> row.contains(" tag 6:"));
    assertThat(found("transfer_tag:0x6")).isEqualTo(found("tag 6"));
    assertThat(found("\"initiator port transfer tag\"=6")).isEqualTo(found("tag 6"));
    assertThat(found("tag 6 -response at:disk4 is:data"))
        .singleElement()
        .asString()
        .startsWith("disk4 phy 0 DATA");
    assertThat(found("command disk4")).isNotEmpty().noneMatch(row -> row.startsWith("disk40"));
    assertThat(found("command disk4*")).anyMatch(row -> row.startsWith("disk40"));
    assertThat(found("\"1 block at 6\"")).hasSize(2);
    assertThat(found("\"block 1 at 6\"")).isEmpty();
    assertThat(found("tag 6 respon")).as("a word that is still being typed").hasSize(4);
    assertThat(found("tag 6 \"")).hasSize(12);
    assertThat(found("( [ \\\\ *: =")).isEmpty();

    browser.click("#commands-tab");
    browser.type("#search", "tag 6 at:disk4");
    assertThat(browser.texts("#commands .route")).singleElement().asString().endsWith("disk4");
  }

  @Test
  void aMatchInALongListIsShownUnderItsPhy() throws IOException {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod = domain.addExpander("jbod", 24);
    domain.connect(host, jbod);
    SasDisk needle = domain.addSasDisk("needle");
    domain.connect(jbod.phy(20), needle.phy(0));
    Trace trace = domain.trace(TraceFilter.WIRE.at(host));
    domain.powerOn();
    domain.settle();
    open(trace);

    browser.type("#search", "list needle" + Browser.ENTER);

    browser.screenshot("search");
    assertThat(browser.text("#events .chosen .chip")).isEqualTo("phy 20: needle");
    assertThat(browser.texts("#details summary")).contains("phy 0 host · G3", "phy 1 no device");
    assertThat(browser.texts("#details [open] summary")).containsExactly("phy 20 needle · G3");
    assertThat(browser.texts("#details [open] .found mark")).containsExactly("needle");
    assertThat(browser.hidden("#details .found")).isEmpty();
    assertThat(browser.cut("#details td, #legend > *")).isEmpty();
    assertThat(String.join("", browser.texts("#bytes .lit")))
        .isEqualTo(needle.port(0).sasAddress().toString());
  }

  /** The place and the text of all that a query finds, of which the list would show only a page. */
  private List<String> found(String query) {
    String script =
        "{ search(%s); return events.filter(choice.search.matches).map((event) => event.place + ' ' + event.text); }";
    return List.of(browser.evaluate(script.formatted(new Gson().toJson(query)), String[].class));
  }
}
