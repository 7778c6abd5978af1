package org.sassim.testkit.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The topics of {@code help.txt}. Each begins with "# name: summary", and its code is indented. */
final class Help {
  record Topic(String name, String summary, String text) {
    Stream<String> code() {
      return text.lines().filter(line -> line.startsWith("  "));
    }
  }

  private Help() {}

  static List<Topic> topics() {
    try {
      String file = Resources.toString(Resources.getResource(Help.class, "help.txt"), UTF_8);
      return Pattern.compile("(?ms)^# (\\w+): (.*?)\\R(.*?)(?=^# |\\z)")
          .matcher(file)
          .results()
          .map(topic -> new Topic(topic.group(1), topic.group(2), topic.group(3).stripTrailing()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String overview() {
    return "Each topic has lines to paste. Begin with help(\"start\").\n\n"
        + topics().stream()
            .map(topic -> "  %-17s %s".formatted("help(\"" + topic.name + "\")", topic.summary))
            .collect(joining("\n"));
  }

  /** The first topic whose name begins so, or else whose summary holds the word. */
  static String on(String word) {
    String sought = Ascii.toLowerCase(word.strip());
    return Stream.concat(
            topics().stream().filter(topic -> topic.name.startsWith(sought)),
            topics().stream().filter(topic -> Ascii.toLowerCase(topic.summary).contains(sought)))
        .findFirst()
        .map(topic -> topic.summary + "\n\n" + topic.text)
        .orElseGet(() -> "There is no topic \"" + word + "\". " + overview());
  }
}
