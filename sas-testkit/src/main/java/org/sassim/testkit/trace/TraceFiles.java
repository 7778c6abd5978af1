package org.sassim.testkit.trace;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;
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

  private interface Content {
    void writeTo(Writer out) throws IOException;
  }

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

  static UncheckedIOException cannotWrite(Path file, IOException cause) {
    return new UncheckedIOException("cannot write " + file + ": " + cause, cause);
  }

  @CanIgnoreReturnValue
  private static String extensionOf(Path file, String what, String... known) {
    String extension = Ascii.toLowerCase(MoreFiles.getFileExtension(file));
    checkArgument(
        List.of(known).contains(extension),
        "%s a file that ends in .%s, not to %s",
        what,
        String.join(" or .", known),
        file);
    return extension;
  }

  /** The old file stays until the new one is complete. */
  private static Path replace(Path file, Content content) {
    Path partial = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".part");
    try {
      MoreFiles.createParentDirectories(file);
      try {
        try (Writer out = open(partial)) {
          content.writeTo(out);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
      return file;
    } catch (IOException cause) {
      throw cannotWrite(file, cause);
    }
  }

  /** Unlike {@link Files#newBufferedWriter}, this survives half a surrogate pair in a name. */
  private static Writer open(Path file) throws IOException {
    return new BufferedWriter(
        new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8));
  }
}
