package org.sassim.testkit.trace;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** A line for each event, and under a frame its fields. */
final class AnalyzerText implements LineFormat {
  private static final String INDENT = " ".repeat(36);
  private static final int WIDTH = 120;

  @Override
  public void write(TraceEvent event, Story.Role role, Writer out) throws IOException {
    out.write(event + partOf(event, role) + "\n");
    StringBuilder line = new StringBuilder();
    for (WireFrame.Field field : event.frame().map(WireFrame::fields).orElse(List.of())) {
      String text = Wording.oneLine(field);
      if (!line.isEmpty() && line.length() + text.length() + 2 > WIDTH) {
        out.append(line).append('\n');
        line.setLength(0);
      }
      line.append(line.isEmpty() ? INDENT : ", ").append(text);
    }
    if (!line.isEmpty()) {
      out.append(line).append('\n');
    }
  }

  @Override
  public void write(TraceMark mark, Writer out) throws IOException {
    String line =
        String.format("%14s  %-14s !! %s", Wording.time(mark.time()), Place.of(mark), mark.text());
    out.write(Wording.oneLine(line) + "\n");
  }

  @Override
  public void writeGap(long dropped, Writer out) throws IOException {
    out.write("(" + dropped + " earlier events were dropped)\n");
  }

  /** Such as {@code [#310, connection 4, command 7 of request 6]}. */
  private static String partOf(TraceEvent event, Story.Role role) {
    StringJoiner parts = new StringJoiner(", ", "  [", "]").setEmptyValue("");
    if (event.transmission() != 0) {
      parts.add("#" + event.transmission());
    }
    if (role.connection() != null) {
      parts.add("connection " + role.connection().number);
    }
    role.meaning().commands().forEach(command -> parts.add(command.toString()));
    return parts.toString();
  }
}
