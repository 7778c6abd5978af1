package org.sassim.testkit.trace;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;

/**
 * For tests of the viewer, which all share one browser: Chromium, or Firefox with {@code
 * -Dsas.test.browser=firefox}. Each fails if its page had an error or fetched anything.
 */
abstract class ViewerFixture {
  Browser browser;

  @RegisterExtension
  final BeforeEachCallback sharing =
      context -> {
        ExtensionContext.Store store =
            context.getRoot().getStore(ExtensionContext.Namespace.create(ViewerFixture.class));
        // JUnit closes what is in this store after the last test.
        if (store.get(browserName()) == null) {
          store.put(browserName(), Browser.start(browserName()));
        }
        browser = store.get(browserName(), Browser.class);
      };

  String browserName() {
    return System.getProperty("sas.test.browser", "chromium");
  }

  @AfterEach
  final void thePageHadNoErrorAndFetchedNothing() throws IOException {
    if (browser != null) {
      browser.assertThatNothingFailedOrWasFetched();
    }
  }

  final void open(Trace trace, TraceMark... marks) {
    browser.open(trace, List.of(marks), "");
  }

  final void openAt(Trace trace, TraceEvent event) {
    browser.open(trace, List.of(), "#" + trace.events().indexOf(event));
  }
}
