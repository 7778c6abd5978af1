package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** One walk through the page in Firefox. {@link ViewerFixture} tells how to run all tests there. */
class FirefoxViewerTest extends ViewerFixture {
  @Override
  String browserName() {
    return "firefox";
  }

  @Test
  void everyPanelAnswers() throws IOException {
    Shelf shelf = new Shelf("disk");
    shelf.write();
    open(shelf.trace);

    browser.type("#search", "\"write (10)\" at:jbod" + Browser.ENTER);
    browser.click("#zoom-selection");
    browser.screenshot("firefox");
    assertThat(browser.texts("#events .row")).hasSize(2);
    assertThat(browser.texts("#details .found")).containsExactly("OPERATION CODEWRITE (10)");
    assertThat(browser.hidden(".device, #details .found")).isEmpty();
    assertThat(browser.text(".arrow.chosen")).contains("WRITE (10)");

    browser.click(".device");
    assertThat(browser.text("#only-device")).isEqualTo("at host ×");
    browser.click(".arrow");
    assertThat(browser.text("#details h3")).startsWith("OPEN");
  }
}
