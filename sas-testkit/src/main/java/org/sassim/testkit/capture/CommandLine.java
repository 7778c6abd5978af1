package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A command of smp_utils in a capture, which tells whose output follows.
 *
 * @param tool its name after "smp_"
 * @param machine the one in the prompt, or empty
 * @param device empty unless the line names one device
 * @param address that of the option {@code --sa}, or zero
 */
record CommandLine(String tool, String machine, String device, long address) {
  private static final Pattern TOOL =
      Pattern.compile("\\bsmp_((?:discover|rep|conf|phy|zone|read|write|ena)[a-z_]*)(?= |$)");
  private static final Pattern PROMPT = Pattern.compile("(?:^|[#$%>+] ?|sudo |do |/)$");
  private static final Pattern MACHINE = Pattern.compile("\\w@([\\w.-]+)");
  private static final Pattern DEVICE =
      Pattern.compile(
          " (?:[^ /]{0,99}/){0,20}(expander-\\d+:[\\d:]*\\d|(?<=/)[\\w@%,.-]*\\w)(?=[ :;.,]|$)");
  private static final Pattern VARIES = Pattern.compile("[*?{`]|\\$(?!SAS_DEV/)");
  private static final Pattern ADDRESS = Pattern.compile("(?: -s ?| --sa[= ]|SAS_ADDR=)(\\w+)");

  /** A shell loop over the expanders often prints each one's name. */
  private static final Pattern HEADING =
      Pattern.compile("[-=#* ]*(?:/[\\w/]{0,60}/)?(expander-\\d+:[\\d:]*\\d)[-=#*: ]*");

  /** The command in a line, unless that is prose which only mentions a tool. */
  static Optional<CommandLine> find(String line) {
    Matcher tool = TOOL.matcher(line);
    if (!tool.find()) {
      Matcher heading = HEADING.matcher(line);
      return heading.matches()
          ? Optional.of(new CommandLine("discover", "", requireNonNull(heading.group(1)), 0))
          : Optional.empty();
    }
    String prompt = line.substring(0, tool.start());
    String arguments =
        CharMatcher.anyOf("\\'\"")
            .removeFrom(line.substring(tool.end()))
            .replaceFirst("[|>].*", "");
    String device = VARIES.matcher(arguments).find() ? "" : first(DEVICE, arguments);
    if (device.isEmpty() && !PROMPT.matcher(prompt).find()) {
      return Optional.empty();
    }
    long address = Addresses.parse(first(ADDRESS, line)).orElse(0L);
    return Optional.of(
        new CommandLine(requireNonNull(tool.group(1)), first(MACHINE, prompt), device, address));
  }

  private static String first(Pattern pattern, String text) {
    Matcher found = pattern.matcher(text);
    return found.find() ? requireNonNull(found.group(1)) : "";
  }
}
