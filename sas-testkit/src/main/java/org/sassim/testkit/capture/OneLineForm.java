package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Enums;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sassim.smp.RoutingAttribute;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/**
 * Reads the form with a line for each phy. A line may be broken anywhere, even inside a word.
 *
 * <pre>{@code
 * phy  24:D:attached:[5000000000000a3d:00  V i(SSP+SMP) t(SSP)]  6 Gbps  ZG:2  dsn=7
 * }</pre>
 */
final class OneLineForm {
  private static final String HEX_ADDRESS = "(?:0x)?((?:[0-9a-f]\\n?){15}[0-9a-f])";

  /**
   * Prose may name a phy too, and the kernel's log has lines that begin alike after "ex ADDRESS".
   */
  private static final Pattern START =
      pattern(
          "(?<![a-z_-]|ex [0-9a-f]{16} )"
              + word("phy")
              + "\\s?(\\d(?:\\n?\\d){0,8})\\s?:\\s?(?=[a-z]?\\s?:|[dstur]\\n|"
              + word("attached")
              + "\\s?:|"
              + word("inaccessible")
              + "|"
              + word("function result")
              + ")");

  /** What is left of a line whose beginning is missing or damaged. */
  private static final Pattern REMAINS =
      pattern(
          "attached ?: ?\\[|[0-9a-f]{16}:\\d\\d\\b.{0,60}]|\\b[it]\\((SSP|STP|SMP|SATA)[A-Z+]*\\) ?]|:[DSTU]:(disabled|reset|spinup|port sel|unsupp)");

  private static final Pattern ROUTING = next("([a-z])\\s?:");
  private static final Pattern VACANT =
      next(word("inaccessible") + "(?:\\s?" + word("(phy vacant)") + ")?");
  private static final Pattern FAILED = next(word("function result") + ".*");
  private static final Pattern ATTACHED = next(word("attached") + "\\s?:\\s?\\[");
  private static final Pattern ADDRESS = next(HEX_ADDRESS + "\\s?:");
  private static final Pattern ATTACHED_PHY = next("(\\d\\n?\\d(?:\\n?\\d(?!\\n?[0-9a-f]))?|\\d)");
  private static final Pattern NAME = next(HEX_ADDRESS);
  private static final Pattern TYPE = next("(" + word("exp") + "|" + word("fex") + ")");
  private static final Pattern VIRTUAL = next("V");
  private static final Pattern PROTOCOLS = next("([it])\\s?\\(([a-z_+\\s]{1,40})\\)");
  private static final Pattern END = next("]");

  /** A link rate. Its unit may be cut short, or missing at the end of the text. */
  private static final Pattern RATE =
      pattern(
          "\\s?(\\d(?:\\n?\\d)?(?:\\n?[.,]\\n?\\d)?)\\s?(?:"
              + word("Gbps")
              + "|Gb/s|Gbit/s|G(?:bp?)?\\b)| ([\\d.]{1,4})(?=\\n)");

  private static final Pattern ZONE_GROUP = next(word("ZG") + "\\s?:\\s?(\\d{1,9})");
  private static final Pattern SLOT = next(word("dsn=") + "\\s?(\\d{1,9})");
  private static final Pattern CAPABILITY = next("\\[att:[^]]{0,40}]");
  private static final Pattern UNREAD_TAIL = pattern(" ?(?:[\\d.,]+ ?[GM]b|ZG\\b)");

  private static final ImmutableMap<State, Pattern> WITHOUT_LINK =
      Maps.toMap(EnumSet.range(State.DISABLED, State.UNSUPPORTED), state -> next(word(state.text)));

  private final PastedText pasted;
  private final Matcher matcher;
  private int start;
  private int at;

  /** Whether the last entry had "U", which only expanders of SAS-2 and later get. */
  boolean universal;

  OneLineForm(PastedText pasted) {
    this.pasted = pasted;
    matcher = START.matcher(pasted.text).useTransparentBounds(true);
  }

  static boolean isRemains(String line) {
    return REMAINS.matcher(line).find();
  }

  /** Where the next entry begins, or else the text ends. */
  int findNext() {
    start = matcher.usePattern(START).find(at) ? matcher.start() : pasted.text.length();
    at = start;
    return start;
  }

  /** Where the last entry ended. */
  int end() {
    return at;
  }

  /** Reads the entry that was found. */
  PhyEntry read() {
    at = matcher.end();
    PhyEntry entry = new PhyEntry(pasted.place(start), Integer.parseInt(group(1)));
    universal = false;
    if (take(VACANT)) {
      entry.state = State.VACANT;
    } else if (take(FAILED)) {
      entry.state = State.UNANSWERED;
    } else {
      readRouting(entry);
      if (take(ATTACHED)) {
        readAttached(entry);
      } else {
        readState(entry);
      }
      readTail(entry);
    }
    entry.check();
    return entry;
  }

  private void readRouting(PhyEntry entry) {
    expect(ROUTING, entry, "a routing attribute (D, S, T or U) and a colon");
    String letter = Ascii.toUpperCase(group(1));
    universal = letter.equals("U");
    entry.routing =
        switch (letter) {
          case "D" -> RoutingAttribute.DIRECT;
          case "S" -> RoutingAttribute.SUBTRACTIVE;
          case "T", "U" -> RoutingAttribute.TABLE;
          case "R" -> null; // A reserved code.
          default ->
              throw entry.place.error(
                  "cannot read phy "
                      + entry.phy
                      + ": a routing attribute is D, S, T or U, not "
                      + letter);
        };
  }

  private void readState(PhyEntry entry) {
    for (Map.Entry<State, Pattern> state : WITHOUT_LINK.entrySet()) {
      if (take(state.getValue())) {
        entry.state = state.getKey();
        return;
      }
    }
    throw unexpected(entry, "\"attached:[\", or a state such as \"disabled\"");
  }

  private void readAttached(PhyEntry entry) {
    expect(ADDRESS, entry, "a SAS address of 16 hex digits and a colon");
    entry.address = Long.parseUnsignedLong(group(1), 16);
    expect(ATTACHED_PHY, entry, "the attached phy identifier");
    entry.attachedPhy = Integer.parseInt(group(1));
    if (take(NAME)) {
      entry.deviceName = Long.parseUnsignedLong(group(1), 16);
    }
    if (take(TYPE)) {
      entry.expander = true;
      entry.fanout = Ascii.equalsIgnoreCase(group(1), "fex");
    }
    entry.virtual = take(VIRTUAL);
    while (take(PROTOCOLS)) {
      Set<Bit> bits = Ascii.equalsIgnoreCase(group(1), "i") ? entry.initiator : entry.target;
      for (String name : Splitter.on('+').split(Ascii.toUpperCase(group(2)))) {
        bits.add(
            Enums.getIfPresent(Bit.class, name)
                .toJavaUtil()
                .orElseThrow(
                    () ->
                        entry.place.error(
                            "cannot read phy "
                                + entry.phy
                                + ": there is no protocol \""
                                + name
                                + "\"")));
      }
    }
    expect(END, entry, "protocols such as t(SSP), and \"]\"");
    entry.state =
        entry.address == 0 && entry.target.isEmpty() && entry.initiator.isEmpty()
            ? State.EMPTY
            : State.ATTACHED;
  }

  private void readTail(PhyEntry entry) {
    if (entry.isAttached() && take(RATE)) {
      entry.rate = PhyEntry.rateCode(group(matcher.start(1) >= 0 ? 1 : 2), entry.place);
    }
    while (true) {
      if (take(ZONE_GROUP)) {
        entry.zoneGroup = Integer.valueOf(group(1));
      } else if (take(SLOT)) {
        entry.slot = Integer.valueOf(group(1));
      } else if (!take(CAPABILITY)) {
        break;
      }
    }
    if (matcher.usePattern(UNREAD_TAIL).region(at, pasted.text.length()).lookingAt()) {
      throw unexpected(
          entry, "the rate and zone group of an attached device, as in \"6 Gbps ZG:8\"");
    }
  }

  private boolean take(Pattern pattern) {
    boolean found = matcher.usePattern(pattern).region(at, pasted.text.length()).lookingAt();
    at = found ? matcher.end() : at;
    return found;
  }

  private void expect(Pattern pattern, PhyEntry entry, String what) {
    if (!take(pattern)) {
      throw unexpected(entry, what);
    }
  }

  private IllegalArgumentException unexpected(PhyEntry entry, String what) {
    String rest = Ascii.truncate(pasted.restOfLine(at).strip(), 40, "...");
    return entry.place.error(
        "cannot read phy "
            + entry.phy
            + ": expected "
            + what
            + ", but "
            + (rest.isEmpty() ? "the line ends" : "found \"" + rest + "\""));
  }

  private String group(int number) {
    return CharMatcher.whitespace().removeFrom(requireNonNull(matcher.group(number)));
  }

  /** Matches a text with a line break anywhere in it. */
  private static String word(String text) {
    return text.replace(" ", "")
        .chars()
        .mapToObj(c -> "[" + (char) c + "]")
        .collect(joining("\\s?"));
  }

  private static Pattern next(String regex) {
    return pattern("\\s?(?:" + regex + ")");
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
