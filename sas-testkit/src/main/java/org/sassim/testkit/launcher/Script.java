package org.sassim.testkit.launcher;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.sassim.testkit.support.Encodings;

/**
 * The text of a script, however an editor saved it.
 *
 * @param name the file as the user wrote it
 * @param text without byte-order mark or shebang; every line ends in a line feed
 */
record Script(String name, String text) {
  private static final int MAX_MEBIBYTES = 16;

  static Script read(String file) throws ScriptException {
    try (var in = Files.newInputStream(Path.of(file))) {
      byte[] bytes = in.readNBytes(MAX_MEBIBYTES << 20);
      if (in.read() >= 0) {
        throw new ScriptException(
            file + ": too large for a script: over " + MAX_MEBIBYTES + " MiB");
      }
      return decode(file, bytes);
    } catch (NoSuchFileException e) {
      throw new ScriptException(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw new ScriptException(file + ": permission denied");
    } catch (IOException | InvalidPathException e) {
      throw new ScriptException(file + ": cannot read it: " + e.getMessage());
    }
  }

  static Script decode(String name, byte[] bytes) throws ScriptException {
    Charset charset = Encodings.detect(bytes);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(in, out, true).isError();
    String text =
        out.flip()
            .toString()
            .replaceAll("\r\n?", "\n")
            .replaceAll("(?m)^\uFEFF+", "") // Joined files have byte-order marks in the middle.
            .replaceFirst("^#!.*", "");
    if (malformed) {
      throw new ScriptException(
          "%s: byte 0x%02X is not valid %s. Save the file as UTF-8."
              .formatted(
                  new Script(name, text).place(text.length()), bytes[in.position()], charset));
    }
    return new Script(name, text.endsWith("\n") ? text : text + "\n");
  }

  /** The file and line of an offset, as compilers print them. */
  String place(int offset) {
    return name + ":" + (1 + text.chars().limit(offset).filter(c -> c == '\n').count());
  }

  /** The offset of the line after the one that holds {@code offset}. */
  int nextLine(int offset) {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end + 1;
  }

  /** A compiler's report: place, message, the line, and a caret under the offset. */
  String error(int offset, String message) {
    int at = Math.min(offset, text.length() - 1);
    int start = text.lastIndexOf('\n', at - 1) + 1;
    String indent = text.substring(start, at).replaceAll("[^\t]", " ");
    return place(at)
        + ": error: "
        + message
        + "\n"
        + text.substring(start, nextLine(at))
        + indent
        + "^";
  }
}
