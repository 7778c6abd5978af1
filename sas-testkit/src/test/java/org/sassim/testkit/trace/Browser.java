package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.sassim.domain.Trace;
import org.sassim.testkit.trace.BrowserDriver.Request;

/** A headless browser whose page is 1280 by 720, used as a reader would use it. */
final class Browser implements AutoCloseable {
  static final String TAB = "\uE004";
  static final String ENTER = "\uE007";
  static final String ESCAPE = "\uE00C";
  static final String END = "\uE010";
  static final String RIGHT = "\uE014";
  static final String DOWN = "\uE015";

  private static final int WIDTH = 1280;
  private static final int HEIGHT = 720;

  private final Path folder;
  private final BrowserDriver driver;
  private int pages;
  private Path page;

  private Browser(Path folder, BrowserDriver driver) {
    this.folder = folder;
    this.driver = driver;
  }

  /** Starts "chromium" or "firefox". */
  static Browser start(String name) throws IOException, InterruptedException {
    assertThat(name).isIn("chromium", "firefox");
    Path folder =
        Files.createTempDirectory(
            Files.createDirectories(Path.of("target").toAbsolutePath()), name);
    BrowserDriver driver =
        name.equals("firefox") ? new FirefoxDriver(folder) : new ChromiumDriver(folder);
    try {
      driver.openSession();
      driver.send(Request.NAVIGATE, Map.of("url", "about:blank"));
      Browser browser = new Browser(folder, driver);
      browser.resize(WIDTH, HEIGHT);
      return browser;
    } catch (IOException | InterruptedException | RuntimeException | AssertionError failure) {
      driver.close();
      throw failure;
    }
  }

  /** Writes a trace's page, and opens it at a fragment such as "#12", or "". */
  void open(Trace trace, List<TraceMark> marks, String fragment) {
    page = TraceFiles.write(trace, folder.resolve("page" + pages++).resolve("run.html"), marks);
    driver.send(Request.NAVIGATE, Map.of("url", page.toUri() + fragment));
    // On a busy machine Firefox may answer while it still shows the page before.
    Map<String, ?> isOpen =
        Map.of(
            "script",
            "return document.readyState === 'complete' && location.href.includes(arguments[0])",
            "args",
            List.of("/" + page.getParent().getFileName() + "/"));
    for (int tries = 0; !driver.send(Request.EXECUTE, isOpen).toString().equals("true"); tries++) {
      assertThat(tries).as("looks until %s is open", page).isLessThan(10_000);
    }
  }

  /** Changes the end of the open page's address, and waits until the page has heard of it. */
  void changeFragment(String fragment) {
    evaluate(
        "{ window.heard = false; addEventListener('hashchange', () => (heard = true), { once: true }); }");
    driver.send(Request.NAVIGATE, Map.of("url", page.toUri() + fragment));
    await("heard");
  }

  void resize(int width, int height) {
    driver.send(Request.RESIZE, Map.of("width", width, "height", height));
    int[] frame = evaluate("[outerWidth - innerWidth, outerHeight - innerHeight]", int[].class);
    driver.send(Request.RESIZE, Map.of("width", width + frame[0], "height", height + frame[1]));
  }

  /** Scrolls to the first element that a CSS selector finds, and clicks it as a mouse would. */
  void click(String selector) {
    int[] point = middleOf(selector);
    clickAt(point[0], point[1]);
  }

  /** Scrolls to an element, and returns its middle, which nothing may cover. */
  int[] middleOf(String selector) {
    String script =
        """
      { const element = %s[0];
        const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);
        const isHit = () => element.contains(document.elementFromPoint(...middle(element.getBoundingClientRect())));
        if (!isHit()) element.scrollIntoView({ block: "center" });
        return isHit() ? middle(element.getBoundingClientRect()) : null; }
      """;
    int[] point = evaluate(script.formatted(all(selector)), int[].class);
    assertThat(point).as("%s is in view", selector).isNotNull();
    return point;
  }

  void type(String selector, String keys) {
    evaluate(all(selector) + "[0].focus()");
    press(keys);
  }

  /** Presses keys, one after the other, wherever the focus is. */
  void press(String keys) {
    List<Map<String, ?>> actions = new ArrayList<>();
    for (int at = 0; at < keys.length(); at++) {
      actions.add(Map.of("type", "keyDown", "value", keys.substring(at, at + 1)));
      actions.add(Map.of("type", "keyUp", "value", keys.substring(at, at + 1)));
    }
    act("key", actions);
  }

  void clickAt(int x, int y) {
    drag(x, y, x, y);
  }

  void drag(int x, int y, int toX, int toY) {
    act(
        "pointer",
        List.of(
            Map.of("type", "pointerMove", "x", x, "y", y, "duration", 0),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerMove", "x", toX, "y", toY, "duration", 0),
            Map.of("type", "pointerUp", "button", 0)));
  }

  void turnWheel(int x, int y, int pixels) {
    act("wheel", List.of(Map.of("type", "scroll", "x", x, "y", y, "deltaX", 0, "deltaY", pixels)));
  }

  /** The text of every element that a CSS selector finds. */
  List<String> texts(String selector) {
    return List.of(evaluate(all(selector) + ".map(each => each.textContent)", String[].class));
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  /** The texts of the elements that lie outside their panel or the page, in whole or in part. */
  List<String> hidden(String selector) {
    return textsWhere(selector, "isOutside(['left', 'top'], ['right', 'bottom'])");
  }

  /** The texts of the elements that are too wide for their box, their panel or the page. */
  List<String> cut(String selector) {
    return textsWhere(
        selector,
        "(each instanceof HTMLElement && each.scrollWidth > each.clientWidth + 1) || isOutside(['left'], ['right'])");
  }

  private List<String> textsWhere(String selector, String condition) {
    assertThat(texts(selector)).as(selector).isNotEmpty();
    String script =
        """
      %s.filter((each) => {
        const [own, around] = [each, each.closest(".scroll, .fill, section, body")].map((it) => it.getBoundingClientRect());
        const isOutside = (lows, highs) => own.width > 0 &&
          (lows.some((side) => own[side] < around[side] - 1) || highs.some((side) => own[side] > around[side] + 1));
        return %s;
      }).map((each) => each.textContent)
      """;
    return List.of(evaluate(script.formatted(all(selector), condition), String[].class));
  }

  /** Waits for what a browser does over several pictures, such as scrolling. */
  void await(String condition) {
    for (int pictures = 0; !evaluate(condition).getAsBoolean(); pictures++) {
      assertThat(pictures).as("pictures until %s", condition).isLessThan(200);
    }
  }

  /** The page's expression for the array of all that a CSS selector finds. */
  static String all(String selector) {
    return "[...document.querySelectorAll(" + new Gson().toJson(selector) + ")]";
  }

  /** The value of an expression or a block, once the page has drawn what it was asked to. */
  JsonElement evaluate(String expression) {
    // Firefox keeps a driver's scripts from the page's constants, so this runs as the page's own.
    String script =
        """
        return new Promise(requestAnimationFrame).then(() => {
          const script = document.createElement("script");
          script.textContent = `try { document.currentScript.dataset.value = JSON.stringify((() => ${arguments[0]})() ?? null); }
            catch (failure) { document.currentScript.dataset.failure = failure; }`;
          document.documentElement.append(script);
          script.remove();
          if (!script.dataset.value) throw new Error(script.dataset.failure ?? "bad syntax");
          return script.dataset.value;
        });
        """;
    return JsonParser.parseString(
        driver
            .send(Request.EXECUTE, Map.of("script", script, "args", List.of(expression)))
            .getAsString());
  }

  <T> T evaluate(String expression, Class<T> type) {
    return new Gson().fromJson(evaluate(expression), type);
  }

  void assertThatNothingFailedOrWasFetched() throws IOException {
    assertThat(evaluate("performance.getEntriesByType('resource').length").getAsInt()).isZero();
    assertThat(driver.complaints()).isEmpty();
  }

  /** Writes target/viewer/NAME.png. */
  void screenshot(String name) throws IOException {
    Path file = Path.of("target", "viewer", name + ".png");
    MoreFiles.createParentDirectories(file);
    evaluate("null");
    Files.write(
        file,
        Base64.getDecoder()
            .decode(driver.send(Request.SCREENSHOT, Map.of("full", false)).getAsString()));
  }

  @Override
  public void close() {
    driver.close();
    try {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException stillWritten) {
      // A dying process may add a file. What is left goes with the rest of target.
    }
  }

  private void act(String device, List<Map<String, ?>> actions) {
    driver.send(
        Request.ACT,
        Map.of("actions", List.of(Map.of("type", device, "id", device, "actions", actions))));
  }
}
