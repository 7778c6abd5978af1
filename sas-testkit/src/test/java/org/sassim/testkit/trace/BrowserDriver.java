package org.sassim.testkit.trace;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A browser's process, and the few WebDriver commands that the viewer's tests need. */
abstract class BrowserDriver implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  /** A command's path over HTTP, and its name in Firefox's Marionette. */
  enum Request {
    NAVIGATE("/url", "Navigate"),
    EXECUTE("/execute/sync", "ExecuteScript"),
    ACT("/actions", "PerformActions"),
    RESIZE("/window/rect", "SetWindowRect"),
    SCREENSHOT("/screenshot", "TakeScreenshot");

    final String path;
    final String marionetteName;

    Request(String path, String marionetteName) {
      this.path = path;
      this.marionetteName = "WebDriver:" + marionetteName;
    }
  }

  final Path log;
  private final Process process;

  BrowserDriver(ProcessBuilder program, Path folder) throws IOException {
    log = folder.resolve("browser.log");
    process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  abstract void openSession() throws IOException, InterruptedException;

  abstract JsonElement send(Request request, Map<String, ?> parameters);

  /** What the page has complained of since the last call. */
  abstract List<String> complaints() throws IOException;

  /** The port on the loopback interface, once the program has announced it. */
  final int awaitPort(String announcement) throws IOException, InterruptedException {
    for (long waited = 0;
        waited < PATIENCE.toMillis() && !process.waitFor(50, TimeUnit.MILLISECONDS);
        waited += 50) {
      Matcher started = Pattern.compile(announcement + " (\\d+)\\D").matcher(Files.readString(log));
      if (started.find()) {
        return Integer.parseInt(started.group(1));
      }
    }
    throw new AssertionError("the browser did not start: " + Files.readString(log));
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
