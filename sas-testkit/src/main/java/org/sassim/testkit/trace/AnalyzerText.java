package org.sassim.testkit.trace;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** A line for each event, and under a frame its fields. */
final class AnalyzerText implements LineFormat {
  private static final String INDENT = " ".repeat(36);
  private static final int WIDTH = 120;

  @Override
  public void write(TraceEvent event, Writer out) throws IOException {
    out.write(event + "\n");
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
}
