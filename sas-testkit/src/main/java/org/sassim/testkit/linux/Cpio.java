package org.sassim.testkit.linux;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An archive in the "newc" format of an initramfs. The same files give the same bytes. */
final class Cpio {
  private static final int FOLDER = 0040755;
  private static final int PROGRAM = 0100755;
  private static final int LINK = 0120777;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Set<String> names = new LinkedHashSet<>();

  /** Adds a file that may be run, at an absolute path. Of two with one path, the first stays. */
  void addFile(String path, byte[] content) {
    add(path, PROGRAM, content);
  }

  void addFile(String path, Path file) throws IOException {
    if (!names.contains(path)) {
      addFile(path, Files.readAllBytes(file));
    }
  }

  /** An empty archive that leaves out what this one has. */
  Cpio sequel() {
    Cpio sequel = new Cpio();
    sequel.names.addAll(names);
    return sequel;
  }

  void addLink(String path, String target) {
    add(path, LINK, target.getBytes(StandardCharsets.UTF_8));
  }

  void addFolder(String path) {
    add(path, FOLDER, new byte[0]);
  }

  byte[] finish() {
    write("TRAILER!!!", 0, new byte[0]);
    return bytes.toByteArray();
  }

  private void add(String path, int mode, byte[] content) {
    if (!path.isEmpty() && names.add(path)) {
      addFolder(path.substring(0, path.lastIndexOf('/')));
      write(path.substring(1), mode, content);
    }
  }

  private void write(String name, int mode, byte[] content) {
    byte[] text = (name + "\0").getBytes(StandardCharsets.UTF_8);
    // Inode, mode, owner, group, links, time, size, two devices, the name's size, and no checksum.
    int[] fields = {names.size(), mode, 0, 0, 1, 0, content.length, 0, 0, 0, 0, text.length, 0};
    StringBuilder header = new StringBuilder("070701");
    Arrays.stream(fields).mapToObj(HexFormat.of()::toHexDigits).forEach(header::append);
    bytes.writeBytes(header.toString().getBytes(StandardCharsets.US_ASCII));
    for (byte[] part : List.of(text, content)) {
      bytes.writeBytes(part);
      bytes.writeBytes(new byte[-bytes.size() & 3]);
    }
  }
}
