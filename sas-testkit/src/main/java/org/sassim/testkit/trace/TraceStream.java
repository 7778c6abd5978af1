package org.sassim.testkit.trace;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.sassim.domain.Domain;
import org.sassim.domain.Watch;
import org.sassim.domain.access.WiringLog;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.output.OutputFiles;

/** A file to which each event of a domain is written as soon as it is over, until it is closed. */
public final class TraceStream implements AutoCloseable {
  private final Path file;
  private final LineFormat format;
  private final Writer out;
  private final WiringLog wiring;
  private final Story story;
  private final Watch watch;

  TraceStream(
      Domain domain,
      Predicate<? super TraceEvent> filter,
      Path file,
      LineFormat format,
      Writer out) {
    this.file = file;
    this.format = format;
    this.out = out;
    this.wiring = WiringLog.following(domain, domain::now);
    this.story = new Story(new Wiring(wiring));
    this.watch = domain.watch(filter, this::write);
  }

  /** Stops writing, and closes the file. */
  @Override
  public void close() {
    watch.close();
    wiring.close();
    try {
      out.close();
    } catch (IOException cause) {
      throw OutputFiles.cannotWrite(file, cause);
    }
  }

  @Override
  public String toString() {
    return "a trace streamed to " + file;
  }

  private void write(TraceEvent event) {
    try {
      format.write(event, story.follow(event), out);
      // So that the file is complete if the run never ends, or nobody closes this.
      out.flush();
    } catch (IOException cause) {
      watch.close();
      wiring.close();
      throw OutputFiles.cannotWrite(file, cause);
    }
  }
}
