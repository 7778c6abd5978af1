package org.sassim.testkit.support;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sassim.domain.Domain;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.check.Finding;
import org.sassim.testkit.trace.TraceFiles;
import org.sassim.testkit.trace.TraceMark;

/** Keeps the last events of a domain, to explain a failure. */
public final class Recorder {
  private static final int EVENTS_KEPT = 20_000;
  private static final int EVENTS_SHOWN = 20;

  private final Trace trace;

  public Recorder(Domain domain) {
    trace = domain.trace().keepLast(EVENTS_KEPT);
  }

  /** Writes the trace to a file of this name, and returns the last events and where the file is. */
  public String report(String name, List<Finding> findings) {
    List<TraceEvent> events = trace.events(event -> event.kind() != TraceEvent.Kind.TRANSITION);
    String last =
        events.stream()
            .skip(Math.max(0, events.size() - EVENTS_SHOWN))
            .map(event -> event + "\n")
            .collect(joining());
    return "The last events:\n" + last + write(name, findings) + "\n";
  }

  private String write(String name, List<Finding> findings) {
    Path folder = Path.of(System.getProperty("sas.traces", "target/sas-traces"));
    String stem = name.replaceAll("[^\\w.-]", "_");
    Path file = folder.resolve(stem + ".html").toAbsolutePath();
    List<TraceMark> marks = findings.stream().map(TraceMark::of).toList();
    try {
      Files.createDirectories(folder);
      TraceFiles.write(trace, folder.resolve(stem + ".txt"), marks);
      TraceFiles.write(trace, file, marks);
      return "The trace is in " + file + ", and as text beside it.";
    } catch (IOException | UncheckedIOException e) {
      // The failure that is being explained matters more.
      return "The trace could not be written to " + file + ": " + e;
    }
  }
}
