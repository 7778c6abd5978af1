package org.sassim.testkit.linux;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sassim.testkit.remote.OutsideCommand;

/**
 * Fetches Debian's packages and unpacks them into a folder. It installs nothing, and needs no root.
 */
final class Apt {
  private static final Path ANYWHERE = Path.of("/");
  private static final String ADVICE = " (if apt does not know a package, run apt-get update)";
  private static final Pattern DEPENDENCY = Pattern.compile("(?m)^ +Depends: (\\S+)");
  private static final Pattern MISSING_LIBRARY = Pattern.compile("(?m)^Inst (lib\\S+)");
  private static final Pattern DOWNLOAD = Pattern.compile("(?m)^'\\S+' (([^_]+)_\\S+) (\\d+)");

  /** One package's file. */
  record Download(String name, String file, long bytes) {}

  private Apt() {}

  static List<String> dependencies(String name) {
    return firstGroups(
        DEPENDENCY,
        OutsideCommand.run(ANYWHERE, "look up " + name + ADVICE, "apt-cache", "depends", name));
  }

  /** These, and the libraries that they need and this machine lacks. */
  static List<String> withLibraries(List<String> names) {
    String plan = ask(List.of("install", "--simulate", "--no-install-recommends"), names);
    return Stream.concat(names.stream(), firstGroups(MISSING_LIBRARY, plan).stream())
        .distinct()
        .toList();
  }

  static List<Download> downloads(List<String> names) {
    return DOWNLOAD
        .matcher(ask(List.of("download", "--print-uris"), names))
        .results()
        .map(line -> new Download(line.group(2), line.group(1), Long.parseLong(line.group(3))))
        .toList();
  }

  static long megabytes(List<Download> downloads) {
    return (downloads.stream().mapToLong(Download::bytes).sum() + 999_999) / 1_000_000;
  }

  static void unpack(List<Download> downloads, Path folder) throws IOException {
    // apt-get shows its progress, and one call is much quicker than one for each package.
    List<String> fetch =
        Lists.newArrayList(
            "sh",
            "-c",
            "exec apt-get -o APT::Sandbox::User=\"$(id -un)\" download \"$@\" >&2",
            "sh");
    downloads.forEach(each -> fetch.add(each.name));
    OutsideCommand.runAloud(
        new ProcessBuilder(fetch).directory(folder.toFile()), "fetch packages" + ADVICE);
    Cache.say("unpacking %s packages".formatted(downloads.size()));
    for (Download each : downloads) {
      OutsideCommand.run(folder, "unpack " + each.file, "dpkg-deb", "--extract", each.file, ".");
      Files.delete(folder.resolve(each.file));
    }
  }

  private static String ask(List<String> question, List<String> names) {
    List<String> command =
        Lists.newArrayList(Iterables.concat(List.of("apt-get"), question, names));
    return OutsideCommand.run(
        new ProcessBuilder(command).directory(ANYWHERE.toFile()), "look up packages" + ADVICE);
  }

  private static List<String> firstGroups(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
