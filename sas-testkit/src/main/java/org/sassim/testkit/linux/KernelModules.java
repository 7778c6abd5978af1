package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sassim.testkit.remote.OutsideCommand;

/**
 * Puts modules into an archive, with all that they depend on, and the lists that modprobe reads.
 */
final class KernelModules {
  private static final Pattern FILE = Pattern.compile("(.+)\\.ko(\\.(xz|zst|gz))?");

  private final Kernel kernel;
  private final Cpio archive;
  private final String folder;
  private final Map<String, Path> files = new LinkedHashMap<>();

  /** Each module that was added, with those that are loaded before it, in that order. */
  private final Map<String, Set<String>> added = new LinkedHashMap<>();

  private final StringBuilder aliases = new StringBuilder();

  KernelModules(Kernel kernel, Cpio archive) throws IOException {
    this.kernel = kernel;
    this.archive = archive;
    this.folder = "/lib/modules/" + kernel.release() + "/";
    try (Stream<Path> all = Files.walk(kernel.modules().toRealPath())) {
      all.sorted()
          .forEach(
              file -> {
                Matcher name = FILE.matcher(file.getFileName().toString());
                if (name.matches()) {
                  files.putIfAbsent(normal(name.group(1)), file);
                }
              });
    }
  }

  /** A kernel may have it built in. */
  void addIfPresent(String name) throws IOException {
    if (files.containsKey(normal(name))) {
      add(name);
    }
  }

  @CanIgnoreReturnValue
  Set<String> add(String name) throws IOException {
    String module = normal(name);
    Set<String> before = added.get(module);
    if (before != null) {
      return before;
    }
    Path file = files.get(module);
    checkArgument(file != null, "there is no module %s under %s", name, kernel.modules());
    byte[] content = contentOf(file);
    archive.addFile(folder + module + ".ko", content);
    String text = new String(content, StandardCharsets.ISO_8859_1);
    valuesOf("alias", text)
        .forEach(alias -> aliases.append("alias " + alias + " " + module + "\n"));
    before = new LinkedHashSet<>();
    added.put(module, before);
    String depends = String.join(",", valuesOf("depends", text));
    for (String needed : Splitter.on(',').omitEmptyStrings().split(depends)) {
      before.addAll(add(needed));
      before.add(normal(needed));
    }
    return before;
  }

  /** modprobe loads a line's modules from the last to the first. */
  void writeLists() {
    StringBuilder lines = new StringBuilder();
    added.forEach(
        (module, before) -> {
          lines.append(module).append(".ko:");
          Lists.reverse(List.copyOf(before))
              .forEach(needed -> lines.append(' ').append(needed).append(".ko"));
          lines.append('\n');
        });
    archive.addFile(folder + "modules.dep", lines.toString().getBytes(StandardCharsets.UTF_8));
    archive.addFile(folder + "modules.alias", aliases.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** The entries of a module's .modinfo section. A regular expression would slow every boot. */
  private static List<String> valuesOf(String key, String module) {
    String start = "\0" + key + "=";
    List<String> values = new ArrayList<>();
    for (int at = module.indexOf(key + "="); at > 0; at = module.indexOf(key + "=", at + 1)) {
      if (module.startsWith(start, at - 1)) {
        values.add(module.substring(at - 1 + start.length(), module.indexOf('\0', at)));
      }
    }
    return values;
  }

  private static byte[] contentOf(Path file) throws IOException {
    String extension = MoreFiles.getFileExtension(file);
    if (extension.equals("ko")) {
      return Files.readAllBytes(file);
    }
    String program = extension.equals("xz") ? "xz" : extension.equals("gz") ? "gzip" : "zstd";
    return OutsideCommand.output(
        new ProcessBuilder(program, "--decompress", "--stdout", file.toString()), "unpack " + file);
  }

  private static String normal(String name) {
    return name.replace('-', '_');
  }
}
