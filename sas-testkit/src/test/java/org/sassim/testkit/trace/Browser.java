package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sassim.testkit.OutsideTools;

/** Headless Chromium, driven through the few WebDriver commands that the viewer's tests need. */
final class Browser implements AutoCloseable {
  static final String ENTER = "\uE007";

  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final String ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final HttpClient client =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Process driver;
  private String base;

  private Browser(Process driver) {
    this.driver = driver;
  }

  static Browser start(Path scratch) throws IOException, InterruptedException {
    Path chromium = OutsideTools.require("chromium", "chromium");
    Path chromedriver = OutsideTools.require("chromedriver", "chromium-driver");
    Path log = scratch.resolve("chromedriver.log");
    Browser browser =
        new Browser(
            new ProcessBuilder(chromedriver.toString(), "--port=0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
    try {
      browser.base = "http://127.0.0.1:" + browser.awaitPort(log) + "/session";
      browser.openSession(chromium, scratch);
      return browser;
    } catch (IOException | InterruptedException | RuntimeException | AssertionError failure) {
      browser.endProcesses();
      throw failure;
    }
  }

  void open(Path file, String fragment) {
    post("/url", Map.of("url", "about:blank"));
    post("/url", Map.of("url", file.toUri() + fragment));
  }

  /** Clicks the first element that a CSS selector finds, as a mouse would. */
  void click(String selector) {
    post("/element/" + find(selector) + "/click", Map.of());
  }

  void type(String selector, String keys) {
    post("/element/" + find(selector) + "/value", Map.of("text", keys));
  }

  void clickAt(int x, int y) {
    drag(x, y, x, y);
  }

  void drag(int x, int y, int toX, int toY) {
    act(
        "pointer",
        List.of(
            Map.of("type", "pointerMove", "x", x, "y", y),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerMove", "x", toX, "y", toY),
            Map.of("type", "pointerUp", "button", 0)));
  }

  void turnWheel(int x, int y, int pixels) {
    act("wheel", List.of(Map.of("type", "scroll", "x", x, "y", y, "deltaX", 0, "deltaY", pixels)));
  }

  /** The text of every element that a CSS selector finds. */
  List<String> texts(String selector) {
    String all = "[...document.querySelectorAll(" + new Gson().toJson(selector) + ")]";
    return evaluate(all + ".map(each => each.textContent)").getAsJsonArray().asList().stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  /** The value of an expression, once the page has drawn what it was asked to. */
  JsonElement evaluate(String expression) {
    String script = "return new Promise(requestAnimationFrame).then(() => " + expression + ")";
    return post("/execute/sync", Map.of("script", script, "args", List.of()));
  }

  /** What the page has complained of since the last call, refused requests included. */
  List<JsonElement> complaints() {
    return post("/se/log", Map.of("type", "browser")).getAsJsonArray().asList();
  }

  void screenshot(Path file) throws IOException {
    MoreFiles.createParentDirectories(file);
    Files.write(file, Base64.getDecoder().decode(send(request("/screenshot").GET()).getAsString()));
  }

  @Override
  public void close() {
    try {
      send(request("").DELETE());
    } finally {
      endProcesses();
    }
  }

  private void endProcesses() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }

  private String awaitPort(Path log) throws IOException, InterruptedException {
    for (long waited = 0;
        waited < PATIENCE.toMillis() && !driver.waitFor(50, TimeUnit.MILLISECONDS);
        waited += 50) {
      Matcher started = STARTED.matcher(Files.readString(log));
      if (started.find()) {
        return started.group(1);
      }
    }
    throw new AssertionError("chromedriver did not start: " + Files.readString(log));
  }

  private void openSession(Path chromium, Path scratch) {
    List<String> flags =
        Lists.newArrayList(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1440,1040",
            "--user-data-dir=" + scratch.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // Chromium refuses to start as root with its sandbox.
    }
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "WARNING"));
    JsonElement session = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
    base += "/" + session.getAsJsonObject().get("sessionId").getAsString();
  }

  private void act(String device, List<Map<String, ?>> actions) {
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", device, "id", device, "actions", actions))));
  }

  private String find(String selector) {
    JsonElement found = post("/element", Map.of("using", "css selector", "value", selector));
    return found.getAsJsonObject().get(ELEMENT).getAsString();
  }

  private JsonElement post(String path, Map<String, ?> body) {
    return send(request(path).POST(HttpRequest.BodyPublishers.ofString(new Gson().toJson(body))));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(base + path)).timeout(PATIENCE);
  }

  private JsonElement send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JsonParser.parseString(response.body()).getAsJsonObject().get("value");
  }
}
