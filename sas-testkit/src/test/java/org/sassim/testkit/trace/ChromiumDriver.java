package org.sassim.testkit.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.sassim.testkit.OutsideTools;

/** Headless Chromium behind chromedriver. */
final class ChromiumDriver extends BrowserDriver {
  private final HttpClient client =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Path folder;
  private String base;

  ChromiumDriver(Path folder) throws IOException {
    super(
        new ProcessBuilder(
            OutsideTools.require("chromedriver", "chromium-driver").toString(), "--port=0"),
        folder);
    this.folder = folder;
  }

  @Override
  void openSession() throws IOException, InterruptedException {
    Path chromium = OutsideTools.require("chromium", "chromium");
    base = "http://127.0.0.1:" + awaitPort("started successfully on port") + "/session";
    List<String> flags =
        Lists.newArrayList(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=" + folder.resolve("profile"));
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

  @Override
  JsonElement send(Request request, Map<String, ?> parameters) {
    return request == Request.SCREENSHOT
        ? exchange(to(request.path).GET())
        : post(request.path, parameters);
  }

  @Override
  List<String> complaints() {
    return Lists.transform(
        post("/se/log", Map.of("type", "browser")).getAsJsonArray().asList(),
        JsonElement::toString);
  }

  private JsonElement post(String path, Map<String, ?> body) {
    return exchange(to(path).POST(HttpRequest.BodyPublishers.ofString(new Gson().toJson(body))));
  }

  private HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(base + path)).timeout(PATIENCE);
  }

  private JsonElement exchange(HttpRequest.Builder request) {
    HttpResponse<String> response =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JsonParser.parseString(response.body()).getAsJsonObject().get("value");
  }
}
