package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.trace.TraceEvent;

/** What readers expect of any page: its address, the keyboard, and panels that give way. */
class HabitsViewerTest extends ViewerFixture {
  private final Shelf shelf = new Shelf("disk");
  private final TraceEvent command = shelf.write();

  @Test
  void theAddressLeadsToAnEventWhateverHidesItOrSaysThatThereIsNone() {
    List<TraceEvent> events = shelf.trace.events();
    browser.open(shelf.trace, List.of(), "#" + events.size());
    assertThat(browser.text("#notice:not([hidden])"))
        .isEqualTo(
            "This trace has no event #%d. Its events are #0 to #%d.",
            events.size(), events.size() - 1);

    browser.type("#search", "ACK");
    TraceEvent transition = shelf.trace.events(event -> event.transition().isPresent()).get(100);
    browser.changeFragment("#" + events.indexOf(transition));
    assertThat(browser.text("#events .chosen")).contains(transition.place(), transition.text());
    assertThat(browser.texts("#notice:not([hidden])")).isEmpty();

    browser.changeFragment("#last");
    assertThat(browser.text("#notice:not([hidden])")).startsWith("This trace has no event #last.");
    assertThat(browser.text("#details h3")).isEqualTo(transition.text());
  }

  @Test
  void theKeyboardReachesFindingsAndDevicesAndScrollsThePanelInFocus() {
    TraceEvent first = shelf.trace.events(event -> event.frame().isPresent()).get(0);
    open(shelf.trace, TraceMark.at(first, "early"), TraceMark.at(command, "late"));

    browser.type("#findings-tab", Browser.ENTER + Browser.DOWN + Browser.TAB + Browser.TAB);
    assertThat(browser.text(":focus-visible")).endsWith("late");
    assertThat(
            browser.evaluate("getComputedStyle(document.activeElement).outlineStyle").getAsString())
        .isEqualTo("solid");
    browser.press(Browser.ENTER);
    assertThat(browser.text("#details h3")).startsWith("COMMAND");

    browser.type("#details", Browser.DOWN);
    browser.await("byId('details').scrollTop > 0");
    browser.type("#timeline", "+");
    String view = browser.evaluate("byId('timeline').ariaLabel").getAsString();
    browser.press(Browser.RIGHT);
    browser.await("byId('timeline').ariaLabel !== '" + view + "'");
    assertThat(browser.text("#details")).as("the choice stays").contains("late");

    browser.type("#topology", Browser.TAB + Browser.TAB + Browser.ENTER);
    assertThat(browser.text(".device.chosen:focus-visible .name")).isEqualTo("jbod");
    browser.type("#events", Browser.END);
    assertThat(browser.texts("#events .row")).allMatch(row -> row.contains("jbod"));
    assertThat(browser.texts("#events .row.chosen:last-child")).hasSize(1);
  }

  @Test
  void panelsAreResizedAndEnlarged() {
    openAt(shelf.trace, command);
    int lists = widthOf("lists-panel");
    int ladder = widthOf("ladder-panel");
    assertThat(browser.cut("#legend > *, .bar button, .bar h2")).isEmpty();

    int[] grip = browser.middleOf("#lower > .divider");
    browser.drag(grip[0], grip[1], grip[0] - 100, grip[1]);
    assertThat(widthOf("lists-panel")).isCloseTo(lists - 100, within(2));
    assertThat(widthOf("ladder-panel")).isCloseTo(ladder + 100, within(2));
    browser.type("#lower > .divider", Browser.RIGHT);
    assertThat(widthOf("lists-panel")).isBetween(lists - 90, lists - 50);

    browser.click("#details-panel .enlarge");
    assertThat(widthOf("details")).isGreaterThan(1_200);
    browser.press(Browser.ESCAPE);
    assertThat(widthOf("details")).isLessThan(400);
  }

  private int widthOf(String id) {
    return browser.evaluate("byId('" + id + "').offsetWidth").getAsInt();
  }
}
