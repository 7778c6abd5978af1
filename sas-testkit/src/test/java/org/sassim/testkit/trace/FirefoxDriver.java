package org.sassim.testkit.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closeables;
import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.sassim.testkit.OutsideTools;

/** Headless Firefox, offline, through its own Marionette: Debian has no geckodriver. */
final class FirefoxDriver extends BrowserDriver {
  private static final String PREFERENCES =
      """
      user_pref("marionette.port", 0);
      user_pref("network.dns.disabled", true);
      user_pref("network.trr.mode", 5);
      user_pref("network.proxy.type", 0);
      user_pref("network.captive-portal-service.enabled", false);
      user_pref("network.connectivity-service.enabled", false);
      user_pref("datareporting.policy.dataSubmissionEnabled", false);
      user_pref("browser.newtabpage.enabled", false);
      user_pref("browser.startup.page", 0);
      user_pref("dom.ipc.processPrelaunch.enabled", false);
      user_pref("devtools.console.stdout.content", true);
      """;

  private Socket socket;
  private int requests;
  private int complaintsTold;

  FirefoxDriver(Path folder) throws IOException {
    super(program(folder), folder);
  }

  private static ProcessBuilder program(Path folder) throws IOException {
    Path firefox = OutsideTools.require("firefox-esr", "firefox-esr");
    Files.writeString(folder.resolve("user.js"), PREFERENCES);
    ProcessBuilder program =
        new ProcessBuilder(
            firefox.toString(),
            "--headless",
            "--offline",
            "--marionette",
            "--no-remote",
            "--profile",
            folder.toString());
    program.environment().put("HOME", folder.toString());
    return program;
  }

  @Override
  void openSession() throws IOException, InterruptedException {
    socket = new Socket(InetAddress.getLoopbackAddress(), awaitPort("Listening on port"));
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    assertThat(receive().toString()).contains("marionetteProtocol");
    exchange("WebDriver:NewSession", Map.of());
  }

  @Override
  JsonElement send(Request request, Map<String, ?> parameters) {
    try {
      return exchange(request.marionetteName, parameters).getAsJsonObject().get("value");
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  @Override
  List<String> complaints() throws IOException {
    List<String> all =
        Files.readAllLines(log).stream()
            .filter(line -> line.startsWith("JavaScript error: file:"))
            .toList();
    List<String> news = all.subList(complaintsTold, all.size());
    complaintsTold = all.size();
    return news;
  }

  @Override
  public void close() {
    super.close();
    try {
      Closeables.close(socket, /* swallowIOException= */ false);
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  /** A command is [0, number, name, parameters], and its answer [1, number, error, result]. */
  private JsonElement exchange(String name, Map<String, ?> parameters) throws IOException {
    String command = new Gson().toJson(List.of(0, ++requests, name, parameters));
    socket
        .getOutputStream()
        .write((command.getBytes(UTF_8).length + ":" + command).getBytes(UTF_8));
    JsonArray answer = receive().getAsJsonArray();
    assertThat(answer.get(2).isJsonNull()).as("%s: %s", name, answer.get(2)).isTrue();
    return answer.get(3);
  }

  /** A message is its length in decimal, a colon and JSON. */
  private JsonElement receive() throws IOException {
    InputStream in = socket.getInputStream();
    int length = 0;
    for (int digit = in.read(); digit != ':'; digit = in.read()) {
      assertThat(digit).as("Firefox answers").isNotNegative();
      length = length * 10 + digit - '0';
    }
    return JsonParser.parseString(new String(in.readNBytes(length), UTF_8));
  }
}
