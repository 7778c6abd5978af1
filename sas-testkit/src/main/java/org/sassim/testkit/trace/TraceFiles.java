package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;
import static org.sassim.testkit.output.OutputFiles.cannotWrite;
import static org.sassim.testkit.output.OutputFiles.extensionOf;
import static org.sassim.testkit.output.OutputFiles.open;
import static org.sassim.testkit.output.OutputFiles.replace;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.sassim.domain.Domain;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;

/**
 * Writes traces and topologies. The file's extension chooses the format:
 *
 * <ul>
 *   <li>{@code .html}: a viewer that works offline
 *   <li>{@code .txt}: text, with the fields of each frame
 *   <li>{@code .jsonl}: JSON Lines
 *   <li>{@code .vcd}: waveforms for GTKWave
 *   <li>{@code .dot}: the topology alone, for Graphviz
 * </ul>
 *
 * <p>Missing folders are made, and a file that exists is replaced. A file that cannot be written
 * causes an {@link java.io.UncheckedIOException}.
 */
public final class TraceFiles {
  private static final ImmutableMap<String, LineFormat> LINE_FORMATS =
      ImmutableMap.of("txt", new AnalyzerText(), "jsonl", new JsonLines());

  private TraceFiles() {}

  /** Writes what a trace holds now, and returns the file. */
  @CanIgnoreReturnValue
  public static Path write(Trace trace, Path file) {
    return write(trace, file, List.of());
  }

  /** Writes what a trace holds now, with marks among its events, and returns the file. */
  @CanIgnoreReturnValue
  public static Path write(Trace trace, Path file, List<TraceMark> marks) {
    String extension =
        extensionOf(file, "a trace is written to", "html", "txt", "jsonl", "vcd", "dot");
    return replace(
        file,
        switch (extension) {
          case "html" ->
              out -> Viewer.write(trace, marks, MoreFiles.getNameWithoutExtension(file), out);
          case "vcd" -> out -> ValueChangeDump.write(trace, marks, out);
          case "dot" -> out -> DotGraph.write(trace.domain(), out);
          default -> out -> requireNonNull(LINE_FORMATS.get(extension)).write(trace, marks, out);
        });
  }

  /** Writes a domain's topology to a {@code .dot} file, and returns the file. */
  @CanIgnoreReturnValue
  public static Path write(Domain domain, Path file) {
    extensionOf(file, "a domain without a trace is written to", "dot");
    return replace(file, out -> DotGraph.write(domain, out));
  }

  /** Writes the events that pass a filter to a {@code .txt} or {@code .jsonl} file from now on. */
  public static TraceStream stream(Domain domain, Predicate<? super TraceEvent> filter, Path file) {
    String extension = extensionOf(file, "a trace is streamed to", "txt", "jsonl");
    try {
      MoreFiles.createParentDirectories(file);
      return new TraceStream(
          domain, filter, file, requireNonNull(LINE_FORMATS.get(extension)), open(file));
    } catch (IOException cause) {
      throw cannotWrite(file, cause);
    }
  }
}
