package org.sassim.testkit.support;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.check.Finding;
import org.sassim.testkit.trace.TraceFiles;
import org.sassim.testkit.trace.TraceMark;

/** Keeps what followed each fault in a domain, and its last events, to explain a failure. */
public final class Recorder {
  /** How a note in the trace begins that says when a fault strikes or mends. */
  public static final String FAULT_PREFIX = "a fault ";

  private static final int EVENTS_KEPT = 20_000;
  private static final int LINES_FOR_A_FAULT = 24;
  private static final int LAST_LINES = 16;
  private static final int MOST_FAULTS = 8;

  /** The primitives that firmware hears of. */
  private static final ImmutableSet<Primitive.Family> NEWS =
      Sets.immutableEnumSet(
          Primitive.Family.BROADCAST,
          Primitive.Family.OPEN_REJECT,
          Primitive.Family.NAK,
          Primitive.Family.BREAK,
          Primitive.Family.HARD_RESET);

  private final Domain domain;
  private final Trace trace;

  /** What followed each time that a fault struck or mended. */
  private final List<Excerpt> aftermaths = new ArrayList<>();

  /** The events from the first fault on, which the last events may be too late to show. */
  private @Nullable Trace fromFault;

  private int eventsSinceFault;

  public Recorder(Domain domain) {
    this.domain = domain;
    trace = domain.trace().keepLast(EVENTS_KEPT);
    domain.watch(TraceFilter.ALL, this::see);
  }

  /**
   * Writes the trace to a file of this name, and returns the telling events and where the file is.
   */
  public String report(String name, List<Finding> findings) {
    Excerpt last = new Excerpt(Excerpt.Keep.LAST, LAST_LINES);
    trace.events(event -> event.kind() != TraceEvent.Kind.TRANSITION).forEach(last::add);
    StringBuilder report = new StringBuilder();
    if (!aftermaths.isEmpty()) {
      report.append("From the first fault on:\n");
      aftermaths.forEach(aftermath -> report.append(aftermath).append('\n'));
    }
    report
        .append("The last events:\n")
        .append(last)
        .append(write("The trace", trace, name, findings));
    if (fromFault != null && eventsSinceFault > EVENTS_KEPT) {
      report
          .append('\n')
          .append(write("Its part from the first fault on", fromFault, name + "-fault", List.of()));
    }
    return report.append('\n').toString();
  }

  private void see(TraceEvent event) {
    if (Detail.of(event, Detail.Fault.class).isPresent()
        && event.text().startsWith(FAULT_PREFIX)
        && aftermaths.size() < 2 * MOST_FAULTS) {
      aftermaths.add(new Excerpt(Excerpt.Keep.FIRST, LINES_FOR_A_FAULT));
      fromFault = fromFault == null ? domain.trace().keepLast(2 * EVENTS_KEPT) : fromFault;
    }
    if (fromFault != null && ++eventsSinceFault == EVENTS_KEPT) {
      fromFault.close();
    }
    if (fromFault != null && isTelling(event)) {
      aftermaths.get(aftermaths.size() - 1).add(event);
    }
  }

  /** Notes, links that come and go, and what the hosts say and hear, without their data. */
  private boolean isTelling(TraceEvent event) {
    return switch (event.kind()) {
      case TRANSITION -> false;
      case NOTE ->
          Detail.of(event, Detail.Progress.class)
              .map(progress -> progress.step() == Detail.Progress.Step.FAILED)
              .orElse(true);
      case LINK_UP, LINK_DOWN -> true;
      case TRANSMITTED, RECEIVED ->
          event.layer() == Layer.LINK
              && (event
                      .primitive()
                      .filter(primitive -> NEWS.contains(primitive.family()))
                      .isPresent()
                  || event.frame().filter(Recorder::isTelling).isPresent())
              && Truth.all(domain, Initiator.class).stream()
                  .anyMatch(host -> host.name().equals(event.device()));
    };
  }

  private static boolean isTelling(WireFrame frame) {
    return switch (frame.kind()) {
      case SSP, SMP, FIS ->
          !frame.isIntact() || !Ascii.toUpperCase(frame.name()).startsWith("DATA");
      default -> false;
    };
  }

  private static String write(String what, Trace trace, String name, List<Finding> findings) {
    Path folder = Path.of(System.getProperty("sas.traces", "target/sas-traces"));
    String stem = name.replaceAll("[^\\w.-]", "_");
    Path file = folder.resolve(stem + ".html").toAbsolutePath();
    List<TraceMark> marks = findings.stream().map(TraceMark::of).toList();
    DomainAccess.get().markAsOfFailure(trace);
    try {
      Files.createDirectories(folder);
      TraceFiles.write(trace, folder.resolve(stem + ".txt"), marks);
      TraceFiles.write(trace, file, marks);
      return what + " is in " + file + ", and as text beside it.";
    } catch (IOException | UncheckedIOException e) {
      // The failure that is being explained matters more.
      return what + " could not be written to " + file + ": " + e;
    }
  }
}
