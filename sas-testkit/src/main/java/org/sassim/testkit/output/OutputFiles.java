package org.sassim.testkit.output;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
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

/** Writes the files that users ask for. */
public final class OutputFiles {
  /** What goes into a file. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private OutputFiles() {}

  public static UncheckedIOException cannotWrite(Path file, IOException cause) {
    return new UncheckedIOException("cannot write " + file + ": " + cause, cause);
  }

  /** The extension in lower case, which must be a known one. */
  @CanIgnoreReturnValue
  public static String extensionOf(Path file, String what, String... known) {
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
  public static Path replace(Path file, Content content) {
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
  public static Writer open(Path file) throws IOException {
    return new BufferedWriter(
        new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8));
  }
}
